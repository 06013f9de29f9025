//! What a build has on the disk at the moment when it has most.

use super::model::{Model, full_plies};
use crate::{
    Options,
    pace::{Pace, most_growth},
    team::Placement,
};

/// The ratio of a diagram's bytes on the disk to its bytes in memory.
pub const COMPRESSED: f64 = 0.45;

/// The share of the table that has been written when the largest plies leave the disk, if
/// checkpoints are frequent.
const WRITTEN_IF_FREQUENT: f64 = 0.6;

/// The same share if checkpoints are rare, which keeps those plies on the disk for longer.
const WRITTEN_IF_RARE: f64 = 0.85;

pub struct DiskPeak {
    /// The bytes of all ranks' diagrams.
    diagrams: f64,
    /// The share of the table that has been written by then.
    written: f64,
    /// The copies of the table at the end. A book is copied once.
    copies: f64,
}

impl DiskPeak {
    /// For a build that takes `seconds`, and has room for `memory` bytes of diagrams.
    pub fn new(
        options: &Options,
        model: &Model,
        memory: f64,
        seconds: f64,
        placement: Placement,
    ) -> Self {
        // Several ranks can save only between plies.
        let growth = most_growth(options, model.live as u64, memory as u64);
        let (diagrams, written) = match growth.filter(|_| placement.is_alone()) {
            Some(growth) if (growth as f64) < model.live => {
                (model.live + growth as f64, WRITTEN_IF_FREQUENT)
            }
            _ => {
                let in_memory = model.live.min(memory);
                let wait = Pace::new(options).wait(in_memory as u64);
                let checkpoints = seconds / wait.as_secs_f64().max(1e-3);
                let saved = saved_by_time(options, model.live, in_memory, checkpoints);
                (saved, WRITTEN_IF_RARE)
            }
        };
        Self {
            diagrams: COMPRESSED * diagrams,
            written,
            copies: if options.max_ply.is_some() { 2.0 } else { 1.0 },
        }
    }

    /// The bytes on a disk that takes a table of this size, and a share of the diagrams.
    pub fn bytes(&self, table: f64, share: f64) -> u64 {
        (self.written * table + share * self.diagrams).max(self.copies * table) as u64
    }
}

/// The most diagrams on the disk, by their bytes in memory, if the `checkpoints` are evenly spaced.
fn saved_by_time(options: &Options, live: f64, in_memory: f64, checkpoints: f64) -> f64 {
    // What has been saved stays until the next checkpoint is whole. Those that are more than a ply
    // apart share nothing.
    let plies_apart = full_plies(options.board) / checkpoints;
    match checkpoints {
        ..1.0 => live - in_memory,
        ..3.0 => 2.0 * live - in_memory,
        _ => live * (1.0 + plies_apart.min(1.0)),
    }
}
