//! The two stages of a [split](super::super::window), eight halves at a time.

use super::{append, bits, counting, number, splat};
use crate::diagram::{
    TERMINALS,
    split::Operands,
    vectors::window::{BATCH, Tuple, WINDOW, Window},
};
use bytemuck::cast;
use std::arch::x86_64::*;

/// Puts the halves of a batch in the window, from `start` on, and tags them.
#[inline(never)]
#[target_feature(enable = "avx2,popcnt")]
pub fn halve(window: &mut Window, start: usize, requests: &[Tuple], operands: &Operands<'_, u16>) {
    let lens: __m256i = cast([operands.map(|nodes| nodes.len().min(0xffff) as u16); 2]);
    let operands = operands.map(|nodes| if nodes.is_empty() { &[0][..] } else { nodes });
    let index = |twice| {
        let index = _mm256_sub_epi16(twice, _mm256_set1_epi16(TERMINALS as i16));
        (
            index,
            _mm256_cmpeq_epi16(_mm256_max_epu16(index, lens), index),
        )
    };
    let twice = |request: &Tuple| _mm256_broadcastsi128_si256(cast(*request));
    for (request, indices) in requests.iter().zip(&mut window.indices) {
        let (index, outside) = index(twice(request));
        *indices = cast(_mm256_castsi256_si128(_mm256_andnot_si256(outside, index)));
    }
    // Plain loads take fewer operations than a gather, as long as they read their indices from memory.
    let indices = std::hint::black_box(&window.indices);
    let tuples = &mut window.tuples[start..][..BATCH];
    let by_edge = cast([[0u8, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15]; 2]);
    for ((request, indices), halves) in requests.iter().zip(indices).zip(tuples.as_chunks_mut().0) {
        // SAFETY: an index is below the operand's length, or else 0, and none is empty.
        let nodes = lanes!(|i| unsafe { *operands[i].get_unchecked(usize::from(indices[i])) });
        let edges = _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_shuffle_epi8(nodes, by_edge));
        let itself = twice(request);
        *halves = cast::<_, [Tuple; 2]>(_mm256_blendv_epi8(edges, itself, index(itself).1));
    }
    let groups = tuples
        .as_chunks::<8>()
        .0
        .iter()
        .take(requests.len().div_ceil(4));
    for (halves, tags) in groups.zip(window.tags.as_chunks_mut::<8>().0) {
        *tags = cast(tag(cast(*halves)));
    }
}

/// Eight lanes that come as the even ones and then the odd ones, in their own order.
#[inline]
#[target_feature(enable = "avx2")]
fn interleave(lanes: __m256i) -> __m256i {
    _mm256_permutevar8x32_epi32(lanes, lanes!(|i| (i % 2 * 4 + i / 2) as u32))
}

#[inline]
#[target_feature(enable = "avx2")]
fn tag([w, x, y, z]: [__m256i; 4]) -> __m256i {
    // Transposed, each of four vectors holds two lanes of all eight halves.
    let (p, q) = (_mm256_unpacklo_epi32(w, x), _mm256_unpackhi_epi32(w, x));
    let (r, s) = (_mm256_unpacklo_epi32(y, z), _mm256_unpackhi_epi32(y, z));
    let (a, b) = (_mm256_unpacklo_epi64(p, r), _mm256_unpackhi_epi64(p, r));
    let (c, d) = (_mm256_unpacklo_epi64(q, s), _mm256_unpackhi_epi64(q, s));
    let least = _mm256_min_epu16(_mm256_min_epu16(a, b), _mm256_min_epu16(c, d));
    let least = _mm256_min_epu16(least, _mm256_srli_epi32::<16>(least));
    let any = _mm256_or_si256(_mm256_or_si256(a, b), _mm256_or_si256(c, d));
    let nodes = _mm256_and_si256(any, _mm256_set1_epi16(!(TERMINALS as i16 - 1)));
    let decided = _mm256_cmpeq_epi32(_mm256_min_epu32(least, nodes), splat(0));
    let times = |lanes, factor| _mm256_mullo_epi32(lanes, splat(factor));
    let hash = _mm256_add_epi32(
        _mm256_add_epi32(times(a, 0x9e37_79b1), times(b, 0x85eb_ca77)),
        _mm256_add_epi32(times(c, 0xc2b2_ae3d), times(d, 0x27d4_eb2f)),
    );
    // The high bits of a product are the well-mixed ones.
    let hash = _mm256_or_si256(_mm256_srli_epi32::<16>(hash), splat(1 << 16));
    interleave(_mm256_blendv_epi8(hash, least, decided))
}

