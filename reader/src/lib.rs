//! Probes and searches Connect Four tables without `std`, allocation or `unsafe`.

#![no_std]
#![forbid(unsafe_code)]

// Shared with the builder, which writes what this crate reads. It is no stable interface.
#[doc(hidden)]
pub mod format;
mod rules;
mod search;
mod table;

pub use rules::{
    Board, BoardError, MAX_WIDTH, MoveError, Moves, Numbering, Outcome, ParseError, Player,
    Position, PositionError, Score,
};
pub use search::{Choice, MAX_PLIES, Search, SearchError};
pub use table::{
    Buffered, Checked, Columns, OpenError, ProbeError, ReadAt, ReadError, SECTOR, Storage, Table,
    Values,
};
