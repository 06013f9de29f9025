//! Vector twins of the kernel's two hot loops. Results are those of the portable code, bit for bit.
//!
//! The `unsafe` here is of two kinds: calls that need the processor's features, which a
//! [`Vectors`] proves, and loads and stores whose indices have just been clamped or masked.

#![allow(unsafe_code)]

mod avx2;
mod avx512;
mod scatter;
mod tuples;

pub(super) use scatter::Scratch;

use super::{
    Ref,
    split::{Lane, Operands, window::Window},
};
use bytemuck::Pod;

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

    /// See [`widened`](super::widened).
    #[inline(always)]
    pub(super) fn run<R>(self, work: impl FnOnce() -> R) -> R {
        // SAFETY: `self` proves the features, since either set includes those of AVX2.
        unsafe { avx2::run(work) }
    }

    /// Splits a batch, whose requests are filled up to whole eights. `next` needs room for 16 more than the halves.
    pub(super) fn split<L: Lane, const N: usize>(
        self,
        window: &mut Window<L, N>,
        requests: &[[L; N]],
        operands: &Operands<'_, L, N>,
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
}

/// `items` in groups of `N`, the last of which is filled up with zeros in `spare`.
#[inline(always)]
fn groups<'a, T: Pod, const N: usize>(
    items: &'a [T],
    spare: &'a mut [T; N],
) -> impl DoubleEndedIterator<Item = &'a [T; N]> + ExactSizeIterator + Clone {
    let (whole, rest) = items.as_chunks();
    *spare = [T::zeroed(); N];
    spare[..rest.len()].copy_from_slice(rest);
    let spare = &*spare;
    (0..items.len().div_ceil(N)).map(move |at| whole.get(at).unwrap_or(spare))
}
