//! The values that a record states for its position.

use crate::{
    error::{Error, Result},
    names::{Fields, Role},
    text,
};
use c4_reader::{Outcome, Score};
use std::fmt;

/// The score that stands for a full column in a plain line.
pub const FULL_COLUMN: i32 = -1000;

/// One value as it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stated {
    /// A word, or a number where only outcomes belong.
    Outcome(Outcome),
    /// Any other number.
    Score(i32),
    /// A search ran out of time: `?`, or `null` in JSON.
    Unproven,
}

/// The values that a record states, for the side to move.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Claim {
    /// What stands where its score belongs.
    pub score: Option<Stated>,
    /// What stands where its outcome belongs.
    pub outcome: Option<Stated>,
    /// A value for each column, `None` for a full one. It is empty if nothing is said of them.
    pub columns: Vec<Option<Stated>>,
}

impl Claim {
    /// What the fields of a record state, on a board of this `width`. They must state something.
    pub(super) fn of(fields: &Fields, width: u8) -> Result<Self> {
        let columns = fields
            .all(Role::Column)
            .map(|field| Stated::column(&field.text));
        let mut claim = Self {
            score: Stated::score(fields.get(Role::Score).unwrap_or_default())?,
            outcome: Stated::outcome(fields.get(Role::Outcome).unwrap_or_default())?,
            columns: columns.collect::<Result<_>>()?,
        };
        let count = claim.columns.len();
        if count != 0 && count != usize::from(width) {
            let message = format!("{count} columns have a value, but the board has {width}");
            return Err(Error::malformed(message));
        }
        // `sample --weak` writes no score, and its columns are outcomes.
        let are_signs = claim.columns.iter().flatten().all(|s| s.could_be_outcome());
        if fields.get(Role::Score).is_none() && fields.get(Role::Outcome).is_some() && are_signs {
            claim
                .columns
                .iter_mut()
                .flatten()
                .for_each(|stated| *stated = stated.weakened());
        }
        if claim.is_empty() {
            let error = Error::malformed("no value to check").flag("; ", "check", "");
            return Err(error.and(" needs one in `score` or `outcome`"));
        }
        Ok(claim)
    }

    /// What it states of the position itself.
    pub fn values(&self) -> impl Iterator<Item = Stated> {
        self.score.into_iter().chain(self.outcome)
    }

    /// Whether it states nothing.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Whether it states more than outcomes.
    pub fn has_scores(&self) -> bool {
        let mut all = self.values().chain(self.columns.iter().flatten().copied());
        all.any(|stated| matches!(stated, Stated::Score(_)))
    }
}

impl Stated {
    /// Whether a position with this outcome has this value. Without its `score`, only signs count.
    pub fn agrees_with(self, outcome: Outcome, score: Option<Score>) -> bool {
        match (self, score) {
            (Self::Unproven, _) => true,
            (Self::Score(stated), Some(score)) => stated == i32::from(score.get()),
            _ => self.weakened() == Self::Outcome(outcome),
        }
    }

    /// Reads a cell of scores, which may be empty or hold an outcome.
    fn score(cell: &str) -> Result<Option<Self>> {
        let cell = text::bare(cell).trim_start_matches('\'');
        let score = whole_number(cell).map(Self::Score);
        let score = score.or((cell == "?").then_some(Self::Unproven));
        match score.or_else(|| outcome(cell).map(Self::Outcome)) {
            None if !cell.is_empty() => Err(Error::malformed(format!(
                "{cell:.40} is no value; write a whole number, or win, draw or loss"
            ))),
            stated => Ok(stated),
        }
    }

    /// Reads a column's score. gamesolver.org gives a full one 100.
    fn column(cell: &str) -> Result<Option<Self>> {
        Ok(Self::score(cell)?.filter(|score| !matches!(score, Self::Score(FULL_COLUMN | 100))))
    }

    /// Reads a cell of outcomes: words, or 1, 0 and -1.
    fn outcome(cell: &str) -> Result<Option<Self>> {
        match Self::score(cell)? {
            Some(stated) if !stated.could_be_outcome() => Err(Error::malformed(format!(
                "{cell:.40} is no outcome; write win, draw or loss, or 1, 0 or -1, for the side to move"
            ))),
            stated => Ok(stated.map(Self::weakened)),
        }
    }

    fn could_be_outcome(self) -> bool {
        matches!(
            self,
            Self::Outcome(_) | Self::Score(-1..=1) | Self::Unproven
        )
    }

    /// Its outcome alone.
    fn weakened(self) -> Self {
        match self {
            Self::Score(score) => Self::Outcome(Score::new(score.signum() as i8).outcome()),
            outcome => outcome,
        }
    }
}

impl fmt::Display for Stated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Outcome(outcome) => outcome.fmt(f),
            Self::Score(score) => score.fmt(f),
            Self::Unproven => f.write_str("?"),
        }
    }
}

/// Reads `-2`, `-2.0` and `-2,00`, also with a typographic minus.
pub fn whole_number(word: &str) -> Option<i32> {
    let (whole, fraction) = word.split_once(['.', ',']).unwrap_or((word, ""));
    let number = match whole.strip_prefix(['−', '–']) {
        Some(digits) => format!("-{digits}").parse(),
        None => whole.parse(),
    };
    number
        .ok()
        .filter(|_| fraction.bytes().all(|digit| digit == b'0'))
}

pub const OUTCOMES: [(&str, Outcome); 8] = [
    ("win", Outcome::Win),
    ("won", Outcome::Win),
    ("draw", Outcome::Draw),
    ("drawn", Outcome::Draw),
    ("tie", Outcome::Draw),
    ("loss", Outcome::Loss),
    ("lose", Outcome::Loss),
    ("lost", Outcome::Loss),
];

fn outcome(word: &str) -> Option<Outcome> {
    let known = OUTCOMES.iter().find(|(w, _)| word.eq_ignore_ascii_case(w));
    known.map(|&(_, outcome)| outcome)
}
