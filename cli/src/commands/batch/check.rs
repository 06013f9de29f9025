//! Compares what a record states with what was found.

use crate::answer_text::range;
use c4_engine::answer::{Answer, Worth};
use c4_engine::{Score, Values};
use c4_records::{Claim, FULL_COLUMN, Stated};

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
fn agrees(stated: Stated, found: Worth, weak: bool) -> Option<bool> {
    let fits = |score: Score| stated.agrees_with(score.outcome(), (!weak).then_some(score));
    match found.bounds {
        _ if stated == Stated::Unproven => None,
        Some(bounds) => {
            let mut possible = (bounds.low().get()..=bounds.high().get())
                .map(Score::new)
                .map(fits);
            let first = possible.next()?;
            possible.all(|other| other == first).then_some(first)
        }
        None => Some(stated.agrees_with(found.outcome()?, found.score().filter(|_| !weak))),
    }
}

pub fn compare(claim: &Claim, answer: &Answer, weak: bool) -> Finding {
    let worth = answer.worth;
    let of_values = claim.values().map(|stated| agrees(stated, worth, weak));
    let of_columns = claim
        .columns
        .iter()
        .zip(&answer.columns)
        .map(|pair| match pair {
            (&Some(stated), &Some(found)) => agrees(stated, found, weak),
            (stated, found) => Some(stated.is_none() && found.is_none()),
        });
    if let Some(stated) = claim
        .values()
        .find(|&stated| agrees(stated, worth, weak) == Some(false))
    {
        let values = crate::solver::values(weak);
        let found = match (stated, worth.outcome(), worth.number(values)) {
            (Stated::Outcome(_), Some(outcome), _) => format!("the outcome is {outcome}"),
            (_, _, Some(number)) => format!("the score is {number}"),
            _ => format!("the score is from {}", range(worth).unwrap_or_default()),
        };
        let stated = stated.to_string();
        return Finding::Mismatch { found, stated };
    }
    if of_columns.clone().any(|agrees| agrees == Some(false)) {
        let word =
            |stated: &Option<Stated>| stated.unwrap_or(Stated::Score(FULL_COLUMN)).to_string();
        return Finding::Mismatch {
            found: format!("the columns are {}", numbers(answer)),
            stated: claim.columns.iter().map(word).collect::<Vec<_>>().join(" "),
        };
    }
    if of_values.chain(of_columns).all(|agrees| agrees.is_some()) {
        Finding::Match
    } else {
        Finding::Unproven
    }
}

/// A value as a plain line has it: `?` if it is not proven.
pub fn number(worth: Worth, values: Values) -> String {
    let number = worth.number(values);
    number.map_or("?".to_owned(), |number| number.to_string())
}

/// The same for each column.
pub fn numbers(answer: &Answer) -> String {
    let word = |worth: &Option<Worth>| {
        worth.map_or(FULL_COLUMN.to_string(), |worth| {
            number(worth, answer.values)
        })
    };
    Vec::from_iter(answer.columns.iter().map(word)).join(" ")
}
