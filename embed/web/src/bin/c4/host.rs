//! What JavaScript has: the bytes of tables, and a clock.

use c4_reader::{ReadAt, ReadError};

// Offsets are passed as doubles, which hold whole numbers exactly up to 8 PiB.
#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// Milliseconds from any fixed moment.
    pub safe fn now() -> f64;
    safe fn size(table: u32) -> f64;
    fn read(table: u32, offset: f64, buffer: *mut u8, len: usize) -> bool;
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
