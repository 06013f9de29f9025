//! Merging equal halves, a batch at a time. A half is merged with the latest one of its hash slot,
//! if that is equal and still inside a window of recent halves.
//!
//! Each step is done for a whole batch before the next, so that no half waits for the one before
//! it. With the halves of [the example](super::split), in which those at 1 and 2 are equal:
//!
//! ```text
//! place in the window    0        1         2         3        4        5
//! halve  tuples          (0, n0)  (n1, n0)  (n1, n0)  (2, n0)  (n1, 1)  (2, 1)
//!        tags            0        hash p    hash p    hash q   hash r   hash s
//! merge  1. sources      any      stale     1         stale    stale    stale
//!        2. is it...     decided  new       known     new      new      new
//!           references   0        n0        -         n1       n2       n3
//!           sources      0        1         1         3        4        5
//!        3. references   0        n0        n0        n1       n2       n3
//! ```
//!
//! 1. Each half swaps its own place into the slot of its hash, and takes out the last one's.
//! 2. It is known if that source comes earlier in this level and holds an equal tuple. The new
//!    ones are numbered and appended to the next requests, and all but the known become their own
//!    source.
//! 3. Each half copies the reference of its source, in order, so a chain of repeats resolves too.

use super::{Ref, TERMINALS, key::differ, lane::Lane, set_bits};
use bytemuck::Zeroable;
use std::hint::select_unpredictable;

/// The number of halves that the window keeps. Equal ones are mostly close together, and a window
/// that outgrows the second-level cache costs more than the repeats it would catch.
pub const WINDOW_LEN: usize = 1 << 14;

/// The number of halves that go through each step together. They fit the first-level cache.
pub const BATCH_LEN: usize = 256;

/// The bit that is set in the tag of an undecided half, so that no such tag is 0.
pub const UNDECIDED: u32 = 1 << 16;

/// Recent halves, by their number in the level modulo [`WINDOW_LEN`]. Nothing needs clearing, since
/// whatever a slot points to is compared before it is used.
#[derive(Zeroable)]
#[repr(C, align(64))]
pub struct Window<L, const N: usize> {
    pub tuples: [[L; N]; WINDOW_LEN],
    pub references: [Ref; WINDOW_LEN],
    /// By hash, the place of the latest half that had it. With an entry for every `u16`, a look-up
    /// needs no bounds check.
    slots: [u16; 1 << 16],
    /// For the batch at hand, in the vector code: the index of each lane's node, or else 0.
    pub indices: [[L; N]; BATCH_LEN / 2],
    /// For the batch at hand, except with AVX-512: the node of each lane.
    pub loaded: [[[L; 2]; N]; BATCH_LEN / 2],
    /// For the batch at hand, in the vector code: the terms that add up to the tags.
    pub sums: [[u32; 16]; BATCH_LEN / 2],
    /// For the batch at hand: 0 for a decided half, else a hash of 16 bits and [`UNDECIDED`].
    pub tags: [u32; BATCH_LEN],
    /// For the batch at hand: where in the window each half finds its reference.
    pub sources: [u32; BATCH_LEN],
    /// The number of this level's halves that have been merged.
    pub done: usize,
    /// The number of requests that those have added to the next level.
    pub count: usize,
    /// A small level uses only the first slots, which keeps them in the cache.
    slot_mask: u32,
}

impl<L: Lane, const N: usize> Window<L, N> {
    pub fn begin_level(&mut self, requests: usize) {
        self.done = 0;
        self.count = 0;
        self.slot_mask = (8 * requests).next_power_of_two().min(1 << 15) as u32 - 1;
    }

    /// The place of the first half of the batch at hand.
    #[inline(always)]
    pub fn start(&self) -> usize {
        self.done % WINDOW_LEN / BATCH_LEN * BATCH_LEN
    }

    /// How far back a source of the batch's first half may lie: within this level, and not where
    /// this batch has overwritten it.
    #[inline(always)]
    pub fn reach(&self) -> usize {
        self.done.min(WINDOW_LEN - 2 * BATCH_LEN)
    }

    /// Gives a reference to each half of the batch, and appends the new ones to `next`.
    #[inline(always)]
    pub fn merge(&mut self, references: &mut [Ref], next: &mut [[L; N]]) {
        self.swap_slots(references.len());
        self.number(references.len(), next);
        self.resolve(references);
    }

    /// Step 1: finds a source for each half. It runs on to a multiple of 16, which does no harm.
    #[inline(always)]
    pub fn swap_slots(&mut self, halves: usize) {
        let start = self.start();
        let tags = &self.tags.as_chunks::<16>().0[..halves.div_ceil(16)];
        let sources = self.sources.as_chunks_mut::<16>().0;
        for (group, (tags, sources)) in tags.iter().zip(sources).enumerate() {
            for (at, (tag, source)) in tags.iter().zip(sources).enumerate() {
                let slot = &mut self.slots[usize::from((tag & self.slot_mask) as u16)];
                *source = std::mem::replace(slot, (start + 16 * group + at) as u16).into();
            }
        }
    }

    /// Step 2: compares each half with its source, and numbers the new ones.
    #[inline(always)]
    fn number(&mut self, halves: usize, next: &mut [[L; N]]) {
        let (start, reach) = (self.start(), self.reach());
        self.references[start..][..halves].fill(0);
        for first in (0..halves).step_by(64) {
            let mut new = 0u64;
            for at in (first..halves.min(first + 64).min(BATCH_LEN)).rev() {
                let own = start + at;
                let source = self.sources[at] as usize % WINDOW_LEN;
                let is_earlier = own.wrapping_sub(source + 1) % WINDOW_LEN < reach + at;
                let is_known = is_earlier & !differ(&self.tuples[own], &self.tuples[source]);
                self.sources[at] = select_unpredictable(is_known, source, own) as u32;
                new = new << 1 | u64::from(!is_known & (self.tags[at] != 0));
            }
            for at in set_bits(new) {
                let own = (start + first + usize::from(at)) % WINDOW_LEN;
                self.references[own] = TERMINALS + self.count as Ref;
                next[self.count] = self.tuples[own];
                self.count += 1;
            }
        }
    }

    /// Step 3: copies each half's reference from its source. That ends the batch.
    #[inline(always)]
    pub fn resolve(&mut self, references: &mut [Ref]) {
        let start = self.start();
        let sources = &self.sources.as_chunks::<16>().0[..references.len().div_ceil(16)];
        for (group, sources) in sources.iter().enumerate() {
            for (at, &source) in sources.iter().enumerate() {
                self.references[start + 16 * group + at] =
                    self.references[source as usize % WINDOW_LEN];
            }
        }
        references.copy_from_slice(&self.references[start..][..references.len()]);
        self.done += BATCH_LEN;
    }
}
