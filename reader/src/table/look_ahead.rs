//! Bridges a single ply that a table leaves out, by looking up the position after each move.
//!
//! A move that makes a threat forces the reply and so lands on a left-out ply again. Only such
//! forcing lines are followed further, last, and without recursion, so the stack stays small.

use super::{ProbeError, Storage, Table, Values};
use crate::{
    Bounds, Position,
    format::{Settled, index, settle},
};

/// How far apart the bounds are after a look-up that ends on a left-out ply.
const NOTHING_KNOWN: i32 = Bounds::ANY.high - Bounds::ANY.low;

/// A position whose moves are being tried, with its alpha-beta window.
struct Frame {
    /// Counts through the columns twice: for the moves that force nothing, then for the others.
    tried: u8,
    alpha: i8,
    beta: i8,
}

impl<S: Storage> Table<S> {
    /// The score of an unfinished position, or any number of its sign if only `Values::Outcomes` are `wanted`.
    #[inline]
    pub(super) fn value(&self, position: &Position, wanted: Values) -> Result<i8, ProbeError> {
        match self.known(position, wanted)? {
            Some(value) => Ok(value),
            None => self.look_ahead(*position, wanted),
        }
    }

    /// The value if one look-up gives it, and `None` if the look-up ends on a left-out ply.
    #[inline(never)]
    fn known(&self, position: &Position, wanted: Values) -> Result<Option<i8>, ProbeError> {
        let bounds = self.look_up(position)?;
        match bounds.high - bounds.low {
            0 => {}
            NOTHING_KNOWN => return Ok(None),
            _ if wanted == Values::Scores => return Err(ProbeError::NotStored),
            _ => {}
        }
        Ok(Some(bounds.high().get()))
    }

    #[inline(never)]
    fn look_ahead(&self, mut position: Position, wanted: Values) -> Result<i8, ProbeError> {
        let board = self.board();
        let limit = if wanted == Values::Scores { i8::MAX } else { 1 };
        let column =
            |tried: u8| index::column(board, tried.checked_sub(board.width()).unwrap_or(tried));
        // Each parent's `tried` and `beta`. Its `alpha` is its child's `beta`, negated.
        let mut path = heapless::Vec::<(u8, i8), 64, u8>::new();
        let mut frame = Frame {
            tried: 0,
            alpha: -limit,
            beta: limit,
        };
        loop {
            if frame.alpha >= frame.beta || frame.tried == 2 * board.width() {
                let Some((tried, beta)) = path.pop() else {
                    return Ok(frame.alpha);
                };
                let alpha = -frame.beta.min(frame.alpha);
                frame = Frame { tried, alpha, beta };
                let stones = position.occupied & board.column(column(tried - 1));
                position.remove_stone(board.geometry().top_stones(stones));
                continue;
            }
            let next = position.ply() + 1;
            let moves = match settle(&position) {
                Settled::Forced(cell) => cell,
                _ if next >= board.cells() || self.stores(next) => position.raw().quiet_moves(),
                _ => return Err(ProbeError::NotStored),
            };
            let cell = moves & board.column(column(frame.tried));
            let second_round = frame.tried >= board.width();
            frame.tried += 1;
            if cell == 0 {
                continue;
            }
            position.add_stone(cell);
            if matches!(settle(&position), Settled::Forced(_)) == second_round {
                let Some(value) = self.known(&position, wanted)? else {
                    // No game is longer than the path can be.
                    let _ = path.push((frame.tried, frame.beta));
                    frame = Frame {
                        tried: 0,
                        alpha: -frame.beta,
                        beta: -frame.alpha,
                    };
                    continue;
                };
                frame.alpha = frame.alpha.max(-value);
            }
            position.remove_stone(cell);
        }
    }
}
