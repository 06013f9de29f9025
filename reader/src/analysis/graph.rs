//! The memory of a best-first search: a hash table of positions, so that all orders of moves share one entry.
//!
//! ```text
//! memory    generation | slot | slot | ...
//! slot      tag | the position's own record | a record for each column
//! ```
//!
//! A tag holds the generation and part of the position's hash. A slot of another generation is free, so a
//! new search clears nothing. Threads read and write whole words with no lock, and may lose each other's
//! counts. That does no harm, since no value is ever taken from here.

use crate::{Bounds, Estimate, search::word::Word};
use core::sync::atomic::{Ordering, fence};

/// The slots are cut into tables, of which the first has this many, and each further one so many times more. A
/// position goes into the first table that has room for it. So a short search touches little memory, which
/// matters since a page is slow the first time.
const FIRST_TABLE: usize = 512;
const GROWTH: usize = 4;

/// The slots of a table that a position may lie in.
const PROBES: usize = 4;

/// The greatest number in a record's field for a chance, and in that for a prior.
const CERTAIN: f32 = ((1 << 14) - 1) as f32;
const WHOLE_PRIOR: f32 = ((1 << 10) - 1) as f32;

/// The most that a record can count.
pub const MOST_VISITS: u32 = (1 << 21) - 1;

/// What is known of a move, for the side that makes it; or of a position, for the side to move.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    /// That of a position is the network's own, and that of a move is the search's.
    pub estimate: Estimate,
    /// The signs of the least and the most that its score can be.
    pub bounds: Bounds,
    /// How often a move has been tried. For a position, its visits when a proof was last sought.
    pub visits: u32,
    /// The network's chance that it is the move to play. It is 0 only for a column that is no safe move.
    pub prior: f32,
    /// Whether a thread is somewhere below the move.
    pub is_busy: bool,
}

impl Record {
    /// One that has had no visit.
    pub const fn new(estimate: Estimate, bounds: Bounds, prior: f32) -> Self {
        Self {
            estimate,
            bounds,
            visits: 0,
            prior,
            is_busy: false,
        }
    }

    #[inline(always)]
    fn unpack(word: u64) -> Self {
        let field = |first: u32, bits: u32| (word >> first) as u32 & ((1 << bits) - 1);
        let chance = |first| field(first, 14) as f32 * (1.0 / CERTAIN);
        Self {
            estimate: Estimate::new(chance(0), chance(14)),
            bounds: Bounds {
                low: field(28, 2) as i32 - 1,
                high: field(30, 2) as i32 - 1,
            },
            visits: field(32, 21),
            prior: field(53, 10) as f32 * (1.0 / WHOLE_PRIOR),
            is_busy: field(63, 1) == 1,
        }
    }

    #[inline(always)]
    fn pack(self) -> u64 {
        let chance = |chance: f32| (chance.min(1.0) * CERTAIN + 0.5) as u64;
        let sign = |score: i32| (score.signum() + 1) as u64;
        let prior = ((self.prior * WHOLE_PRIOR + 0.5) as u64).max((self.prior > 0.0).into());
        chance(self.estimate.win())
            | chance(self.estimate.loss()) << 14
            | sign(self.bounds.low) << 28
            | sign(self.bounds.high) << 30
            | u64::from(self.visits.min(MOST_VISITS)) << 32
            | prior << 53
            | u64::from(self.is_busy) << 63
    }
}

/// The table.
pub struct Graph<'m, W> {
    slots: &'m [W],
    /// The words of a slot.
    stride: usize,
    generation: u32,
}

/// The words of one position.
pub struct Slot<'m, W> {
    words: &'m [W],
}

// A derive would ask the same of `W`.
impl<W> Copy for Slot<'_, W> {}

impl<W> Clone for Slot<'_, W> {
    fn clone(&self) -> Self {
        *self
    }
}

