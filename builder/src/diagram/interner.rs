//! Numbers the distinct pairs of one level, exactly and in order of first appearance.
//!
//! # Serial numbers
//!
//! The hash table is never cleared. Each new pair takes the next serial number, and the count runs
//! on from level to level. A slot whose serial is below the level's first is left over, and so is
//! free; any other gives its pair's node as `serial - first`. After levels that numbered 6 pairs,
//! `first` is 7:
//!
//! ```text
//! pair      its slot holds       so it is      the slot then holds   reference
//! [3, 70]   [3, 70], serial 2    new           [3, 70], serial 7     TERMINALS + 0
//! [5, 5]    anything older       a terminal    [5, 5], serial 0      5
//! [64, 9]   [3, 70], serial 7    a collision; the next slot is free,
//!                                so it is new  [64, 9], serial 8     TERMINALS + 1
//! [3, 70]   [3, 70], serial 7    known         the same              TERMINALS + 0
//! ```
//!
//! The next level's `first` is 9, which frees every slot at once. The vector twins reach the same
//! numbers in another way.

use super::{
    Node, Ref, TERMINALS, grown,
    prefetch::prefetch,
    vectors::{Scratch, Vectors},
};
use std::hint::select_unpredictable;

#[derive(Clone, Copy, Default)]
struct Slot {
    pair: Node,
    /// Counts on from level to level, so that slots of earlier levels are free without being cleared.
    serial: u32,
}

/// A hash table that is reused from level to level, of which each level uses only what it needs.
pub struct Interner {
    slots: Vec<Slot>,
    distinct: Vec<Node>,
    next_serial: u32,
    vectors: Option<(Vectors, Scratch)>,
}

/// A pair as one word.
#[inline(always)]
pub(super) fn word(pair: Node) -> u64 {
    bytemuck::cast(pair)
}

impl Interner {
    /// An interner that uses these vector instructions, or none.
    pub fn new(vectors: Option<Vectors>) -> Self {
        let vectors = vectors.map(|proof| (proof, Scratch::default()));
        Self {
            slots: Vec::new(),
            distinct: Vec::new(),
            next_serial: 1,
            vectors,
        }
    }

    /// Writes a reference for each of `pairs` to `references`, and returns the distinct pairs.
    /// A pair of one terminal twice is not numbered: its reference is that terminal.
    pub fn intern(&mut self, pairs: &[Node], references: &mut [Ref]) -> &[Node] {
        grown(&mut self.distinct, pairs.len() + 16);
        let count = match &mut self.vectors {
            Some((proof, scratch)) if pairs.len() >= 16 => {
                proof.intern(scratch, pairs, references, &mut self.distinct)
            }
            _ => self.probe_linearly(pairs, references),
        };
        &self.distinct[..count]
    }

    fn probe_linearly(&mut self, pairs: &[Node], references: &mut [Ref]) -> usize {
        if self.next_serial >= 1 << 30 {
            self.slots = Vec::new();
            self.next_serial = 1;
        }
        let slots = grown(
            &mut self.slots,
            (pairs.len() * 2).next_power_of_two().max(2),
        );
        let shift = 64 - slots.len().ilog2();
        let first = self.next_serial;
        let mut count = 0;
        let home = |pair| (word(pair).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> shift) as usize;
        for (index, (&pair, reference)) in pairs.iter().zip(references).enumerate() {
            prefetch(slots, home(pairs[(index + 16).min(pairs.len() - 1)]));
            let mut at = home(pair);
            // Whether a pair is new is a coin toss, so the only branch is on a collision.
            let known = loop {
                // 1 if the slot is of this level. The product is 0 for a free slot or an equal pair.
                let known = first.wrapping_sub(slots[at].serial + 1) >> 31;
                if (word(slots[at].pair) ^ word(pair)).wrapping_mul(known.into()) == 0 {
                    break known != 0;
                }
                at = (at + 1) & (slots.len() - 1);
            };
            let terminal = (pair[0] ^ pair[1]) | (pair[0] / TERMINALS) == 0;
            let serial = select_unpredictable(known, slots[at].serial, first + count);
            slots[at] = Slot {
                pair,
                serial: select_unpredictable(terminal, 0, serial),
            };
            *reference = select_unpredictable(terminal, pair[0], serial - first + TERMINALS);
            self.distinct[count as usize] = pair;
            count += u32::from(!(known | terminal));
        }
        self.next_serial += count;
        count as usize
    }
}
