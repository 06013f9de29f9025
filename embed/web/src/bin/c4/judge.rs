//! What scores mean: the length of the game, the verdict on a move, and the choice of a level.

use crate::{
    shared::{export, position, refuse, say},
    solve::encode,
};
use c4_reader::{Level, MAX_WIDTH, Score, Verdict};

/// In a list of scores, a full column.
const FULL: i8 = i8::MIN;

/// The [encoded](encode) score of a finished game, or 0 if the game goes on.
#[unsafe(no_mangle)]
extern "C" fn final_score(board: u16, first: u64, second: u64) -> i32 {
    export(|| {
        Ok(position(board, first, second)?
            .final_score()
            .map_or(0, encode))
    })
}

/// The stones that perfect play drops in an unfinished position that has this score.
#[unsafe(no_mangle)]
extern "C" fn plies_to_end(board: u16, first: u64, second: u64, score: i8) -> i32 {
    export(|| {
        let position = position(board, first, second)?;
        Ok(Score::new(score).plies_to_end(&position).into())
    })
}

/// Says the word for a move of `score` where the best has `best`.
#[unsafe(no_mangle)]
extern "C" fn verdict(score: i8, best: i8) -> i32 {
    say(&Verdict::of(Score::new(score), Score::new(best)));
    0
}

/// The column that a level plays, given the score of each.
#[unsafe(no_mangle)]
extern "C" fn choose(
    board: u16,
    first: u64,
    second: u64,
    scores: &[i8; MAX_WIDTH],
    level: u8,
    random: u64,
) -> i32 {
    export(|| {
        let position = position(board, first, second)?;
        let level = Level::new(level).ok_or_else(|| refuse("a level is from 1 to 5"))?;
        let scores = scores.map(|score| (score != FULL).then(|| Score::new(score)));
        let column = level.choose(&position, &scores, random);
        Ok(column.ok_or_else(|| refuse("every column is full"))?.into())
    })
}
