//! The reader's review of a game.

use crate::{
    replay::Replay,
    shared::{
        Arguments, Bits, Failure,
        json::{list, object, or_null, quoted},
        refuse,
    },
    value::value,
};
use c4_reader::{
    SearchError,
    notation::GameOf,
    review::{Reviewer, deciding_move},
};

/// [Replays](Replay) the review of a game back to its move `from`, with advice or without. A move is found
/// in the call whose newest answer completes it.
pub fn review(arguments: &mut Arguments) -> Result<(), Failure> {
    let (board, columns) = (arguments.board()?, arguments.bytes());
    let game = GameOf::<Bits>::from_columns(board, columns.iter().copied());
    let mut reviewer = Reviewer::new(game.map_err(|_| refuse("this is no game"))?);
    let (from, with_advice) = (arguments.number() as usize, arguments.number() != 0.0);
    let replay = &mut Replay::new(arguments);
    let (mut verdicts, mut newest) = ([None; Bits::BITS as usize], None);
    let mut judge_all = || -> Result<(), SearchError> {
        while reviewer.moves_left() > from
            && let Some(judged) = reviewer.judge_previous(replay)?
        {
            verdicts[reviewer.moves_left()] = judged.verdict;
            let advice = if with_advice {
                Some((judged.best_column(replay)?, judged.held_by(replay)?))
            } else {
                None
            };
            // Every move takes at least one answer, so any other has been found by an earlier call.
            newest = replay.is_used_up().then_some((judged, advice));
        }
        Ok(())
    };
    let error = judge_all().err();
    let found = newest.as_ref().map(|(judged, advice)| {
        let ply = judged.position.ply();
        let advice = advice.as_ref().map(|(best_column, held_by)| {
            object! { bestColumn: or_null(*best_column), heldBy: list(held_by.iter().copied()) }
        });
        object! {
            ply: ply,
            column: judged.column,
            played: value(judged.position, judged.played),
            best: value(judged.position, judged.best),
            verdict: or_null(judged.verdict.map(quoted)),
            deciding: deciding_move(verdicts) == Some(ply.into()),
            advice: or_null(advice.as_ref()),
        }
    });
    replay.finish(error, found.as_ref().map(|found| found as _))
}
