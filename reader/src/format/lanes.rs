//! The walk of [`diagram::value`](super::diagram), for many blocks side by side.
//!
//! Each lane holds one walk, and a round takes every lane down one level. It has three parts, and
//! each finds the bytes that the next will read, so that they can be prefetched while other
//! [`Lanes`] have their turn:
//!
//! | Part | Reads | Finds |
//! |---|---|---|
//! | [`read_level`](Lanes::read_level) | The descriptor | The directory entry |
//! | [`find_chunk`](Lanes::find_chunk) | That entry | The chunk |
//! | [`follow`](Lanes::follow) | Its tags and a number | The next node |
//!
//! A part copies bytes out of the table in one loop, and computes in another that has no branches,
//! which the compiler turns into whatever vector instructions the caller has enabled. So a lane
//! whose node is not on the level does all the same work, on the start of its block, and drops the
//! result. Sums wrap, since only such lanes and damage overflow.

use super::diagram::{
    CELL_BITS, CHUNK, Root, SHORT_BITS, TOTAL_EXTRA, descriptor_bits, directory_bits, width_below,
};
use crate::ProbeError;
use core::hint::select_unpredictable as select;

/// The walks in a [`Lanes`]: as many as a `u32` has bits.
pub const LANES: usize = 32;

type Each<T> = [T; LANES];

/// The state of the walks. Places are bits from the start of the lane's block.
///
/// All that the loops write is `u32`, flags too: with one stride, the compiler can tell that the
/// arrays do not overlap.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub(crate) struct Lanes {
    start: Each<u64>,
    mover_low: Each<u32>,
    mover_high: Each<u32>,
    terminals: Each<u32>,
    count_bits: Each<u32>,
    /// The node that the walk is at. After a skip it is too high by the length of the next level.
    number: Each<u32>,
    skipping: Each<u32>,

    // The next level. A lane with none left is idle.
    levels_left: Each<u32>,
    descriptor: Each<u32>,
    directory: Each<u32>,
    chunks: Each<u32>,
    end: Each<u32>,

    // The level of this round.
    has_node: Each<u32>,
    short_bits: Each<u32>,
    long_bits: Each<u32>,
    /// The number of the node's chunk, and the place of its directory entry.
    chunk: Each<u32>,
    entry: Each<u32>,
    /// The edge to take, among the `edges` of that chunk.
    edge: Each<u32>,
    edges: Each<u32>,
    /// The nodes that are claimed before the chunk, on the next level and on the one after it.
    nexts: Each<u32>,
    skips: Each<u32>,
    /// The two planes of tag bits. Until the chunk is found, `high` is that of the level's first.
    high: Each<u32>,
    low: Each<u32>,
}

impl Lanes {
    /// Starts a walk in an idle lane, at the `root` of the block at `start`.
    #[inline(always)]
    pub fn begin(&mut self, lane: usize, start: u64, root: &Root, mover: u64) {
        let n = lane % LANES;
        self.start[n] = start;
        self.mover_low[n] = mover as u32;
        self.mover_high[n] = (mover >> 32) as u32;
        self.terminals[n] = root.terminals;
        self.count_bits[n] = root.count_bits;
        self.number[n] = root.total.wrapping_sub(1);
        self.skipping[n] = 0;
        self.levels_left[n] = root.levels;
        self.descriptor[n] = root.descriptors.0;
        self.directory[n] = root.directory.0;
        self.chunks[n] = root.chunks.0;
        self.end[n] = root.total;
    }

    /// A bit for each lane whose walk is over, or has not begun.
    #[inline(always)]
    pub fn idle(&self) -> u32 {
        let mut idle = 0;
        for n in 0..LANES {
            idle |= u32::from(self.levels_left[n] == 0) << n;
        }
        idle
    }

    /// The terminal on which a walk has ended; `None` if its block is malformed.
    #[inline(always)]
    pub fn terminal(&self, lane: usize) -> Option<u32> {
        let n = lane % LANES;
        (self.number[n] < self.terminals[n]).then_some(self.number[n])
    }

