//! The two stages of a [split](super::super::window), sixteen halves at a time.

use super::unzip;
use crate::diagram::{
    TERMINALS,
    split::{LANES, Operands},
    vectors::{
        groups,
        window::{BATCH, Tuple, WINDOW, Window},
    },
};
use bytemuck::{cast, cast_slice};
use std::arch::x86_64::*;

/// Puts the halves of a batch in the window, from `start` on, and tags them.
#[inline(never)]
#[target_feature(enable = "avx512f,avx512bw,bmi2,popcnt")]
pub fn halve(window: &mut Window, start: usize, requests: &[Tuple], operands: &Operands<'_, u16>) {
    let lens: __m512i = cast([operands.map(|nodes| nodes.len().min(0xffff) as u16); 4]);
    let operands = operands.map(|nodes| if nodes.is_empty() { &[0][..] } else { nodes });
    let index = |requests| {
        let index = _mm512_sub_epi16(requests, _mm512_set1_epi16(TERMINALS as i16));
        (index, _mm512_cmplt_epu16_mask(index, lens))
    };
    let mut spare = [[0; LANES]; 8];
    let groups = groups(requests, &mut spare);
    let indices = window.indices.as_chunks_mut::<8>().0;
    for (group, indices) in groups.clone().zip(&mut *indices) {
        let group: [__m512i; 2] = cast(*group);
        let safe = |(index, inside)| _mm512_maskz_mov_epi16(inside, index);
        *indices = cast([safe(index(group[0])), safe(index(group[1]))]);
    }
    // Plain loads take fewer operations than a gather, as long as they read their indices from memory.
    let indices = std::hint::black_box(&*indices);
    let outputs = window.tuples[start..].as_chunks_mut::<16>().0.iter_mut();
    let outputs = outputs.zip(window.tags.as_chunks_mut::<16>().0);
    for ((group, indices), (tuples, tags)) in groups.zip(indices).zip(outputs) {
        // Two requests give four halves: false, true, false, true.
        let group: [__m512i; 2] = cast(*group);
        let mut quads = [_mm512_setzero_si512(); 4];
        for (at, quad) in quads.iter_mut().enumerate() {
            let nodes = lanes!(|i| {
                let request = 2 * at + i as usize / LANES;
                let lane = i as usize % LANES;
                // SAFETY: an index is below the operand's length, or else 0, and none is empty.
                unsafe { *operands[lane].get_unchecked(usize::from(indices[request][lane])) }
            });
            let order = lanes!(|i| (i / 8 * 16 + i % 4 * 4 + i / 4 % 2) * 0x1_0001 + 0x2_0000);
            let twice = lanes!(|i| at as u32 % 2 * 8 + i / 8 * 4 + i % 4);
            let itself = _mm512_permutexvar_epi32(twice, group[at / 2]);
            *quad = _mm512_mask_permutexvar_epi16(itself, index(itself).1, order, nodes);
        }
        *tuples = cast(quads);
        *tags = cast(tag(quads));
    }
}

#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn tag(quads: [__m512i; 4]) -> __m512i {
    // Transposed, each of four vectors holds two lanes of all sixteen halves.
    let ((p, q), (r, s)) = (unzip(quads[0], quads[1]), unzip(quads[2], quads[3]));
    let ((a, b), (c, d)) = (unzip(p, r), unzip(q, s));
    let least = _mm512_min_epu16(_mm512_min_epu16(a, b), _mm512_min_epu16(c, d));
    let least = _mm512_min_epu16(least, _mm512_srli_epi32::<16>(least));
    let any = _mm512_or_si512(_mm512_or_si512(a, b), _mm512_or_si512(c, d));
    let node_bits = _mm512_set1_epi16(!(TERMINALS as i16 - 1));
    let decided = _mm512_testn_epi32_mask(least, least) | _mm512_testn_epi32_mask(any, node_bits);
    let times = |lanes, factor: u32| _mm512_mullo_epi32(lanes, _mm512_set1_epi32(factor as i32));
    let hash = _mm512_add_epi32(
        _mm512_add_epi32(times(a, 0x9e37_79b1), times(b, 0x85eb_ca77)),
        _mm512_add_epi32(times(c, 0xc2b2_ae3d), times(d, 0x27d4_eb2f)),
    );
    // The high bits of a product are the well-mixed ones.
    let hash = _mm512_or_si512(_mm512_srli_epi32::<16>(hash), _mm512_set1_epi32(1 << 16));
    _mm512_mask_mov_epi32(hash, decided, least)
}

