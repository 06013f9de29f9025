//! The halves of a batch and their tags. Each sixteen bytes of a request give one vector, which
//! holds those bytes of its false half and then those of its true half.

use super::{interleave, splat};
use crate::diagram::{
    TERMINALS,
    lane::{Lane, OperandLevels},
    vectors::tuples::factors,
    window::{UNDECIDED, Window},
};
use bytemuck::{bytes_of, cast, cast_slice, cast_slice_mut};
use std::arch::x86_64::*;

/// Puts the halves of a batch in the window, and tags them. The number of requests is a multiple of
/// 8.
#[inline(never)]
#[target_feature(enable = "avx2,popcnt")]
pub fn halve<L: Lane, const N: usize>(
    window: &mut Window<L, N>,
    requests: &[[L; N]],
    operands: &OperandLevels<'_, L, N>,
) {
    load_nodes(window, requests, operands);
    write_halves(window, requests, operands.lens());
    add_up_tags(window, requests.len());
}

/// Loads the node that each lane of each request refers to, or any node for a lane that has none.
#[inline]
#[target_feature(enable = "avx2")]
fn load_nodes<L: Lane, const N: usize>(
    window: &mut Window<L, N>,
    requests: &[[L; N]],
    operands: &OperandLevels<'_, L, N>,
) {
    let parts = size_of::<[L; N]>() / 16;
    let (lens, nodes) = (operands.lens(), operands.nodes());
    let two_lens = [lens; 2];
    let indices = window.indices.as_chunks_mut::<2>().0;
    for (two, indices) in requests.as_chunks::<2>().0.iter().zip(indices) {
        for part in 0..parts {
            let of = |two: &[[L; N]; 2]| cast(cast_slice::<_, [u8; 32]>(two)[part]);
            let (index, no_node) = index::<L>(of(two), of(&two_lens));
            cast_slice_mut::<_, [u8; 32]>(indices)[part] =
                cast(_mm256_andnot_si256(no_node, index));
        }
    }

    // Plain loads take fewer operations than a gather, and none for an operand that has no nodes.
    let indices = window.indices[..requests.len()].as_chunks::<8>().0;
    for lane in (0..N).filter(|&lane| lens[lane] != L::default()) {
        let nodes = nodes[lane];
        for (indices, loaded) in indices.iter().zip(window.loaded.as_chunks_mut::<8>().0) {
            for (indices, loaded) in indices.iter().zip(loaded) {
                // SAFETY: an index is 0 or below its lane's length, and `OperandLevels` has those
                // nodes.
                loaded[lane] = unsafe { *nodes.get_unchecked(indices[lane].into() as usize) };
            }
        }
    }
}

/// Writes the halves of the requests, and the terms of their tags. A lane that has no node keeps its
/// reference in both halves.
#[inline]
#[target_feature(enable = "avx2")]
fn write_halves<L: Lane, const N: usize>(
    window: &mut Window<L, N>,
    requests: &[[L; N]],
    lens: [L; N],
) {
    let start = window.start();
    let parts = size_of::<[L; N]>() / 16;
    let factors = factors::<L, N>();
    let inputs = requests.iter().zip(&window.loaded);
    let pairs = window.tuples[start..].as_chunks_mut::<2>().0;
    let sums: &mut [__m256i] = cast_slice_mut(&mut window.sums);
    for ((request, loaded), (pair, sum)) in inputs.zip(pairs.iter_mut().zip(sums)) {
        let pair: &mut [__m128i] = cast_slice_mut(pair);
        *sum = splat(0);
        for part in 0..parts {
            let loaded = cast(cast_slice::<_, [u8; 32]>(loaded)[part]);
            let itself = twice(request, part);
            let no_node = index::<L>(itself, twice(&lens, part)).1;
            let halves = _mm256_blendv_epi8(by_edge::<L>(loaded), itself, no_node);
            [pair[part], pair[parts + part]] = cast(halves);
            *sum = _mm256_add_epi32(*sum, terms::<L>(halves, twice(&factors, part)));
        }
    }
}

/// Adds up the terms of each half, and makes the sum its tag.
#[inline]
#[target_feature(enable = "avx2")]
fn add_up_tags<L: Lane, const N: usize>(window: &mut Window<L, N>, requests: usize) {
    let sums: &[__m256i] = cast_slice(&window.sums);
    let fours = sums[..requests].as_chunks::<4>().0;
    for (&[a, b, c, d], tags) in fours.iter().zip(cast_slice_mut(&mut window.tags)) {
        let sum = _mm256_hadd_epi32(_mm256_hadd_epi32(a, b), _mm256_hadd_epi32(c, d));
        let undecided = _mm256_cmpeq_epi32(_mm256_slli_epi32::<16>(sum), splat(0));
        let hash = _mm256_or_si256(_mm256_srli_epi32::<16>(sum), splat(UNDECIDED as usize));
        *tags = interleave(_mm256_and_si256(hash, undecided));
    }
}

/// Sixteen bytes of a tuple, in both halves of a vector.
#[inline]
#[target_feature(enable = "avx2")]
fn twice<L: Lane, const N: usize>(tuple: &[L; N], part: usize) -> __m256i {
    let parts: &[[u8; 16]] = cast_slice(bytes_of(tuple));
    _mm256_broadcastsi128_si256(cast(parts[part]))
}

/// The index of each lane's node, and a mask of the lanes that have none.
#[inline]
#[target_feature(enable = "avx2")]
fn index<L: Lane>(references: __m256i, lens: __m256i) -> (__m256i, __m256i) {
    if L::IS_NARROW {
        let index = _mm256_sub_epi16(references, _mm256_set1_epi16(TERMINALS as i16));
        let greater = _mm256_max_epu16(index, lens);
        (index, _mm256_cmpeq_epi16(greater, index))
    } else {
        let index = _mm256_sub_epi32(references, splat(TERMINALS as usize));
        let greater = _mm256_max_epu32(index, lens);
        (index, _mm256_cmpeq_epi32(greater, index))
    }
}

/// The false edges of some nodes, and then their true edges.
#[inline]
#[target_feature(enable = "avx2")]
fn by_edge<L: Lane>(nodes: __m256i) -> __m256i {
    if L::IS_NARROW {
        let order = cast([[0u8, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15]; 2]);
        _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_shuffle_epi8(nodes, order))
    } else {
        _mm256_permutevar8x32_epi32(nodes, lanes!(|i| (i % 4 * 2 + i / 4) as u32))
    }
}

/// What each 32 bits add to their half's [sum](super::super::tuples).
#[inline]
#[target_feature(enable = "avx2")]
fn terms<L: Lane>(halves: __m256i, factors: __m256i) -> __m256i {
    let (hash, least) = if L::IS_NARROW {
        (
            _mm256_madd_epi16(halves, factors),
            _mm256_min_epu16(halves, _mm256_srli_epi32::<16>(halves)),
        )
    } else {
        (_mm256_mullo_epi32(halves, factors), halves)
    };
    // A true comparison is -1.
    let is_zero = _mm256_cmpeq_epi32(least, splat(0));
    _mm256_sub_epi32(_mm256_slli_epi32::<16>(hash), is_zero)
}
