//! The one way in which every solver is timed.
//!
//! Parsing, loading and emptying the transposition table are never timed. A set is run at least
//! twice, so that pages are in memory, and the fastest pass counts.

use crate::files::Set;
use anyhow::Result;
use std::time::{Duration, Instant};

/// Short sets are repeated for about this long, since one pass of them is mostly noise.
const REPEAT_FOR: Duration = Duration::from_millis(250);

/// A pass that takes this long is not repeated: paging in is a small part of it.
const LONG_PASS: Duration = Duration::from_secs(2);

/// When each solver's transposition table is emptied.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Reset {
    /// Before each pass over a set, as for a batch of positions
    Set,
    /// Before each position
    Position,
}

/// The rules for a pass.
#[derive(Clone, Copy)]
pub struct Policy {
    pub reset: Reset,
    /// The time after which the rest of a set is left out.
    pub give_up: Option<Duration>,
}

impl Policy {
    /// For look-ups, which have nothing to reset and are too quick to read the clock between.
    pub const LOOK_UP: Self = Self {
        reset: Reset::Set,
        give_up: None,
    };
}

/// One run through a set.
pub struct Pass {
    pub time: Duration,
    pub answered: usize,
    pub correct: usize,
}

/// Something that answers the positions of a set.
pub trait Solver {
    /// Runs through `set` once.
    fn pass(&mut self, set: &Set, policy: Policy) -> Result<Pass>;
}

/// A pass by a solver in this process. `is_right` answers one input and checks the answer.
pub fn time_pass<S, T>(
    solver: &mut S,
    inputs: &[T],
    policy: Policy,
    clear: impl Fn(&mut S),
    is_right: impl Fn(&mut S, &T) -> Result<bool>,
) -> Result<Pass> {
    let run_length = match policy.reset {
        Reset::Set => inputs.len(),
        Reset::Position => 1,
    };
    let (mut time, mut answered, mut correct) = (Duration::ZERO, 0, 0);
    for run in inputs.chunks(run_length) {
        clear(solver);
        let start = Instant::now();
        for input in run {
            correct += usize::from(is_right(solver, input)?);
            answered += 1;
            if policy
                .give_up
                .is_some_and(|limit| time + start.elapsed() > limit)
            {
                let time = time + start.elapsed();
                return Ok(Pass {
                    time,
                    answered,
                    correct,
                });
            }
        }
        time += start.elapsed();
    }
    Ok(Pass {
        time,
        answered,
        correct,
    })
}

/// The time of the fastest pass, and the fewest right answers of any.
pub fn best_pass(solver: &mut dyn Solver, set: &Set, policy: Policy) -> Result<Pass> {
    let start = Instant::now();
    let mut best = solver.pass(set, policy)?;
    while best.answered == set.cases.len() && start.elapsed() < LONG_PASS {
        let pass = solver.pass(set, policy)?;
        if pass.answered == best.answered {
            best.correct = best.correct.min(pass.correct);
            best.time = best.time.min(pass.time);
        }
        if start.elapsed() >= REPEAT_FOR {
            break;
        }
    }
    Ok(best)
}
