//! The reader's review of a game. `lib/review.js` is the other side.
//!
//! An answer to one of the review's questions may have to wait for the network, and a module cannot
//! wait. So a call runs the review on the answers that JavaScript has so far, and ends at the first
//! question that has none. JavaScript answers it, and calls again. The module keeps nothing between
//! calls, so several reviews may be under way at once.

use crate::{
    shared::{Bits, Failure, Position, Reading, export, refuse, say, unpack},
    solve::Question,
    value::{decode, encode},
};
use c4_reader::{
    Outcome, SearchError,
    notation::GameOf,
    review::{Evaluator, Proven, Reviewer},
};
use core::slice;

/// The result of a call that has no question left.
const DONE: i32 = 100;

/// Gives the answers in the order in which the questions were first asked.
struct Replay<'a> {
    /// Each is an [encoded](encode) value, a column, or -1 for a best move that is not proven.
    answers: slice::Iter<'a, i16>,
    /// The first question that had no answer.
    unanswered: Option<(Question, Position)>,
}

impl Replay<'_> {
    fn answer(&mut self, question: Question, position: &Position) -> Result<i32, SearchError> {
        let Some(&answer) = self.answers.next() else {
            self.unanswered = Some((question, *position));
            return Err(SearchError::Stopped);
        };
        Ok(answer.into())
    }
}

impl Evaluator<Bits> for Replay<'_> {
    fn value(&mut self, position: &Position) -> Result<Proven, SearchError> {
        self.answer(Question::Score, position).map(decode)
    }

    fn outcome(&mut self, position: &Position) -> Result<Outcome, SearchError> {
        Ok(decode(self.answer(Question::Outcome, position)?).outcome())
    }

    fn best_move(&mut self, position: &Position) -> Result<Option<u8>, SearchError> {
        Ok(self.answer(Question::BestMove, position)?.try_into().ok())
    }
}

/// Reviews a game back to its move `from`. The `len` numbers are its `moves` columns, and then the
/// answers so far.
///
/// The result is [`DONE`] or the next [`Question`], whose position is put in `reading`. If the newest
/// answer has completed a move, that move is said as JSON.
///
/// # Safety
///
/// There must be `len` numbers at `numbers`, apart from `reading`.
#[unsafe(no_mangle)]
unsafe extern "C" fn review(
    board: u32,
    numbers: *const i16,
    len: usize,
    moves: usize,
    from: usize,
    with_advice: bool,
    reading: &mut Reading,
) -> i32 {
    // SAFETY: the host changes no memory until this returns.
    let (columns, answers) = unsafe { slice::from_raw_parts(numbers, len) }.split_at(moves);
    export(|| {
        let columns = columns.iter().map(|&column| column as u8);
        let game = GameOf::from_columns(unpack(board)?, columns).map_err(refuse)?;
        let mut replay = Replay {
            answers: answers.iter(),
            unanswered: None,
        };
        let result = judge_moves(game, from, with_advice, &mut replay);
        match (result, replay.unanswered) {
            (Ok(()), _) => Ok(DONE),
            (Err(_), Some((question, position))) => {
                reading.set(&position, None);
                Ok(question as i32)
            }
            (Err(error), None) => Err(Failure::TABLE.because(&error)),
        }
    })
}

fn judge_moves(
    game: GameOf<Bits>,
    from: usize,
    with_advice: bool,
    replay: &mut Replay,
) -> Result<(), SearchError> {
    let mut reviewer = Reviewer::new(game);
    while reviewer.moves_left() > from
        && let Some(judged) = reviewer.judge_previous(replay)?
    {
        let advice = if with_advice {
            Some((judged.best_column(replay)?, judged.held_by(replay)?))
        } else {
            None
        };
        // Every move takes at least one answer, so any other has been said by an earlier call.
        let is_newest = replay.answers.len() == 0;
        if !is_newest {
            continue;
        }
        let (played, best) = (encode(judged.played), encode(judged.best));
        let ply = reviewer.moves_left();
        say(&format_args!(
            r#"{{"ply":{ply},"played":{played},"best":{best}"#
        ));
        if let Some(verdict) = judged.verdict {
            say(&format_args!(r#","verdict":"{verdict}""#));
        }
        if let Some((best_column, held_by)) = advice {
            if let Some(column) = best_column {
                say(&format_args!(r#","bestColumn":{column}"#));
            }
            say(&r#","heldBy":["#);
            for (index, column) in held_by.iter().enumerate() {
                let comma = if index == 0 { "" } else { "," };
                say(&format_args!("{comma}{column}"));
            }
            say(&"]");
        }
        say(&"}");
    }
    Ok(())
}
