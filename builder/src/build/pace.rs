//! When the next checkpoint is due. By default they come as often as costs a few percent of the time.

use crate::options::CHECKPOINT_EVERY;
use std::time::{Duration, Instant};

/// A build solves for at least so many times as long as the checkpoint that follows will take.
const WORK_FOR_EACH: u32 = 30;

/// The seconds that a byte of diagrams takes to save, until a large checkpoint has shown otherwise.
const FIRST_GUESS: f64 = 1e-9;
const LARGE: u64 = 100_000_000;

pub struct Pace {
    every: Duration,
    saved_at: Instant,
    last_cost: Duration,
    seconds_per_byte: f64,
}

impl Pace {
    /// Any time but the default is kept exactly, whatever it costs.
    pub fn new(every: Duration) -> Self {
        Self {
            every,
            saved_at: Instant::now(),
            last_cost: Duration::ZERO,
            seconds_per_byte: FIRST_GUESS,
        }
    }

    /// The time from the last checkpoint to one that would write `unsaved` bytes of diagrams.
    pub fn wait(&self, unsaved: u64) -> Duration {
        if self.every != CHECKPOINT_EVERY {
            return self.every;
        }
        let cost = Duration::from_secs_f64(unsaved as f64 * self.seconds_per_byte);
        self.every.max(WORK_FOR_EACH * cost.max(self.last_cost))
    }

    pub fn is_due(&self, unsaved: u64) -> bool {
        self.saved_at.elapsed() >= self.wait(unsaved)
    }

    /// Notes a checkpoint that has just written so many `bytes`.
    pub fn note(&mut self, bytes: u64, cost: Duration) {
        self.saved_at = Instant::now();
        self.last_cost = cost;
        if bytes >= LARGE {
            self.seconds_per_byte = cost.as_secs_f64() / bytes as f64;
        }
    }
}

#[test]
fn dear_checkpoints_are_rare_unless_a_time_was_asked_for() {
    let seconds = Duration::from_secs;
    let mut pace = Pace::new(CHECKPOINT_EVERY);
    assert_eq!(pace.wait(1_000_000_000), CHECKPOINT_EVERY);
    assert_eq!(pace.wait(20_000_000_000), seconds(600));
    // A slow disk, on which even a checkpoint that writes no diagram may have much to sync.
    pace.note(1_000_000_000, seconds(10));
    assert_eq!(pace.wait(0), seconds(300));
    assert_eq!(pace.wait(20_000_000_000), seconds(6000));
    assert_eq!(Pace::new(seconds(5)).wait(20_000_000_000), seconds(5));
}
