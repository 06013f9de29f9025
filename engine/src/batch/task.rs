//! One call to a batch. Its output is a list of numbers, in a row for each position: one number
//! for the position's value, or one for each column.

use crate::{Board, Bounds, Error, Position, Solver, Values};
use c4_reader::{Bitboard, PositionOf};

/// In place of a number: the column is full, or the game is over. It is below every value.
pub const FULL: i8 = i8::MIN;

/// In place of a number: there was no position.
pub const SKIPPED: i8 = i8::MIN + 1;

/// In place of a number, until a search has found it. No caller sees it.
pub(super) const UNKNOWN: i8 = i8::MIN + 2;

/// What a row of the output holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Subject {
    /// The value of its position.
    Position,
    /// The value of each column of its position.
    Columns,
}

/// What one call asks for.
pub(super) struct Task<'a> {
    pub board: Board,
    pub subject: Subject,
    pub values: Values,
    /// Gives the position of a row, or `None` if the row is to be skipped.
    pub position: &'a (dyn Fn(usize) -> Option<Position> + Sync),
}

/// Neighbouring whole rows of the output.
pub(super) struct Rows<'a> {
    /// The index of the first of them in the whole output.
    pub first: usize,
    pub numbers: &'a mut [i8],
}

/// One number of the output, before any table is asked.
pub(super) enum Entry<B> {
    /// The rules alone give it.
    Ready(i8),
    /// It follows from the value of this unfinished position.
    ValueOf(PositionOf<B>),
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

    /// The entry at `place` in the row of `position`.
    #[inline(always)]
    pub fn entry<B: Bitboard>(&self, position: Option<&PositionOf<B>>, place: usize) -> Entry<B> {
        let Some(&position) = position else {
            return Entry::Ready(SKIPPED);
        };
        let asked = match self.subject {
            Subject::Position => position,
            Subject::Columns => match position.play(place as u8) {
                Ok(child) => child,
                Err(_) => return Entry::Ready(FULL),
            },
        };
        match asked.final_score() {
            Some(score) => Entry::Ready(self.number_of(score.into())),
            None => Entry::ValueOf(asked),
        }
    }

    /// The number for what is known, which is [`UNKNOWN`] if that is not enough.
    #[inline(always)]
    pub fn number_of(&self, known: Bounds) -> i8 {
        match known.number(self.values) {
            Some(number) => self.signed(number),
            None => UNKNOWN,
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
                    *number = match self.entry(position.as_ref(), place) {
                        Entry::Ready(number) => number,
                        Entry::ValueOf(asked) => self.number_of(solver.value(&asked, self.values)?),
                    };
                }
            }
        }
        Ok(())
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
