//! The ways in which a search ends without an answer.

use crate::ProbeError;
use core::fmt;

/// Why a [`Search`](super::Search) gave no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SearchError {
    /// The game is over; [`Position::final_score`](crate::Position::final_score) says how.
    GameOver,
    /// The node budget ran out. Asking again gets further only if the memory holds what was learnt;
    /// with little memory, only a larger budget does.
    OutOfBudget,
    /// The table's values contradict each other or the rules.
    Inconsistent,
    /// The table is for another board, is damaged or could not be read.
    Probe(ProbeError),
    /// The [watcher](super::Query::watched) said to stop.
    Stopped,
    /// The [time](super::Query::until) ran out.
    OutOfTime,
}

impl From<ProbeError> for SearchError {
    fn from(error: ProbeError) -> Self {
        match error {
            ProbeError::GameOver => Self::GameOver,
            error => Self::Probe(error),
        }
    }
}

impl fmt::Display for SearchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::GameOver => "the game is already over",
            Self::OutOfBudget => "the search used up its node budget; raise it",
            Self::OutOfTime => "the search ran out of time; allow more",
            Self::Stopped => "the search was stopped",
            Self::Inconsistent => "the table is damaged: its values contradict each other",
            Self::Probe(error) => return error.fmt(f),
        })
    }
}

impl core::error::Error for SearchError {}