    /// Reads the next level's descriptor, and moves past that level.
    #[inline(always)]
    pub fn read_level(&mut self, bytes: &[u8], prefetch: impl Fn(u64)) -> Result<(), ProbeError> {
        for n in 0..LANES {
            self.descriptor[n] = select(self.levels_left[n] > 0, self.descriptor[n], 0);
        }
        let mut windows = [[0; 16]; LANES];
        self.fetch(bytes, &self.descriptor, &mut windows)?;
        for (n, window) in windows.iter().enumerate() {
            let width = self.count_bits[n];
            let at = self.descriptor[n] % 8;
            let first = words(window)[0] >> at;
            let cell = field(first, 0, CELL_BITS);
            let len = field(first, CELL_BITS + SHORT_BITS, width);
            let rest = word_at(window, at + CELL_BITS + SHORT_BITS + width);
            let size = field(rest, width, width + TOTAL_EXTRA);

            let node = self.end[n].wrapping_sub(self.number[n]).wrapping_sub(1);
            let skipping = self.skipping[n] != 0;
            let has_node = !skipping & (node < len) & (self.levels_left[n] > 0);
            let chunk = node / CHUNK;
            let entry = chunk.wrapping_sub(1).wrapping_mul(3 * width);
            let entry = self.directory[n].wrapping_add(entry);
            let side = select(cell < 32, self.mover_low[n], self.mover_high[n]) >> (cell % 32) & 1;
            self.has_node[n] = has_node.into();
            self.short_bits[n] = field(first, CELL_BITS, SHORT_BITS);
            self.chunk[n] = chunk;
            self.entry[n] = select(has_node & (chunk > 0), entry, 0);
            self.edge[n] = 2 * (node % CHUNK) + side;
            self.edges[n] = 2 * CHUNK.min(len.wrapping_sub(chunk * CHUNK));
            self.nexts[n] = field(rest, 0, width);
            self.high[n] = self.chunks[n];

            self.number[n] = self.number[n].wrapping_sub(select(skipping, len, 0));
            self.levels_left[n] = self.levels_left[n].saturating_sub(1);
            self.descriptor[n] = self.descriptor[n].wrapping_add(descriptor_bits(width));
            self.directory[n] = self.directory[n].wrapping_add(directory_bits(len, width));
            self.chunks[n] = self.chunks[n].wrapping_add(size);
            self.end[n] = self.end[n].wrapping_sub(len);
            self.long_bits[n] = width_below(self.end[n]);
        }
        for n in 0..LANES {
            prefetch(self.offset(n, self.entry[n]));
        }
        Ok(())
    }

    /// Reads the directory entry of each node's chunk.
    #[inline(always)]
    pub fn find_chunk(&mut self, bytes: &[u8], prefetch: impl Fn(u64)) -> Result<(), ProbeError> {
        let mut windows = [[0; 16]; LANES];
        self.fetch(bytes, &self.entry, &mut windows)?;
        let mut likely_number = [0; LANES];
        for (n, window) in windows.iter().enumerate() {
            let chunk = self.chunk[n];
            // The first chunk has no entry, and fields of no width give its counts.
            let width = select(chunk > 0, self.count_bits[n], 0);
            let at = self.entry[n] % 8;
            let first = words(window)[0] >> at;
            let nexts = field(first, 0, width);
            let skips = field(first, width, width);
            let shorts = field(word_at(window, at + 2 * width), 0, width);
            let longs = chunk.wrapping_mul(2 * CHUNK);
            let longs = longs.wrapping_sub(nexts + skips + shorts);
            let high = self.high[n]
                .wrapping_add(chunk.wrapping_mul(4 * CHUNK))
                .wrapping_add(self.explicit_bits(n, shorts, longs));

            let has_node = self.has_node[n] != 0;
            self.nexts[n] += nexts;
            self.skips[n] = skips;
            self.high[n] = select(has_node, high, 0);
            self.low[n] = select(has_node, high.wrapping_add(self.edges[n]), 0);
            // About half of the edges have a number.
            let ahead = 2 * self.edges[n] + self.edge[n] * self.long_bits[n] / 2;
            likely_number[n] = select(has_node, high.wrapping_add(ahead), 0);
        }
        for (n, &likely_number) in likely_number.iter().enumerate() {
            let tags = self.offset(n, self.high[n]);
            prefetch(tags);
            prefetch(tags + u64::from(4 * CHUNK / 8));
            prefetch(self.offset(n, likely_number) + 8);
        }
        Ok(())
    }

