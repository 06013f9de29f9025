//! The layout of a table file, defined once for the reader and the builder. `docs/format.md` is
//! its specification.

pub mod checksum;
pub mod diagram;
pub mod header;
pub mod index;
pub mod ranked;

pub use crate::rules::{Settled, settle};

use crate::{ProbeError, Storage};

/// The `count` bits, at most 56, that start at bit `position` of the file.
#[inline]
pub(crate) fn bits(storage: &impl Storage, position: u64, count: u32) -> Result<u64, ProbeError> {
    Ok((storage.word(position / 8)? >> (position % 8)) & ((1 << (count & 63)) - 1))
}