/// Gives a reference to each half of the batch that follows `done` others, and returns the new
/// `count` of `next`.
#[inline(never)]
#[target_feature(enable = "avx2,popcnt")]
pub fn merge(
    window: &mut Window,
    done: usize,
    slot_mask: u32,
    references: &mut [u32],
    next: &mut [Tuple],
    mut count: usize,
) -> usize {
    let start = done % WINDOW / BATCH * BATCH;
    let groups = references.len().div_ceil(8);
    let sources = window.sources.as_chunks_mut::<8>().0;
    let tags = &window.tags.as_chunks::<8>().0[..groups];
    for (group, (tags, sources)) in tags.iter().zip(&mut *sources).enumerate() {
        for (at, (tag, source)) in tags.iter().zip(sources).enumerate() {
            let slot = &mut window.slots[usize::from((tag & slot_mask) as u16)];
            *source = std::mem::replace(slot, (start + 8 * group + at) as u16).into();
        }
    }
    let numbers = window.references[start..].as_chunks_mut::<8>().0;
    let halves = window.tuples[start..].as_chunks::<8>().0;
    let outputs = sources.iter_mut().zip(numbers);
    for (group, ((tags, halves), (sources, numbers))) in
        tags.iter().zip(halves).zip(outputs).enumerate()
    {
        let other = |at: usize| window.tuples[sources[at] as usize % WINDOW];
        let compare = |at: usize| {
            let own = cast([halves[at], halves[at + 1]]);
            _mm256_cmpeq_epi32(own, cast([other(at), other(at + 1)]))
        };
        // Packed down, a half's four comparisons are the bytes of one lane.
        let bytes = _mm256_packs_epi16(
            _mm256_packs_epi32(compare(0), compare(2)),
            _mm256_packs_epi32(compare(4), compare(6)),
        );
        let equal = interleave(_mm256_cmpeq_epi32(bytes, splat(usize::MAX)));
        // A source must come earlier in this level, and not have been overwritten by this batch.
        let own = counting(start + 8 * group);
        let gap = _mm256_sub_epi32(_mm256_sub_epi32(own, cast(*sources)), splat(1));
        let gap = _mm256_and_si256(gap, splat(WINDOW - 1));
        let earlier = counting((done + 8 * group).min(WINDOW - 2 * BATCH));
        let open = _mm256_and_si256(
            _mm256_cmpgt_epi32(cast(*tags), splat(TERMINALS as usize - 1)),
            _mm256_cmpgt_epi32(splat(references.len()), counting(8 * group)),
        );
        let known = _mm256_and_si256(
            open,
            _mm256_and_si256(equal, _mm256_cmpgt_epi32(earlier, gap)),
        );
        let new = _mm256_andnot_si256(known, open);
        *numbers = cast(number(cast(*tags), new, TERMINALS as usize + count));
        *sources = cast(_mm256_blendv_epi8(own, cast(*sources), known));
        append(next, &mut count, halves, bits(new));
    }
    for (group, sources) in sources[..groups].iter().enumerate() {
        for (at, &source) in sources.iter().enumerate() {
            window.references[start + 8 * group + at] = window.references[source as usize % WINDOW];
        }
    }
    references.copy_from_slice(&window.references[start..][..references.len()]);
    count
}
