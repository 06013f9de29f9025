//! The coding of most plies: a decision diagram, stored level by level and walked from the top.
//!
//! Nodes are numbered in the order of their first mention, so most first mentions take no bits
//! beyond a tag: counting the equal tags before an edge gives its target. Take a level of three
//! nodes, and let the level above have claimed node 0 of the next level with a skip:
//!
//! ```text
//! edge          0     1     2      3     4     5
//! high bit      0     0     1      0     1     0
//! low bit       0     1     0      0     1     1
//! tag           next  skip  short  next  long  skip
//! equal before  0     0            1           1
//! target        1     0     first  2     last  1
//! ```
//!
//! Edges 0 and 3 lead to nodes 1 and 2 of the next level, and edges 1 and 5 to nodes 0 and 1 of the
//! level after it. Only edges 2 and 4 have numbers, which follow the tags in that order.

use super::{Bits, Fields, Words};
use crate::{ProbeError, rules::Bitboard};
use core::num::Wrapping;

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

/// What the walk knows of the level that it is on.
struct Level {
    len: u32,
    count_bits: u32,
    short_bits: u32,
    long_bits: u32,
    directory: Bits,
    chunks: Bits,
}

impl Level {
    /// The tag of an edge, and either its explicit number or how many with its tag precede it.
    #[cfg_attr(target_arch = "x86_64", inline(always))]
    #[cfg_attr(not(target_arch = "x86_64"), inline)]
    fn edge(
        &self,
        block: &Fields<impl Words>,
        node: u32,
        side: u32,
    ) -> Result<(Tag, u32), ProbeError> {
        let chunk = node / CHUNK;
        let edge = node % CHUNK * 2 + side;
        let (mut nexts, mut skips, mut shorts) = (0, 0, 0);
        if chunk > 0 {
            let width = self.count_bits;
            let entry = self.directory + Wrapping((chunk - 1) * 3 * width);
            (nexts, skips) = block.pair(entry, width, width)?;
            shorts = block.bits(entry + Wrapping(2 * width), width)? as u32;
        }
        let longs = (2 * CHUNK * chunk).wrapping_sub(nexts + skips + shorts);
        let explicit_bits = |shorts: u32, longs: u32| {
            Wrapping(shorts * self.short_bits) + Wrapping(longs.wrapping_mul(self.long_bits))
        };
        let start = self.chunks + Wrapping(4 * CHUNK * chunk) + explicit_bits(shorts, longs);
        let edges = Wrapping(2 * CHUNK.min(self.len - chunk * CHUNK));
        block.touch(start, 1);

        // Each tag bit of a chunk has a plane of its own, read here in two halves up to the edge.
        let (first, second) = ((edge + 1).min(CHUNK), (edge + 1).saturating_sub(CHUNK));
        let high = plane(block, start, first, second)?;
        let low = plane(block, start + edges, first, second)?;
        let own = |plane: [u64; 2]| plane[usize::from(edge >= CHUNK)] >> (edge % CHUNK) != 0;
        let explicit = count(high[0], high[1]);
        if own(high) {
            let longs = count(high[0] & low[0], high[1] & low[1]);
            let (tag, width) = if own(low) {
                (Tag::Long, self.long_bits)
            } else {
                (Tag::Short, self.short_bits)
            };
            let end = start + edges + edges + explicit_bits(explicit - longs, longs);
            return Ok((tag, block.bits(end - Wrapping(width), width)? as u32));
        }
        let skipping = count(!high[0] & low[0], !high[1] & low[1]);
        Ok(if own(low) {
            (Tag::Skip, skips + skipping - 1)
        } else {
            (Tag::Next, nexts + edge - explicit - skipping)
        })
    }
}

/// The `first` bits from bit `at`, and the `second` bits after those.
#[cfg_attr(target_arch = "x86_64", inline(always))]
fn plane(
    block: &Fields<impl Words>,
    at: Bits,
    first: u32,
    second: u32,
) -> Result<[u64; 2], ProbeError> {
    let rest = at + Wrapping(first);
    Ok([block.bits(at, first)?, block.bits(rest, second)?])
}

/// The set bits of two words.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
fn count(a: u64, b: u64) -> u32 {
    a.count() + b.count()
}

