//! Values as they pass to JavaScript and back. `lib/value.js` is the other side.

use crate::shared::{
    Arguments, Failure, Position,
    json::{object, or_null, quoted},
    reply,
};
use c4_reader::{Bounds, Score};
use core::fmt::Display;

/// Stands for a win whose score is not proven, and negated for such a loss. No score is as great.
const SOME_WIN: i32 = 100;

/// Bounds that prove an outcome, as one number: the score, or else [`SOME_WIN`] with the outcome's sign.
pub fn encode(bounds: impl Into<Bounds>) -> i32 {
    let bounds = bounds.into();
    let unmeasured = SOME_WIN * bounds.low().outcome() as i32;
    (bounds.score()).map_or(unmeasured, |score| score.get().into())
}

pub fn decode(number: i8) -> Bounds {
    let score = Score::new(number);
    if i32::from(number).abs() == SOME_WIN {
        score.outcome().into()
    } else {
        score.into()
    }
}

/// The `Value` of a position, or of a move in it, that has these bounds.
pub fn value(position: Position, bounds: Bounds) -> impl Display {
    let plies = move |score: Score| {
        if position.is_over() {
            0
        } else {
            score.plies_to_end(&position)
        }
    };
    object! {
        outcome: quoted(bounds.low().outcome()),
        score: or_null(bounds.score().map(|score| i32::from(score.get()))),
        plies: or_null(bounds.score().map(plies)),
    }
}

/// The [`value`] for a position and an [encoded](encode) number.
pub fn measure(arguments: &mut Arguments) -> Result<(), Failure> {
    reply(&value(
        arguments.position()?,
        decode(arguments.number() as i8),
    ))
}
