//! Splitting 16-bit requests in batches. A half is merged with the latest one of its hash slot, if
//! that is equal and still inside a window of recent halves.
//!
//! The portable [split](crate::diagram::split) takes each half through all its steps. Here each
//! step is done for a whole batch before the next, so that no half waits for the one before it.
//! With the halves of that module's example, in which those at 1 and 2 are equal:
//!
//! ```text
//! place in the window    0        1         2         3        4        5
//! halve  tuples          (0, n0)  (n1, n0)  (n1, n0)  (2, n0)  (n1, 1)  (2, 1)
//!        tags            0        hash p    hash p    hash q   hash r   1
//! merge  1. sources      any      stale     1         stale    stale    any
//!        2. is it...     decided  new       known     new      new      decided
//!           references   0        n0        -         n1       n2       1
//!           sources      0        1         1         3        4        5
//!        3. references   0        n0        n0        n1       n2       1
//! ```
//!
//! 1. Each half swaps its own place into the slot of its hash, and takes out the last one's.
//! 2. It is known if that source comes earlier in this level and holds an equal tuple. The new
//!    ones are numbered and appended to the next requests, and all but the known become their own
//!    source.
//! 3. Each half copies the reference of its source, in order, so a chain of repeats resolves too.

use super::{Set, Vectors, avx2, avx512};
use crate::diagram::{
    Node,
    prefetch::prefetch,
    split::{LANES, Operands},
};
use bytemuck::{Pod, Zeroable, zeroed_box};

pub(super) type Tuple = [u16; LANES];

/// The halves that the window keeps.
pub(super) const WINDOW: usize = 1 << 14;
/// The halves that go through each stage together.
pub(super) const BATCH: usize = 256;

/// Recent halves, by their number in the level modulo [`WINDOW`]. Nothing needs clearing, since
/// whatever a slot points to is compared before it is used.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub(in crate::diagram) struct Window {
    pub(super) tuples: [Tuple; WINDOW],
    pub(super) references: [u32; WINDOW],
    pub(super) slots: [u16; 1 << 16],
    /// For the batch at hand: the requests as indices that are safe to load.
    pub(super) indices: [Tuple; BATCH / 2],
    /// For the batch at hand: the minimum of a decided half, else a hash of at least `TERMINALS`.
    pub(super) tags: [u32; BATCH],
    /// For the batch at hand: where in the window each half finds its reference.
    pub(super) sources: [u32; BATCH],
}

impl Window {
    pub fn new() -> Box<Self> {
        zeroed_box()
    }
}

type Halve = unsafe fn(&mut Window, usize, &[Tuple], &Operands<'_, u16>);
type Merge = unsafe fn(&mut Window, usize, u32, &mut [u32], &mut [Tuple], usize) -> usize;

impl Vectors {
    /// Returns the number of `next` requests, of which there must be room for 16 more than halves.
    pub(in crate::diagram) fn split(
        self,
        window: &mut Window,
        requests: &[Tuple],
        operands: &Operands<'_, u16>,
        nodes: &mut [Node],
        next: &mut [Tuple],
    ) -> usize {
        let (halve, merge): (Halve, Merge) = match self.0 {
            Set::Avx2 => (avx2::halve, avx2::merge),
            Set::Avx512 => (avx512::halve, avx512::merge),
        };
        let slot_mask = (8 * requests.len()).next_power_of_two().min(1 << 15) as u32 - 1;
        let mut count = 0;
        let mut fetched = [0; LANES];
        let total = requests.len();
        let batches = requests.chunks(BATCH / 2).zip(nodes.chunks_mut(BATCH / 2));
        for (batch, (requests, nodes)) in batches.enumerate() {
            let done = batch * BATCH;
            let references = nodes.as_flattened_mut();
            // Requests meet the nodes of a level roughly in order, and all of them come from memory.
            for (nodes, fetched) in operands.iter().zip(&mut fetched) {
                let wanted = nodes
                    .len()
                    .min((done + 2 * BATCH) * nodes.len() / total + 256);
                while *fetched < wanted {
                    prefetch(nodes, *fetched);
                    *fetched += 16;
                }
            }
            // SAFETY: `self` proves the features.
            unsafe {
                halve(window, done % WINDOW, requests, operands);
                count = merge(window, done, slot_mask, references, next, count);
            }
        }
        count
    }
}
