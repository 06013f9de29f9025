//! The loops in AVX-512, which has an instruction that counts bits.

#![allow(unsafe_code)]

use super::{Loops, TruthTable};
use bytemuck::{cast_mut, cast_ref};
use std::arch::x86_64::*;

/// The number of vectors in a truth table.
const VECTORS: usize = size_of::<TruthTable>() / 64;
type TableVectors = [__m512i; VECTORS];

/// These loops, if the processor can run them.
pub fn detect() -> Option<Loops> {
    let present =
        is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vpopcntdq");
    present.then_some(Loops {
        // SAFETY: the loops are handed out only when their features are present.
        intersect: |out, a, b| unsafe { intersect(cast_mut(out), cast_ref(a), cast_ref(b)) },
        // SAFETY: as above.
        count: |a, b| unsafe { count(cast_ref(a), cast_ref(b)) },
        // SAFETY: as above.
        count_parts: |a, b, [c, d]| unsafe {
            count_parts(cast_ref(a), cast_ref(b), cast_ref(c), cast_ref(d))
        },
    })
}

#[target_feature(enable = "avx512f")]
fn intersect(out: &mut TableVectors, a: &TableVectors, b: &TableVectors) {
    for at in 0..VECTORS {
        out[at] = _mm512_and_si512(a[at], b[at]);
    }
}

#[inline]
#[target_feature(enable = "avx512f,avx512vpopcntdq")]
fn add_ones(sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
    _mm512_add_epi64(sum, _mm512_popcnt_epi64(_mm512_and_si512(a, b)))
}

#[target_feature(enable = "avx512f,avx512vpopcntdq")]
fn count(a: &TableVectors, b: &TableVectors) -> u64 {
    let mut sum = _mm512_setzero_si512();
    for at in 0..VECTORS {
        sum = add_ones(sum, a[at], b[at]);
    }
    _mm512_reduce_add_epi64(sum) as u64
}

#[target_feature(enable = "avx512f,avx512vpopcntdq")]
fn count_parts(a: &TableVectors, b: &TableVectors, c: &TableVectors, d: &TableVectors) -> [u64; 3] {
    let [mut all, mut in_c, mut in_d] = [_mm512_setzero_si512(); 3];
    for at in 0..VECTORS {
        let both = _mm512_and_si512(a[at], b[at]);
        all = add_ones(all, both, both);
        in_c = add_ones(in_c, both, c[at]);
        in_d = add_ones(in_d, both, d[at]);
    }
    // The three counts share a word, so that the lanes are added up only once.
    let parts = _mm512_or_si512(_mm512_slli_epi64::<20>(in_c), _mm512_slli_epi64::<40>(in_d));
    let sums = _mm512_reduce_add_epi64(_mm512_or_si512(all, parts)) as u64;
    [sums % (1 << 20), (sums >> 20) % (1 << 20), sums >> 40]
}
