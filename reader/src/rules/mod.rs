//! The game itself: boards, rules, positions, games and values. Nothing here knows of tables.
//!
//! `bitboard`, `geometry`, `lines` and `settle` define the game for any width of bitboard. [`Board`]
//! and [`Position`] are the public types over them.

mod bitboard;
mod board;
mod error;
mod game;
mod geometry;
mod lines;
mod moves;
mod position;
mod reach;
mod settle;
mod value;
mod variant;

pub use bitboard::Bitboard;
pub use board::{Board, MAX_WIDTH};
pub use error::{BoardError, MoveError, PositionError};
pub use game::Game;
pub use geometry::Geometry;
pub use moves::{Moves, Numbering, ParseError};
pub(crate) use moves::{Style, narrow};
pub use position::{Player, Position, settle};
pub use settle::{RawPosition, Settled};
pub use value::{Outcome, Score};
pub use variant::Rules;
