//! A hint that memory will be needed soon.

#![allow(unsafe_code)]

/// The bytes that one prefetch loads.
pub(super) const CACHE_LINE: usize = 64;

/// Starts to load the cache line of `items[index]`. The index may be out of bounds.
#[inline(always)]
pub(super) fn prefetch<T>(items: &[T], index: usize) {
    let _address = items.as_ptr().wrapping_add(index);
    // SAFETY: every x86-64 processor has the instruction, and it accesses no memory.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(_address.cast());
    }
}
