//! One rank's part of a ply: the range of the index that it owns, and the store of its diagrams.

use super::{setting::Setting, store::Store};
use crate::{
    geometry::{Geometry, Profile},
    team::{Load, Partition},
};
use std::ops::Range;

pub struct Share<'a> {
    pub partition: Partition,
    pub rank: usize,
    pub store: Store<'a>,
}

impl<'a> Share<'a> {
    /// An empty share. `run` tells its files from those of earlier runs.
    pub fn new(setting: Setting<'a>, run: u32, ply: u8, partition: Partition) -> Self {
        let rank = setting.seat().rank;
        let slots = partition.slots(rank);
        let profiles = setting.geometry.canonical_profiles_in(ply, slots);
        Self {
            partition,
            rank,
            store: setting.store(profiles, format!("ply-{ply}-{run}-{rank}")),
        }
    }

    /// The share of `ply` that evens out the work from `first_slot` on. All ranks must call it.
    pub fn above(
        children: &Self,
        setting: Setting<'a>,
        run: u32,
        ply: u8,
        first_slot: u64,
    ) -> Self {
        let geometry = setting.geometry;
        let slots = geometry.slots.count(ply);
        if setting.seat().is_alone() {
            return Self::new(setting, run, ply, Partition::whole(slots, 1));
        }
        let mut load = Load::new(first_slot..slots, setting.seat().ranks);
        for (child, bytes) in children.store.sizes() {
            load.add_child(geometry, child, bytes);
        }
        setting.team.sum(&mut load.buckets);
        Self::new(setting, run, ply, load.cut())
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
