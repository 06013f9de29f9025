//! What can go wrong when a strategy is opened or played from.

use super::file::VERSION;
use core::fmt;

/// Why bytes cannot be opened as a [`Strategy`](super::Strategy).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OpenError {
    /// They do not start as a strategy does.
    NotAStrategy,
    /// They are of a later format version.
    NewerVersion {
        /// That version.
        found: u32,
    },
    /// They are cut off, have bytes after their end, or fail their checksum.
    Damaged,
}

impl fmt::Display for OpenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAStrategy => f.write_str("not a c4 strategy; `c4-cli strategy` makes one"),
            Self::NewerVersion { found } => write!(
                f,
                "the strategy has format version {found}, but this release reads up to {VERSION}; \
                 upgrade c4"
            ),
            Self::Damaged => {
                f.write_str("the strategy is cut off or damaged; copy or make it again")
            }
        }
    }
}

impl core::error::Error for OpenError {}

/// Why a [`Strategy`](super::Strategy) gives no move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlayError {
    /// The position is on another board than the strategy's.
    WrongBoard,
    /// The game is over; [`Position::final_score`](crate::Position::final_score) says how.
    GameOver,
    /// The memory is shorter than the strategy's [`Limits::words`](super::Limits::words).
    TooLittleMemory,
    /// The stored move is in a full column, although the checksum holds.
    Damaged,
    /// A table of [`choose_move_with`](super::Strategy::choose_move_with) is for another board.
    WrongTable,
    /// Such a table is damaged.
    DamagedTable,
    /// The storage of such a table failed.
    UnreadableTable,
}

impl fmt::Display for PlayError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::WrongBoard => "the position is not on the strategy's board",
            Self::GameOver => "the game is already over",
            Self::TooLittleMemory => {
                "the memory is less than the strategy was made for; lend more, or make one for less"
            }
            Self::Damaged => "the strategy holds an illegal move; make it again",
            Self::WrongTable => "the table is not for the strategy's board; use one that is",
            Self::DamagedTable => "the table is damaged; copy or build it again",
            Self::UnreadableTable => "the table's storage could not be read",
        })
    }
}

impl core::error::Error for PlayError {}
