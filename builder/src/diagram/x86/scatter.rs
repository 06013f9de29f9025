//! What the vector twins of [interning by scatter](crate::diagram::scatter) share.

use super::{Set, Vectors, avx2, avx512};
use crate::diagram::{Node, Ref};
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
    let [low_bits, high_bits] = cast::<u64, Node>(
        pairs
            .iter()
            .fold(0, |all, &pair| all | cast::<_, u64>(pair)),
    )
    .map(|any| (u32::BITS - any.leading_zeros()) as usize);
    if low_bits + high_bits <= 32 {
        (FACTOR << low_bits, true)
    } else {
        (0x85eb_ca77, false)
    }
}
