//! Threats, explanations and puzzles.

use crate::{
    replay::Replay,
    rules::cell,
    shared::{
        Arguments, Failure, Position,
        json::{list, object, or_null, quoted},
        reply, side,
    },
};
use c4_reader::{
    Outcome, SearchError,
    explain::{self, Explanation},
    notation::NotationOf,
    puzzle::{self, Difficulty},
    review::Evaluator,
};

/// The threats of a position.
pub fn threats(arguments: &mut Arguments) -> Result<(), Failure> {
    let position = arguments.position()?;
    reply(&list(explain::threats(&position).map(|threat| {
        object! {
            side: side(threat.player),
            column: threat.cell.column,
            row: threat.cell.row,
            odd: threat.is_odd(),
            playable: threat.is_playable,
        }
    })))
}

/// [Replays](Replay) the explanation of a position, or of a column in it if the list that follows has one.
pub fn explain(arguments: &mut Arguments) -> Result<(), Failure> {
    let (position, column) = (arguments.position()?, arguments.bytes().first());
    let replay = &mut Replay::new(arguments);
    let why = match column {
        Some(&column) => Explanation::of_move(&position, column, replay),
        None => Explanation::of(&position, replay),
    };
    let why = match &why {
        Ok(why) => why,
        Err(error) => return replay.finish(Some(*error), None),
    };
    let found = object! {
        reason: quoted(why.kind()),
        outcome: quoted(why.outcome()),
        text: quoted(why.text(NotationOf::new(position.board()))),
        line: list(why.line().iter().copied()),
        forced: list(why.forced()),
        decidingCell: or_null(why.deciding_cell().map(|own| cell(own.column, own.row))),
    };
    replay.finish(None, Some(&found))
}

/// The columns of the [candidate](puzzle::candidate) for a board, a seed and a number, or `null`.
pub fn candidate(arguments: &mut Arguments) -> Result<(), Failure> {
    let game = puzzle::candidate(
        arguments.board()?,
        arguments.big_int(),
        arguments.number() as u64,
    );
    reply(&or_null(
        game.as_ref()
            .map(|game| list(game.columns().iter().copied())),
    ))
}

/// [Replays](Replay) the grading of a position. It finds the difficulty of a puzzle, and else nothing.
pub fn difficulty(arguments: &mut Arguments) -> Result<(), Failure> {
    let position = arguments.position()?;
    let replay = &mut Replay::new(arguments);
    match grade(&position, replay) {
        Ok(found) => replay.finish(None, Some(&or_null(found.map(Difficulty::get)))),
        Err(error) => replay.finish(Some(error), None),
    }
}

fn grade(position: &Position, replay: &mut Replay) -> Result<Option<Difficulty>, SearchError> {
    let width = usize::from(position.board().width());
    let (mut outcomes, mut scores) = ([None; 64], [None; 64]);
    let children = || (0..width).filter_map(|at| Some((at, position.play(at as u8).ok()?)));
    // Outcomes take less search, and tell most positions from puzzles.
    for (column, child) in children() {
        outcomes[column] = Some(-replay.outcome(&child)?);
    }
    if puzzle::only_move(position, &outcomes[..width]).is_none() {
        return Ok(None);
    }
    for (column, child) in children() {
        scores[column] = (-replay.value(&child)?).score();
    }
    Ok(Difficulty::of(position, &scores[..width]))
}

/// Whether a position [solves](puzzle::is_solved) the puzzle that began at a ply, with a draw or a win.
pub fn is_solved(arguments: &mut Arguments) -> Result<(), Failure> {
    let (position, start) = (arguments.position()?, arguments.number() as u8);
    let is_draw = arguments.bytes() == b"draw";
    let outcome = if is_draw { Outcome::Draw } else { Outcome::Win };
    reply(&puzzle::is_solved(start, outcome, &position))
}
