//! A position as the prover carries it, with both sides' threats and its key kept up to date.

use crate::{Board, Position};

/// A position that holds no four.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub mover: u64,
    pub occupied: u64,
    /// The free cells on which the mover would complete four.
    pub own_threats: u64,
    /// The same for the other side.
    pub their_threats: u64,
    /// The number of free cells.
    pub free: u8,
}

impl Node {
    pub fn new(position: &Position) -> Self {
        let (board, occupied) = (position.board, position.occupied);
        Self {
            mover: position.mover,
            occupied,
            own_threats: threats::<false>(&board, position.mover) & !occupied,
            their_threats: threats::<false>(&board, position.waiter()) & !occupied,
            free: board.cells() - position.ply(),
        }
    }

    /// The node after a stone is dropped on `cell`, which must not complete four.
    #[inline(always)]
    pub fn after<const STANDARD: bool>(&self, board: Board, cell: u64) -> Self {
        let occupied = self.occupied | cell;
        Self {
            mover: self.mover ^ self.occupied,
            occupied,
            own_threats: self.their_threats & !cell,
            their_threats: threats::<STANDARD>(&board, self.mover | cell) & !occupied,
            free: self.free - 1,
        }
    }

    /// The node before the stone on `cell` was dropped. `blocked` says whether that was a threat of the
    /// side that is now to move.
    #[inline(always)]
    pub fn before<const STANDARD: bool>(&self, board: Board, cell: u64, blocked: bool) -> Self {
        let occupied = self.occupied ^ cell;
        let mover = self.mover ^ occupied;
        Self {
            mover,
            occupied,
            own_threats: threats::<STANDARD>(&board, mover) & !occupied,
            their_threats: self.own_threats | if blocked { cell } else { 0 },
            free: self.free + 1,
        }
    }

    /// The cells on which the mover can play without losing on the next move.
    #[inline(always)]
    pub fn safe_cells(&self, board: Board) -> u64 {
        let mut cells = board.playable(self.occupied);
        let to_block = cells & self.their_threats;
        if to_block != 0 {
            cells = if is_single(to_block) { to_block } else { 0 };
        }
        cells & !(self.their_threats >> 1)
    }
}

/// The keys of a position and of its mirror image. In each column a key has the first player's
/// stones, and one more bit just above the top stone.
#[derive(Clone, Copy)]
pub struct Keys {
    plain: u64,
    mirrored: u64,
}

impl Keys {
    /// The keys of any position.
    pub fn new(position: &Position) -> Self {
        let key = |position: &Position| {
            let first = position.stones(crate::Player::First);
            first + position.occupied + position.board.bottom()
        };
        Self {
            plain: key(position),
            mirrored: key(&position.mirrored()),
        }
    }

    /// The lesser key, which the position shares with its mirror image alone.
    #[inline(always)]
    pub fn least(self) -> u64 {
        self.plain.min(self.mirrored)
    }

    /// Whether that is the mirror image's, so that columns count from the right.
    #[inline(always)]
    pub fn is_flipped(self) -> bool {
        self.mirrored < self.plain
    }

    /// The keys after the mover of `node` plays on the cell at `bit`.
    #[inline(always)]
    pub(super) fn after(self, board: Board, node: &Node, bit: u32) -> Self {
        let change = Self::change(board, node, bit);
        Self {
            plain: self.plain + change.plain,
            mirrored: self.mirrored + change.mirrored,
        }
    }

    /// The keys of `node`, where these are the keys after that move.
    #[inline(always)]
    pub(super) fn before(self, board: Board, node: &Node, bit: u32) -> Self {
        let change = Self::change(board, node, bit);
        Self {
            plain: self.plain - change.plain,
            mirrored: self.mirrored - change.mirrored,
        }
    }

    /// What that move adds to each key.
    #[inline(always)]
    fn change(board: Board, node: &Node, bit: u32) -> Self {
        let stride = u32::from(board.height()) + 1;
        let (column, row) = (bit / stride, bit % stride);
        let image = (u32::from(board.width()) - 1 - column) * stride + row;
        // Adding the cell lifts the column's top bit; adding it twice leaves a stone behind.
        let step = 2 - u64::from((board.cells() - node.free) % 2);
        Self {
            plain: step << (bit % 64),
            mirrored: step << (image % 64),
        }
    }
}

/// The threats of `stones`. With `STANDARD` the board is 7x6. A chip has one copy for all callers.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
fn threats<const STANDARD: bool>(board: &Board, stones: u64) -> u64 {
    if STANDARD { &Board::STANDARD } else { board }.threats(stones)
}

/// Whether at most one bit is set.
#[inline(always)]
pub(super) fn is_single(cells: u64) -> bool {
    cells & cells.wrapping_sub(1) == 0
}

/// Removes the lowest cell from a set, and gives it.
#[inline(always)]
pub(super) fn pop(cells: &mut u64) -> Option<u64> {
    let lowest = *cells & cells.wrapping_neg();
    *cells ^= lowest;
    (lowest != 0).then_some(lowest)
}
