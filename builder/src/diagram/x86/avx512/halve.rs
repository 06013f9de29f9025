//! The halves of a batch and their tags, 64 bytes of requests at a time.

use super::unzip;
use crate::diagram::{
    Ref, TERMINALS,
    lane::{Lane, OperandLevels},
    vectors::tuples::{factors, repeated},
    window::{UNDECIDED, Window},
};
use bytemuck::{bytes_of, cast, cast_slice, cast_slice_mut};
use std::arch::x86_64::*;

/// Puts the halves of a batch in the window, and tags them. The number of requests is a multiple of
/// 8.
#[inline(never)]
#[target_feature(enable = "avx512f,avx512bw,bmi2,popcnt")]
pub fn halve<L: Lane, const N: usize>(
    window: &mut Window<L, N>,
    requests: &[[L; N]],
    operands: &OperandLevels<'_, L, N>,
) {
    load_halves(window, requests, operands);
    add_up_tags(window, requests.len());
}

/// Writes the halves of the requests, and the terms of their tags.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,bmi2,popcnt")]
fn load_halves<L: Lane, const N: usize>(
    window: &mut Window<L, N>,
    requests: &[[L; N]],
    operands: &OperandLevels<'_, L, N>,
) {
    let start = window.start();
    let lens: __m512i = repeated(&operands.lens());
    let nodes = operands.nodes();
    let vectors: &[[u8; 64]] = cast_slice(requests);
    for (&references, indices) in vectors.iter().zip(cast_slice_mut(&mut window.indices)) {
        let (index, has_node) = index::<L>(cast(references), lens);
        *indices = blend::<L>(has_node, _mm512_setzero_si512(), index);
    }

    // Plain loads take fewer operations than a gather, as long as they read their indices from
    // memory.
    let indices = std::hint::black_box(&window.indices).as_flattened();
    let inputs = vectors
        .iter()
        .zip(indices.chunks_exact(64 / size_of::<L>()));
    let tuples: &mut [[__m512i; 2]] = cast_slice_mut(&mut window.tuples[start..]);
    let sums: &mut [__m512i] = cast_slice_mut(&mut window.sums);
    let [twice, order] = patterns::<L, N>();
    for ((&references, indices), (halves, sum)) in inputs.zip(tuples.iter_mut().zip(sums)) {
        let references = cast(references);
        // SAFETY: an index is 0 or below its lane's length, and `OperandLevels` has those nodes.
        let (first, second) = unsafe {
            (
                lanes!(|i| node_word(&nodes, indices, i as usize)),
                lanes!(|i| node_word(&nodes, indices, i as usize + 16)),
            )
        };
        for side in 0..2 {
            let itself = pick::<L>(references, twice[side], references);
            let edges = pick::<L>(first, order[side], second);
            halves[side] = blend::<L>(index::<L>(itself, lens).1, itself, edges);
        }
        *sum = add_neighbours(terms::<L, N>(halves[0]), terms::<L, N>(halves[1]));
    }
}

/// Adds neighbouring terms until each half has one sum, and makes that its tag.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn add_up_tags<L: Lane, const N: usize>(window: &mut Window<L, N>, requests: usize) {
    let sums: &mut [__m512i] = cast_slice_mut(&mut window.sums);
    let groups = requests / 8;
    let mut len = requests * size_of::<[L; N]>() / 64;
    while len > 2 * groups {
        len /= 2;
        for at in 0..len {
            sums[at] = add_neighbours(sums[2 * at], sums[2 * at + 1]);
        }
    }
    for (sums, tags) in sums[..len]
        .chunks_exact(2)
        .zip(cast_slice_mut(&mut window.tags))
    {
        let sum = add_neighbours(sums[0], sums[1]);
        let undecided = _mm512_testn_epi32_mask(sum, _mm512_set1_epi32(0xffff));
        let hash = _mm512_srli_epi32::<16>(sum);
        *tags = _mm512_maskz_or_epi32(undecided, hash, _mm512_set1_epi32(UNDECIDED as i32));
    }
}

