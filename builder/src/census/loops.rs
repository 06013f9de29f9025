//! The census's loops over whole truth tables, portable and as AVX-512 twins.

use super::truth_table::TruthTable;
use std::array::from_fn;

/// One of the two sets of loops.
#[derive(Clone, Copy)]
pub struct Loops {
    /// Sets the first table to the intersection of the others.
    pub intersect: fn(&mut TruthTable, &TruthTable, &TruthTable),
    /// Counts the intersection.
    pub count: fn(&TruthTable, &TruthTable) -> u64,
    /// Counts the intersection of the first two, and its part in each of the others.
    pub count_parts: fn(&TruthTable, &TruthTable, [&TruthTable; 2]) -> [u64; 3],
}

impl Loops {
    /// The vector loops if they may be used and the processor has them.
    pub fn new(vectors: bool) -> Self {
        #[cfg(target_arch = "x86_64")]
        let twins = avx512::detect();
        #[cfg(not(target_arch = "x86_64"))]
        let twins = None;
        twins.filter(|_| vectors).unwrap_or(Self {
            intersect,
            count,
            count_parts,
        })
    }
}

fn intersect(out: &mut TruthTable, a: &TruthTable, b: &TruthTable) {
    out.0 = from_fn(|at| a.0[at] & b.0[at]);
}

fn count(a: &TruthTable, b: &TruthTable) -> u64 {
    a.0.iter()
        .zip(&b.0)
        .map(|(a, b)| u64::from((a & b).count_ones()))
        .sum()
}

fn count_parts(a: &TruthTable, b: &TruthTable, [c, d]: [&TruthTable; 2]) -> [u64; 3] {
    let both = TruthTable(from_fn(|at| a.0[at] & b.0[at]));
    [&both, c, d].map(|part| count(&both, part))
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx512 {
    use super::{Loops, TruthTable};
    use bytemuck::{cast_mut, cast_ref};
    use std::arch::x86_64::*;

    const VECTORS: usize = size_of::<TruthTable>() / 64;
    type Vectors = [__m512i; VECTORS];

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
    fn intersect(out: &mut Vectors, a: &Vectors, b: &Vectors) {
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
    fn count(a: &Vectors, b: &Vectors) -> u64 {
        let mut sum = _mm512_setzero_si512();
        for at in 0..VECTORS {
            sum = add_ones(sum, a[at], b[at]);
        }
        _mm512_reduce_add_epi64(sum) as u64
    }

    #[target_feature(enable = "avx512f,avx512vpopcntdq")]
    fn count_parts(a: &Vectors, b: &Vectors, c: &Vectors, d: &Vectors) -> [u64; 3] {
        let [mut all, mut in_c, mut in_d] = [_mm512_setzero_si512(); 3];
        for at in 0..VECTORS {
            let both = _mm512_and_si512(a[at], b[at]);
            (all, in_c, in_d) = (
                add_ones(all, both, both),
                add_ones(in_c, both, c[at]),
                add_ones(in_d, both, d[at]),
            );
        }
        // The three counts share a word, so that the lanes are added up only once.
        let parts = _mm512_or_si512(_mm512_slli_epi64::<20>(in_c), _mm512_slli_epi64::<40>(in_d));
        let sums = _mm512_reduce_add_epi64(_mm512_or_si512(all, parts)) as u64;
        [sums % (1 << 20), (sums >> 20) % (1 << 20), sums >> 40]
    }
}
