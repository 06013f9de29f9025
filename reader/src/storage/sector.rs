//! The checksums of format 4, which know their place.
//!
//! The file ends in a checksum for each sector before them, in reverse order, so that a reader finds
//! one from the file's length alone:
//!
//! ```text
//! sector 0 | sector 1 | sector 2 | zeros | checksum 2 | checksum 1 | checksum 0
//! ```
//!
//! A checksum depends on the sector's number and on the table's *identity*, which is a hash of all its
//! contents. So a sector fails in any other place and in any other table, even if its checksum has
//! moved with it.

use super::{ProbeError, Storage, checksum};
use twox_hash::XxHash32;

/// The bytes that one checksum covers, and that [`Buffered`](super::Buffered) reads at a time.
pub const SECTOR: usize = 512;

/// The checksum of a sector.
///
/// CRC-32 would not do. A sector of an index is made of parts that end in their own CRC-32, and all
/// such sectors have the same one.
#[inline(never)]
pub fn checksum(identity: u32, number: u64, bytes: &[u8; SECTOR]) -> u32 {
    XxHash32::oneshot(number as u32, bytes) ^ identity
}

/// The offset of a sector's checksum in a file of `size` bytes.
#[inline]
pub fn checksum_at(size: u64, number: u64) -> u64 {
    size.wrapping_sub(checksum::LEN * (number + 1))
}

/// The length of the file whose header and sections have `content` bytes.
pub fn file_len(content: u64) -> u64 {
    let sectors = content.div_ceil(SECTOR as u64);
    sectors * SECTOR as u64 + (checksum::LEN * sectors).next_multiple_of(64)
}

/// Whether a sector of a `table` in memory has its checksum.
#[inline]
pub fn holds(table: &[u8], identity: u32, number: u64) -> Result<bool, ProbeError> {
    let sectors = table.as_chunks().0;
    let bytes = usize::try_from(number).ok().and_then(|n| sectors.get(n));
    let found = checksum(identity, number, bytes.ok_or(ProbeError::OutOfBounds)?);
    Ok(found == table.half_word(checksum_at(table.size(), number))?)
}
