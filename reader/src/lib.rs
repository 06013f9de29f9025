//! Probes and searches Connect Four tables without `std`, allocation or `unsafe`.
//!
//! A [`Table`] gives the value of a [`Position`], read in place from a slice or through
//! [`ReadAt`]. A [`Search`] finds what the table leaves out, in memory that the caller lends.
//! Values are for the side to move. Columns count from 0, except in text.
//!
//! Those types take the boards that fit 64 bits. [`AnyBoard`], [`AnyPosition`] and [`AnySearch`] have the
//! same methods, and also take larger ones, such as 8x8. Where a search would take too long, an
//! [`Analysis`] gives what is proven, and from a small neural network a good move and estimates. An
//! [`Opponent`] plays at a [`Level`].
//!
//! ```no_run
//! use c4_reader::{Outcome, Position, Search, Table};
//!
//! let bytes = std::fs::read("opening-7x6.c4t")?;
//! let table = Table::new(&bytes)?;
//! let position = Position::from_moves(table.board(), "4453")?;
//! assert_eq!(table.probe(&position)?, Outcome::Loss);
//!
//! // This position is past the table's last ply.
//! let position = Position::from_moves(table.board(), "22674451533742")?;
//! let mut memory = [0; 4096];
//! assert_eq!(Search::new(&mut memory).score(&table, &position)?.get(), 7);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![no_std]
#![forbid(unsafe_code)]

mod analysis;
mod drill;
pub mod explain;
// Shared with the builder, which writes what this crate reads. It is no stable interface.
#[doc(hidden)]
pub mod format;
mod level;
#[cfg(feature = "network")]
mod network;
pub mod notation;
mod opponent;
pub mod puzzle;
pub mod review;
mod rules;
mod search;
mod storage;
pub mod strategy;
mod table;
mod tricky;

/// What `c4-engine`, `c4-records` and the web package build on. It is no stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::{
        analysis::findings::Findings,
        notation::{grid::is_about_turn, stated::Stated},
        rules::{Geometry, List, RawPosition},
        search::{
            division::{Division, Width},
            fill::Fill,
            meter::Meter,
            method::{Compiler, Method, TreeNode, Verdict, depth},
            move_list::MoveList,
            order::{History, Records},
            positions::{ByPosition, FAR_DEPTH, cache::Cache, recent::Recent},
            reasons::{ByReason, chart::Chart, claim::Claim, table::Reasons},
            shape::{CellFacts, Shape},
            tester::{Oracle, Tester},
            tree::{Halt, Host, Tested, Tree},
            word::Word,
        },
        table::{Begun, InMemory, Request, outcomes_of_moves},
    };
    #[cfg(feature = "network")]
    pub use crate::{
        analysis::{
            best_first::BestFirst,
            graph::{Graph, Record},
            guided::Crew,
            summary::merit,
        },
        network::{
            MOST_COLUMNS,
            features::{DEPTH, FEATURES, Features},
        },
        search::node::Node,
    };
}

pub use analysis::{Analysis, Choice, Goal};
pub use drill::{Drill, DrillError};
pub use format::OpenError;
/// The crate of the fixed-size lists that queries return.
pub use heapless;
pub use level::{Level, LevelError};
pub use opponent::Opponent;
pub use review::Verdict;
pub use rules::{
    AnyBoard, AnyMoves, AnyPosition, Bitboard, Board, BoardError, BoardOf, Bounds, GridFault,
    GridFaultKind, MAX_WIDTH, MoveError, Moves, MovesOf, Numbering, Outcome, ParseError, Player,
    Position, PositionError, PositionOf, Rules, Score, Values,
};
pub use search::{AnySearch, MAX_PLIES, Query, Search, SearchError, SearchOf, Tables};
pub use storage::{Buffered, Checked, ProbeError, ReadAt, ReadError, SECTOR, Storage};
pub use table::{Columns, Table};
#[cfg(feature = "network")]
pub use {
    analysis::{Doubt, Estimate},
    network::Network,
};
