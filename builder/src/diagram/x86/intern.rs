//! What the AVX2 and AVX-512 versions of [interning](crate::diagram::scatter) share.
//!
//! Both go through the same phases:
//!
//! 1. *Scatter.* Each pair writes an entry to its hash slot, last pair first.
//! 2. *Gather.* Each pair reads its slot back, to find its first appearance.
//! 3. *Retry.* The pairs that found another pair there go round again, in portable code.
//! 4. *Number.* Each pair that is its own first appearance gets a reference.
//! 5. *Resolve.* Every pair copies the reference of its first appearance.
//!
//! With `2^k` slots, the top `k` bits of a pair's 32-bit hash choose its slot. Its entry has the
//! pair's index in the low `k` bits, and the rest of the hash above those.

use crate::diagram::Node;
use bytemuck::cast;

/// The factor of a pair's false edge in its hash. It is odd, so that different edges have different
/// products.
pub(super) const LOW_FACTOR: usize = 0x9e37_79b1;

/// The factor of a pair's true edge, where the two edges do not fit 32 bits together.
const LARGE_HIGH_FACTOR: usize = 0x85eb_ca77;

/// A list must have fewer pairs than this, so that a slot's number fits the signed index of a
/// gather.
const PAIRS_LIMIT: usize = 1 << 29;

/// Memory that is reused from level to level. None of it needs clearing.
#[derive(Default)]
pub(in crate::diagram) struct Scratch {
    pub(super) slots: Vec<u32>,
    /// Two buffers with a word for each pair. A phase writes its output over input that no later
    /// phase needs, since further buffers would compete for the cache.
    pub(super) words: [Vec<[u32; 16]>; 2],
    /// With AVX-512: for each group, a bit for each pair that needs a node.
    pub(super) node_masks: Vec<u16>,
    /// The indices of the pairs that found another pair in their slot.
    pub(super) pending: Vec<u32>,
}

/// The pairs of a level, as the phases read them: in groups of `N`, with the hash that suits them.
#[derive(Clone, Copy)]
pub(super) struct Pairs<'a, const N: usize> {
    pub all: &'a [Node],
    /// The pairs after the last whole group, filled up with `[0, 0]`. That is a terminal, and so
    /// takes no number.
    last_group: &'a [Node; N],
    /// The hash of `[low, high]` is `low * LOW_FACTOR + high * high_factor`.
    pub high_factor: usize,
    /// Whether different pairs have different hashes, as they do if both edges fit 32 bits together.
    /// Then an entry tells whether two pairs are equal, and the other pair need not be loaded.
    pub hashes_differ: bool,
}

impl<'a, const N: usize> Pairs<'a, N> {
    /// `last_group` is room for that group. It is the caller's, so that all else fits in registers.
    #[inline(always)]
    pub fn new(all: &'a [Node], last_group: &'a mut [Node; N]) -> Self {
        assert!((1..PAIRS_LIMIT).contains(&all.len()));
        let rest = all.as_chunks::<N>().1;
        *last_group = [[0; 2]; N];
        last_group[..rest.len()].copy_from_slice(rest);

        let union = all
            .iter()
            .fold(0, |union, &pair| union | cast::<_, u64>(pair));
        let [low_bits, high_bits] =
            cast::<u64, Node>(union).map(|edges| u32::BITS - edges.leading_zeros());
        let hashes_differ = low_bits + high_bits <= 32;
        Self {
            all,
            last_group,
            high_factor: if hashes_differ {
                LOW_FACTOR << low_bits
            } else {
                LARGE_HIGH_FACTOR
            },
            hashes_differ,
        }
    }

    #[inline(always)]
    pub fn groups(self) -> impl DoubleEndedIterator<Item = &'a [Node; N]> + ExactSizeIterator {
        let whole = self.all.as_chunks().0;
        (0..self.all.len().div_ceil(N)).map(move |at| whole.get(at).unwrap_or(self.last_group))
    }

    /// The number of hash slots: a power of two, of which at most half are used.
    #[inline(always)]
    pub fn slot_count(self) -> usize {
        (2 * self.all.len()).next_power_of_two()
    }
}
