//! The [phases of interning](crate::diagram::vectors::intern), eight pairs at a time.

use super::{RANKS, bits, counting, number, splat};
use crate::diagram::{
    Node, Ref, TERMINALS, grow_to,
    scatter::retry,
    vectors::intern::{LOW_FACTOR, Pairs, Scratch},
};
use bytemuck::{cast, cast_slice_mut};
use std::arch::x86_64::*;

/// A word for each pair of a group.
type Words = [u32; 8];

/// Writes a reference for each pair, copies the distinct pairs to `distinct`, and counts them.
#[target_feature(enable = "avx2,popcnt")]
pub fn intern(
    scratch: &mut Scratch,
    pairs: &[Node],
    references: &mut [Ref],
    distinct: &mut [Node],
) -> usize {
    let mut last_group = [[0; 2]; 8];
    let pairs = Pairs::new(pairs, &mut last_group);
    let groups = pairs.groups().len();
    let slots = grow_to(&mut scratch.slots, pairs.slot_count());
    let pending = grow_to(&mut scratch.pending, pairs.all.len() + 8);
    let words =
        |buffer| &mut cast_slice_mut::<_, Words>(grow_to(buffer, groups.div_ceil(2)))[..groups];
    let [entries, slot_numbers] = &mut scratch.words;
    let (entries, slot_numbers) = (words(entries), words(slot_numbers));

    scatter(pairs, slots, slot_numbers, entries);
    // SAFETY: `scatter` has just written the slot numbers, for these slots.
    let (firsts, collided) = unsafe { gather(pairs, slots, slot_numbers, entries, pending) };
    retry(pairs.all, collided, slots, firsts.as_flattened_mut());
    let numbers = slot_numbers;
    let count = number_firsts(pairs, firsts, numbers, distinct);
    let firsts = &firsts.as_flattened()[..pairs.all.len()];
    // SAFETY: a first appearance is the index of a pair, and `numbers` has a word for every pair.
    unsafe { resolve(firsts, numbers.as_flattened(), references) };
    count
}

/// Works out each pair's slot number and entry, and leaves in each slot the entry of its first pair.
#[inline]
#[target_feature(enable = "avx2")]
fn scatter(pairs: Pairs<8>, slots: &mut [u32], slot_numbers: &mut [Words], entries: &mut [Words]) {
    assert!(slot_numbers.len() == pairs.groups().len() && entries.len() == slot_numbers.len());
    let index_bits = slots.len().ilog2() as usize;
    let outputs = slot_numbers.iter_mut().zip(&mut *entries);
    for (at, (group, (slot, entry))) in pairs.groups().zip(outputs).enumerate() {
        let (low, high) = unzip(group);
        let hash = _mm256_add_epi32(
            _mm256_mullo_epi32(low, splat(LOW_FACTOR)),
            _mm256_mullo_epi32(high, splat(pairs.high_factor)),
        );
        let rest = _mm256_sllv_epi32(hash, splat(index_bits));
        *slot = cast(_mm256_srlv_epi32(hash, splat(32 - index_bits)));
        *entry = cast(_mm256_or_si256(rest, counting(8 * at)));
    }
    for (to, entries) in slot_numbers.iter().zip(&*entries).rev() {
        for (&slot, &entry) in to.iter().zip(entries).rev() {
            // SAFETY: the shift above left every slot number below `slots.len()`.
            unsafe { *slots.get_unchecked_mut(slot as usize) = entry };
        }
    }
}

/// Returns the index that each pair finds in its slot, written over its entry. Also returns the
/// indices of the pairs that found a different pair, in `pending`.
///
/// # Safety
///
/// Every slot number must be below `slots.len()`.
#[inline]
#[target_feature(enable = "avx2,popcnt")]
unsafe fn gather<'a>(
    pairs: Pairs<8>,
    slots: &[u32],
    slot_numbers: &[Words],
    entries: &'a mut [Words],
    pending: &'a mut [u32],
) -> (&'a mut [Words], &'a mut [u32]) {
    let index_mask = splat(slots.len() - 1);
    let last_index = splat(pairs.all.len() - 1);
    let mut waiting = 0;
    let inputs = pairs.groups().zip(slot_numbers);
    for (at, ((group, from), words)) in inputs.zip(&mut *entries).enumerate() {
        // SAFETY: the caller's promise.
        let entry = lanes!(|i| unsafe { *slots.get_unchecked(from[i] as usize) });
        let found = _mm256_min_epu32(_mm256_and_si256(entry, index_mask), last_index);
        let own = unzip(group);
        let differences = if pairs.hashes_differ {
            _mm256_andnot_si256(index_mask, _mm256_xor_si256(entry, cast(*words)))
        } else {
            let other = unzip(&cast::<_, Words>(found).map(|index| pairs.all[index as usize]));
            _mm256_or_si256(
                _mm256_xor_si256(own.0, other.0),
                _mm256_xor_si256(own.1, other.1),
            )
        };
        // A terminal counts as its own first appearance, whatever it found.
        let terminal = terminal(own);
        let indices = counting(8 * at);
        *words = cast(_mm256_blendv_epi8(found, indices, terminal));
        let collided = !bits(_mm256_or_si256(
            terminal,
            _mm256_cmpeq_epi32(differences, splat(0)),
        ));
        pending[waiting..][..8].copy_from_slice(&cast::<_, Words>(compress(indices, collided)));
        waiting += collided.count_ones() as usize;
    }
    (entries, &mut pending[..waiting])
}

