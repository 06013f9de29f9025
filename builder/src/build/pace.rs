//! When the next checkpoint is due. By default they come as often as costs a few percent of the time.
//!
//! A checkpoint's diagrams stay on the disk until the next one, so the disk grows with all that is
//! solved in between. Where most diagrams are spilled anyway, a checkpoint has little left to write,
//! and then it comes early enough to bound that growth.

use crate::{Options, options::CHECKPOINT_EVERY};
use std::time::{Duration, Instant};

/// A build solves for at least so many times as long as the checkpoint that follows will take.
const WORK_FOR_EACH: u32 = 30;

/// The seconds that a byte of diagrams takes to save, until a large checkpoint has shown otherwise.
const FIRST_GUESS: f64 = 1e-9;
const LARGE: u64 = 100_000_000;

/// Then the diagrams on the disk grow by one part in so many, or by so many bytes if that is more.
const GROWTH_PARTS: u64 = 10;
const LEAST_GROWTH: u64 = if cfg!(test) { 10_000 } else { 4_000_000_000 };

/// The fresh bytes that may follow a checkpoint of `held` bytes, if they are bounded. `memory` is the
/// room for diagrams.
pub fn most_growth(options: &Options, held: u64, memory: u64) -> Option<u64> {
    // A checkpoint has to copy what was spilled into a scratch folder.
    let is_cheap = held / 2 > memory && options.scratch.is_none();
    let is_bounded = is_cheap && options.checkpoint_every == CHECKPOINT_EVERY;
    is_bounded.then_some(LEAST_GROWTH.max(held / GROWTH_PARTS))
}

/// The diagrams since the last checkpoint, by the bytes that they take in memory.
#[derive(Clone, Copy)]
pub struct Backlog {
    /// Those that a checkpoint would have to write.
    pub unsaved: u64,
    /// All that have been solved, whether spilled or not.
    pub fresh: u64,
}

pub struct Pace {
    every: Duration,
    saved_at: Instant,
    last_cost: Duration,
    seconds_per_byte: f64,
    /// What [`most_growth`] gave for the last checkpoint.
    pub most_growth: Option<u64>,
}

impl Pace {
    /// Any time but the default is kept exactly, whatever it costs.
    pub fn new(every: Duration) -> Self {
        Self {
            every,
            saved_at: Instant::now(),
            last_cost: Duration::ZERO,
            seconds_per_byte: FIRST_GUESS,
            most_growth: None,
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

    pub fn is_due(&self, backlog: Backlog) -> bool {
        self.saved_at.elapsed() >= self.wait(backlog.unsaved)
            || self.most_growth.is_some_and(|most| backlog.fresh >= most)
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
