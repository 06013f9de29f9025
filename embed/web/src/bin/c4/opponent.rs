//! The reader's opponent, as far as it needs no analysis. `lib/opponent.js` is the other side.

use crate::{
    host::keep,
    replay::Replay,
    shared::{Arguments, Failure, json::or_null, refuse, reply},
};
use c4_reader::{Level, Opponent, Score, heapless::Vec};

/// Makes the opponent of a level and a seed, or a tricky one if a third argument says so.
pub fn new(arguments: &mut Arguments) -> Result<(), Failure> {
    let level = Level::try_from(arguments.number() as f32).map_err(refuse)?;
    let (seed, is_tricky) = (arguments.big_int(), arguments.number() != 0.0);
    keep(&if is_tricky {
        Opponent::tricky(seed)
    } else {
        Opponent::new(level, seed)
    });
    reply(&"null")
}

/// [Replays](Replay) its search for a trap in a position.
pub fn seek_trap(mut opponent: Opponent, arguments: &mut Arguments) -> Result<(), Failure> {
    let position = arguments.position()?;
    let replay = &mut Replay::new(arguments);
    let error = opponent.seek_trap(&position, replay, &mut []).err();
    keep(&opponent);
    replay.finish(error, None)
}

/// Its column in a position, given a score for each. Those of full columns are not looked at.
pub fn play_by_scores(mut opponent: Opponent, arguments: &mut Arguments) -> Result<(), Failure> {
    let position = arguments.position()?;
    let scores = arguments
        .bytes()
        .iter()
        .map(|&score| Some(Score::new(score as i8)));
    let scores: Vec<_, 64> = scores.collect();
    let column = opponent.play_by_scores(&position, &scores);
    keep(&opponent);
    reply(&or_null(column))
}
