//! A value of either kind, for callers that choose between outcomes and scores at run time.

use c4_reader::{Outcome, Score};

/// A value for the side to move. Values of one kind are ordered from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Value {
    /// Win, draw or loss.
    Outcome(Outcome),
    /// An exact score.
    Score(Score),
}

impl Value {
    /// Win, draw or loss.
    pub fn outcome(self) -> Outcome {
        match self {
            Self::Outcome(outcome) => outcome,
            Self::Score(score) => score.outcome(),
        }
    }

    /// The score, if this is one.
    pub fn score(self) -> Option<Score> {
        match self {
            Self::Outcome(_) => None,
            Self::Score(score) => Some(score),
        }
    }

    /// The score, or else -1, 0 or 1.
    pub fn number(self) -> i8 {
        match self {
            Self::Outcome(outcome) => outcome as i8,
            Self::Score(score) => score.get(),
        }
    }
}
