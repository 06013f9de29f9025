//! Tells the caller how far a build has come within a ply.

use crate::{Options, Progress, estimate::work_by_ply};
use std::time::{Duration, Instant};

/// The least time between two reports of progress within a ply.
const REPORT_EVERY: Duration = Duration::from_millis(100);

pub struct Reporter<'a> {
    ply: u8,
    /// The number of profiles that this rank has in the ply.
    profiles: usize,
    /// The share of the whole build's work that was done before this ply.
    work_before: f64,
    /// The share that falls on this ply.
    work_of_ply: f64,
    reported_at: Instant,
    progress: &'a mut dyn FnMut(Progress),
}

impl<'a> Reporter<'a> {
    pub fn new(
        options: &Options,
        ply: u8,
        profiles: usize,
        progress: &'a mut dyn FnMut(Progress),
    ) -> Self {
        // A build counts down, so the later plies are done.
        let work = &work_by_ply(options)[usize::from(ply)..];
        Self {
            ply,
            profiles,
            work_before: work[1..].iter().sum(),
            work_of_ply: work[0],
            reported_at: Instant::now(),
            progress,
        }
    }

    /// Reports that `unsolved` profiles of the ply are left.
    pub fn report(&mut self, unsolved: usize) {
        let share = 1.0 - unsolved as f64 / self.profiles.max(1) as f64;
        let done = (self.work_before + self.work_of_ply * share).min(1.0);
        (self.progress)(Progress::Working {
            ply: self.ply,
            done,
        });
        self.reported_at = Instant::now();
    }

    /// The same, unless the last report was only just made.
    pub fn report_if_due(&mut self, unsolved: usize) {
        if self.reported_at.elapsed() >= REPORT_EVERY {
            self.report(unsolved);
        }
    }
}
