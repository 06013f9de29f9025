//! The loops in AVX2, which has no instruction that counts bits.
//!
//! A table is sixteen vectors. If it is balanced, two of them share no bit when their indices have
//! different numbers of ones. Such vectors are joined by a bitwise or, so only six have to be
//! counted.

#![allow(unsafe_code)]

use super::{Loops, TruthTable};
use bytemuck::{cast, cast_mut, cast_ref};
use std::arch::x86_64::*;

type TableVectors = [__m256i; 16];

/// The vectors that are joined. Within a list, no two indices have the same number of ones.
const FOLDS: [&[usize]; 6] = [
    &[0, 1, 3, 7, 15],
    &[2, 6, 14],
    &[4, 5, 13],
    &[8, 9, 11],
    &[10],
    &[12],
];

/// These loops, if the processor can run them.
pub fn detect() -> Option<Loops> {
    is_x86_feature_detected!("avx2").then_some(Loops {
        // SAFETY: the loops are handed out only when their features are present.
        intersect: |out, a, b| unsafe { intersect(cast_mut(out), cast_ref(a), cast_ref(b)) },
        // SAFETY: as above.
        count: |a, b| unsafe { count_in(a, b, []) },
        // SAFETY: as above.
        count_parts: |a, b, parts| unsafe {
            let sums = count_in(a, b, parts);
            [sums % (1 << 20), (sums >> 20) % (1 << 20), sums >> 40]
        },
    })
}

#[target_feature(enable = "avx2")]
fn intersect(out: &mut TableVectors, a: &TableVectors, b: &TableVectors) {
    for at in 0..out.len() {
        out[at] = _mm256_and_si256(a[at], b[at]);
    }
}

/// Adds to each byte of `sum` the ones in that byte of `bits`.
#[inline]
#[target_feature(enable = "avx2")]
fn add_ones(sum: __m256i, bits: __m256i) -> __m256i {
    let ones = cast([[0u8, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4]; 2]);
    let low = |bits| _mm256_shuffle_epi8(ones, _mm256_and_si256(bits, _mm256_set1_epi8(15)));
    _mm256_add_epi8(
        sum,
        _mm256_add_epi8(low(bits), low(_mm256_srli_epi16::<4>(bits))),
    )
}

/// The count of the intersection in the low 20 bits, and that within each part in 20 more.
#[target_feature(enable = "avx2")]
fn count_in<const N: usize>(a: &TruthTable, b: &TruthTable, parts: [&TruthTable; N]) -> u64 {
    let vector = |table: &TruthTable, at: usize| cast_ref::<_, TableVectors>(table)[at];
    let zero = _mm256_setzero_si256();
    let mut sums = [zero; 3];
    // Written out, so that every index is a constant.
    macro_rules! fold {
        ($($fold:literal)*) => {$(
            let mut folded = [zero; 3];
            for &at in FOLDS[$fold] {
                let both = _mm256_and_si256(vector(a, at), vector(b, at));
                folded[0] = _mm256_or_si256(folded[0], both);
                for part in 0..N {
                    let inside = _mm256_and_si256(both, vector(parts[part], at));
                    folded[1 + part] = _mm256_or_si256(folded[1 + part], inside);
                }
            }
            for which in 0..1 + N {
                sums[which] = add_ones(sums[which], folded[which]);
            }
        )*};
    }
    fold!(0 1 2 3 4 5);
    let words = |which: usize| _mm256_sad_epu8(sums[which], zero);
    let parts = _mm256_or_si256(
        _mm256_slli_epi64::<20>(words(1)),
        _mm256_slli_epi64::<40>(words(2)),
    );
    cast::<_, [u64; 4]>(_mm256_or_si256(words(0), parts))
        .iter()
        .sum()
}
