//! The coding of early plies: a packed array with an entry for every balanced colouring.
//!
//! A block is the least value (`i8`), the bits in an entry (`u8`), and the entries in the numeric
//! order of the mover's bitboard.

use super::{Fields, Words};
use crate::{ProbeError, rules::Bitboard};
use core::num::Wrapping;

/// The last ply that may use this coding.
pub const MAX_PLY: u8 = 15;

static CHOOSE: [[u16; 8]; MAX_PLY as usize] = {
    // `CHOOSE[n][k]` is the number of ways to pick `k + 1` of `n`.
    let mut choose = [[0; 8]; MAX_PLY as usize];
    let mut at = 8;
    while at < MAX_PLY as usize * 8 {
        let (n, k) = (at / 8, at % 8);
        choose[n][k] = choose[n - 1][k] + if k == 0 { 1 } else { choose[n - 1][k - 1] };
        at += 1;
    }
    choose
};

/// The value for the side that has the `mover` stones among `occupied`.
#[cfg_attr(target_arch = "x86_64", inline(always))]
#[cfg_attr(not(target_arch = "x86_64"), inline)]
pub(crate) fn value(
    block: &Fields<impl Words>,
    mut occupied: u64,
    mover: u64,
) -> Result<i8, ProbeError> {
    let (mut rank, mut picked) = (0, 0);
    for row in CHOOSE.iter().take(occupied.count() as usize) {
        let is_own = mover & occupied & occupied.wrapping_neg() != 0;
        rank += u32::from(row[picked % 8]) * u32::from(is_own);
        picked += usize::from(is_own);
        occupied &= occupied - 1;
    }
    let head = block.bits(Wrapping(0), 16)? as u32;
    let width = (head >> 8) & 7;
    let entry = block.bits(Wrapping(16 + rank * width), width)?;
    Ok((head as i8).wrapping_add(entry as i8))
}
