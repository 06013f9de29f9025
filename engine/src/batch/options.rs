//! The threads, memory and instructions that a batch may use.

use crate::{instructions::Instructions, solver::Solver};
use std::{num::NonZeroUsize, thread, time::Duration};

/// What a [`Batch`](super::Batch) may use. None of these changes a value. Under `ulimit` or in a
/// control group, it uses as much of the threads and the memory as fits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The most threads that work; by default one for each core.
    pub threads: NonZeroUsize,
    /// The most bytes that the search of each thread uses.
    pub memory: u64,
    /// The widest instructions to use, if the processor has them.
    pub instructions: Instructions,
    /// The longest that one search may take. Past it, the call ends with
    /// [`Error::OutOfTime`](crate::Error::OutOfTime).
    pub time_limit: Option<Duration>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            threads: thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
            memory: Solver::DEFAULT_MEMORY,
            instructions: Instructions::widest(),
            time_limit: None,
        }
    }
}
