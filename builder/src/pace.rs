//! Decides when the next checkpoint is due. By default, checkpoints take a few percent of the time.
//!
//! A checkpoint's diagrams stay on the disk until the next one, so the disk grows with all that is
//! solved in between. Where most diagrams are spilled anyway, a checkpoint has little left to write,
//! and then it comes early enough to bound that growth.

use crate::Options;
use std::time::{Duration, Instant};

/// The least ratio of the time spent solving to the time of the checkpoint that follows.
const WORK_PER_CHECKPOINT: u32 = 30;

/// The seconds that a byte of diagrams is taken to need for saving, until that has been measured.
const DEFAULT_SECONDS_PER_BYTE: f64 = 1e-9;

/// The fewest bytes that a checkpoint must write for its time to count as a measure of the disk.
const LEAST_MEASURED_BYTES: u64 = 100_000_000;

/// Where growth is bounded, a checkpoint is due once the new diagrams are a tenth of the saved ones.
const GROWTH_DIVISOR: u64 = 10;

/// The fewest bytes of new diagrams that make such a checkpoint due. Tests need it to be small.
const LEAST_GROWTH: u64 = if cfg!(test) { 10_000 } else { 4_000_000_000 };

/// The most bytes of diagrams that may be solved after a checkpoint of `held` bytes before the next
/// is due, or `None` if only the time decides. `memory` is the room for diagrams.
pub fn most_growth(options: &Options, held: u64, memory: u64) -> Option<u64> {
    // A checkpoint has to copy what was spilled into a scratch folder.
    let is_cheap = held / 2 > memory && options.scratch.is_none();
    let is_bounded = is_cheap && options.checkpoint_every.is_none();
    is_bounded.then_some(LEAST_GROWTH.max(held / GROWTH_DIVISOR))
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
    /// A time that is kept exactly, whatever the checkpoints cost.
    every: Option<Duration>,
    saved_at: Instant,
    last_cost: Duration,
    seconds_per_byte: f64,
    /// What [`most_growth`] gave for the last checkpoint.
    pub most_growth: Option<u64>,
}

impl Pace {
    pub fn new(options: &Options) -> Self {
        Self {
            every: options.checkpoint_every,
            saved_at: Instant::now(),
            last_cost: Duration::ZERO,
            seconds_per_byte: DEFAULT_SECONDS_PER_BYTE,
            most_growth: None,
        }
    }

    /// The time from the last checkpoint to one that would write `unsaved` bytes of diagrams.
    pub fn wait(&self, unsaved: u64) -> Duration {
        let cost = Duration::from_secs_f64(unsaved as f64 * self.seconds_per_byte);
        let affordable = WORK_PER_CHECKPOINT * cost.max(self.last_cost);
        (self.every).unwrap_or(affordable.max(Options::USUAL_CHECKPOINT_EVERY))
    }

    pub fn is_due(&self, backlog: Backlog) -> bool {
        self.saved_at.elapsed() >= self.wait(backlog.unsaved)
            || self.most_growth.is_some_and(|most| backlog.fresh >= most)
    }

    /// Notes that a checkpoint has just written `bytes` of diagrams, in the time `cost`.
    pub fn note(&mut self, bytes: u64, cost: Duration) {
        self.saved_at = Instant::now();
        self.last_cost = cost;
        if bytes >= LEAST_MEASURED_BYTES {
            self.seconds_per_byte = cost.as_secs_f64() / bytes as f64;
        }
    }
}

#[test]
fn costly_checkpoints_are_rare_unless_a_time_was_asked_for() {
    let seconds = Duration::from_secs;
    let mut options = Options::new(c4_reader::Board::STANDARD);
    let mut pace = Pace::new(&options);
    assert_eq!(pace.wait(1_000_000_000), seconds(170));
    assert_eq!(pace.wait(20_000_000_000), seconds(600));
    // A slow disk, on which even a checkpoint that writes no diagram may have much to sync.
    pace.note(1_000_000_000, seconds(10));
    assert_eq!(pace.wait(0), seconds(300));
    assert_eq!(pace.wait(20_000_000_000), seconds(6000));
    options.checkpoint_every = Some(seconds(170));
    assert_eq!(Pace::new(&options).wait(20_000_000_000), seconds(170));
    assert_eq!(most_growth(&options, 1 << 40, 1), None);
}
