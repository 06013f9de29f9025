//! A perfect Connect Four solver that a program can own.
//!
//! ```
//! use c4_engine::{Position, Solver};
//!
//! let mut solver = Solver::new();
//! let position = Position::from_moves(solver.board(), "4453")?;
//! assert_eq!(solver.best_move(&position)?, 5);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Solver`] answers from a [`Tablebase`], and searches for what that leaves out. On 7x6 it needs
//! no file, since the scores of the opening are built in. Values are for the side to move, and
//! columns count from 0, except in text. Nothing here prints.

pub mod batch;
mod colourings;
mod error;
mod file;
mod reachable;
mod review;
pub mod sample;
mod solver;
pub mod strategy;
mod tablebase;
mod value;

pub use c4_reader::{
    self as reader, Board, Choice, Columns, Level, Outcome, Player, Position, Score, Values,
    Verdict,
    notation::{self, Game},
};
pub use error::Error;
pub use file::{MappedFile, Source};
pub use reachable::Reachable;
pub use review::{Review, ReviewedMove};
pub use solver::Solver;
pub use tablebase::Tablebase;
pub use value::Value;