/// Writes to `numbers` the reference of each pair that is its own first appearance. Copies those
/// that need a node to `distinct`, and counts them.
#[inline]
#[target_feature(enable = "avx2,popcnt")]
fn number_firsts(
    pairs: Pairs<8>,
    firsts: &[Words],
    numbers: &mut [Words],
    distinct: &mut [Node],
) -> usize {
    let mut count = 0;
    for (at, ((group, first), numbers)) in pairs.groups().zip(firsts).zip(numbers).enumerate() {
        let own = unzip(group);
        let is_first = _mm256_cmpeq_epi32(cast(*first), counting(8 * at));
        let new = _mm256_andnot_si256(terminal(own), is_first);
        *numbers = cast(number(own.0, new, TERMINALS as usize + count));
        let new = bits(new);
        distinct[count..][..8].copy_from_slice(&zip(compress(own.0, new), compress(own.1, new)));
        count += new.count_ones() as usize;
    }
    count
}

/// Gives each pair the number of its first appearance.
///
/// # Safety
///
/// Each of `firsts` must be below `numbers.len()`.
#[inline(always)]
unsafe fn resolve(firsts: &[u32], numbers: &[Ref], references: &mut [Ref]) {
    for (reference, &first) in references.iter_mut().zip(firsts) {
        // SAFETY: the caller's promise.
        *reference = unsafe { *numbers.get_unchecked(first as usize) };
    }
}

/// For each 8-bit mask, the numbers of its set bits in ascending order: the inverse of [`RANKS`].
static CHOSEN: [[u8; 8]; 256] = {
    let mut chosen = [[0; 8]; 256];
    let mut at = 0;
    while at < 256 * 8 {
        chosen[at / 8][RANKS[at / 8][at % 8] as usize] = (at % 8) as u8;
        at += 1;
    }
    chosen
};

/// The `chosen` lanes, moved to the front.
#[inline]
#[target_feature(enable = "avx2")]
fn compress(lanes: __m256i, chosen: u8) -> __m256i {
    let order = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(cast(CHOSEN[usize::from(chosen)])));
    _mm256_permutevar8x32_epi32(lanes, order)
}

/// The false edges and the true edges.
#[inline]
#[target_feature(enable = "avx2")]
fn unzip(group: &[Node; 8]) -> (__m256i, __m256i) {
    let [a, b, c, d]: [__m128; 4] = cast(*group);
    let (first, second) = (_mm256_set_m128(c, a), _mm256_set_m128(d, b));
    (
        cast(_mm256_shuffle_ps::<0b10_00_10_00>(first, second)),
        cast(_mm256_shuffle_ps::<0b11_01_11_01>(first, second)),
    )
}

/// The inverse of [`unzip`].
#[inline]
#[target_feature(enable = "avx2")]
fn zip(low: __m256i, high: __m256i) -> [Node; 8] {
    let [a, c]: [__m128i; 2] = cast(_mm256_unpacklo_epi32(low, high));
    let [b, d]: [__m128i; 2] = cast(_mm256_unpackhi_epi32(low, high));
    cast([a, b, c, d])
}

/// A mask of the pairs whose edges lead to the same terminal.
#[inline]
#[target_feature(enable = "avx2")]
fn terminal((low, high): (__m256i, __m256i)) -> __m256i {
    let node_bits = _mm256_andnot_si256(splat(TERMINALS as usize - 1), low);
    _mm256_cmpeq_epi32(
        _mm256_or_si256(_mm256_xor_si256(low, high), node_bits),
        splat(0),
    )
}
