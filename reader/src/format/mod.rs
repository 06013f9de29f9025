//! The layout of a table file, defined once for the reader and the builder. `docs/format.md` is
//! its specification.

pub mod diagram;
mod error;
pub mod header;
pub mod index;
pub(crate) mod lanes;
pub mod pieces;
pub mod ranked;

pub use crate::{
    rules::{Bitboard, Settled, settle},
    storage::{checksum, sealed::Sealed, sector},
};
pub use error::OpenError;

use crate::{ProbeError, Score, Storage};
use core::num::Wrapping;

/// The format version that is written, and the newest that is read.
pub const VERSION: u32 = 4;

/// The most bytes in a block, so that a 32-bit device counts its bits in a register.
pub const MAX_BLOCK_LEN: u64 = 1 << 29;

/// The score that has this number.
pub const fn score(number: i8) -> Score {
    Score(number)
}

/// A number of bits within a block. Only damage makes it wrap.
pub(crate) type Bits = Wrapping<u32>;

/// What a look-up reads a table through.
pub(crate) trait Words {
    /// The eight bytes at `offset`.
    fn read(&self, offset: u64) -> Result<u64, ProbeError>;

    /// Starts to fetch the bytes at `offset`.
    fn read_ahead(&self, offset: u64);
}

impl<S: Storage> Words for S {
    #[inline(always)]
    fn read(&self, offset: u64) -> Result<u64, ProbeError> {
        self.word(offset)
    }

    #[inline(always)]
    fn read_ahead(&self, offset: u64) {
        self.touch(offset);
    }
}

/// The bit fields of the block at `start`.
///
/// On x86-64 a whole walk is inlined, which saves a sixth of its time. A chip or a page has no room for that.
pub(crate) struct Fields<'a, W> {
    pub words: &'a W,
    pub start: u64,
}

impl<W: Words> Fields<'_, W> {
    /// The `count` bits, at most 56, from bit `at`.
    #[cfg_attr(target_arch = "x86_64", inline(always))]
    #[cfg_attr(not(target_arch = "x86_64"), inline)]
    fn bits(&self, at: Bits, count: u32) -> Result<u64, ProbeError> {
        let word = self.words.read(self.start + u64::from(at.0 / 8))?;
        Ok((word >> (at.0 % 8)) & ((1 << (count & 63)) - 1))
    }

    /// Two neighbouring fields of at most 56 bits together.
    #[cfg_attr(target_arch = "x86_64", inline(always))]
    #[cfg_attr(not(target_arch = "x86_64"), inline)]
    fn pair(&self, at: Bits, a: u32, b: u32) -> Result<(u32, u32), ProbeError> {
        let both = self.bits(at, a + b)?;
        Ok((both as u32 & ((1 << a) - 1), (both >> a) as u32))
    }

    /// Starts to fetch the bytes that lie `lines` cache lines after bit `at`.
    #[cfg_attr(target_arch = "x86_64", inline(always))]
    #[cfg_attr(not(target_arch = "x86_64"), inline)]
    fn touch(&self, at: Bits, lines: u32) {
        // A microcontroller has no cache to fill.
        if cfg!(not(target_os = "none")) {
            let offset = u64::from(at.0 / 8 + 64 * lines);
            self.words.read_ahead(self.start + offset);
        }
    }
}
