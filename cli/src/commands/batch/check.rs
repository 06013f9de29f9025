//! The values of a record as numbers, and how they compare with those that it states.

use crate::{answer_text::range, solver};
use c4_engine::{Analysis, Bounds, Score, Values};
use c4_records::{Claim, FULL_COLUMN, Stated};

/// As much of an [`Analysis`] as a batch gives too.
pub struct Found {
    /// What was asked for.
    pub values: Values,
    pub bounds: Bounds,
    /// It may be empty if the columns were not asked for.
    pub columns: Vec<Option<Bounds>>,
}

impl Found {
    pub fn new(bounds: Bounds, values: Values) -> Self {
        Self {
            values,
            bounds,
            columns: Vec::new(),
        }
    }

    pub fn of(analysis: &Analysis) -> Self {
        Self {
            columns: analysis.columns().collect(),
            ..Self::new(analysis.bounds(), analysis.values())
        }
    }

    /// A value as a plain line has it: `?` if it is not proven.
    pub fn number(&self, bounds: Bounds) -> String {
        let number = bounds.number(self.values);
        number.map_or("?".to_owned(), |number| number.to_string())
    }

    /// The same for each column.
    pub fn numbers(&self) -> String {
        let word = |own: &Option<Bounds>| own.map_or(FULL_COLUMN.to_string(), |b| self.number(b));
        Vec::from_iter(self.columns.iter().map(word)).join(" ")
    }
}

/// What a check finds.
pub enum Finding {
    Match,
    /// The time ran out, and what is proven does not tell.
    Unproven,
    Mismatch {
        /// `the score is -2`.
        found: String,
        stated: String,
    },
}

/// Whether a stated value is right, if that is proven. With `weak`, only signs are compared.
fn agrees(stated: Stated, found: Bounds, weak: bool) -> Option<bool> {
    let fits = |score: Score| stated.agrees_with(score.outcome(), (!weak).then_some(score));
    let mut possible = (found.low().get()..=found.high().get()).map(Score::new);
    let first = fits(possible.next()?);
    (stated != Stated::Unproven && possible.all(|other| fits(other) == first)).then_some(first)
}

pub fn compare(claim: &Claim, answer: &Found, weak: bool) -> Finding {
    let bounds = answer.bounds;
    let of_values = claim.values().map(|stated| agrees(stated, bounds, weak));
    let of_columns = (claim.columns.iter().zip(&answer.columns)).map(|pair| match pair {
        (&Some(stated), &Some(found)) => agrees(stated, found, weak),
        (stated, found) => Some(stated.is_none() && found.is_none()),
    });
    let is_wrong = |&stated: &Stated| agrees(stated, bounds, weak) == Some(false);
    if let Some(stated) = claim.values().find(is_wrong) {
        let found = match (
            stated,
            bounds.outcome(),
            bounds.number(solver::values(weak)),
        ) {
            (Stated::Outcome(_), Some(outcome), _) => format!("the outcome is {outcome}"),
            (_, _, Some(number)) => format!("the score is {number}"),
            _ => format!("the score is from {}", range(bounds)),
        };
        let stated = stated.to_string();
        return Finding::Mismatch { found, stated };
    }
    if of_columns.clone().any(|agrees| agrees == Some(false)) {
        let word =
            |stated: &Option<Stated>| stated.unwrap_or(Stated::Score(FULL_COLUMN)).to_string();
        return Finding::Mismatch {
            found: format!("the columns are {}", answer.numbers()),
            stated: claim.columns.iter().map(word).collect::<Vec<_>>().join(" "),
        };
    }
    if of_values.chain(of_columns).all(|agrees| agrees.is_some()) {
        Finding::Match
    } else {
        Finding::Unproven
    }
}
