//! The game itself: boards, positions, games and values. Nothing here knows of tables.

mod board;
mod game;
mod moves;
mod position;
mod reach;
mod settle;
mod value;

pub use board::{Board, BoardError, MAX_WIDTH};
pub use game::Game;
pub use moves::{Moves, Numbering, ParseError};
pub(crate) use moves::{Style, narrow};
pub use position::{MoveError, Player, Position, PositionError};
pub use settle::{Settled, settle};
pub use value::{Outcome, Score};
