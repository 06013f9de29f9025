//! Step 2 of a [merge](crate::diagram::window), sixteen halves at a time.

use super::{counting, splat};
use crate::diagram::{
    Ref, TERMINALS,
    lane::Lane,
    window::{WINDOW_LEN, Window},
};
use bytemuck::{bytes_of, cast, cast_slice, cast_slice_mut, pod_read_unaligned};
use std::arch::x86_64::*;

/// Gives a reference to each half of the batch, and appends the new ones to `next`.
#[inline(never)]
#[target_feature(enable = "avx512f,avx512bw,bmi2,popcnt")]
pub fn merge<L: Lane, const N: usize>(
    window: &mut Window<L, N>,
    references: &mut [Ref],
    next: &mut [[L; N]],
) {
    window.swap_slots(references.len());
    drop_stale_sources(window, references.len());
    number(window, references.len(), next);
    window.resolve(references);
}

/// Makes each half its own source if it is decided, or if its source is not an earlier half within
/// reach. Most sources are such, and to load their tuples would miss the first-level cache for
/// nothing.
#[inline]
#[target_feature(enable = "avx512f")]
fn drop_stale_sources<L: Lane, const N: usize>(window: &mut Window<L, N>, halves: usize) {
    let (start, reach) = (window.start(), window.reach());
    let tags = &window.tags.as_chunks::<16>().0[..halves.div_ceil(16)];
    let sources = window.sources.as_chunks_mut::<16>().0;
    for (group, (&tags, sources)) in tags.iter().zip(sources).enumerate() {
        let own = counting(start + 16 * group);
        let gap = _mm512_sub_epi32(_mm512_sub_epi32(own, cast(*sources)), splat(1));
        let gap = _mm512_and_si512(gap, splat(WINDOW_LEN - 1));
        let undecided = _mm512_test_epi32_mask(cast(tags), cast(tags));
        let is_live = _mm512_mask_cmplt_epu32_mask(undecided, gap, counting(reach + 16 * group));
        *sources = cast(_mm512_mask_mov_epi32(own, is_live, cast(*sources)));
    }
}

/// Compares each half with its source. The new ones are numbered and appended to `next`.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,bmi2,popcnt")]
fn number<L: Lane, const N: usize>(window: &mut Window<L, N>, halves: usize, next: &mut [[L; N]]) {
    let start = window.start();
    let mut count = window.count;
    let tags = &window.tags.as_chunks::<16>().0[..halves.div_ceil(16)];
    let sources = window.sources.as_chunks_mut::<16>().0;
    let numbers = window.references[start..].as_chunks_mut::<16>().0;
    for (group, ((&tags, sources), numbers)) in tags.iter().zip(sources).zip(numbers).enumerate() {
        let first = start + 16 * group;
        let vectors: &[__m512i] = cast_slice(&window.tuples[first..][..16]);
        let equal = compare(vectors, &window.tuples, sources);
        let own = counting(first);
        let in_batch = _bzhi_u32(0xffff, (halves - 16 * group).min(16) as u32) as u16;
        let undecided = _mm512_mask_test_epi32_mask(in_batch, cast(tags), cast(tags));
        let known = equal & _mm512_cmpneq_epu32_mask(own, cast(*sources));
        let new = undecided & !known;
        let serials = _mm512_add_epi32(lanes!(|i| TERMINALS + i), splat(count));
        *numbers = cast(_mm512_maskz_expand_epi32(new, serials));
        *sources = cast(_mm512_mask_mov_epi32(own, known, cast(*sources)));
        append(next, &mut count, vectors, new);
    }
    window.count = count;
}

/// A bit for each of the sixteen tuples in `vectors`: whether it equals the tuple at its source.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,bmi2")]
fn compare<L: Lane, const N: usize>(
    vectors: &[__m512i],
    tuples: &[[L; N]; WINDOW_LEN],
    sources: &[u32; 16],
) -> u16 {
    let words = size_of::<[L; N]>() / 8;
    let per_vector = 8 / words;
    let mut equal = 0;
    for eight in 0..2 {
        let mut equal_words = 0;
        for at in 0..words {
            let others = fetch(
                tuples,
                &sources[8 * eight + per_vector * at..][..per_vector],
            );
            let same = _mm512_cmpeq_epu64_mask(vectors[words * eight + at], others);
            equal_words |= u64::from(same) << (8 * at);
        }
        // The bit of a tuple's first word stays set only if those of all its words are.
        for step in 0..words.ilog2() {
            equal_words &= equal_words >> (1 << step);
        }
        equal |= (_pext_u64(equal_words, first_words(words)) as u16) << (8 * eight);
    }
    equal
}

/// Appends the `chosen` of the sixteen tuples in `vectors` to the `count` in `list`.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,bmi2,popcnt")]
fn append<L: Lane, const N: usize>(
    list: &mut [[L; N]],
    count: &mut usize,
    vectors: &[__m512i],
    chosen: u16,
) {
    let words = size_of::<[L; N]>() / 8;
    for (vectors, chosen) in vectors.chunks_exact(words).zip(chosen.to_le_bytes()) {
        let chosen_words =
            _pdep_u64(chosen.into(), first_words(words)).wrapping_mul((1 << words) - 1);
        for (&vector, chosen) in vectors.iter().zip(chosen_words.to_le_bytes()) {
            let tuples = _mm512_maskz_compress_epi64(chosen, vector);
            cast_slice_mut(&mut list[*count..][..8 / words]).copy_from_slice(bytes_of(&tuples));
            *count += chosen.count_ones() as usize / words;
        }
    }
}

/// In a mask with a bit for each 64-bit word of eight tuples, the bit of each tuple's first word.
/// For tuples of two words it is `0b01_01_01_01_01_01_01_01`.
#[inline(always)]
fn first_words(words_per_tuple: usize) -> u64 {
    (u64::MAX >> (64 - 8 * words_per_tuple)) / ((1 << words_per_tuple) - 1)
}

/// The tuples at `places`, which are as many as fill a vector.
#[inline]
#[target_feature(enable = "avx512f")]
fn fetch<L: Lane, const N: usize>(tuples: &[[L; N]; WINDOW_LEN], places: &[u32]) -> __m512i {
    let tuple = |at: usize| bytes_of(&tuples[places[at] as usize % WINDOW_LEN]);
    match size_of::<[L; N]>() {
        16 => {
            let part = |at| pod_read_unaligned::<__m128i>(tuple(at));
            cast([part(0), part(1), part(2), part(3)])
        }
        32 => {
            let part = |at| pod_read_unaligned::<__m256i>(tuple(at));
            cast([part(0), part(1)])
        }
        _ => pod_read_unaligned(tuple(0)),
    }
}
