//! AVX-512 twins of the kernel's two hot loops. Results are those of the portable code, bit for bit.
//!
//! The `unsafe` here is of two kinds: calls that need the processor's features, which an
//! [`Vectors`] proves, and loads and stores whose indices have just been clamped or masked.

#![allow(unsafe_code)]

/// The vector whose 32-bit lane `i` is the expression. This is a macro because a closure that has
/// vector features is not inlined into `array::from_fn`, which has none.
macro_rules! lanes {
    (|$i:ident| $lane:expr) => {
        bytemuck::cast::<[u32; 16], __m512i>(lanes!($i, $lane, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15))
    };
    ($i:ident, $lane:expr, $($number:literal)*) => {
        [$({ let $i: u32 = $number; $lane }),*]
    };
}

mod intern;
mod split;

pub(super) use intern::Scratch;
pub(super) use split::Window;

use bytemuck::Pod;
use std::arch::x86_64::*;

/// Proof that this processor has the instructions.
#[derive(Clone, Copy)]
pub(super) struct Vectors(());

impl Vectors {
    pub fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        present.then_some(Self(()))
    }
}

/// The even and the odd 32-bit lanes of `a` and `b` together.
#[inline]
#[target_feature(enable = "avx512f")]
fn unzip(a: __m512i, b: __m512i) -> (__m512i, __m512i) {
    let pick = |odd| _mm512_permutex2var_epi32(a, lanes!(|i| 2 * i + odd), b);
    (pick(0), pick(1))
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
