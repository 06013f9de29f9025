//! The game itself: boards, rules, positions, games and values. Nothing here knows of tables.
//!
//! `bitboard`, `geometry`, `lines` and `settle` define the game. [`BoardOf`] and [`PositionOf`] are the
//! public types over them. All are written once for 64 and 128 bits, and each public one has a name for
//! each width, such as [`Board`] and [`AnyBoard`].

mod bitboard;
mod board;
mod bounds;
mod change;
mod error;
mod game;
mod geometry;
mod lines;
mod moves;
mod player;
mod position;
mod reach;
mod settle;
mod value;
mod variant;

pub use bitboard::{Bitboard, List};
pub use board::{AnyBoard, Board, BoardOf, MAX_WIDTH};
pub use bounds::Bounds;
pub use change::{GridFault, GridFaultKind};
pub use error::{BoardError, MoveError, PositionError};
pub use game::{AnyGame, Game, GameOf};
pub use geometry::Geometry;
pub use moves::{AnyMoves, Moves, MovesOf, Numbering, ParseError};
pub(crate) use moves::{Style, narrow};
pub use player::Player;
pub use position::{AnyPosition, Position, PositionOf, settle};
pub use reach::{GAME_STEPS, OutOfSteps};
pub use settle::{RawPosition, Settled};
pub use value::{Outcome, Score, Values};
pub use variant::Rules;
