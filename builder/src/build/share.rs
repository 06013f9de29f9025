//! One rank's part of a ply: the range of the index that it owns, and the store of its diagrams.

use super::{context::Context, store::Store};
use crate::{
    geometry::{Geometry, Profile},
    team::{Partition, Workload},
};
use std::ops::Range;

pub struct Share<'a> {
    pub partition: Partition,
    pub rank: usize,
    pub store: Store<'a>,
}

impl<'a> Share<'a> {
    /// An empty share. `run` is the number of the checkpoint from which this run began, or 0. It
    /// goes into the names of the files, so that they do not overwrite those of that checkpoint.
    pub fn new(context: Context<'a>, run: u32, ply: u8, partition: Partition) -> Self {
        let rank = context.placement().rank;
        let slots = partition.slots(rank);
        let profiles = context.geometry.canonical_profiles_in(ply, slots);
        Self {
            partition,
            rank,
            store: context.store(profiles, format!("ply-{ply}-{run}-{rank}")),
        }
    }

    /// An empty share of `ply`, cut so that all ranks have about equal work from `first_slot` on.
    /// The work is estimated from the sizes of the `children`. All ranks must call it.
    pub fn balanced(
        children: &Self,
        context: Context<'a>,
        run: u32,
        ply: u8,
        first_slot: u64,
    ) -> Self {
        let geometry = context.geometry;
        let slots = geometry.slots.count(ply);
        if context.placement().is_alone() {
            return Self::new(context, run, ply, Partition::whole(slots, 1));
        }
        let mut load = Workload::new(first_slot..slots, context.placement().ranks);
        for (child, bytes) in children.store.sizes() {
            load.add_child(geometry, child, bytes);
        }
        context.team.sum(&mut load.buckets);
        Self::new(context, run, ply, load.cut())
    }

    pub fn slots(&self) -> Range<u64> {
        self.partition.slots(self.rank)
    }

    /// Its profiles from a slot on.
    pub fn profiles_from(&self, geometry: &Geometry, first_slot: u64) -> &[Profile] {
        let profiles = &self.store.profiles;
        &profiles[profiles.partition_point(|&own| geometry.slots.of(own) < first_slot)..]
    }
}
