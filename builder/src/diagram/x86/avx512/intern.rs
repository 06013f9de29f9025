//! The [phases of interning](crate::diagram::vectors::intern), sixteen pairs at a time.

use super::{counting, splat, unzip};
use crate::diagram::{
    Node, Ref, TERMINALS, grow_to,
    scatter::retry,
    vectors::intern::{LOW_FACTOR, Pairs, Scratch},
};
use bytemuck::{cast, cast_slice_mut};
use std::arch::x86_64::*;

/// A word for each pair of a group.
type Words = [u32; 16];

/// Writes a reference for each pair, copies the distinct pairs to `distinct`, and counts them.
#[target_feature(enable = "avx512f,avx512bw,bmi2,popcnt")]
pub fn intern(
    scratch: &mut Scratch,
    pairs: &[Node],
    references: &mut [Ref],
    distinct: &mut [Node],
) -> usize {
    let mut last_group = [[0; 2]; 16];
    let pairs = Pairs::new(pairs, &mut last_group);
    let groups = pairs.groups().len();
    let slots = grow_to(&mut scratch.slots, pairs.slot_count());
    let [hashes, numbers] = &mut scratch.words;
    let (hashes, numbers) = (grow_to(hashes, groups), grow_to(numbers, groups));
    let node_masks = grow_to(&mut scratch.node_masks, groups);
    let pending = grow_to(&mut scratch.pending, pairs.all.len() + 16);

    scatter(pairs, slots, hashes, node_masks);
    let (firsts, collided) = gather(pairs, slots, hashes, node_masks, pending);
    retry(pairs.all, collided, slots, cast_slice_mut(firsts));
    let count = number_firsts(pairs, firsts, node_masks, numbers, distinct);
    resolve(
        firsts,
        numbers.as_flattened(),
        &mut references[..pairs.all.len()],
    );
    count
}

/// Works out each pair's hash and whether it needs a node, and leaves in each slot the entry of its
/// first pair.
#[inline]
#[target_feature(enable = "avx512f")]
fn scatter(pairs: Pairs<16>, slots: &mut [u32], hashes: &mut [Words], node_masks: &mut [u16]) {
    for (at, (group, hashes)) in pairs.groups().zip(hashes).enumerate().rev() {
        let (low, high) = edges(group);
        let hash = _mm512_add_epi32(
            _mm512_mullo_epi32(low, splat(LOW_FACTOR)),
            _mm512_mullo_epi32(high, splat(pairs.high_factor)),
        );
        *hashes = cast(hash);
        node_masks[at] = _mm512_cmpneq_epu32_mask(low, high)
            | _mm512_cmpge_epu32_mask(low, splat(TERMINALS as usize));
        // Of the lanes that write to one slot the highest wins, so the lanes go backwards too.
        let reverse = |vector| _mm512_permutexvar_epi32(lanes!(|i| 15 - i), vector);
        let (slot, rest) = split_hash(hash, slots);
        let to = reverse(slot);
        let entry = reverse(_mm512_or_si512(rest, counting(16 * at)));
        debug_assert!(are_below(to, slots.len()));
        // SAFETY: `split_hash` gives slots below `slots.len()`.
        unsafe { _mm512_i32scatter_epi32::<4>(slots.as_mut_ptr().cast(), to, entry) };
    }
}

/// Returns the index that each pair finds in its slot, written over its hash. Also returns the
/// indices of the pairs that found a different pair, in `pending`.
#[inline]
#[target_feature(enable = "avx512f,popcnt")]
fn gather<'a>(
    pairs: Pairs<16>,
    slots: &[u32],
    hashes: &'a mut [Words],
    node_masks: &[u16],
    pending: &'a mut [u32],
) -> (&'a mut [Words], &'a mut [u32]) {
    let index_mask = splat(slots.len() - 1);
    let mut waiting = 0;
    let inputs = pairs.groups().zip(&mut *hashes).zip(node_masks);
    for (at, ((group, words), &needs_node)) in inputs.enumerate() {
        let (slot, rest) = split_hash(cast(*words), slots);
        debug_assert!(are_below(slot, slots.len()));
        // SAFETY: `split_hash` gives slots below `slots.len()`.
        let entry = unsafe { _mm512_i32gather_epi32::<4>(slot, slots.as_ptr().cast()) };
        let found = clamp(_mm512_and_si512(entry, index_mask), pairs.all);
        let same = if pairs.hashes_differ {
            _mm512_cmpeq_epu32_mask(_mm512_andnot_si512(index_mask, entry), rest)
        } else {
            debug_assert!(are_below(found, pairs.all.len()));
            // SAFETY: the indices were clamped to the pairs.
            let load = |indices| unsafe {
                _mm512_i32gather_epi64::<8>(indices, pairs.all.as_ptr().cast())
            };
            let other = unzip(
                load(_mm512_castsi512_si256(found)),
                load(_mm512_extracti64x4_epi64::<1>(found)),
            );
            let own = edges(group);
            _mm512_cmpeq_epu32_mask(own.0, other.0) & _mm512_cmpeq_epu32_mask(own.1, other.1)
        };
        // A terminal counts as its own first appearance, whatever it found.
        let indices = counting(16 * at);
        *words = cast(_mm512_mask_mov_epi32(indices, needs_node, found));
        let collided = needs_node & !same;
        let list: Words = cast(_mm512_maskz_compress_epi32(collided, indices));
        pending[waiting..][..16].copy_from_slice(&list);
        waiting += collided.count_ones() as usize;
    }
    (hashes, &mut pending[..waiting])
}

