//! What can go wrong when a table is opened.

use super::VERSION;
use crate::{BoardError, storage::ProbeError};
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
    /// The table is of other rules than the plain ones, and this crate was built without its feature
    /// `other-rules`.
    RulesLeftOut,
}

impl fmt::Display for OpenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotATable => f.write_str("not a c4 table; `c4-cli build` makes one"),
            Self::NewerVersion { found } => write!(
                f,
                "the table has format version {found}, but this release reads up to {VERSION}; \
                 upgrade c4"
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
            Self::RulesLeftOut => BoardError::RulesLeftOut.fmt(f),
            Self::Read => ProbeError::Read.fmt(f),
        }
    }
}

impl core::error::Error for OpenError {}
