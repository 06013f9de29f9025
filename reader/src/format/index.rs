//! From a position's column heights to its block. A ply's index has a slot for every profile, in
//! lexicographic order from the centre out; of each mirror pair only the canonical one has a block.

use super::{MAX_BLOCK_LEN, checksum, header};
use crate::{Board, ProbeError, Storage};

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

/// The bytes of the file that hold one profile, checksum included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The offset of the first byte.
    pub start: u64,
    /// The number of bytes.
    pub len: u64,
}

/// Finds the block of a canonical profile.
#[inline]
pub fn locate(storage: &impl Storage, board: Board, occupied: u64) -> Result<Span, ProbeError> {
    let ply = occupied.count_ones() as u8;
    let section = storage.word(header::ply_at(ply))?;
    let index = storage.word(header::ply_at(ply) + 8)?;
    let (mut slot, mut number, mut stones) = (0u32, 0u32, ply);
    for place in 0..board.width() {
        let height = height(board, occupied, column(board, place));
        let at_most =
            |stones| storage.half_word(header::rank_at(board, board.width() - 1 - place, stones));
        slot = slot.wrapping_add(at_most(stones)?.wrapping_sub(at_most(stones - height)?));
        number = number * (u32::from(board.height()) + 1) + u32::from(height);
        stones -= height;
    }
    let part = index.wrapping_add(PART_LEN * u64::from(slot / PART_SLOTS));
    let within = u64::from(slot % PART_SLOTS);
    let base = section.wrapping_add(storage.word(part)?);
    let ends = storage.word(part + 4 + 4 * within)?;
    let (from, to) = (if within == 0 { 0 } else { ends & 0xffff_ffff }, ends >> 32);
    let span = Span {
        start: base.wrapping_add(from),
        len: to.wrapping_sub(from),
    };
    let inside = span
        .start
        .checked_add(span.len)
        .is_some_and(|end| end <= storage.size());
    if inside
        && (checksum::LEN + 1..=MAX_BLOCK_LEN).contains(&span.len)
        && storage.vouch(
            Span {
                start: part,
                len: PART_LEN,
            },
            None,
        )?
        && storage.vouch(span, Some(number))?
    {
        Ok(span)
    } else {
        Err(ProbeError::Damaged { ply })
    }
}
