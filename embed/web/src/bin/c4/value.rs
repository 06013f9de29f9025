//! A value as one positive number, in which form it passes to JavaScript and back.
//! `lib/value.js` is the other side.

use c4_reader::{Score, review::Proven};

/// A score `n` is `SCORE + n`.
const SCORE: i32 = 1000;
/// A win whose score is not proven is `OUTCOME + 1`, and such a loss is `OUTCOME - 1`.
const OUTCOME: i32 = 2000;

pub fn encode(value: impl Into<Proven>) -> i32 {
    let value = value.into();
    match value.score() {
        Some(score) => SCORE + i32::from(score.get()),
        None => OUTCOME + value.outcome() as i32,
    }
}

pub fn decode(code: i32) -> Proven {
    if code < SCORE.midpoint(OUTCOME) {
        Score::new((code - SCORE) as i8).into()
    } else {
        Score::new((code - OUTCOME) as i8).outcome().into()
    }
}
