//! The game itself: boards, positions, notation and values. Nothing here knows of tables.

mod board;
mod notation;
mod position;
mod settle;
mod value;

pub use board::{Board, BoardError, MAX_WIDTH};
pub use notation::{Moves, Numbering, ParseError};
pub use position::{MoveError, Player, Position, PositionError};
pub use settle::{Settled, settle};
pub use value::{Outcome, Score};
