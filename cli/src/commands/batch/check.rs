//! Compares what a record states with what was found.

use crate::analysis::Analysis;
use c4_engine::Value;
use c4_records::{Claim, FULL_COLUMN, Stated};

/// What is wrong with a claim.
pub struct Mismatch {
    /// `the score is -2`.
    pub found: String,
    pub stated: String,
}

/// With `weak`, only signs are compared.
pub fn mismatch(claim: &Claim, analysis: &Analysis, weak: bool) -> Option<Mismatch> {
    let agrees = |stated: Stated, found: Value| {
        stated.agrees_with(found.outcome(), found.score().filter(|_| !weak))
    };
    let value = analysis.value;
    if let Some(stated) = claim.values().find(|&stated| !agrees(stated, value)) {
        let found = match stated {
            Stated::Outcome(_) => format!("the outcome is {}", value.outcome()),
            _ if weak => format!("the score is {}", value.outcome() as i8),
            _ => format!("the score is {}", value.number()),
        };
        let stated = stated.to_string();
        return Some(Mismatch { found, stated });
    }
    let mut pairs = claim.columns.iter().zip(&analysis.columns);
    let all_agree = pairs.all(|pair| match pair {
        (&Some(stated), &Some(found)) => agrees(stated, found),
        (stated, found) => stated.is_none() && found.is_none(),
    });
    let word = |stated: &Option<Stated>| stated.unwrap_or(Stated::Score(FULL_COLUMN)).to_string();
    (!all_agree).then(|| Mismatch {
        found: format!("the columns are {}", numbers(&analysis.columns)),
        stated: claim.columns.iter().map(word).collect::<Vec<_>>().join(" "),
    })
}

/// The values of the columns as a plain line has them.
pub fn numbers(columns: &[Option<Value>]) -> String {
    let number = |value: &Option<Value>| value.map_or(FULL_COLUMN, |value| value.number().into());
    let words: Vec<_> = columns.iter().map(|v| number(v).to_string()).collect();
    words.join(" ")
}
