//! What long jobs tell their callers while they run.

use std::fmt;

/// News from a long job.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Progress {
    /// The job is at a ply.
    Working {
        /// The ply; a build counts down.
        ply: u8,
        /// The estimated share of the work that is done, from 0 to 1.
        done: f64,
    },
    /// A build with a census is finding the reachable positions, before it solves.
    Preparing {
        /// The ply, counting up.
        ply: u8,
    },
    /// A build or a compaction goes on from a checkpoint.
    Resumed {
        /// The ply that it had reached.
        ply: u8,
    },
    /// A build or a compaction starts afresh, though there was a checkpoint.
    Restarted(Unusable),
    /// [`find_order`](crate::find_order) is at work.
    Ordering {
        /// The estimated share of the work that is done, from 0 to 1.
        done: f64,
    },
    /// The file system has no locks. Others are kept away by a file instead, which must be deleted
    /// if this process is killed; [`Error::Busy`](crate::Error::Busy) then names it.
    Unlocked,
}

/// Why a checkpoint was not used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unusable {
    /// It is of another board or rules, kind of values, choice of plies, order, census setting or
    /// checkpoint format.
    OtherBuild,
    /// It, or a file that it points to, is damaged or missing.
    Damaged,
    /// It is that of a compaction of another table, with other settings or by another version.
    OtherTrim,
}

impl Unusable {
    /// The same reason, for the checkpoint of a compaction.
    pub(crate) fn of_trim(self) -> Self {
        match self {
            Self::OtherBuild => Self::OtherTrim,
            other => other,
        }
    }
}

impl fmt::Display for Unusable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OtherBuild => {
                "it is of another board, kind of values, layout, last ply, order, census setting or version"
            }
            Self::OtherTrim => "it is of another table, other flags or another version",
            Self::Damaged => "it is damaged",
        })
    }
}
