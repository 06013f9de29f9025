//! Step 2 of a [merge](crate::diagram::split::window), sixteen halves at a time.

use crate::diagram::{
    Ref, TERMINALS,
    split::{
        Lane,
        window::{WINDOW, Window},
    },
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
    let splat = |value: usize| _mm512_set1_epi32(value as i32);
    let words = size_of::<[L; N]>() / 8;
    let per_vector = 8 / words;
    // Of a bit for each word of eight tuples, the first of each tuple.
    let leading = (u64::MAX >> (64 - 8 * words)) / ((1 << words) - 1);

    window.swap_slots(references.len());
    let start = window.start();
    let reach = window.reach();
    let mut count = window.count;
    let tags = &window.tags.as_chunks::<16>().0[..references.len().div_ceil(16)];
    let sources = window.sources.as_chunks_mut::<16>().0;
    // Most sources are stale, and to fetch those would miss the first-level cache for nothing.
    for (group, (&tags, sources)) in tags.iter().zip(&mut *sources).enumerate() {
        let own = _mm512_add_epi32(lanes!(|i| i), splat(start + 16 * group));
        let gap = _mm512_sub_epi32(_mm512_sub_epi32(own, cast(*sources)), splat(1));
        let gap = _mm512_and_si512(gap, splat(WINDOW - 1));
        let earlier = _mm512_add_epi32(lanes!(|i| i), splat(reach + 16 * group));
        let open = _mm512_test_epi32_mask(cast(tags), cast(tags));
        let is_live = _mm512_mask_cmplt_epu32_mask(open, gap, earlier);
        *sources = cast(_mm512_mask_mov_epi32(own, is_live, cast(*sources)));
    }
    let numbers = window.references[start..].as_chunks_mut::<16>().0;
    for (group, ((&tags, sources), numbers)) in tags.iter().zip(sources).zip(numbers).enumerate() {
        let first = start + 16 * group;
        let vectors: &[__m512i] = cast_slice(&window.tuples[first..][..16]);
        let mut equal = 0;
        for eight in 0..2 {
            let mut equal_words = 0;
            for at in 0..words {
                let sources = &sources[8 * eight + per_vector * at..][..per_vector];
                let others = fetch(&window.tuples, sources);
                let same = _mm512_cmpeq_epu64_mask(vectors[words * eight + at], others);
                equal_words |= u64::from(same) << (8 * at);
            }
            for step in 0..words.ilog2() {
                equal_words &= equal_words >> (1 << step);
            }
            equal |= (_pext_u64(equal_words, leading) as u16) << (8 * eight);
        }
        let own = _mm512_add_epi32(lanes!(|i| i), splat(first));
        let real = _bzhi_u32(0xffff, (references.len() - 16 * group).min(16) as u32) as u16;
        let open = _mm512_mask_test_epi32_mask(real, cast(tags), cast(tags));
        let known = equal & _mm512_cmpneq_epu32_mask(own, cast(*sources));
        let new = open & !known;
        let serials = _mm512_add_epi32(lanes!(|i| TERMINALS + i), splat(count));
        *numbers = cast(_mm512_maskz_expand_epi32(new, serials));
        *sources = cast(_mm512_mask_mov_epi32(own, known, cast(*sources)));
        for (vectors, new) in vectors.chunks_exact(words).zip(new.to_le_bytes()) {
            let new_words = _pdep_u64(new.into(), leading).wrapping_mul((1 << words) - 1);
            for (&vector, new) in vectors.iter().zip(new_words.to_le_bytes()) {
                let list = _mm512_maskz_compress_epi64(new, vector);
                cast_slice_mut(&mut next[count..][..per_vector]).copy_from_slice(bytes_of(&list));
                count += new.count_ones() as usize / words;
            }
        }
    }
    window.count = count;
    window.resolve(references);
}

/// The tuples at as many places as fill a vector.
#[inline]
#[target_feature(enable = "avx512f")]
fn fetch<L: Lane, const N: usize>(tuples: &[[L; N]; WINDOW], places: &[u32]) -> __m512i {
    let tuple = |at: usize| bytes_of(&tuples[places[at] as usize % WINDOW]);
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
