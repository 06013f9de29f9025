//! Threats, explanations and puzzles. `lib/teach.js` is the other side.

use crate::{
    judge::scores_of,
    replay::{Replay, say_list},
    shared::{Reading, export, position, say, unpack},
};
use c4_reader::{
    Outcome, Score,
    explain::{Cell, Explanation, threats},
    notation::NotationOf,
    puzzle::{self, Difficulty},
};
use core::slice;

/// Says each threat as five numbers of one list: the side, the column, the row, and 1 or 0 for whether
/// it is odd and whether it is playable.
#[unsafe(no_mangle)]
extern "C" fn say_threats(board: u32, first: u128, second: u128) -> i32 {
    export(|| {
        say_list(
            &mut threats(&position(board, first, second)?).flat_map(|threat| {
                let Cell { column, row } = threat.cell;
                [
                    threat.player as u8,
                    column,
                    row,
                    threat.is_odd().into(),
                    threat.is_playable.into(),
                ]
            }),
        );
        Ok(0)
    })
}

/// [Replays](Replay::run) the explanation of a position, or of a `column` in it unless that is negative.
/// When it is done, it is said as JSON.
///
/// # Safety
///
/// There must be `len` numbers at `answers`, apart from `reading`.
#[unsafe(no_mangle)]
unsafe extern "C" fn explain(
    board: u32,
    first: u128,
    second: u128,
    column: i32,
    answers: *const i16,
    len: usize,
    reading: &mut Reading,
) -> i32 {
    // SAFETY: the host changes no memory until this returns.
    let answers = unsafe { slice::from_raw_parts(answers, len) };
    export(|| {
        let position = position(board, first, second)?;
        Replay::run(answers, reading, |replay| {
            let why = match u8::try_from(column) {
                Ok(column) => Explanation::of_move(&position, column, replay)?,
                Err(_) => Explanation::of(&position, replay)?,
            };
            // No sentence has a character that JSON would have to escape.
            say(&format_args!(
                r#"{{"reason":"{}","outcome":"{}","text":"{}","line":"#,
                why.kind(),
                why.outcome(),
                why.text(NotationOf::new(position.board()))
            ));
            say_list(&mut why.line().iter().copied());
            say(&r#","forced":"#);
            say_list(&mut why.forced().map(|at| at as u8));
            say(&r#","cell":"#);
            say_list(
                &mut why
                    .deciding_cell()
                    .into_iter()
                    .flat_map(|cell| [cell.column, cell.row]),
            );
            say(&"}");
            Ok(())
        })
    })
}

/// Puts a [candidate](puzzle::candidate) in `reading`. The result is 0 if this number has none.
#[unsafe(no_mangle)]
extern "C" fn puzzle_candidate(board: u32, seed: u64, number: u32, reading: &mut Reading) -> i32 {
    export(|| {
        let game = puzzle::candidate(unpack(board)?, seed, number.into());
        let game = game.inspect(|game| reading.set(&game.position(), Some(game.columns())));
        Ok(game.is_some().into())
    })
}

/// The difficulty of a puzzle, given the score of each column, or 0 if the position is none. Whether it
/// is one depends only on the scores' signs.
#[unsafe(no_mangle)]
extern "C" fn puzzle_difficulty(board: u32, first: u128, second: u128, scores: &[i8; 64]) -> i32 {
    export(|| {
        let position = position(board, first, second)?;
        let scores = scores_of(scores);
        let only = puzzle::only_move(&position, &scores.map(|score| score.map(Score::outcome)));
        let difficulty = only.and_then(|_| Difficulty::of(&position, &scores));
        Ok(difficulty.map_or(0, |difficulty| difficulty.get().into()))
    })
}

/// 1 if the puzzle that began at ply `start` is [solved](puzzle::is_solved) in this position.
#[unsafe(no_mangle)]
extern "C" fn is_solved(board: u32, first: u128, second: u128, start: u8, is_draw: bool) -> i32 {
    let outcome = if is_draw { Outcome::Draw } else { Outcome::Win };
    export(|| Ok(puzzle::is_solved(start, outcome, &position(board, first, second)?).into()))
}
