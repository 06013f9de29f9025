//! Which rank solves which profiles of a ply: each has a range of the index, of about equal work.
//!
//! The index goes by the heights of the central columns first, so a move in an outer column stays
//! within a range. The work of a profile varies a thousandfold, and follows its children's sizes.

use crate::geometry::{Geometry, Profile};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The fixed work of using a child, however small, as the number of its bytes that take equally
/// long.
const BYTES_PER_FETCH: u64 = 1000;

/// The buckets of slots that a ply has for each rank. Ranges are cut between buckets, so more
/// buckets give a finer balance, and a longer message to add them up.
const BUCKETS_PER_RANK: u64 = 256;

/// The buckets of a ply when there are few ranks, unless it has fewer slots than that.
const FEWEST_BUCKETS: u64 = 1 << 14;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Partition {
    /// Where each rank's slots begin, and where the last one's end.
    cuts: Vec<u64>,
}

impl Partition {
    /// Gives the first rank every slot.
    pub fn whole(slots: u64, ranks: usize) -> Self {
        let mut cuts = vec![slots; ranks + 1];
        cuts[0] = 0;
        Self { cuts }
    }

    pub fn ranks(&self) -> usize {
        self.cuts.len() - 1
    }

    pub fn slots(&self, rank: usize) -> Range<u64> {
        self.cuts[rank]..self.cuts[rank + 1]
    }

    pub fn owner(&self, slot: u64) -> usize {
        self.cuts.partition_point(|&cut| cut <= slot) - 1
    }

    /// The ranks that own any of these slots.
    pub fn owners(&self, slots: Range<u64>) -> impl Iterator<Item = usize> {
        (0..self.ranks()).filter(move |&rank| {
            let own = self.slots(rank);
            own.start.max(slots.start) < own.end.min(slots.end)
        })
    }

    /// The same for another number of ranks, as if work were spread evenly within each range.
    pub fn resized(&self, ranks: usize) -> Self {
        let cut = |rank: usize| {
            let old = rank * self.ranks() / ranks;
            let beyond = (rank * self.ranks() % ranks) as u64;
            let next = self.cuts[self.ranks().min(old + 1)];
            self.cuts[old] + (next - self.cuts[old]) * beyond / ranks as u64
        };
        let cuts = (0..=ranks).map(cut).collect();
        Self { cuts }
    }
}

/// The work of a ply, by buckets of slots. Each rank adds that of its children, and all are summed.
pub struct Workload {
    pub buckets: Vec<u64>,
    slots_per_bucket: u64,
    /// The slots that are still to be solved.
    unsolved: Range<u64>,
    ranks: usize,
}

impl Workload {
    pub fn new(unsolved: Range<u64>, ranks: usize) -> Self {
        let most = FEWEST_BUCKETS.max(BUCKETS_PER_RANK * ranks as u64);
        let slots_per_bucket = unsolved.end.div_ceil(most).max(1);
        Self {
            buckets: vec![0; unsolved.end.div_ceil(slots_per_bucket) as usize],
            slots_per_bucket,
            unsolved,
            ranks,
        }
    }

    /// Adds the work that a child of this many `bytes` causes for each of its unsolved parents.
    pub fn add_child(&mut self, geometry: &Geometry, child: Profile, bytes: u64) {
        for parent in geometry.users(child) {
            let slot = geometry.slots.of(parent);
            if self.unsolved.contains(&slot) {
                self.buckets[(slot / self.slots_per_bucket) as usize] += bytes + BYTES_PER_FETCH;
            }
        }
    }

    /// Cuts the total work into equal shares, and gives each bucket to the share that has its
    /// middle.
    pub fn cut(&self) -> Partition {
        let total: u128 = self.buckets.iter().map(|&work| u128::from(work)).sum();
        let mut cuts = vec![0];
        let mut before = 0;
        for (bucket, &work) in (0..).zip(&self.buckets) {
            let middle = before + u128::from(work) / 2;
            let rank = (middle * self.ranks as u128 / total.max(1)) as usize;
            cuts.resize(rank.min(self.ranks - 1) + 1, bucket * self.slots_per_bucket);
            before += u128::from(work);
        }
        cuts.resize(self.ranks + 1, self.unsolved.end);
        Partition { cuts }
    }
}

#[test]
fn ranges_are_of_equal_work_and_cover_the_ply() {
    let mut load = Workload::new(0..8, 3);
    load.buckets = vec![1, 1, 1, 1, 4, 2, 2, 0];
    let partition = load.cut();
    assert_eq!(partition.cuts, [0, 4, 5, 8]);
    assert_eq!([0, 3, 4, 7].map(|slot| partition.owner(slot)), [0, 0, 1, 2]);
    assert!(partition.owners(4..6).eq([1, 2]));
    assert_eq!(partition.resized(3), partition);
    assert_eq!(partition.resized(1).cuts, [0, 8]);
    assert_eq!(partition.resized(6).cuts, [0, 2, 4, 4, 5, 6, 8]);
    assert_eq!(Workload::new(0..1, 2).cut(), Partition::whole(1, 2));
}
