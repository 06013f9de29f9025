//! A position as the search carries it, with its threats and keys kept up to date.

use super::{method::TreeNode, shape::Shape};
use crate::rules::{Bitboard, Geometry, RawPosition};

/// A position that holds no line.
#[derive(Clone, Copy)]
pub struct Node<B> {
    pub(crate) mover: B,
    pub(crate) occupied: B,
    /// The free cells on which the mover would complete a line.
    pub(crate) threats: B,
    /// The same for the other side.
    pub(crate) dangers: B,
    /// In each column, a marker bit above the stones, and below it the stones of the side that
    /// would fill the last cell.
    key: B,
    mirrored_key: B,
    /// The number of free cells.
    pub free: i32,
}

/// A number that only one position of a board and its mirror image have. It is never 0.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Key<B>(pub(super) B);

impl<B: Bitboard> Key<B> {
    /// A word whose high bits depend on all of the key.
    #[inline(always)]
    pub fn mixed(self) -> u64 {
        self.0.mixed()
    }
}

impl<B: Bitboard> Node<B> {
    /// The node of a position that holds no line.
    pub fn new(position: &RawPosition<B>) -> Self {
        let RawPosition {
            board,
            mover,
            occupied,
        } = *position;
        let free = position.free();
        let last = last_side(mover, occupied, free);
        Self {
            mover,
            occupied,
            threats: board.threats(mover) & !occupied,
            dangers: board.threats(position.waiter()) & !occupied,
            key: last + occupied + board.bottom,
            mirrored_key: board.mirror(last) + board.mirror(occupied) + board.bottom,
            free,
        }
    }

    /// The words that [`save`](Self::save) fills.
    pub(super) const WORDS: usize = 5 * B::BITS as usize / 64;

    /// Writes it to `words`, but for its free cells and its key, which follows from the rest.
    #[inline(always)]
    pub(super) fn save(&self, words: &mut [u64]) {
        for (half, words) in words.as_chunks_mut().0.iter_mut().enumerate() {
            let part = |set: B| (set.to_u128() >> (64 * half)) as u64;
            *words = [
                part(self.mover),
                part(self.occupied),
                part(self.threats),
                part(self.dangers),
                part(self.mirrored_key),
            ];
        }
    }

    /// Becomes the node that was saved in `words`, on a board with this `bottom` row.
    #[inline(never)]
    pub(super) fn restore(&mut self, words: &[u64], bottom: B, free: u8) {
        let word = |index| u128::from(words.get(index).copied().unwrap_or(0));
        let set = |index: usize| B::from_u128(word(5 + index) << 64 | word(index));
        let (mover, occupied, free) = (set(0), set(1), free.into());
        *self = Self {
            mover,
            occupied,
            threats: set(2),
            dangers: set(3),
            key: last_side(mover, occupied, free) + occupied + bottom,
            mirrored_key: set(4),
            free,
        };
    }

    /// Its key in the transposition table.
    #[inline(always)]
    pub fn key(&self) -> Key<B> {
        Key(self.key.min(self.mirrored_key))
    }

    /// Whether its key is that of its mirror image.
    #[cfg(feature = "network")]
    pub(crate) fn is_mirrored(&self) -> bool {
        self.mirrored_key < self.key
    }

    /// The [`key`](Self::key) after a move, for less than [`play`](Self::play) costs.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn key_after(&self, shape: &Shape<B>, bit: u32) -> Key<B> {
        let (key, mirrored_key) = self.keys_after(shape, bit);
        Key(key.min(mirrored_key))
    }

    /// Adding a cell lifts its column's marker; adding it twice also leaves a stone behind.
    #[inline(always)]
    fn keys_after(&self, shape: &Shape<B>, bit: u32) -> (B, B) {
        let twice = self.free as u32 & 1;
        (
            self.key + (B::cell(bit) << twice),
            self.mirrored_key + (shape.mirror(bit) << twice),
        )
    }

    /// The stones of the side that moved last.
    #[inline(always)]
    pub fn waiter(&self) -> B {
        self.mover ^ self.occupied
    }

    /// The node after a stone is dropped on the cell at `bit`, which must not complete a line.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn play(&self, shape: &Shape<B>, bit: u32) -> Self {
        let cell = B::cell(bit);
        Self {
            dangers: shape.board.threats(self.mover | cell) & !(self.occupied | cell),
            ..self.play_quietly(shape, bit)
        }
    }

    /// The same as [`play`](Self::play), for a move that is known to make no threat.
    #[inline(always)]
    pub(crate) fn play_quietly(&self, shape: &Shape<B>, bit: u32) -> Self {
        let cell = B::cell(bit);
        let occupied = self.occupied | cell;
        let (key, mirrored_key) = self.keys_after(shape, bit);
        Self {
            mover: self.waiter(),
            occupied,
            threats: self.dangers & !cell,
            dangers: self.threats,
            key,
            mirrored_key,
            free: self.free - 1,
        }
    }

    /// The moves that score more than the [soonest loss](Geometry::soonest_loss).
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn safe_moves(&self, board: Geometry<B>) -> B {
        safe_moves(board, self.occupied, self.threats, self.dangers)
    }
}

impl<B: Bitboard> TreeNode<B> for Node<B> {
    #[inline(always)]
    fn free(&self) -> i32 {
        self.free
    }

    #[inline(always)]
    fn position(&self, board: Geometry<B>) -> RawPosition<B> {
        RawPosition {
            board,
            mover: self.mover,
            occupied: self.occupied,
        }
    }

    #[inline(always)]
    fn safe_moves(&self, board: Geometry<B>) -> B {
        Node::safe_moves(self, board)
    }
}

/// The moves that score more than the soonest loss, for a mover that has these `threats` and `dangers`.
#[inline(always)]
pub(super) fn safe_moves<B: Bitboard>(
    board: Geometry<B>,
    occupied: B,
    threats: B,
    dangers: B,
) -> B {
    let playable = board.playable(occupied);
    if board.rules().is_misere() {
        board.moves_left(playable, playable & threats)
    } else {
        // A stone just below a threat makes it playable.
        board.moves_left(playable, playable & dangers) & !(dangers >> 1)
    }
}

/// The stones of the side that would fill the last cell.
#[inline(always)]
fn last_side<B: Bitboard>(mover: B, occupied: B, free: i32) -> B {
    if free & 1 == 1 {
        mover
    } else {
        mover ^ occupied
    }
}
