//! The coding of most plies: a decision diagram, stored level by level and walked from the top.
//!
//! Nodes are numbered in the order of their first mention, so most first mentions take no bits
//! beyond a tag: counting the equal tags before an edge gives its target.

use super::bits;
use crate::{ProbeError, Storage};

/// The nodes in a chunk, which has two tag bits for each edge and then the explicit edges.
pub const CHUNK: u32 = 56;
/// The bits of the four one-byte fields that a block starts with.
pub const HEAD_BITS: u32 = 32;
/// The bits of a level's cell number.
pub const CELL_BITS: u32 = 6;
/// The bits that give the width of a level's short edges.
pub const SHORT_BITS: u32 = 5;
/// A total over levels, or a length in bits, is this much wider than a count within a level.
pub const TOTAL_EXTRA: u32 = 6;
/// The widest count.
pub const MAX_COUNT_BITS: u32 = 25;

/// How an edge names its target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tag {
    /// The next unclaimed node of the next level.
    Next = 0,
    /// The next unclaimed node of the level after the next.
    Skip = 1,
    /// A low number, in the level's short width.
    Short = 2,
    /// Any number below the level's own.
    Long = 3,
}

/// The bits needed for numbers below `limit`.
#[inline]
pub fn width_below(limit: u32) -> u32 {
    u32::BITS - limit.saturating_sub(1).leading_zeros()
}

/// What the walk knows of the level that it is on. Positions are bit offsets in the file.
struct Level {
    len: u32,
    count_bits: u32,
    short_bits: u32,
    long_bits: u32,
    directory: u64,
    chunks: u64,
}

impl Level {
    /// The tag of an edge, and either its explicit number or how many with its tag precede it.
    #[inline]
    fn edge(&self, storage: &impl Storage, node: u32, side: u32) -> Result<(Tag, u32), ProbeError> {
        let (chunk, edge) = (node / CHUNK, node % CHUNK * 2 + side);
        let (mut nexts, mut skips, mut shorts) = (0, 0, 0);
        if chunk > 0 {
            let entry = self.directory + u64::from(chunk - 1) * u64::from(3 * self.count_bits);
            (nexts, skips) = pair(storage, entry, self.count_bits, self.count_bits)?;
            shorts = bits(
                storage,
                entry + u64::from(2 * self.count_bits),
                self.count_bits,
            )? as u32;
        }
        let longs = (2 * CHUNK * chunk).wrapping_sub(nexts + skips + shorts);
        let explicit_bits = |shorts: u32, longs: u32| {
            u64::from(shorts) * u64::from(self.short_bits)
                + u64::from(longs) * u64::from(self.long_bits)
        };
        let start =
            self.chunks + u64::from(4 * CHUNK) * u64::from(chunk) + explicit_bits(shorts, longs);
        let edges = u64::from(2 * CHUNK.min(self.len - chunk * CHUNK));
        storage.touch(start / 8 + 64);

        // Each tag bit of a chunk has a plane of its own, read here in two halves up to the edge.
        let (first, second) = ((edge + 1).min(CHUNK), (edge + 1).saturating_sub(CHUNK));
        let plane = |at: u64| -> Result<[u64; 2], ProbeError> {
            let rest = at + u64::from(first);
            Ok([bits(storage, at, first)?, bits(storage, rest, second)?])
        };
        let (high, low) = (plane(start)?, plane(start + edges)?);
        let own = |plane: [u64; 2]| plane[usize::from(edge >= CHUNK)] >> (edge % CHUNK) != 0;
        let count = |a: u64, b: u64| a.count_ones() + b.count_ones();
        let explicit = count(high[0], high[1]);
        if own(high) {
            let longs = count(high[0] & low[0], high[1] & low[1]);
            let (tag, width) = match own(low) {
                true => (Tag::Long, self.long_bits),
                false => (Tag::Short, self.short_bits),
            };
            let end = start + 2 * edges + explicit_bits(explicit - longs, longs);
            return Ok((tag, bits(storage, end - u64::from(width), width)? as u32));
        }
        let skipping = count(!high[0] & low[0], !high[1] & low[1]);
        Ok(match own(low) {
            true => (Tag::Skip, skips + skipping - 1),
            false => (Tag::Next, nexts + edge - explicit - skipping),
        })
    }
}

/// Two neighbouring fields of at most 56 bits together.
#[inline]
fn pair(storage: &impl Storage, at: u64, a: u32, b: u32) -> Result<(u32, u32), ProbeError> {
    let both = bits(storage, at, a + b)?;
    Ok(((both & ((1 << a) - 1)) as u32, (both >> a) as u32))
}

/// The value for the side that has the `mover` stones, in the block at `start`; `None` if the
/// block is malformed.
#[inline]
pub fn value(storage: &impl Storage, start: u64, mover: u64) -> Result<Option<i8>, ProbeError> {
    (1..=4).for_each(|line| storage.touch(start + 64 * line));
    let [least, terminals, levels, count_bits, ..] = storage.word(start)?.to_le_bytes();
    let (terminals, count_bits) = (u32::from(terminals), u32::from(count_bits));
    if levels == 0 || count_bits > MAX_COUNT_BITS {
        return Ok((levels == 0).then_some(least as i8));
    }
    let total_bits = count_bits + TOTAL_EXTRA;
    let mut at = start * 8 + u64::from(HEAD_BITS);
    // Terminals have the lowest numbers and the root the highest; `end` bounds a level's.
    let mut end = bits(storage, at, total_bits)? as u32;
    let entries = bits(storage, at + u64::from(total_bits), count_bits)?;
    at += u64::from(total_bits + count_bits);
    let described = CELL_BITS + SHORT_BITS + count_bits;
    let stride = u64::from(described + count_bits + total_bits);
    let mut directory = at + stride * u64::from(levels);
    let mut chunks = directory + entries * u64::from(3 * count_bits);
    storage.touch(chunks / 8);
    let (mut number, mut skipping) = (end.wrapping_sub(1), false);
    for _ in 0..levels {
        let (fields, len) = pair(storage, at, CELL_BITS + SHORT_BITS, count_bits)?;
        let (claimed, size) = pair(storage, at + u64::from(described), count_bits, total_bits)?;
        let below = end.wrapping_sub(len);
        let node = end.wrapping_sub(number).wrapping_sub(1);
        if skipping {
            (number, skipping) = (number.wrapping_sub(len), false);
        } else if node < len {
            let (short_bits, long_bits) = (fields >> CELL_BITS, width_below(below));
            let level = Level {
                len,
                count_bits,
                short_bits,
                long_bits,
                directory,
                chunks,
            };
            let side = (mover >> (fields % (1 << CELL_BITS))) as u32 & 1;
            let (tag, found) = level.edge(storage, node, side)?;
            skipping = tag == Tag::Skip;
            number = match tag {
                Tag::Next => below.wrapping_sub(claimed + found + 1),
                Tag::Skip => below.wrapping_sub(found + 1),
                Tag::Short | Tag::Long => found,
            };
            if number < terminals {
                return Ok(Some(least.wrapping_add(number as u8) as i8));
            }
        }
        directory += u64::from(len.saturating_sub(1) / CHUNK * 3 * count_bits);
        (at, chunks, end) = (at + stride, chunks + u64::from(size), below);
    }
    Ok(None)
}
