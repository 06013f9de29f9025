//! Runs the reader's review, explanations, puzzles, drills and tricky play on answers that JavaScript fetches.
//! `lib/replay.js` is the other side.
//!
//! An answer may have to wait for the network, and a module cannot wait. So a call runs on the answers
//! that JavaScript has so far, and ends at the first question that has none. JavaScript answers it, and
//! calls again. The module keeps nothing between calls, so several may be under way at once.
//!
//! Each call repeats all the work so far. So the moves of a position are asked about together, where the reader
//! expects that: it saves most of the calls, and their requests overlap.

use crate::{
    shared::{
        Arguments, Bits, Failure, Position, cells, fail,
        json::{object, or_null, quoted},
        reply,
    },
    value::decode,
};
use c4_reader::{Bounds, Outcome, SearchError, review::Evaluator};
use core::fmt::Display;

/// The answer that stands for what is not proven.
const UNPROVEN: i8 = i8::MIN;

/// Gives the answers in the order in which the questions were first asked.
pub struct Replay<'a> {
    /// Each is an [encoded](crate::value::encode) value, a column, or [`UNPROVEN`].
    answers: &'a [u8],
    /// The first question that had no answer, by the name of the oracle's method.
    unanswered: Option<(&'static str, Position)>,
    /// The position whose moves are expected.
    parent: Option<Position>,
    /// The last question about those moves, and its answer for each column.
    of_moves: (&'static str, &'a [u8]),
}

impl<'a> Replay<'a> {
    /// The next argument is the list of answers.
    pub fn new(arguments: &mut Arguments<'a>) -> Self {
        Self {
            answers: arguments.bytes(),
            unanswered: None,
            parent: None,
            of_moves: ("", &[]),
        }
    }

    /// Replies with what has been `found`, and with the next question if that is why the work has ended
    /// with an `error`.
    pub fn finish(
        &self,
        error: Option<SearchError>,
        found: Option<&dyn Display>,
    ) -> Result<(), Failure> {
        let next = match (error, self.unanswered) {
            (None, _) => None,
            (_, Some((question, position))) => {
                Some(object! { question: quoted(question), cells: cells(position) })
            }
            (Some(error @ SearchError::OutOfBudget), _) => return Err(fail("budget", &error)),
            // The moves are legal, so only values that contradict each other can make it fail.
            (Some(error), _) => return Err(fail("damaged", &error)),
        };
        reply(&object! { found: or_null(found), next: or_null(next.as_ref()) })
    }

    /// Whether the newest answer has been used.
    pub fn is_used_up(&self) -> bool {
        self.answers.is_empty()
    }

    fn answer(&mut self, question: &'static str, position: &Position) -> Result<i8, SearchError> {
        Ok(self.take(1, question, position)?[0] as i8)
    }

    /// Asks a question about one position, or its form for all the moves that are expected if it is among them.
    fn bounds(
        &mut self,
        (alone, together): (&'static str, &'static str),
        position: &Position,
    ) -> Result<Bounds, SearchError> {
        let width = position.board().width();
        let found = self.parent.and_then(|parent| {
            let leads_there = |&column: &u8| parent.play(column) == Ok(*position);
            Some((parent, (0..width).find(leads_there)?))
        });
        let Some((parent, column)) = found else {
            return self.answer(alone, position).map(decode);
        };
        if self.of_moves.0 != together {
            self.of_moves = (together, self.take(width.into(), together, &parent)?);
        }
        Ok(decode(self.of_moves.1[usize::from(column)] as i8))
    }

    /// The `count` answers to a question.
    fn take(
        &mut self,
        count: usize,
        question: &'static str,
        position: &Position,
    ) -> Result<&'a [u8], SearchError> {
        self.answers.split_off(..count).ok_or_else(|| {
            self.unanswered = Some((question, *position));
            SearchError::Stopped
        })
    }
}

impl Evaluator<Bits> for Replay<'_> {
    fn value(&mut self, position: &Position) -> Result<Bounds, SearchError> {
        self.bounds(("value", "valuesOfMoves"), position)
    }

    fn outcome(&mut self, position: &Position) -> Result<Outcome, SearchError> {
        let bounds = self.bounds(("outcome", "outcomesOfMoves"), position)?;
        Ok(bounds.low().outcome())
    }

    fn best_move(&mut self, position: &Position) -> Result<Option<u8>, SearchError> {
        Ok(self.answer("advice", position)?.try_into().ok())
    }

    fn expect_moves(&mut self, position: &Position) -> Result<(), SearchError> {
        self.parent = Some(*position);
        self.of_moves = ("", &[]);
        Ok(())
    }

    fn outcome_after_pass(&mut self, position: &Position) -> Result<Option<Outcome>, SearchError> {
        let answer = self.answer("afterPass", position)?;
        Ok(decode(answer).outcome().filter(|_| answer != UNPROVEN))
    }
}
