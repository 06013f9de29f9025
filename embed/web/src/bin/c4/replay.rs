//! Runs the reader's review and explanations on answers that JavaScript fetches. `lib/replay.js` is the
//! other side.
//!
//! An answer may have to wait for the network, and a module cannot wait. So a call runs on the answers
//! that JavaScript has so far, and ends at the first question that has none. JavaScript answers it, and
//! calls again. The module keeps nothing between calls, so several may be under way at once.

use crate::{
    shared::{Bits, Failure, Position, Reading, say},
    solve::Question,
    value::decode,
};
use c4_reader::{
    Outcome, SearchError,
    review::{Evaluator, Proven},
};
use core::slice;

/// The result of a call that has no question left.
const DONE: i32 = 100;

/// Gives the answers in the order in which the questions were first asked.
pub struct Replay<'a> {
    /// Each is an [encoded](crate::value::encode) value, a column, or -1 for what is not proven.
    answers: slice::Iter<'a, i16>,
    /// The first question that had no answer.
    unanswered: Option<(Question, Position)>,
}

impl Replay<'_> {
    /// Runs `work`. The result is [`DONE`] or the next [`Question`], whose position is put in `reading`.
    pub fn run(
        answers: &[i16],
        reading: &mut Reading,
        work: impl FnOnce(&mut Replay) -> Result<(), SearchError>,
    ) -> Result<i32, Failure> {
        let mut replay = Replay {
            answers: answers.iter(),
            unanswered: None,
        };
        match (work(&mut replay), replay.unanswered) {
            (Ok(()), _) => Ok(DONE),
            (Err(_), Some((question, position))) => {
                reading.set(&position, None);
                Ok(question as i32)
            }
            (Err(SearchError::OutOfBudget), None) => Err(Failure::BUDGET),
            (Err(error), None) => Err(Failure::TABLE.because(&error)),
        }
    }

    /// Whether the newest answer has been used.
    pub fn is_used_up(&self) -> bool {
        self.answers.len() == 0
    }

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

    fn outcome_after_pass(&mut self, position: &Position) -> Result<Option<Outcome>, SearchError> {
        let answer = self.answer(Question::Pass, position)?;
        Ok((answer >= 0).then(|| decode(answer).outcome()))
    }
}

/// Says numbers as a list of JSON.
pub fn say_list(numbers: &mut dyn Iterator<Item = u8>) {
    say(&"[");
    for (index, number) in numbers.enumerate() {
        let comma = if index == 0 { "" } else { "," };
        say(&format_args!("{comma}{number}"));
    }
    say(&"]");
}
