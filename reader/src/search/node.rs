//! A position as the search carries it, with its threats and keys kept up to date.

use super::shape::Shape;
use crate::{Board, Position};

/// A position that holds no four.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub mover: u64,
    pub occupied: u64,
    /// The free cells on which the mover would complete four.
    pub threats: u64,
    /// The same for the other side.
    pub dangers: u64,
    /// In each column, a marker bit above the stones, and below it the stones of the side that
    /// would fill the last cell.
    key: u64,
    mirrored_key: u64,
    /// The number of free cells.
    pub free: i32,
}

impl Node {
    pub fn new(position: &Position) -> Self {
        let Position {
            board,
            mover,
            occupied,
        } = *position;
        let free = i32::from(board.cells() - position.ply());
        let last = if free % 2 == 1 {
            mover
        } else {
            position.waiter()
        };
        let key = last + occupied + board.bottom();
        Self {
            mover,
            occupied,
            threats: threats(board, mover, occupied),
            dangers: threats(board, position.waiter(), occupied),
            key,
            mirrored_key: board.mirror(last) + board.mirror(occupied) + board.bottom(),
            free,
        }
    }

    #[inline(always)]
    pub fn position(&self, board: Board) -> Position {
        Position {
            board,
            mover: self.mover,
            occupied: self.occupied,
        }
    }

    /// A number that only this position and its mirror image have.
    #[inline(always)]
    pub fn key(&self) -> u64 {
        self.key.min(self.mirrored_key)
    }

    /// The [`key`](Self::key) after a move, for less than [`play`](Self::play) costs.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn key_after(&self, shape: &Shape, bit: u32) -> u64 {
        let (key, mirrored_key) = self.keys_after(shape, bit);
        key.min(mirrored_key)
    }

    /// Adding a cell lifts its column's marker; adding it twice also leaves a stone behind.
    #[inline(always)]
    fn keys_after(&self, shape: &Shape, bit: u32) -> (u64, u64) {
        let twice = self.free & 1;
        (
            self.key + (1 << (bit % 64) << twice),
            self.mirrored_key + (shape.mirror(bit) << twice),
        )
    }

    /// The stones of the side that moved last.
    #[inline(always)]
    pub fn waiter(&self) -> u64 {
        self.mover ^ self.occupied
    }

    /// The node after a stone is dropped on the cell at `bit`, which must not complete four.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn play(&self, shape: &Shape, bit: u32) -> Self {
        let cell = 1 << (bit % 64);
        let occupied = self.occupied | cell;
        let (key, mirrored_key) = self.keys_after(shape, bit);
        Self {
            mover: self.waiter(),
            occupied,
            threats: self.dangers & !cell,
            dangers: threats(shape.board, self.mover | cell, occupied),
            key,
            mirrored_key,
            free: self.free - 1,
        }
    }

    /// The moves after which the other side cannot win at once.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn safe_moves(&self, board: Board) -> u64 {
        let playable = board.playable(self.occupied);
        let blocks = playable & self.dangers;
        let moves = match blocks {
            0 => playable,
            _ if blocks & (blocks - 1) == 0 => blocks,
            _ => 0,
        };
        moves & !(self.dangers >> 1)
    }
}

/// The free cells that would complete four with `stones`.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
fn threats(board: Board, stones: u64, occupied: u64) -> u64 {
    board.threats(stones) & !occupied
}

/// The bits that are set in `cells`, from the lowest.
#[inline(always)]
pub(super) fn bits(mut cells: u64) -> impl Iterator<Item = u32> {
    core::iter::from_fn(move || {
        let bit = (cells != 0).then(|| cells.trailing_zeros());
        cells &= cells.wrapping_sub(1);
        bit
    })
}
