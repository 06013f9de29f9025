//! Solves Connect Four with decision diagrams and writes tables for `c4-reader`.
//!
//! [`build`] makes a table; [`trim`], [`verify`] and [`info`] work on one that exists. Nothing here
//! prints: long jobs report through a callback.

mod block;
mod build;
mod census;
mod diagram;
mod error;
mod estimate;
mod geometry;
mod options;
mod order;
mod slots;
mod solve;
mod table;
mod team;
mod threads;
mod workspace;

pub use build::{Progress, Report, Unusable, build, build_in_memory};
#[doc(hidden)]
pub use build::{Simulated, simulate};
#[doc(inline)]
pub use c4_count as count;
pub use census::CensusRow;
pub use error::Error;
pub use estimate::{Estimate, estimate};
pub use options::{Layout, Options};
pub use order::{Found, NodeCounts, Order, OrderOptions, find_order};
pub use solve::Solution;
pub use table::{Info, PlyInfo, Trim, Verified, info, trim, trim_in_memory, trim_owned, verify};
#[cfg(feature = "mpi")]
pub use team::Cluster;
