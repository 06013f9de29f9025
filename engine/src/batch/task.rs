//! What one call asks: which position each number of the output is about, and how a value becomes it.

use super::{FULL, SKIPPED};
use crate::{Error, Solver};
use c4_reader::{Board, Outcome, Position, Score, Values, format::Known};

/// In place of a number, until a search has found it.
pub(super) const UNKNOWN: i8 = i8::MIN + 2;

/// What a row of the output is about.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Subject {
    Position,
    Columns,
}

pub(super) struct Task<'a> {
    pub board: Board,
    pub subject: Subject,
    pub values: Values,
    pub position: &'a (dyn Fn(usize) -> Option<Position> + Sync),
}

/// Whole rows of the output.
pub(super) struct Rows<'a> {
    pub first: usize,
    pub numbers: &'a mut [i8],
}

/// What a number of the output needs.
pub(super) enum Need {
    /// Nothing: this is it.
    Nothing(i8),
    /// The value of this unfinished position.
    Value(Position),
}

impl Task<'_> {
    /// The numbers in a row.
    #[inline]
    pub fn row_len(&self) -> usize {
        match self.subject {
            Subject::Position => 1,
            Subject::Columns => self.board.width().into(),
        }
    }

    /// Cuts `rows` into pieces of `len` rows.
    pub fn split<'a>(
        &self,
        rows: Rows<'a>,
        len: usize,
    ) -> impl Iterator<Item = Rows<'a>> + use<'a> {
        let firsts = (rows.first..).step_by(len);
        let pieces = rows.numbers.chunks_mut(len * self.row_len());
        pieces
            .zip(firsts)
            .map(|(numbers, first)| Rows { first, numbers })
    }

    /// The position of a row, if it has one.
    #[inline(always)]
    pub fn row(&self, row: usize) -> Result<Option<Position>, Error> {
        match (self.position)(row) {
            Some(position) if position.board() != self.board => Err(Error::WrongBoard {
                position: position.board(),
                solver: self.board,
            }),
            position => Ok(position),
        }
    }

    /// What the number at `place` in the row of `position` needs.
    #[inline(always)]
    pub fn need(&self, position: Option<&Position>, place: usize) -> Need {
        let Some(&position) = position else {
            return Need::Nothing(SKIPPED);
        };
        let asked = match self.subject {
            Subject::Position => position,
            Subject::Columns => match position.play(place as u8) {
                Ok(child) => child,
                Err(_) => return Need::Nothing(FULL),
            },
        };
        match asked.final_score() {
            Some(score) => Need::Nothing(self.number_of_score(score)),
            None => Need::Value(asked),
        }
    }

    /// The number for what a look-up found, which is [`UNKNOWN`] if that is not enough.
    #[inline(always)]
    pub fn number_of(&self, known: Known) -> i8 {
        match (known, self.values) {
            (Known::Score(score), _) => self.number_of_score(score),
            (Known::Outcome(outcome), Values::Outcomes) => self.signed(outcome as i8),
            (Known::Outcome(Outcome::Draw), _) => 0,
            _ => UNKNOWN,
        }
    }

    /// Searches for each of the numbers that is [`UNKNOWN`].
    pub fn search(&self, solver: &mut Solver, rows: Rows) -> Result<(), Error> {
        for (row, numbers) in (rows.first..).zip(rows.numbers.chunks_mut(self.row_len())) {
            if !numbers.contains(&UNKNOWN) {
                continue;
            }
            let position = self.row(row)?;
            for (place, number) in numbers.iter_mut().enumerate() {
                if *number == UNKNOWN {
                    *number = match self.need(position.as_ref(), place) {
                        Need::Nothing(number) => number,
                        Need::Value(asked) => {
                            self.signed(solver.value(&asked, self.values)?.number())
                        }
                    };
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn number_of_score(&self, score: Score) -> i8 {
        self.signed(match self.values {
            Values::Outcomes => score.get().signum(),
            _ => score.get(),
        })
    }

    /// A column's value is for the side that moved, and so the negative of the position's after it.
    #[inline(always)]
    fn signed(&self, number: i8) -> i8 {
        match self.subject {
            Subject::Position => number,
            Subject::Columns => -number,
        }
    }
}
