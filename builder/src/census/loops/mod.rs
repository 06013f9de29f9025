//! The census's loops over whole truth tables, portable and with vector instructions.
//!
//! The vector loops may assume that the second table of a count is *balanced*: all its assignments
//! make equally many variables true.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;

use super::truth_table::TruthTable;
use std::array::from_fn;

/// A set of loops.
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
    pub const PORTABLE: Self = Self {
        intersect,
        count,
        count_parts,
    };

    /// The fastest that this processor can run, or without `vectors` the portable ones.
    pub fn new(vectors: bool) -> Self {
        Self::vectorised()
            .find(|_| vectors)
            .unwrap_or(Self::PORTABLE)
    }

    /// The vector loops that this processor can run, the fastest first.
    pub fn vectorised() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let sets = [avx512::detect(), avx2::detect()];
        #[cfg(not(target_arch = "x86_64"))]
        let sets = [None];
        sets.into_iter().flatten()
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

#[test]
fn all_vector_loops_equal_the_portable_loops() {
    use std::io::{Write, stderr};
    // A processor with AVX-512 has AVX2 too.
    for missing in &["AVX2", "AVX-512"][Loops::vectorised().count()..] {
        // The test harness would hide what `eprintln!` prints.
        let notice =
            format!("\nNOT TESTED: the census's {missing} code, which this processor cannot run\n");
        stderr().write_all(notice.as_bytes()).unwrap();
    }
    let mut rng = fastrand::Rng::with_seed(1);
    for (loops, stones) in Loops::vectorised().flat_map(|loops| (0..=12).map(move |k| (loops, k))) {
        let [mut a, mut b, c, d] =
            [(); 4].map(|()| TruthTable(from_fn(|_| rng.u64(..) | rng.u64(..))));
        for index in (0..64 * b.0.len()).filter(|index| index.count_ones() != stones) {
            b.0[index / 64] &= !(1 << (index % 64));
        }
        assert_eq!((loops.count)(&a, &b), count(&a, &b));
        assert_eq!(
            (loops.count_parts)(&a, &b, [&c, &d]),
            count_parts(&a, &b, [&c, &d])
        );
        (loops.intersect)(&mut a, &c, &d);
        intersect(&mut b, &c, &d);
        assert_eq!(a.0, b.0);
    }
}
