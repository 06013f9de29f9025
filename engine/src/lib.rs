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
//! It takes every board with `width * (height + 1) <= 128`, such as 8x8. Where an exact answer may take too
//! long, [`analyse`](Solver::analyse) answers within [`Limits`], and an [`Opponent`] plays within them.

pub mod batch;
mod colourings;
mod drill;
mod error;
mod exact;
mod explaining;
mod file;
mod grade;
mod instructions;
#[cfg(feature = "json")]
#[doc(hidden)]
pub mod json;
mod limits;
mod mapped;
mod options;
mod pool;
pub mod puzzle;
mod reachable;
mod review;
pub mod sample;
mod search;
mod solver;
pub mod strategy;
mod summary;
mod tablebase;

// A host has no use for the reader's types of 64 bits, so those of 128 have the plain names here.
pub use c4_reader::{
    self as reader, Analysis, AnyBoard as Board, AnyPosition as Position, Bounds, Choice, Doubt,
    Estimate, Goal, Level, Opponent, Outcome, Player, Score, Values, Verdict, explain,
    notation::{AnyGame as Game, AnyNotation as Notation},
};
pub use drill::Drill;
pub use error::Error;
pub use explaining::Explanation;
pub use file::Source;
pub use grade::{Decisions, Grade};
pub use instructions::Instructions;
pub use limits::{Limits, Stop};
pub use mapped::MappedFile;
pub use options::Options;
pub use pool::Pool;
pub use reachable::Reachable;
pub use review::{Review, ReviewedMove};
pub use solver::Solver;
pub use summary::{SideSummary, Summary};
pub use tablebase::Tablebase;
