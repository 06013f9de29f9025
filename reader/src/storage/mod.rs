//! Where a table's bytes come from. Every read is bounds-checked, and one past the end is an error.

mod buffered;
mod checked;
pub mod checksum;
mod error;
pub mod sector;

pub use buffered::{Buffered, ReadAt, ReadError};
pub use checked::Checked;
pub use error::ProbeError;
pub use sector::SECTOR;

use byteorder::{ByteOrder, LittleEndian};

/// A part of the file that ends in its own checksum: a block, or a part of an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The offset of the first byte.
    pub start: u64,
    /// The number of bytes.
    pub len: u64,
}

pub mod sealed {
    /// Keeps [`Storage`](super::Storage) to the crates of this project.
    pub trait Sealed {}
}

/// The bytes behind a [`Table`](crate::Table): a `&[u8]`, a [`Buffered`] device, or either of them
/// [`Checked`]. For storage of your own, implement [`ReadAt`].
pub trait Storage: sealed::Sealed {
    /// Whether two reads of one place may give different bytes. A device tests its own sectors.
    #[doc(hidden)]
    const IS_DEVICE: bool = false;

    /// Whether it can [remember](Self::remember) blocks, so that it pays to test them whole.
    #[doc(hidden)]
    const REMEMBERS: bool = false;

    #[doc(hidden)]
    fn size(&self) -> u64;

    /// Passes `len` bytes to `visit`, in pieces.
    #[doc(hidden)]
    fn scan(&self, offset: u64, len: u64, visit: impl FnMut(&[u8])) -> Result<(), ProbeError>;

    #[doc(hidden)]
    fn word(&self, offset: u64) -> Result<u64, ProbeError>;

    #[doc(hidden)]
    #[inline]
    fn half_word(&self, offset: u64) -> Result<u32, ProbeError> {
        // The upper half, so that the last field of a file can be read too.
        Ok((self.word(offset.wrapping_sub(4))? >> 32) as u32)
    }

    /// Starts to fetch bytes that a probe is likely to want, so that cache misses overlap.
    #[doc(hidden)]
    #[inline]
    fn touch(&self, _offset: u64) {}

    /// Whether a sector of the table with this `identity` has its checksum.
    #[doc(hidden)]
    fn sector_holds(&self, identity: u32, number: u64) -> Result<bool, ProbeError>;

    /// Tells a device the identity by which to test each sector that it reads, or to test none.
    #[doc(hidden)]
    #[inline]
    fn test_sectors(&mut self, _identity: Option<u32>) {}

    /// Whether `span` ends in its own checksum.
    #[doc(hidden)]
    #[inline]
    fn span_holds(&self, span: Span) -> Result<bool, ProbeError>
    where
        Self: Sized,
    {
        checksum::holds(self, span.start, span.len)
    }

    /// Is told the index part and the block that a look-up is about to use.
    #[doc(hidden)]
    #[inline]
    fn note_use(&self, _spans: [Span; 2]) {}

    /// Whether the block of `profile` and its index part have passed before.
    #[doc(hidden)]
    #[inline]
    fn has_passed(&self, _profile: u32) -> bool {
        false
    }

    /// Is told whether they have passed now.
    #[doc(hidden)]
    #[inline]
    fn remember(&self, _profile: u32, _passed: bool) {}
}

#[inline]
fn range(bytes: &[u8], offset: u64, len: u64) -> Result<&[u8], ProbeError> {
    let found = || {
        bytes
            .get(usize::try_from(offset).ok()?..)?
            .get(..usize::try_from(len).ok()?)
    };
    found().ok_or(ProbeError::OutOfBounds)
}

impl sealed::Sealed for &[u8] {}

impl Storage for &[u8] {
    #[inline]
    fn size(&self) -> u64 {
        self.len() as u64
    }

    fn scan(&self, offset: u64, len: u64, visit: impl FnMut(&[u8])) -> Result<(), ProbeError> {
        range(self, offset, len).map(visit)
    }

    #[inline]
    fn word(&self, offset: u64) -> Result<u64, ProbeError> {
        range(self, offset, 8).map(LittleEndian::read_u64)
    }

    #[inline]
    fn touch(&self, offset: u64) {
        // Safe code has no prefetch, but nothing waits for a load whose value is unused.
        core::hint::black_box(self.get(offset as usize).copied().unwrap_or_default());
    }

    #[inline]
    fn sector_holds(&self, identity: u32, number: u64) -> Result<bool, ProbeError> {
        sector::holds(self, identity, number)
    }
}