/// The permutations that make halves. One vector of requests has two vectors of nodes, and gives two
/// vectors of halves. For each lane of those halves, the first result says where its reference is in
/// the requests, and the second where its edge is in the nodes.
#[inline(always)]
fn patterns<L: Lane, const N: usize>() -> [[__m512i; 2]; 2] {
    let mut patterns: [[__m512i; 2]; 2] = bytemuck::Zeroable::zeroed();
    let lanes: &mut [L] = cast_slice_mut(&mut patterns);
    let (twice, order) = lanes.split_at_mut(lanes.len() / 2);
    for at in 0..twice.len() {
        let lane = at / (2 * N) * N + at % N;
        let edge = at / N % 2;
        twice[at] = L::truncate(lane as Ref);
        order[at] = L::truncate((2 * lane + edge) as Ref);
    }
    patterns
}

/// The index of each lane's node, and the lanes that have one.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn index<L: Lane>(references: __m512i, lens: __m512i) -> (__m512i, u32) {
    if L::IS_NARROW {
        let index = _mm512_sub_epi16(references, _mm512_set1_epi16(TERMINALS as i16));
        (index, _mm512_cmplt_epu16_mask(index, lens))
    } else {
        let index = _mm512_sub_epi32(references, _mm512_set1_epi32(TERMINALS as i32));
        (index, _mm512_cmplt_epu32_mask(index, lens).into())
    }
}

/// The lanes of `chosen` where `mask` has a bit, and else those of `others`.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn blend<L: Lane>(mask: u32, others: __m512i, chosen: __m512i) -> __m512i {
    if L::IS_NARROW {
        _mm512_mask_mov_epi16(others, mask, chosen)
    } else {
        _mm512_mask_mov_epi32(others, mask as u16, chosen)
    }
}

/// The lanes that `order` names, counting through `first` and then `second`.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn pick<L: Lane>(first: __m512i, order: __m512i, second: __m512i) -> __m512i {
    if L::IS_NARROW {
        _mm512_permutex2var_epi16(first, order, second)
    } else {
        _mm512_permutex2var_epi32(first, order, second)
    }
}

/// What each 32 bits add to their half's [sum](super::super::tuples).
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn terms<L: Lane, const N: usize>(halves: __m512i) -> __m512i {
    let factors: __m512i = repeated(&factors::<L, N>());
    let (hash, least) = if L::IS_NARROW {
        (
            _mm512_slli_epi32::<16>(_mm512_madd_epi16(halves, factors)),
            _mm512_min_epu16(halves, _mm512_srli_epi32::<16>(halves)),
        )
    } else {
        let factors = _mm512_slli_epi32::<16>(factors);
        (_mm512_mullo_epi32(halves, factors), halves)
    };
    let is_zero = _mm512_testn_epi32_mask(least, least);
    _mm512_mask_mov_epi32(hash, is_zero, _mm512_set1_epi32(1))
}

#[inline]
#[target_feature(enable = "avx512f")]
fn add_neighbours(a: __m512i, b: __m512i) -> __m512i {
    let (even, odd) = unzip(a, b);
    _mm512_add_epi32(even, odd)
}

/// Word number `at` of the nodes that `indices` name, as if those stood one after another. A word
/// has 32 bits.
///
/// # Safety
///
/// Each index must be within the nodes of its lane.
#[inline(always)]
unsafe fn node_word<L: Lane, const N: usize>(
    nodes: &[&[[L; 2]]; N],
    indices: &[L],
    at: usize,
) -> u32 {
    let words = size_of::<[L; 2]>() / 4;
    let place = at / words;
    // SAFETY: the caller's promise.
    let node = unsafe { nodes[place % N].get_unchecked(indices[place].into() as usize) };
    u32::from_ne_bytes(bytes_of(node).as_chunks().0[at % words])
}
