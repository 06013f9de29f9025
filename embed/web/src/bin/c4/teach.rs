//! Threats, explanations, drills and puzzles.

use crate::{
    replay::Replay,
    rules::cell,
    shared::{
        Arguments, Failure, Position,
        json::{list, object, or_null, quoted},
        refuse, reply, side,
    },
};
use c4_reader::{
    Drill, DrillError, Outcome, Player, SearchError,
    explain::{self, Explanation, Replies},
    notation::{GameOf, NotationOf},
    puzzle::{self, Difficulty, Scope},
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

/// [Replays](Replay) the count of a position's moves, and of those that keep its outcome.
pub fn replies(arguments: &mut Arguments) -> Result<(), Failure> {
    let position = arguments.position()?;
    let replay = &mut Replay::new(arguments);
    match Replies::of(&position, replay) {
        Ok(own) => replay.finish(
            None,
            Some(&object! { legal: own.legal(), holding: own.holding() }),
        ),
        Err(error) => replay.finish(Some(error), None),
    }
}

/// [Replays](Replay) a drill that begins in a position, with a side that may be empty and a seed. Then the learner
/// plays the column in the list that follows, if it has one. A mistake adds no `moves`.
pub fn drill(arguments: &mut Arguments) -> Result<(), Failure> {
    let position = arguments.position()?;
    let learner = match arguments.bytes() {
        b"" => None,
        b"first" => Some(Player::First),
        b"second" => Some(Player::Second),
        _ => return Err(refuse("a side is first or second")),
    };
    let (seed, column) = (arguments.big_int(), arguments.bytes().first());
    let replay = &mut Replay::new(arguments);
    let drill = Drill::new(position, learner, seed, replay).and_then(|mut drill| {
        column.map_or(Ok(true), |&column| drill.play(column, replay))?;
        Ok(drill)
    });
    match &drill {
        Ok(drill) => {
            let found = object! {
                side: side(drill.side()),
                outcome: quoted(drill.outcome()),
                moves: list(drill.moves().iter().copied()),
            };
            replay.finish(None, Some(&found))
        }
        Err(DrillError::Search(error)) => replay.finish(Some(*error), None),
        Err(refusal) => Err(refuse(refusal)),
    }
}

/// The columns of a [candidate](Scope::candidate), or `null`. The arguments are a board, whether there is a start,
/// its columns, a list that may have the first and the last ply, a seed and a number.
pub fn candidate(arguments: &mut Arguments) -> Result<(), Failure> {
    let (board, has_start) = (arguments.board()?, arguments.number() != 0.0);
    let start = GameOf::from_columns(board, arguments.bytes().iter().copied());
    let plies = (arguments.bytes().first_chunk()).map(|&[first, last]| first..=last);
    let scope = Scope::new(board, start.ok().filter(|_| has_start), plies).map_err(refuse)?;
    let game = scope.candidate(arguments.big_int(), arguments.number() as u64);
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
    replay.expect_moves(position)?;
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
