//! The kernel's loops in AVX2, which has no scatter, compress or fast gather: plain loads and
//! stores stand in for those, with their indices made by vectors.

/// The vector whose 32-bit lane `i` is the expression; see `avx512` for why this is a macro.
macro_rules! lanes {
    (|$i:ident| $lane:expr) => {
        bytemuck::cast::<[u32; 8], __m256i>(lanes!($i, $lane, 0 1 2 3 4 5 6 7))
    };
    ($i:ident, $lane:expr, $($number:literal)*) => {
        [$({ let $i: usize = $number; $lane }),*]
    };
}

mod halve;
mod intern;
mod merge;

pub(super) use halve::halve;
pub(super) use intern::intern;
pub(super) use merge::merge;

use bytemuck::cast;
use std::arch::x86_64::*;

pub fn is_present() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("lzcnt")
        && is_x86_feature_detected!("popcnt")
}

#[inline(never)]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub fn run<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// For each 8-bit mask and each bit, the number of set bits below that one.
static RANKS: [[u8; 8]; 256] = {
    let mut ranks = [[0; 8]; 256];
    let mut at = 0usize;
    while at < 256 * 8 {
        ranks[at / 8][at % 8] = ((at / 8) & ((1 << (at % 8)) - 1)).count_ones() as u8;
        at += 1;
    }
    ranks
};

#[inline]
#[target_feature(enable = "avx2")]
fn splat(value: usize) -> __m256i {
    _mm256_set1_epi32(value as i32)
}

/// The numbers from `first` on.
#[inline]
#[target_feature(enable = "avx2")]
fn counting(first: usize) -> __m256i {
    _mm256_add_epi32(lanes!(|i| i as u32), splat(first))
}

/// Puts lanes that come in the order 0, 2, 4, 6, 1, 3, 5, 7 into the order 0 to 7.
#[inline]
#[target_feature(enable = "avx2")]
fn interleave(lanes: __m256i) -> __m256i {
    _mm256_permutevar8x32_epi32(lanes, lanes!(|i| (i % 2 * 4 + i / 2) as u32))
}

/// A bit for each lane of a mask.
#[inline]
#[target_feature(enable = "avx2")]
fn bits(mask: __m256i) -> u8 {
    _mm256_movemask_ps(cast(mask)) as u8
}

/// `others`, but with the lanes of `mask` numbered from `first` on.
#[inline]
#[target_feature(enable = "avx2")]
fn number(others: __m256i, mask: __m256i, first: usize) -> __m256i {
    let ranks = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(cast(RANKS[usize::from(bits(mask))])));
    _mm256_blendv_epi8(others, _mm256_add_epi32(ranks, splat(first)), mask)
}

/// Appends the `chosen` of eight items to the `count` in `list`, which needs room for all eight.
#[inline(always)]
fn append<T: Copy>(list: &mut [T], count: &mut usize, items: &[T; 8], chosen: u8) {
    let room = &mut list[*count..][..8];
    for (&rank, &item) in RANKS[usize::from(chosen)].iter().zip(items) {
        // SAFETY: a rank is below 8. An item that is not chosen is overwritten by the next.
        unsafe { *room.get_unchecked_mut(usize::from(rank)) = item };
    }
    *count += chosen.count_ones() as usize;
}
