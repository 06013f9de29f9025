//! The moves that a proof has yet to try, for each position from its root to where it is.
//!
//! This takes the place of recursion, which would need kilobytes of a chip's stack. A move is one byte,
//! so the longest path is small enough to need none of the lent memory. That all belongs to the memo,
//! whose size is part of the format.

use super::rank::Order;
use crate::{MAX_WIDTH, search::USUAL_WIDTH};

/// The bits of an entry that name its cell.
const CELL: u8 = 63;
/// Marks a move on a threat of the other side's.
const BLOCKS: u8 = 64;
/// Marks the last move of a position.
const LAST: u8 = 128;

/// The most moves of all the positions of one game together. Each has at most one for each column,
/// and at most one for each free cell.
const fn most_moves(width: usize, height: usize) -> usize {
    width * height * width - width * (width - 1) / 2
}

/// The entries of the longest path on 7x6.
pub(super) const STANDARD_LEN: usize = most_moves(7, 6);

/// The same on any board of up to [`USUAL_WIDTH`] columns.
pub(super) const USUAL_LEN: usize = most_up_to(USUAL_WIDTH);

/// The same on any board that a strategy can have.
pub(super) const ANY_LEN: usize = most_up_to(MAX_WIDTH);

/// The greatest of [`most_moves`] among the boards whose keys have 63 bits, up to a `widest`.
const fn most_up_to(widest: usize) -> usize {
    let (mut most, mut width) = (0, 1);
    while width <= widest && 2 * width <= 63 {
        let moves = most_moves(width, 63 / width - 1);
        if moves > most {
            most = moves;
        }
        width += 1;
    }
    most
}

/// A move on the path.
#[derive(Clone, Copy)]
pub(super) struct Move(u8);

impl Move {
    /// The bit of its cell.
    #[inline(always)]
    pub fn bit(self) -> u32 {
        (self.0 & CELL).into()
    }

    /// Whether its cell was a threat of the other side's.
    #[inline(always)]
    pub fn blocks(self) -> bool {
        self.0 & BLOCKS != 0
    }

    /// Whether its position has no move after it.
    #[inline(always)]
    pub fn is_last(self) -> bool {
        self.0 & LAST != 0
    }
}

/// The entries from `top` on are in use. Those of the deepest position come first, best first.
pub(super) struct Path<Room> {
    entries: Room,
    top: usize,
}

impl<Room: AsRef<[u8]> + AsMut<[u8]>> Path<Room> {
    /// The path of no position.
    #[inline(always)]
    pub fn new(entries: Room) -> Self {
        Self {
            top: entries.as_ref().len(),
            entries,
        }
    }

    /// Adds a position with these moves. If it `blocks`, that is its only move.
    #[inline(always)]
    pub fn open<const STANDARD: bool>(&mut self, order: &Order, blocks: bool) {
        let places = order.places::<STANDARD>();
        let end = self.top;
        self.top = end.wrapping_sub(places.len());
        for (place, bit) in places {
            if let Some(entry) = self.entries.as_mut().get_mut(self.top.wrapping_add(place)) {
                *entry = bit as u8;
            }
        }
        if let Some(last) = self.entries.as_mut().get_mut(end.wrapping_sub(1)) {
            *last |= if blocks { LAST | BLOCKS } else { LAST };
        }
    }

    /// The move that the deepest position is trying, if there is a position.
    #[inline(always)]
    pub fn current(&self) -> Option<Move> {
        self.entries.as_ref().get(self.top).copied().map(Move)
    }

    /// Drops that move.
    #[inline(always)]
    pub fn advance(&mut self) {
        self.top += 1;
    }

    /// Drops the deepest position, with the moves that it has left.
    #[inline(always)]
    pub fn close(&mut self) {
        while self.current().is_some_and(|next| !next.is_last()) {
            self.advance();
        }
        self.advance();
    }
}
