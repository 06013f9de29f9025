//! A perfect game from a position, as a person would play it out.

use super::threat::{Cell, playable_threats};
use crate::{
    Bitboard, Outcome, PositionOf, SearchError,
    review::Evaluator,
    rules::{List, Settled},
};

/// The moves of the longest game on any board.
const MOST_MOVES: usize = 127;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line<B: Bitboard> {
    pub start: PositionOf<B>,
    pub columns: heapless::Vec<u8, MOST_MOVES>,
    pub end: PositionOf<B>,
}

/// What the rules alone say of an unfinished position.
#[inline(never)]
pub fn settle<B: Bitboard>(position: &PositionOf<B>) -> Settled<B> {
    position.raw().settle()
}

impl<B: Bitboard> Line<B> {
    pub fn perfect(
        start: PositionOf<B>,
        evaluator: &mut impl Evaluator<B>,
    ) -> Result<Self, SearchError> {
        let (mut columns, mut end) = (heapless::Vec::new(), start);
        while !end.is_over() {
            let column = match obvious_move(&end) {
                Some(column) => column,
                None => evaluator.best_move(&end)?.ok_or(SearchError::OutOfBudget)?,
            };
            end = end.play(column).map_err(|_| SearchError::Inconsistent)?;
            columns.add(column);
        }
        Ok(Self {
            start,
            columns,
            end,
        })
    }

    /// The outcome of the start, for its side to move.
    pub fn outcome(&self) -> Outcome {
        match self.end.winner() {
            None => Outcome::Draw,
            Some(winner) if winner == self.start.raw().to_move() => Outcome::Win,
            Some(_) => Outcome::Loss,
        }
    }

    /// The position after the first `count` moves.
    pub fn after(&self, count: usize) -> PositionOf<B> {
        let play = |position: PositionOf<B>, &column| position.play(column).unwrap_or(position);
        self.columns.iter().take(count).fold(self.start, play)
    }

    /// The position in which each move is made.
    pub fn positions(&self) -> impl Iterator<Item = PositionOf<B>> {
        (0..self.columns.len()).map(|count| self.after(count))
    }

    /// The cell of the last move, if there is one.
    pub fn last_cell(&self) -> Option<Cell> {
        let before = self.after(self.columns.len().checked_sub(1)?);
        Some(Cell::first_of(
            self.end.board(),
            before.occupied ^ self.end.occupied,
        ))
    }
}

/// A column that the rules show to be best, in an unfinished position. A side that is lost either way still
/// blocks, though a solver sees no difference.
pub fn obvious_move<B: Bitboard>(position: &PositionOf<B>) -> Option<u8> {
    let mover = position.raw().to_move();
    let cells = match settle(position) {
        Settled::Quiet => return None,
        Settled::Forced(cell) => cell,
        Settled::Decided(_) => [mover, mover.opponent()]
            .map(|player| playable_threats(position, player))
            .into_iter()
            .find(|cells| cells.any())?,
    };
    Some(Cell::first_of(position.board(), cells).column)
}
