//! Interning without a branch or a dependency between pairs. Every pair writes its index to a hash
//! slot, last pair first; it then reads back the first pair of that slot, which it nearly always
//! equals. The few that differ go round again with another hash.

use super::{Set, Vectors, avx2, avx512};
use crate::diagram::{Node, Ref, interner::word};
use bytemuck::cast;

/// Odd, so that multiplying by it loses nothing.
pub(super) const FACTOR: usize = 0x9e37_79b1;

/// Memory that is reused from level to level. None of it needs clearing.
#[derive(Default)]
pub(in crate::diagram) struct Scratch {
    pub(super) slots: Vec<u32>,
    /// For each pair, its hash and later the index of its first appearance.
    pub(super) firsts: Vec<[u32; 16]>,
    pub(super) numbers: Vec<[u32; 16]>,
    /// For each group, the pairs that need a number.
    pub(super) opens: Vec<u16>,
    pub(super) pending: Vec<u32>,
}

impl Vectors {
    /// Returns the number of distinct pairs. `distinct` needs room for 16 more than all `pairs`.
    pub(in crate::diagram) fn intern(
        self,
        scratch: &mut Scratch,
        pairs: &[Node],
        references: &mut [Ref],
        distinct: &mut [Node],
    ) -> usize {
        // SAFETY: `self` proves the features.
        unsafe {
            match self.0 {
                Set::Avx2 => avx2::intern(scratch, pairs, references, distinct),
                Set::Avx512 => avx512::intern(scratch, pairs, references, distinct),
            }
        }
    }
}

/// The factor of a pair's true edge in its hash, and whether no two of the pairs then share a hash.
///
/// That is so if they fit 32 bits. A slot keeps the part of the hash that does not choose the slot
/// beside the index, so such pairs are compared without being fetched.
#[inline(always)]
pub(super) fn high_factor(pairs: &[Node]) -> (usize, bool) {
    let [low_bits, high_bits] =
        cast::<u64, Node>(pairs.iter().fold(0, |all, &pair| all | word(pair)))
            .map(|any| (u32::BITS - any.leading_zeros()) as usize);
    if low_bits + high_bits <= 32 {
        (FACTOR << low_bits, true)
    } else {
        (0x85eb_ca77, false)
    }
}

/// Finds the first appearance of the `pending` pairs. Each round settles at least the first.
pub(super) fn retry(
    pairs: &[Node],
    mut pending: &mut [u32],
    slots: &mut [u32],
    firsts: &mut [u32],
) {
    let mut factor = 0x9e37_79b9_7f4a_7c15_u64;
    while !pending.is_empty() {
        let shift = 64
            - (4 * pending.len())
                .next_power_of_two()
                .min(slots.len())
                .ilog2();
        let slot =
            |index: u32| (word(pairs[index as usize]).wrapping_mul(factor) >> shift) as usize;
        for &index in pending.iter().rev() {
            slots[slot(index)] = index;
        }
        let mut waiting = 0;
        for at in 0..pending.len() {
            let index = pending[at];
            let first = slots[slot(index)];
            firsts[index as usize] = first;
            pending[waiting] = index;
            waiting += usize::from(word(pairs[first as usize]) != word(pairs[index as usize]));
        }
        pending = &mut pending[..waiting];
        factor = factor.wrapping_mul(0xd1b5_4a32_d192_ed03);
    }
}
