//! How much choice a side has.

use crate::{
    Bitboard, Outcome, PositionOf, SearchError,
    review::{Evaluator, outcome_of},
};

/// The moves of the side to move, and those of them that keep its outcome. A side that has lost keeps that
/// with every move, and a finished game has no moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Replies {
    legal: u8,
    /// A bit for each column.
    holding: u64,
}

impl Replies {
    /// Those of a position, which may be finished.
    pub fn of<B: Bitboard>(
        position: &PositionOf<B>,
        evaluator: &mut impl Evaluator<B>,
    ) -> Result<Self, SearchError> {
        let (outcome, mut replies) = (outcome_of(position, evaluator)?, Self::default());
        if outcome != Outcome::Loss {
            evaluator.expect_moves(position)?;
        }
        for (column, child) in position.children() {
            let holds = outcome == Outcome::Loss || -outcome_of(&child, evaluator)? == outcome;
            replies.legal += 1;
            replies.holding |= u64::from(holds) << column;
        }
        Ok(replies)
    }

    /// The number of moves.
    pub const fn legal(self) -> u8 {
        self.legal
    }

    /// The number of those that keep the outcome.
    pub const fn holding(self) -> u8 {
        self.holding.count_ones() as u8
    }

    /// Their columns, from left to right.
    pub fn holding_columns(self) -> impl Iterator<Item = u8> {
        (0..64).filter(move |column| self.holding >> column & 1 == 1)
    }
}
