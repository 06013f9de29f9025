//! The values that a record states for its position.

use super::text;
use anyhow::{Context, Result, ensure};
use c4_reader::Outcome;
use std::fmt;

/// The score that stands for a full column in a plain line.
pub const FULL: i32 = -1000;

/// One value as it was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stated {
    Outcome(Outcome),
    Score(i32),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Claim {
    pub score: Option<Stated>,
    pub outcome: Option<Stated>,
    /// A value for each column, `None` for a full one. It is empty if nothing is said of them.
    pub columns: Vec<Option<Stated>>,
}

impl Claim {
    /// What it states of the position itself.
    pub fn values(&self) -> impl Iterator<Item = Stated> {
        self.score.into_iter().chain(self.outcome)
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn has_scores(&self) -> bool {
        let mut all = self.values().chain(self.columns.iter().flatten().copied());
        all.any(|stated| matches!(stated, Stated::Score(_)))
    }
}

impl Stated {
    /// Reads a cell of scores, which may be empty or hold an outcome.
    pub fn score(cell: &str) -> Result<Option<Self>> {
        let cell = text::bare(cell).trim_start_matches('\'');
        if cell.is_empty() {
            return Ok(None);
        }
        let score = whole_number(cell).map(Self::Score);
        let stated = score.or_else(|| outcome(cell).map(Self::Outcome));
        let stated = stated.with_context(|| {
            format!("{cell:.40} is no value; write a whole number, or win, draw or loss")
        })?;
        Ok(Some(stated))
    }

    /// Reads a cell of outcomes: words, or 1, 0 and -1.
    pub fn outcome(cell: &str) -> Result<Option<Self>> {
        let stated = Self::score(cell)?;
        ensure!(
            stated.is_none_or(Self::could_be_outcome),
            "{cell:.40} is no outcome; write win, draw or loss, or 1, 0 or -1, for the side to move"
        );
        Ok(stated.map(Self::weakened))
    }

    pub fn could_be_outcome(self) -> bool {
        matches!(self, Self::Outcome(_) | Self::Score(-1..=1))
    }

    /// Its outcome alone.
    pub fn weakened(self) -> Self {
        Self::Outcome(match self {
            Self::Outcome(outcome) => outcome,
            Self::Score(..0) => Outcome::Loss,
            Self::Score(0) => Outcome::Draw,
            Self::Score(1..) => Outcome::Win,
        })
    }
}

impl fmt::Display for Stated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Outcome(outcome) => outcome.fmt(f),
            Self::Score(score) => score.fmt(f),
        }
    }
}

/// Reads `-2`, also with a typographic minus.
pub fn integer(word: &str) -> Option<i32> {
    match word.strip_prefix(['−', '–']) {
        Some(digits) => format!("-{digits}").parse().ok(),
        None => word.parse().ok(),
    }
}

/// Reads `-2`, `-2.0` and `-2,00`.
fn whole_number(word: &str) -> Option<i32> {
    let (whole, fraction) = word.split_once(['.', ',']).unwrap_or((word, ""));
    integer(whole).filter(|_| fraction.bytes().all(|digit| digit == b'0'))
}

pub fn outcome(word: &str) -> Option<Outcome> {
    let words = [
        ("win", Outcome::Win),
        ("won", Outcome::Win),
        ("draw", Outcome::Draw),
        ("drawn", Outcome::Draw),
        ("tie", Outcome::Draw),
        ("loss", Outcome::Loss),
        ("lose", Outcome::Loss),
        ("lost", Outcome::Loss),
    ];
    let known = words.iter().find(|(w, _)| word.eq_ignore_ascii_case(w));
    known.map(|&(_, outcome)| outcome)
}
