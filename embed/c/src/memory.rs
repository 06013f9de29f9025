//! The memory that a caller lends, whose contents may be anything.

use crate::status::{Failure, ensure, put};
use core::{ffi::c_void, slice};

/// The first `count` of the words at `memory`. They are zeroed, since a slice may not be uninitialised.
pub(crate) unsafe fn zeroed<'a>(memory: *mut u64, count: usize) -> &'a mut [u64] {
    // SAFETY: the caller has that many words there, which nothing else uses meanwhile.
    unsafe {
        memory.write_bytes(0, count);
        slice::from_raw_parts_mut(memory, count)
    }
}

/// Puts what `make` gives at the front of `len` bytes of `memory`, lends it the rest, and stores its
/// address in `out`. It refuses fewer than `least` bytes, which must hold a `T` at any alignment.
pub(crate) unsafe fn place<T>(
    memory: *mut c_void,
    len: usize,
    least: usize,
    make: impl FnOnce(&'static mut [u64]) -> T,
    out: *mut *mut T,
) -> Result<(), Failure> {
    ensure((least..=isize::MAX as usize).contains(&len) && !memory.is_null() && !out.is_null())?;
    let padding = memory.addr().wrapping_neg() % align_of::<T>().max(8);
    let front = padding + size_of::<T>().next_multiple_of(8);
    // SAFETY: both parts are aligned, apart, and within the caller's `len` bytes.
    unsafe {
        let words = zeroed(memory.byte_add(front).cast(), (len - front) / 8);
        let handle = memory.byte_add(padding).cast::<T>();
        handle.write(make(words));
        put(out, handle)
    }
}
