//! What JavaScript has: the bytes of tables, a clock, and what the module leaves with it between calls.

use crate::shared::Arguments;
use c4_reader::{ReadAt, ReadError};

// Offsets are passed as doubles, which hold whole numbers exactly up to 8 PiB.
#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// Milliseconds from any fixed moment.
    pub safe fn now() -> f64;
    safe fn size(table: u32) -> f64;
    fn read(table: u32, offset: f64, buffer: *mut u8, len: usize) -> bool;
    fn store(bytes: *const u8, len: usize);
}

/// Gives JavaScript the bytes of an opponent or an analysis, which hold no addresses. It passes them back
/// in the next call, so any number may be in use at once, and none has to be freed.
pub fn keep<T>(value: &T) {
    // SAFETY: the host only copies the bytes.
    unsafe { store((&raw const *value).cast(), size_of::<T>()) };
}

impl Arguments<'_> {
    /// # Safety
    ///
    /// The next argument must be the bytes that were [kept](keep) of a `T`.
    pub unsafe fn kept<T>(&mut self) -> T {
        // SAFETY: the caller says so.
        unsafe { self.bytes().as_ptr().cast::<T>().read_unaligned() }
    }
}

/// A table by its number on the host.
pub struct HostTable(pub u32);

impl ReadAt for HostTable {
    fn size(&self) -> u64 {
        size(self.0) as u64
    }

    fn read_at(&mut self, offset: u64, buffer: &mut [u8]) -> Result<(), ReadError> {
        // SAFETY: the host writes the buffer alone, and does not call back.
        let done = unsafe { read(self.0, offset as f64, buffer.as_mut_ptr(), buffer.len()) };
        done.then_some(()).ok_or(ReadError)
    }
}
