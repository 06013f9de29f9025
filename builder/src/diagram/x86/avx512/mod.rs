//! The kernel's loops in AVX-512.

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

mod halve;
mod intern;
mod merge;

pub(super) use halve::halve;
pub(super) use intern::intern;
pub(super) use merge::merge;

use std::arch::x86_64::*;

pub fn is_present() -> bool {
    is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt")
}

/// The even and the odd 32-bit lanes of `a` and `b` together.
#[inline]
#[target_feature(enable = "avx512f")]
fn unzip(a: __m512i, b: __m512i) -> (__m512i, __m512i) {
    let even = _mm512_permutex2var_epi32(a, lanes!(|i| 2 * i), b);
    let odd = _mm512_permutex2var_epi32(a, lanes!(|i| 2 * i + 1), b);
    (even, odd)
}

#[inline]
#[target_feature(enable = "avx512f")]
fn splat(value: usize) -> __m512i {
    _mm512_set1_epi32(value as i32)
}

/// The numbers from `first` on.
#[inline]
#[target_feature(enable = "avx512f")]
fn counting(first: usize) -> __m512i {
    _mm512_add_epi32(lanes!(|i| i), splat(first))
}
