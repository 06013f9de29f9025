//! What follows from scores: the length of the game, and the move that a level plays.

use crate::shared::{export, position, refuse};
use c4_reader::{Level, Score};

/// In a list of scores, a full column.
const FULL: i8 = i8::MIN;

pub fn scores_of(numbers: &[i8; 64]) -> [Option<Score>; 64] {
    numbers.map(|score| (score != FULL).then(|| Score::new(score)))
}

/// The stones that perfect play drops in an unfinished position that has this score.
#[unsafe(no_mangle)]
extern "C" fn plies_to_end(board: u32, first: u128, second: u128, score: i8) -> i32 {
    export(|| {
        let position = position(board, first, second)?;
        Ok(Score::new(score).plies_to_end(&position).into())
    })
}

/// The column that a level plays, given the score of each.
#[unsafe(no_mangle)]
extern "C" fn choose(
    board: u32,
    first: u128,
    second: u128,
    scores: &[i8; 64],
    level: u8,
    random: u64,
) -> i32 {
    export(|| {
        let position = position(board, first, second)?;
        let level = Level::new(level).ok_or_else(|| refuse("a level is from 1 to 5"))?;
        let scores = scores_of(scores);
        let column = level.choose(&position, &scores, random);
        Ok(column.ok_or_else(|| refuse("every column is full"))?.into())
    })
}