/// Writes to `numbers` the reference of each pair that is its own first appearance. Copies those
/// that need a node to `distinct`, and counts them.
#[inline]
#[target_feature(enable = "avx512f,popcnt")]
fn number_firsts(
    pairs: Pairs<16>,
    firsts: &[Words],
    node_masks: &[u16],
    numbers: &mut [Words],
    distinct: &mut [Node],
) -> usize {
    let mut count = 0;
    for (at, ((group, first), number)) in pairs.groups().zip(firsts).zip(numbers).enumerate() {
        let (low, _) = edges(group);
        let new = node_masks[at] & _mm512_cmpeq_epu32_mask(cast(*first), counting(16 * at));
        let serials = _mm512_add_epi32(lanes!(|i| TERMINALS + i), splat(count));
        *number = cast(_mm512_mask_expand_epi32(low, new, serials));
        for half in 0..2 {
            let new = (new >> (8 * half)) as u8;
            let eight = cast::<_, [__m512i; 2]>(*group)[half];
            let list: [Node; 8] = cast(_mm512_maskz_compress_epi64(new, eight));
            distinct[count..][..8].copy_from_slice(&list);
            count += new.count_ones() as usize;
        }
    }
    count
}

/// Gives each pair the number of its first appearance.
#[inline]
#[target_feature(enable = "avx512f")]
fn resolve(firsts: &[Words], numbers: &[Ref], references: &mut [Ref]) {
    let (whole, rest) = references.as_chunks_mut::<16>();
    let number = |first: &Words| -> Words {
        let first = clamp(cast(*first), numbers);
        debug_assert!(are_below(first, numbers.len()));
        // SAFETY: the indices were clamped to the numbers.
        cast(unsafe { _mm512_i32gather_epi32::<4>(first, numbers.as_ptr().cast()) })
    };
    for (references, first) in whole.iter_mut().zip(firsts) {
        *references = number(first);
    }
    rest.copy_from_slice(&number(&firsts[firsts.len() - 1])[..rest.len()]);
}

/// The false edges and the true edges.
#[inline]
#[target_feature(enable = "avx512f")]
fn edges(group: &[Node; 16]) -> (__m512i, __m512i) {
    let [first, second]: [__m512i; 2] = cast(*group);
    unzip(first, second)
}

/// The slot that each hash chooses, and the rest of the hash as it stands in an entry.
#[inline]
#[target_feature(enable = "avx512f")]
fn split_hash(hash: __m512i, slots: &[u32]) -> (__m512i, __m512i) {
    let index_bits = slots.len().ilog2() as usize;
    (
        _mm512_srlv_epi32(hash, splat(32 - index_bits)),
        _mm512_sllv_epi32(hash, splat(index_bits)),
    )
}

/// The `indices`, with any that lie beyond `items` replaced by that of the last item.
#[inline]
#[target_feature(enable = "avx512f")]
fn clamp<T>(indices: __m512i, items: &[T]) -> __m512i {
    let last = items.len().checked_sub(1).expect("a level has pairs");
    _mm512_min_epu32(indices, splat(last))
}

/// For the bounds of gathers and scatters, which no sanitizer checks.
#[inline]
#[target_feature(enable = "avx512f")]
fn are_below(indices: __m512i, len: usize) -> bool {
    _mm512_cmpge_epu32_mask(indices, splat(len)) == 0
}
