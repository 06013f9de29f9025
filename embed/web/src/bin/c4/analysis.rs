//! The reader's analysis, for a user or for an opponent, a slice at a time. `lib/analysis.js` is the other
//! side. Times are in milliseconds.

use crate::{
    host::{keep, now},
    shared::{
        Arguments, Failure,
        json::{list, object, or_null, quoted},
        refuse, reply,
    },
    solve::{Arena, damaged},
};
use c4_reader::{Analysis, Bounds, Goal, Opponent, Values};
use core::{fmt::Display, time::Duration};

/// The part of [`call`](crate::call) that the small module lacks.
///
/// # Safety
///
/// The first argument must be the bytes of the analysis or the opponent that is worked on, if any.
pub unsafe fn call(
    name: &[u8],
    arguments: &mut Arguments,
    arena: &mut Arena,
) -> Result<(), Failure> {
    // SAFETY: each is read as what the caller must give for this name.
    unsafe {
        match name {
            b"analysis" => new(arguments),
            b"analyse" => analyse(arguments.kept(), arguments, arena),
            b"findings" => findings(&arguments.kept()),
            b"think" => think(arguments.kept(), arguments, arena),
            b"move" => play(arguments.kept(), arguments),
            _ => Err(refuse("the module has no such function")),
        }
    }
}

/// Begins the analysis of a position, with a goal, and with outcomes alone if it is weak.
fn new(arguments: &mut Arguments) -> Result<(), Failure> {
    let position = arguments.position()?;
    let goal = match arguments.text() {
        "value" => Goal::Value,
        "bestMove" => Goal::BestMove,
        "bestMoves" => Goal::BestMoves,
        "columns" => Goal::Columns,
        _ => {
            return Err(refuse(
                "A goal is one of value, bestMove, bestMoves, columns.",
            ));
        }
    };
    let is_weak = arguments.number() != 0.0;
    let values = if is_weak {
        Values::Outcomes
    } else {
        Values::Scores
    };
    keep(&Analysis::new(position, goal, values));
    reply(&"null")
}

fn analyse(
    mut analysis: Analysis,
    arguments: &mut Arguments,
    arena: &mut Arena,
) -> Result<(), Failure> {
    work(&mut analysis, arguments, arena).map(|()| keep(&analysis))
}

/// Lets an opponent think about a position.
fn think(
    mut opponent: Opponent,
    arguments: &mut Arguments,
    arena: &mut Arena,
) -> Result<(), Failure> {
    let position = arguments.position()?;
    work(opponent.analysis(&position), arguments, arena).map(|()| keep(&opponent))
}

/// Runs one [slice](Arena::ask). Before that come the moment at which the whole question began, its time,
/// and whether playouts may run.
fn work(
    analysis: &mut Analysis,
    arguments: &mut Arguments,
    arena: &mut Arena,
) -> Result<(), Failure> {
    let (began, time) = (arguments.number(), duration(arguments.number()));
    let may_play_out = arguments.number() != 0.0;
    let (done, nodes) = arena.ask(arguments, |query, playouts| {
        let playouts = if may_play_out { playouts } else { &mut [] };
        query.analyse(analysis, time, &|| duration(now() - began), playouts)
    })?;
    done.map_err(damaged)?;
    reply(&object! { proven: analysis.is_proven(), nodes: nodes })
}

fn duration(milliseconds: f64) -> Duration {
    if milliseconds.is_finite() {
        Duration::from_micros((milliseconds * 1000.0) as u64)
    } else {
        Duration::MAX
    }
}

/// An opponent's move in a position, by what it knows.
fn play(mut opponent: Opponent, arguments: &mut Arguments) -> Result<(), Failure> {
    let choice = opponent.play(&arguments.position()?);
    keep(&opponent);
    reply(&or_null(choice.map(
        |choice| object! { column: choice.column, proven: choice.proven },
    )))
}

/// What is known. JavaScript puts the keys of `value` among the others.
fn findings(analysis: &Analysis) -> Result<(), Failure> {
    reply(&object! {
        proven: analysis.is_proven(),
        value: proven(analysis.bounds()),
        columns: list(analysis.columns().map(|column| or_null(column.map(proven)))),
        bestMoves: list(analysis.best_moves()),
        best: or_null(analysis.choice().map(|choice| choice.column)),
    })
}

fn proven(bounds: Bounds) -> impl Display {
    object! {
        bounds: list([bounds.low().get(), bounds.high().get()]),
        outcome: or_null(bounds.outcome().map(quoted)),
        score: or_null(bounds.score().map(|score| score.get())),
    }
}
