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
//!
//! An [`AnySolver`] has the same methods, and also takes the boards that are too large for a table, such
//! as 8x8. Where an exact answer may take too long, [`analyse`](SolverOf::analyse) answers within a time.

// What the program and the server share. It is no stable interface.
#[doc(hidden)]
#[allow(missing_docs)]
pub mod answer;
pub mod batch;
mod colourings;
mod error;
mod explaining;
mod file;
mod instructions;
mod mapped;
pub mod puzzle;
mod reachable;
mod review;
pub mod sample;
mod search;
mod solver;
pub mod strategy;
mod tablebase;
mod value;

pub use c4_reader::{
    self as reader, Analysis, AnyBoard, AnyPosition, Board, Bounds, Choice, Columns, Goal, Level,
    Outcome, Player, Position, Score, Values, Verdict, explain,
    notation::{self, AnyGame, Game},
};
pub use error::Error;
pub use file::Source;
pub use mapped::MappedFile;
pub use reachable::Reachable;
pub use review::{PartialReview, Review, ReviewOf, ReviewedMove, ReviewedMoveOf};
pub use solver::{AnySolver, Solver, SolverOf};
pub use tablebase::{AnyTablebase, Tablebase, TablebaseOf};
pub use value::Value;
