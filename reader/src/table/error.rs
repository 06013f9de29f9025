//! What can go wrong when a table is opened or probed.

use crate::format::header::VERSION;
use core::fmt;

/// Why bytes cannot be opened as a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OpenError {
    /// They do not start as a table does.
    NotATable,
    /// They are of a later format version.
    NewerVersion {
        /// That version.
        found: u32,
    },
    /// A ply is written in a way that only a later release knows.
    UnknownCoding {
        /// The first such ply.
        ply: u8,
    },
    /// There are fewer or more of them than the header says.
    Length {
        /// The length of the whole table, or of the fields that would state it.
        expected: u64,
        /// The length of the storage.
        found: u64,
    },
    /// The header is damaged.
    Damaged,
    /// The storage failed.
    Read,
}

impl fmt::Display for OpenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotATable => f.write_str("not a c4 table; `c4-cli build` makes one"),
            Self::NewerVersion { found } => write!(
                f,
                "the table has format version {found}, but this release reads up to {}; \
                 upgrade c4",
                // A board has only one version, so a lower one than the newest may be too new for it.
                VERSION.min(found.saturating_sub(1))
            ),
            Self::UnknownCoding { ply } => {
                write!(
                    f,
                    "ply {ply} uses a coding that this release lacks; upgrade c4"
                )
            }
            Self::Length { expected, found } => write!(
                f,
                "the table {}: expected {expected} bytes, found {found}; copy or build it again",
                if found < expected {
                    "is cut off"
                } else {
                    "has bytes after its end"
                }
            ),
            Self::Damaged => f.write_str("the table's header is damaged; copy or build it again"),
            Self::Read => ProbeError::Read.fmt(f),
        }
    }
}

impl core::error::Error for OpenError {}

/// Why a table gives no value for a position.
// Every read passes this up, so a large variant costs code and stack throughout a probe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProbeError {
    /// The position is on another board than the table's.
    WrongBoard,
    /// The game is over; [`Position::final_score`](crate::Position::final_score) says how.
    GameOver,
    /// The table leaves this value out; a search finds it.
    NotStored,
    /// An index part or a block is damaged.
    Damaged {
        /// The ply that it belongs to.
        ply: u8,
    },
    /// The table is damaged and points outside itself.
    OutOfBounds,
    /// The storage failed.
    Read,
}

impl fmt::Display for ProbeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::WrongBoard => f.write_str("the position is not on the table's board"),
            Self::GameOver => f.write_str("the game is already over"),
            Self::NotStored => f.write_str("the table leaves this value out; use a search"),
            Self::Damaged { ply } => {
                write!(
                    f,
                    "the table is damaged in ply {ply}; copy or build it again"
                )
            }
            Self::OutOfBounds => {
                f.write_str("the table is damaged and points past its end; copy or build it again")
            }
            Self::Read => f.write_str("the table's storage could not be read"),
        }
    }
}

impl core::error::Error for ProbeError {}