/// Where a position is, or could be.
pub enum Place<'m, W> {
    Found(Slot<'m, W>),
    Free(Slot<'m, W>),
    Full,
}

impl<'m, W: Word> Graph<'m, W> {
    /// Starts a new generation in `memory`, unless it still holds the one of this `stamp`. Then it gives the
    /// present stamp, which is never 0. A stamp also tells the `root` that it was made for.
    pub fn claim(memory: &[W], root: u64, stamp: u64) -> u64 {
        let Some(header) = memory.first() else {
            return stamp;
        };
        if stamp == 0 || header.get() != stamp {
            let generation = (header.get() as u32).wrapping_add(1).max(1);
            header.set(root >> 32 << 32 | u64::from(generation));
        }
        header.get()
    }

    /// The graph in a memory that has been [claimed](Self::claim), for a board of this `width`.
    pub fn new(memory: &'m [W], width: u8) -> Option<Self> {
        let (header, slots) = memory.split_first()?;
        Some(Self {
            slots,
            stride: usize::from(width) + 2,
            generation: header.get() as u32,
        })
    }

    /// The place of the position with this hash.
    pub fn find(&self, hash: u64) -> Place<'m, W> {
        let (mut rest, mut slots) = (self.slots, FIRST_TABLE);
        while let Some(table) = rest.split_off(..rest.len().min(slots.saturating_mul(self.stride)))
        {
            match self.find_in(table, hash) {
                Place::Full if !rest.is_empty() => slots = slots.saturating_mul(GROWTH),
                place => return place,
            }
        }
        Place::Full
    }

    fn find_in(&self, table: &'m [W], hash: u64) -> Place<'m, W> {
        let count = (table.len() / self.stride).min(u32::MAX as usize);
        let home = (((hash >> 32) * count as u64) >> 32) as usize;
        for index in (home..count).chain(0..home).take(PROBES) {
            let words = table.get(index * self.stride..(index + 1) * self.stride);
            let Some(words @ [tag, ..]) = words else {
                break;
            };
            match tag.get() {
                tag if tag == self.tag(hash) => {
                    fence(Ordering::Acquire);
                    return Place::Found(Slot { words });
                }
                tag if (tag >> 32) as u32 != self.generation => return Place::Free(Slot { words }),
                _ => {}
            }
        }
        Place::Full
    }

    /// Gives a slot, whose records have been written, to the position with this hash.
    pub fn publish(&self, slot: Slot<W>, hash: u64) {
        if let Some(tag) = slot.words.first() {
            fence(Ordering::Release);
            tag.set(self.tag(hash));
        }
    }

    fn tag(&self, hash: u64) -> u64 {
        u64::from(self.generation) << 32 | u64::from(hash as u32)
    }
}

impl<W: Word> Slot<'_, W> {
    /// The position's own record.
    #[inline(always)]
    pub fn own(self) -> Record {
        Record::unpack(self.words.get(1).map_or(0, W::get))
    }

    /// The record of a column.
    #[inline(always)]
    pub fn column(self, column: u8) -> Record {
        Record::unpack(self.words.get(2 + usize::from(column)).map_or(0, W::get))
    }

    /// Each safe move, with its column.
    #[inline(always)]
    pub fn moves(self) -> impl Iterator<Item = (u8, Record)> {
        let records = self
            .words
            .iter()
            .skip(2)
            .map(|word| Record::unpack(word.get()));
        (0..=u8::MAX)
            .zip(records)
            .filter(|(_, record)| record.prior > 0.0)
    }

    pub fn set_own(self, record: Record) {
        if let Some(word) = self.words.get(1) {
            word.set(record.pack());
        }
    }

    pub fn set_column(self, column: u8, record: Record) {
        if let Some(word) = self.words.get(2 + usize::from(column)) {
            word.set(record.pack());
        }
    }
}

#[test]
fn positions_fill_the_first_tables_and_are_found_again() {
    use core::cell::Cell;
    let memory = [const { Cell::new(0) }; 1 + 3 * 20_000];
    Graph::claim(&memory, 0, 0);
    let graph = Graph::new(&memory, 1).unwrap();
    let hashes = || {
        core::iter::repeat_with({
            let mut random = fastrand::Rng::with_seed(1);
            move || random.u64(..)
        })
        .take(1000)
    };
    for hash in hashes() {
        let Place::Free(slot) = graph.find(hash) else {
            panic!("there is room, and it is new");
        };
        graph.publish(slot, hash);
    }
    assert!(hashes().all(|hash| matches!(graph.find(hash), Place::Found(_))));
    assert!(
        memory[1 + 3 * 21 * FIRST_TABLE..]
            .iter()
            .all(|word| word.get() == 0)
    );
}
