//! One look-up: settle what bitboards can, follow forced moves, then walk a single block.

use super::{ProbeError, Storage, Table};
use crate::{
    Bounds, Position, Score,
    format::{
        Fields, Settled, diagram,
        index::{self, Slot},
        ranked, settle,
    },
};

/// How far a look-up gets without reading the table.
pub(super) enum Settling {
    Known(Bounds),
    Stored(Stored),
}

/// The position that a block holds: the one after any forced moves, with a canonical profile.
pub(super) struct Stored {
    pub occupied: u64,
    pub mover: u64,
    pub ply: u8,
    /// -1 after an odd number of forced moves, else 1.
    pub sign: i8,
}

impl<S: Storage> Table<S> {
    /// Looks up a position on the table's board that holds no line. If that ends on a ply which is not
    /// stored, it gives [`Bounds::ANY`].
    // On the web a second copy would hold up the first answer.
    #[cfg_attr(target_family = "wasm", inline(never))]
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub(crate) fn look_up(&self, position: &Position) -> Result<Bounds, ProbeError> {
        let stored = match self.settle(position) {
            Settling::Known(known) => return Ok(known),
            Settling::Stored(stored) => stored,
        };
        match self.stored_value(&stored) {
            Ok(value) => self.known_from(stored.ply, stored.sign, value),
            Err(ProbeError::Damaged { .. }) => Err(ProbeError::Damaged { ply: stored.ply }),
            Err(error) => Err(error),
        }
    }

    /// What the position's block says; `None` if that is malformed.
    #[inline(always)]
    fn stored_value(&self, stored: &Stored) -> Result<Option<i8>, ProbeError> {
        let slot = Slot::new(&self.storage, self.board(), stored.occupied)?;
        let words = &self.reading();
        let start = self.block(slot, words)?;
        let block = Fields { words, start };
        if self.is_ranked(stored.ply) {
            ranked::value(&block, stored.occupied, stored.mover).map(Some)
        } else {
            diagram::value(&block, stored.mover)
        }
    }

    #[inline(always)]
    pub(super) fn is_ranked(&self, ply: u8) -> bool {
        self.header.ranked.unbounded_shr(ply.into()) & 1 != 0
    }

    #[inline(always)]
    pub(super) fn settle(&self, position: &Position) -> Settling {
        let mut position = *position;
        let mut sign = 1;
        loop {
            let ply = position.ply();
            match settle(&position) {
                Settled::Decided(score) => {
                    return Settling::Known(Score(sign * score.0).into());
                }
                Settled::Forced(cell) if !self.is_ranked(ply) => {
                    position.add_stone(cell);
                    sign = -sign;
                }
                _ if !self.stores(ply) => return Settling::Known(Bounds::ANY),
                Settled::Forced(_) | Settled::Quiet => {
                    if !index::is_canonical(position.board, position.occupied) {
                        position = position.mirrored();
                    }
                    return Settling::Stored(Stored {
                        occupied: position.occupied,
                        mover: position.mover,
                        ply,
                        sign,
                    });
                }
            }
        }
    }

    /// What the `value` from a block of `ply` says of the position that was looked up.
    #[inline(always)]
    pub(super) fn known_from(
        &self,
        ply: u8,
        sign: i8,
        value: Option<i8>,
    ) -> Result<Bounds, ProbeError> {
        let is_score = self.header.scores >> ply & 1 != 0;
        let limit = if is_score {
            Score::win(self.board().cells(), ply).0
        } else {
            1
        };
        let value = value
            .filter(|value| value.unsigned_abs() <= limit as u8)
            .ok_or(ProbeError::Damaged { ply })?;
        // A win or a loss whose distance is not stored may have any.
        let mut bounds = Bounds::from(Score(sign * value));
        match bounds.low {
            1 if !is_score => bounds.high = Bounds::ANY.high,
            -1 if !is_score => bounds.low = Bounds::ANY.low,
            _ => {}
        }
        Ok(bounds)
    }
}
