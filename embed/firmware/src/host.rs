//! Files and output on the debugger's host, by semihosting.

use core::ffi::CStr;
use cortex_m_semihosting::{nr::open, syscall};

/// An open file of the host's.
pub struct File(usize);

impl File {
    pub fn open(name: &CStr) -> Option<Self> {
        Self::with_mode(name, open::R_BINARY)
    }

    fn with_mode(name: &CStr, mode: usize) -> Option<Self> {
        // SAFETY: the name ends in a nul, and the host only reads it.
        let handle = unsafe { syscall!(OPEN, name.as_ptr(), mode, name.count_bytes()) };
        (handle != usize::MAX).then(|| Self(handle))
    }

    pub fn len(&self) -> Option<u32> {
        // SAFETY: the call touches no memory.
        let len = unsafe { syscall!(FLEN, self.0) };
        (len != usize::MAX).then_some(len as u32)
    }

    pub fn seek(&mut self, offset: u32) -> Option<()> {
        // SAFETY: the call touches no memory.
        (unsafe { syscall!(SEEK, self.0, offset) } == 0).then_some(())
    }

    /// Fills the whole buffer, or fails.
    pub fn read(&mut self, buffer: &mut [u8]) -> Option<()> {
        // SAFETY: the host writes within the buffer.
        (unsafe { syscall!(READ, self.0, buffer.as_mut_ptr(), buffer.len()) } == 0).then_some(())
    }
}

impl Drop for File {
    fn drop(&mut self) {
        // SAFETY: the call touches no memory.
        unsafe { syscall!(CLOSE, self.0) };
    }
}

/// The mode picks the stream: standard output for writing, and standard error for appending.
fn write(mode: usize, bytes: &[u8]) {
    if let Some(stream) = File::with_mode(c":tt", mode) {
        // SAFETY: the host only reads the bytes.
        unsafe { syscall!(WRITE, stream.0, bytes.as_ptr(), bytes.len()) };
    }
}

pub fn print(bytes: &[u8]) {
    write(open::W_TRUNC, bytes);
}

pub fn complain(text: &str) {
    write(open::W_APPEND, text.as_bytes());
    write(open::W_APPEND, b"\n");
}
