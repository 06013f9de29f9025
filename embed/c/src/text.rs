//! Writes text into the caller's buffers.

use core::{
    ffi::c_char,
    fmt::{self, Display, Write},
    slice,
};

/// The part of a zeroed buffer that text may still fill.
struct Room<'a>(&'a mut [u8]);

impl Write for Room<'_> {
    /// Writes whole characters for as long as they fit.
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            let place = self.0.split_off_mut(..character.len_utf8());
            character.encode_utf8(place.ok_or(fmt::Error)?);
        }
        Ok(())
    }
}

/// Writes as much of `text` as fits, with a nul, in the `len` bytes that `buffer` must have.
pub(crate) unsafe fn write_cut(text: impl Display, buffer: *mut c_char, len: usize) {
    if len > 0 {
        // SAFETY: the buffer has `len` bytes, which are zeroed before they become a slice.
        let room = unsafe {
            buffer.write_bytes(0, len);
            slice::from_raw_parts_mut(buffer.cast(), len - 1)
        };
        // It fails only when the room runs out.
        let _ = write!(Room(room), "{text}");
    }
}
