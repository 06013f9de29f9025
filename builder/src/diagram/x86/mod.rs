//! Vector twins of the kernel's two hot loops. Results are those of the portable code, bit for bit.
//!
//! The `unsafe` here is of two kinds: calls that need the processor's features, which a
//! [`Vectors`] proves, and loads and stores whose indices have just been clamped or masked.

#![allow(unsafe_code)]

mod avx2;
mod avx512;
mod scatter;
mod window;

pub(super) use scatter::Scratch;
pub(super) use window::Window;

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
            (Set::Avx512, avx512::is_present()),
            (Set::Avx2, avx2::is_present()),
        ]
        .into_iter()
        .filter_map(|(set, present)| present.then_some(Self(set)))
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