/// Gives a reference to each half of the batch that follows `done` others, and returns the new
/// `count` of `next`.
#[inline(never)]
#[target_feature(enable = "avx512f,avx512bw,bmi2,popcnt")]
pub fn merge(
    window: &mut Window,
    done: usize,
    slot_mask: u32,
    references: &mut [u32],
    next: &mut [Tuple],
    mut count: usize,
) -> usize {
    let splat = |value: usize| _mm512_set1_epi32(value as i32);
    let start = done % WINDOW / BATCH * BATCH;
    let groups = references.len().div_ceil(16);
    let sources = window.sources.as_chunks_mut::<16>().0;
    let tags = &window.tags.as_chunks::<16>().0[..groups];
    for (group, (tags, sources)) in tags.iter().zip(&mut *sources).enumerate() {
        for (at, (tag, source)) in tags.iter().zip(sources).enumerate() {
            let slot = &mut window.slots[usize::from((tag & slot_mask) as u16)];
            *source = std::mem::replace(slot, (start + 16 * group + at) as u16).into();
        }
    }
    let numbers = window.references[start..].as_chunks_mut::<16>().0;
    for (group, ((tags, sources), numbers)) in
        tags.iter().zip(&mut *sources).zip(numbers).enumerate()
    {
        let own = _mm512_add_epi32(lanes!(|i| i), splat(start + 16 * group));
        let quads: &[__m512i] = cast_slice(&window.tuples[start + 16 * group..][..16]);
        let mut equal_halves = 0;
        for (at, (quad, sources)) in quads.iter().zip(sources.as_chunks::<4>().0).enumerate() {
            let other = |at: usize| window.tuples[sources[at] as usize % WINDOW];
            let others = cast([other(0), other(1), other(2), other(3)]);
            equal_halves |= u32::from(_mm512_cmpeq_epu64_mask(*quad, others)) << (8 * at);
        }
        let equal = _pext_u32(equal_halves & equal_halves >> 1, 0x5555_5555) as u16;
        // A source must come earlier in this level, and not have been overwritten by this batch.
        let gap = _mm512_sub_epi32(_mm512_sub_epi32(own, cast(*sources)), splat(1));
        let gap = _mm512_and_si512(gap, splat(WINDOW - 1));
        let earlier = _mm512_add_epi32(
            lanes!(|i| i),
            splat((done + 16 * group).min(WINDOW - 2 * BATCH)),
        );
        let open = _mm512_cmpge_epu32_mask(cast(*tags), splat(TERMINALS as usize))
            & _bzhi_u32(0xffff, (references.len() - 16 * group).min(16) as u32) as u16;
        let known = open & equal & _mm512_cmplt_epu32_mask(gap, earlier);
        let new = open & !known;
        let serials = _mm512_add_epi32(lanes!(|i| TERMINALS + i), splat(count));
        *numbers = cast(_mm512_mask_expand_epi32(cast(*tags), new, serials));
        *sources = cast(_mm512_mask_mov_epi32(own, known, cast(*sources)));
        let new_halves = 3 * _pdep_u32(new.into(), 0x5555_5555);
        for (quad, new) in quads.iter().zip(new_halves.to_le_bytes()) {
            let list: [Tuple; 4] = cast(_mm512_maskz_compress_epi64(new, *quad));
            next[count..][..4].copy_from_slice(&list);
            count += new.count_ones() as usize / 2;
        }
    }
    for (group, sources) in sources[..groups].iter().enumerate() {
        for (at, &source) in sources.iter().enumerate() {
            window.references[start + 16 * group + at] =
                window.references[source as usize % WINDOW];
        }
    }
    references.copy_from_slice(&window.references[start..][..references.len()]);
    count
}