/// The bits of a level's descriptor.
#[inline(always)]
pub(super) fn descriptor_bits(count_bits: u32) -> u32 {
    CELL_BITS + SHORT_BITS + TOTAL_EXTRA + 3 * count_bits
}

/// The bits of the directory entries of a level of `len` nodes.
#[inline(always)]
pub(super) fn directory_bits(len: u32, count_bits: u32) -> u32 {
    len.saturating_sub(1) / CHUNK * 3 * count_bits
}

/// What the first fields of a block say.
pub(crate) enum Head {
    /// There are levels to walk.
    Root(Root),
    /// There are none: this is the value, or `None` if the block is malformed.
    Alone(Option<i8>),
}

/// Where every walk of a block begins.
pub(crate) struct Root {
    pub least: u32,
    pub terminals: u32,
    pub levels: u32,
    pub count_bits: u32,
    /// Terminals have the lowest numbers and the root the highest, which is one below this.
    pub total: u32,
    pub descriptors: Bits,
    pub directory: Bits,
    pub chunks: Bits,
}

impl Head {
    #[inline(always)]
    pub fn read(block: &Fields<impl Words>) -> Result<Self, ProbeError> {
        let head = block.bits(Wrapping(0), HEAD_BITS)? as u32;
        let [least, terminals, levels, count_bits] = head.to_le_bytes().map(u32::from);
        if levels == 0 || count_bits > MAX_COUNT_BITS {
            return Ok(Self::Alone((levels == 0).then_some(least as i8)));
        }
        let total_bits = count_bits + TOTAL_EXTRA;
        let (total, entries) = block.pair(Wrapping(HEAD_BITS), total_bits, count_bits)?;
        let descriptors = Wrapping(HEAD_BITS + total_bits + count_bits);
        let directory = descriptors + Wrapping(descriptor_bits(count_bits) * levels);
        Ok(Self::Root(Root {
            least,
            terminals,
            levels,
            count_bits,
            total,
            descriptors,
            directory,
            chunks: directory + Wrapping(entries * 3 * count_bits),
        }))
    }
}

/// The value for the side that has the `mover` stones; `None` if the block is malformed.
///
/// This walk reads no more than it needs, and fits a microcontroller. `lanes` has its twin for
/// batches, and tests hold the two together.
#[cfg_attr(target_arch = "x86_64", inline(always))]
#[cfg_attr(not(target_arch = "x86_64"), inline)]
pub(crate) fn value(block: &Fields<impl Words>, mover: u64) -> Result<Option<i8>, ProbeError> {
    (1..=4).for_each(|line| block.touch(Wrapping(0), line));
    let Root {
        least,
        terminals,
        levels,
        count_bits,
        total: mut end,
        descriptors: mut at,
        mut directory,
        mut chunks,
    } = match Head::read(block)? {
        Head::Root(root) => root,
        Head::Alone(value) => return Ok(value),
    };
    block.touch(chunks, 0);
    let total_bits = count_bits + TOTAL_EXTRA;
    let described = CELL_BITS + SHORT_BITS + count_bits;
    // The node that the walk is at; `end` bounds the numbers of the level that it is on.
    let mut number = end.wrapping_sub(1);
    let mut skipping = false;
    for _ in 0..levels {
        let (fields, len) = block.pair(at, CELL_BITS + SHORT_BITS, count_bits)?;
        let (claimed, size) = block.pair(at + Wrapping(described), count_bits, total_bits)?;
        let below = end.wrapping_sub(len);
        let node = end.wrapping_sub(number).wrapping_sub(1);
        if skipping {
            number = number.wrapping_sub(len);
            skipping = false;
        } else if node < len {
            let level = Level {
                len,
                count_bits,
                short_bits: fields >> CELL_BITS,
                long_bits: width_below(below),
                directory,
                chunks,
            };
            let side = (mover >> (fields % (1 << CELL_BITS))) as u32 & 1;
            let (tag, found) = level.edge(block, node, side)?;
            skipping = tag == Tag::Skip;
            number = match tag {
                Tag::Next => below.wrapping_sub(claimed + found + 1),
                Tag::Skip => below.wrapping_sub(found + 1),
                Tag::Short | Tag::Long => found,
            };
            if number < terminals {
                return Ok(Some((least + number) as i8));
            }
        }
        at += descriptor_bits(count_bits);
        directory += directory_bits(len, count_bits);
        chunks += size;
        end = below;
    }
    Ok(None)
}
