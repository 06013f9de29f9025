//! Solves Connect Four with decision diagrams and writes tables for `c4-reader`.
//!
//! [`build`] makes a table; [`trim`], [`split`], [`verify`] and [`info`] work on one that exists. Nothing here
//! prints: long jobs report through a callback. Nothing here replaces a file with one that holds less, or
//! discards a checkpoint that can be resumed, unless [`Options::replace`] or [`Options::restart`] says so.

// A module uses only modules that come before it here:
//
// - `error`, `progress`, `threads`, `diagram`
// - `workspace`, `order`, `geometry`
// - `team`, `solve`, `compact`, `block`, `options`
// - `output`, `saved`
// - `pace`, `census`, `table`, `estimate`
// - `solution`, `sifting`, `build`, `cluster`
mod block;
mod build;
mod census;
#[cfg(feature = "mpi")]
mod cluster;
mod compact;
mod diagram;
mod error;
mod estimate;
mod geometry;
mod options;
mod order;
mod output;
mod pace;
mod progress;
mod saved;
mod sifting;
mod solution;
mod solve;
mod table;
mod team;
mod threads;
mod workspace;

pub use build::{Report, build, build_in_memory, check_build};
#[doc(hidden)]
pub use build::{Simulated, simulate};
#[doc(inline)]
pub use c4_count as count;
pub use census::CensusRow;
#[cfg(feature = "mpi")]
pub use cluster::Cluster;
pub use error::Error;
pub use estimate::{Estimate, estimate};
pub use options::{Layout, Options};
pub use order::Order;
pub use output::StrategyFile;
pub use progress::{Progress, Unusable};
#[doc(hidden)]
pub use saved::shell_word;
pub use sifting::{Found, NodeCounts, OrderOptions, find_order};
pub use solution::Solution;
pub use table::{Info, PlyInfo, Split, Trim, Verified, info, split, trim, trim_in_memory, verify};
pub use workspace::work_folder;
