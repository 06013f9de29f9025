//! From a position's column heights to its block. A ply's index has a slot for every profile, in
//! lexicographic order from the centre out; of each mirror pair only the canonical one has a block.

use super::{MAX_BLOCK_LEN, Words, checksum, header};
pub use crate::storage::Span;
use crate::{Board, ProbeError, Storage, rules::Bitboard};

/// The length of an index part: a `u64` base, a `u32` end for each slot, and a checksum.
pub const PART_LEN: u64 = 64;
/// The slots in a part.
pub const PART_SLOTS: u32 = 13;

/// The column at a `place` in the order from the centre outwards, left before right.
#[inline]
pub fn column(board: Board, place: u8) -> u8 {
    let later = board.width() - 1 - place;
    if later % 2 == 1 {
        later / 2
    } else {
        board.width() - 1 - later / 2
    }
}

/// The height of a column, given the occupied cells.
#[inline]
pub fn height(board: Board, occupied: u64, column: u8) -> u8 {
    (!occupied >> (column * (board.height() + 1))).trailing_zeros() as u8
}

/// Whether the profile has a block: going outwards from the centre, the first pair of columns
/// that differ has the taller one on the left.
#[inline]
pub fn is_canonical(board: Board, occupied: u64) -> bool {
    let stones = |column: u8| (occupied >> (column * (board.height() + 1))) & board.column(0);
    (0..board.width() / 2)
        .rev()
        .map(|left| (stones(left), stones(board.width() - 1 - left)))
        .find(|(left, right)| left != right)
        .is_none_or(|(left, right)| left > right)
}

/// Where the index keeps a profile.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Slot {
    pub ply: u8,
    /// Its place among the slots of the ply.
    number: u32,
    /// Its place among all profiles of the board, which are in the same order.
    pub profile: u32,
}

impl Slot {
    /// The slot of a canonical profile. This reads the header alone.
    #[inline(always)]
    pub fn new(storage: &impl Storage, board: Board, occupied: u64) -> Result<Self, ProbeError> {
        let ply = occupied.count() as u8;
        let mut number = 0u32;
        let mut profile = 0;
        let mut stones = ply;
        for place in 0..board.width() {
            let height = height(board, occupied, column(board, place));
            let later = board.width() - 1 - place;
            let at_most = |stones| storage.half_word(header::rank_at(board, later, stones));
            // The last column adds nothing, and its row would cost a device one more sector.
            if later > 0 {
                let lower = at_most(stones)?.wrapping_sub(at_most(stones - height)?);
                number = number.wrapping_add(lower);
            }
            profile = profile * (u32::from(board.height()) + 1) + u32::from(height);
            stones -= height;
        }
        Ok(Self {
            ply,
            number,
            profile,
        })
    }

    /// The offset of the index part that has the slot.
    #[inline(always)]
    pub fn part(&self, words: &impl Words) -> Result<u64, ProbeError> {
        let index = words.read(header::ply_at(self.ply) + 8)?;
        Ok(index.wrapping_add(PART_LEN * u64::from(self.number / PART_SLOTS)))
    }

    /// The slot's index part and its block, if that lies in a table of `size` bytes.
    #[inline(always)]
    pub fn spans(&self, words: &impl Words, size: u64) -> Result<[Span; 2], ProbeError> {
        let section = words.read(header::ply_at(self.ply))?;
        let part = Span {
            start: self.part(words)?,
            len: PART_LEN,
        };
        let within = u64::from(self.number % PART_SLOTS);
        let base = section.wrapping_add(words.read(part.start)?);
        let ends = words.read(part.start + 4 + 4 * within)?;
        let from = if within == 0 { 0 } else { ends & 0xffff_ffff };
        let block = Span {
            start: base.wrapping_add(from),
            len: (ends >> 32).wrapping_sub(from),
        };
        let end = block.start.checked_add(block.len);
        if end.is_some_and(|end| end <= size)
            && (checksum::LEN + 1..=MAX_BLOCK_LEN).contains(&block.len)
        {
            Ok([part, block])
        } else {
            Err(ProbeError::Damaged { ply: self.ply })
        }
    }
}

/// Finds the block of a canonical profile. No checksum is tested.
#[inline]
pub fn locate(storage: &impl Storage, board: Board, occupied: u64) -> Result<Span, ProbeError> {
    let [_, block] = Slot::new(storage, board, occupied)?.spans(storage, storage.size())?;
    Ok(block)
}
