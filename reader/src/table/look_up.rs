//! One look-up: settle what bitboards can, follow forced moves, then walk a single block.

use super::{ProbeError, Storage, Table, Values};
use crate::{
    Outcome, Position, Score,
    format::{Block, Settled, diagram, index, ranked, settle},
};

/// What one look-up says, for the side to move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Known {
    Score(Score),
    Outcome(Outcome),
    Nothing,
}

impl<S: Storage> Table<S> {
    /// Looks up a position on the table's board that holds no four.
    #[inline]
    pub(crate) fn look_up(&self, position: &Position) -> Result<Known, ProbeError> {
        let mut position = *position;
        let mut sign = 1;
        loop {
            let ply = position.ply();
            match settle(&position) {
                Settled::Decided(score) => return Ok(Known::Score(Score(sign * score.0))),
                Settled::Forced(cell) if self.header.ranked >> ply & 1 == 0 => {
                    position.add_stone(cell);
                    sign = -sign;
                }
                Settled::Forced(_) | Settled::Quiet => {
                    let Some(values) = self.holds(ply) else {
                        return Ok(Known::Nothing);
                    };
                    let score = Score(sign * self.stored(&position, values)?);
                    return Ok(match values {
                        Values::Scores => Known::Score(score),
                        Values::Outcomes => Known::Outcome(score.outcome()),
                    });
                }
            }
        }
    }

    /// The value in the position's block, for the side to move.
    fn stored(&self, position: &Position, values: Values) -> Result<i8, ProbeError> {
        let (board, ply) = (self.board(), position.ply());
        let (mut occupied, mut mover) = (position.occupied, position.mover);
        if !index::is_canonical(board, occupied) {
            (occupied, mover) = (board.mirror(occupied), board.mirror(mover));
        }
        let storage = &self.storage;
        let start = index::locate(storage, board, occupied)?.start;
        let block = Block { storage, start };
        let value = match self.header.ranked >> ply & 1 {
            0 => diagram::value(&block, mover)?,
            _ => Some(ranked::value(&block, occupied, mover)?),
        };
        let limit = match values {
            Values::Outcomes => 1,
            Values::Scores => Score::win(board.cells(), ply).0,
        };
        value
            .filter(|value| (-limit..=limit).contains(value))
            .ok_or(ProbeError::Damaged { ply })
    }
}
