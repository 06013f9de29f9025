//! Vector versions of the kernel's two hot loops, splitting and interning. Their results are those
//! of the portable code, bit for bit.
//!
//! The `unsafe` here is of two kinds: calls that need the processor's features, which a
//! [`Vectors`] proves, and loads and stores whose indices have been clamped or masked.

#![allow(unsafe_code)]

mod avx2;
mod avx512;
mod intern;
mod tuples;

pub(super) use intern::Scratch;

use super::{
    Node, Ref,
    lane::{Lane, OperandLevels},
    window::Window,
};

/// Proof that this processor has a set of vector instructions.
#[derive(Clone, Copy, Debug)]
pub struct Vectors(Set);

#[derive(Clone, Copy, Debug)]
enum Set {
    Avx2,
    Avx512,
}

impl Vectors {
    /// Those that this processor has, the fastest first.
    pub fn present() -> impl Iterator<Item = Self> {
        [
            (Set::Avx512, avx512::is_present() && avx2::is_present()),
            (Set::Avx2, avx2::is_present()),
        ]
        .into_iter()
        .filter_map(|(set, present)| present.then_some(Self(set)))
    }

    /// Does `work` with AVX2 enabled: see [`with_vectors`](super::with_vectors).
    #[inline(always)]
    pub(super) fn run<R>(self, work: impl FnOnce() -> R) -> R {
        // SAFETY: `self` proves the features, since either set includes those of AVX2.
        unsafe { avx2::run(work) }
    }

    /// Splits a batch of requests, whose number must be a multiple of 8. `next` needs room for 16
    /// more tuples than there are halves.
    pub(super) fn split<L: Lane, const N: usize>(
        self,
        window: &mut Window<L, N>,
        requests: &[[L; N]],
        operands: &OperandLevels<'_, L, N>,
        references: &mut [Ref],
        next: &mut [[L; N]],
    ) {
        // SAFETY: `self` proves the features.
        unsafe {
            match self.0 {
                Set::Avx2 => {
                    avx2::halve(window, requests, operands);
                    avx2::merge(window, references, next);
                }
                Set::Avx512 => {
                    avx512::halve(window, requests, operands);
                    avx512::merge(window, references, next);
                }
            }
        }
    }

    /// Interns `pairs`, and returns the number of distinct ones. `distinct` needs room for 16 more
    /// than all `pairs`.
    pub(super) fn intern(
        self,
        scratch: &mut Scratch,
        pairs: &[Node],
        references: &mut [Ref],
        distinct: &mut [Node],
    ) -> usize {
        // SAFETY: `self` proves the features.
        unsafe {
            match self.0 {
                Set::Avx2 => avx2::intern(scratch, pairs, references, distinct),
                Set::Avx512 => avx512::intern(scratch, pairs, references, distinct),
            }
        }
    }
}
