//! Step 2 of a [merge](crate::diagram::window), eight halves at a time.

use super::{append, bits, counting, interleave, number, splat};
use crate::diagram::{
    Ref, TERMINALS,
    lane::Lane,
    window::{BATCH_LEN, WINDOW_LEN, Window},
};
use bytemuck::{cast, cast_slice};
use std::arch::x86_64::*;

/// Gives a reference to each half of the batch, and appends the new ones to `next`.
#[inline(never)]
#[target_feature(enable = "avx2,popcnt")]
pub fn merge<L: Lane, const N: usize>(
    window: &mut Window<L, N>,
    references: &mut [Ref],
    next: &mut [[L; N]],
) {
    window.swap_slots(references.len());
    let mut new = [0; BATCH_LEN / 8];
    let new = &mut new[..references.len().div_ceil(8)];
    // In two loops, the numbering of one group does not wait for its comparisons.
    find_new(window, references.len(), new);
    number_new(window, new, next);
    window.resolve(references);
}

/// Compares each half with its source. Sets a bit in `new` for each half that is neither decided nor
/// known, and makes all but the known ones their own source.
#[inline]
#[target_feature(enable = "avx2")]
fn find_new<L: Lane, const N: usize>(window: &mut Window<L, N>, count: usize, new: &mut [u8]) {
    let (start, reach) = (window.start(), window.reach());
    let tags = &window.tags.as_chunks::<8>().0[..count.div_ceil(8)];
    let inputs = tags.iter().zip(window.tuples[start..].as_chunks::<8>().0);
    let sources = window.sources.as_chunks_mut::<8>().0.iter_mut();
    for (group, ((&tags, halves), (sources, new))) in inputs.zip(sources.zip(new)).enumerate() {
        let mut pairs = [splat(0); 4];
        for (pair, equal) in pairs.iter_mut().enumerate() {
            let other = |at: usize| &window.tuples[sources[at] as usize % WINDOW_LEN];
            let (even, odd) = (2 * pair, 2 * pair + 1);
            *equal = compare([&halves[even], &halves[odd]], [other(even), other(odd)]);
        }
        // Packed down, a half's four comparisons are the bytes of one lane.
        let bytes = _mm256_packs_epi16(
            _mm256_packs_epi32(pairs[0], pairs[1]),
            _mm256_packs_epi32(pairs[2], pairs[3]),
        );
        let equal = interleave(_mm256_cmpeq_epi32(bytes, splat(usize::MAX)));
        let own = counting(start + 8 * group);
        let gap = _mm256_sub_epi32(_mm256_sub_epi32(own, cast(*sources)), splat(1));
        let gap = _mm256_and_si256(gap, splat(WINDOW_LEN - 1));
        let is_earlier = _mm256_cmpgt_epi32(counting(reach + 8 * group), gap);
        let undecided = _mm256_and_si256(
            _mm256_cmpgt_epi32(cast(tags), splat(0)),
            _mm256_cmpgt_epi32(splat(count), counting(8 * group)),
        );
        let known = _mm256_and_si256(undecided, _mm256_and_si256(equal, is_earlier));
        *new = bits(_mm256_andnot_si256(known, undecided));
        *sources = cast(_mm256_blendv_epi8(own, cast(*sources), known));
    }
}

/// Numbers the `new` halves, and appends them to `next`.
#[inline]
#[target_feature(enable = "avx2,popcnt")]
fn number_new<L: Lane, const N: usize>(window: &mut Window<L, N>, new: &[u8], next: &mut [[L; N]]) {
    let start = window.start();
    let mut count = window.count;
    let inputs = new.iter().zip(window.tuples[start..].as_chunks::<8>().0);
    for ((&new, halves), numbers) in inputs.zip(window.references[start..].as_chunks_mut::<8>().0) {
        let own_bit = lanes!(|i| 1 << i);
        let mask = _mm256_cmpeq_epi32(_mm256_and_si256(splat(new.into()), own_bit), own_bit);
        *numbers = cast(number(splat(0), mask, TERMINALS as usize + count));
        append(next, &mut count, halves, new);
    }
    window.count = count;
}

/// Compares two tuples with two others. Each comparison gives four lanes, which are all true only if
/// the tuples are equal.
#[inline]
#[target_feature(enable = "avx2")]
fn compare<L: Lane, const N: usize>(own: [&[L; N]; 2], others: [&[L; N]; 2]) -> __m256i {
    let mut equal = splat(usize::MAX);
    for part in 0..size_of::<[L; N]>() / 16 {
        let of = |tuple: &[L; N]| cast_slice::<_, [u8; 16]>(tuple)[part];
        let both = |tuples: [&[L; N]; 2]| cast([of(tuples[0]), of(tuples[1])]);
        equal = _mm256_and_si256(equal, _mm256_cmpeq_epi32(both(own), both(others)));
    }
    equal
}
