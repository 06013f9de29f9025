//! What can go wrong when a table is read.

use core::fmt;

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
    /// Bytes that the probe needs are damaged, or are not those of this place in this table.
    Damaged {
        /// The ply that it belongs to.
        ply: u8,
    },
    /// The table is damaged and points outside itself.
    OutOfBounds,
    /// The storage failed.
    Read,
    /// The table's file has been written to or cut short since it was opened.
    Changed,
}

impl ProbeError {
    /// What storage says of a sector that fails its checksum. The look-up puts in the ply.
    pub(crate) const BAD_SECTOR: Self = Self::Damaged { ply: u8::MAX };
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
            Self::Changed => f.write_str(
                "the table has changed or become unreadable while it was open; open it again, and \
                 replace a table only by renaming another over it",
            ),
        }
    }
}

impl core::error::Error for ProbeError {}