    /// Takes each node's edge.
    #[inline(always)]
    pub fn follow(&mut self, bytes: &[u8]) -> Result<(), ProbeError> {
        let mut highs = [[0; 16]; LANES];
        let mut lows = [[0; 16]; LANES];
        self.fetch(bytes, &self.high, &mut highs)?;
        self.fetch(bytes, &self.low, &mut lows)?;
        let mut is_explicit = [0u32; LANES];
        let mut widths = [0; LANES];
        let mut places = [0; LANES];
        for n in 0..LANES {
            let edge = self.edge[n];
            let high = plane(&highs[n], self.high[n] % 8, edge);
            let low = plane(&lows[n], self.low[n] % 8, edge);
            let is_high = high[1] >> 63 != 0;
            let is_low = low[1] >> 63 != 0;
            // The counts of each tag include the edge itself.
            let explicit = count(high);
            let longs = count([high[0] & low[0], high[1] & low[1]]);
            let skips = count(low) - longs;
            let nexts = edge + 1 - explicit - skips;

            let has_node = self.has_node[n] != 0;
            let claimed = select(is_low, self.skips[n] + skips, self.nexts[n] + nexts);
            self.number[n] = select(has_node, self.end[n].wrapping_sub(claimed), self.number[n]);
            self.skipping[n] = (has_node & is_low & !is_high).into();
            widths[n] = select(is_low, self.long_bits[n], self.short_bits[n]);
            let place = self.low[n]
                .wrapping_add(self.edges[n] + self.explicit_bits(n, explicit - longs, longs))
                .wrapping_sub(widths[n]);
            is_explicit[n] = (has_node & is_high).into();
            places[n] = select(has_node & is_high, place, 0);
        }
        let mut numbers = [[0; 8]; LANES];
        self.fetch(bytes, &places, &mut numbers)?;
        for n in 0..LANES {
            let number = field(u64::from_le_bytes(numbers[n]), places[n] % 8, widths[n]);
            self.number[n] = select(is_explicit[n] != 0, number, self.number[n]);
            let is_terminal = self.number[n] < self.terminals[n];
            self.levels_left[n] = select(is_terminal, 0, self.levels_left[n]);
        }
        Ok(())
    }

    /// The bits that the numbers of so many edges take.
    #[inline(always)]
    fn explicit_bits(&self, n: usize, shorts: u32, longs: u32) -> u32 {
        (shorts * self.short_bits[n]).wrapping_add(longs.wrapping_mul(self.long_bits[n]))
    }

    /// The byte of the table that holds a place.
    #[inline(always)]
    fn offset(&self, n: usize, place: u32) -> u64 {
        self.start[n] + u64::from(place / 8)
    }

    /// Copies the bytes at each lane's place. An index follows every block, so there are enough.
    #[inline(always)]
    fn fetch<const LEN: usize>(
        &self,
        bytes: &[u8],
        places: &Each<u32>,
        windows: &mut Each<[u8; LEN]>,
    ) -> Result<(), ProbeError> {
        let last = bytes.len().checked_sub(LEN);
        let last = last.ok_or(ProbeError::OutOfBounds)?;
        for (n, window) in windows.iter_mut().enumerate() {
            let offset = self.offset(n, places[n]);
            // This one test lets the compiler drop the two below.
            if offset > last as u64 {
                return Err(ProbeError::OutOfBounds);
            }
            let found = bytes.get(offset as usize..).and_then(<[u8]>::first_chunk);
            *window = *found.ok_or(ProbeError::OutOfBounds)?;
        }
        Ok(())
    }
}

#[inline(always)]
fn words(window: &[u8; 16]) -> [u64; 2] {
    let (halves, _) = window.as_chunks();
    [u64::from_le_bytes(halves[0]), u64::from_le_bytes(halves[1])]
}

/// The 64 bits from bit `at`, which is below 64.
#[inline(always)]
fn word_at(window: &[u8; 16], at: u32) -> u64 {
    let [low, high] = words(window);
    low >> (at % 64) | high << 1 << (63 - at % 64)
}

/// The `width` bits, fewer than 32, from bit `at`.
#[inline(always)]
fn field(word: u64, at: u32, width: u32) -> u32 {
    (word >> (at % 64)) as u32 & !(u32::MAX << (width % 32))
}

/// The bits of a plane that starts at bit `at`, up to that of `edge`, which comes out on top.
#[inline(always)]
fn plane(window: &[u8; 16], at: u32, edge: u32) -> [u64; 2] {
    let first = word_at(window, at);
    let last = select(edge < 64, first, words(window)[1] >> at);
    [select(edge < 64, 0, first), last << (63 - edge % 64)]
}

#[inline(always)]
fn count([first, last]: [u64; 2]) -> u32 {
    first.count_ones() + last.count_ones()
}
