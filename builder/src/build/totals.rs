//! The figures that a build adds up over its profiles, ranks and runs. A checkpoint holds them.

use super::worker::Sums;
use crate::team::Team;
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, time::Duration};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Totals {
    /// The nodes of the unpruned diagrams.
    pub nodes: u64,
    /// The census by ply, as in [`Sums::unfinished`].
    pub unfinished: BTreeMap<u8, [u64; 3]>,
    /// The bytes of the diagrams that ranks have sent each other.
    pub bytes_lent: u64,
    pub checkpoint_time: Duration,
}

impl Totals {
    /// Adds what each rank has done of a ply. All ranks must call it.
    pub fn add(&mut self, team: &dyn Team, ply: u8, own: Sums, bytes_lent: u64) {
        let [won, drawn, lost] = own.unfinished;
        let mut all = [own.nodes, bytes_lent, won, drawn, lost];
        team.sum(&mut all);
        let [nodes, bytes_lent, unfinished @ ..] = all;
        self.nodes += nodes;
        self.bytes_lent += bytes_lent;
        let sums = self.unfinished.entry(ply).or_default();
        for (sum, count) in sums.iter_mut().zip(unfinished) {
            *sum += count;
        }
    }
}
