//! The won, drawn and lost positions of each ply, counted from the solve's own diagrams.
//!
//! No counter can overflow: a board with a table has fewer than 2^64 positions, since each fits a
//! 64-bit word.

pub mod alternation;
mod tally;
mod truth_table;

pub use tally::Tally;
