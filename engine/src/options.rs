//! The threads, memory and instructions that searches may use.

use crate::{Instructions, Solver};
use std::{num::NonZeroUsize, thread};

/// What a [`Pool`](crate::Pool) or a [`Batch`](crate::batch::Batch) may use. None of these changes a value.
/// Under `ulimit` or in a control group, it uses as much of the threads and the memory as fits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The most threads that work; by default one for each core.
    pub threads: NonZeroUsize,
    /// The most bytes that each search uses; by default [`Solver::DEFAULT_MEMORY`].
    pub memory: u64,
    /// The widest instructions to use, if the processor has them.
    pub instructions: Instructions,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            threads: thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
            memory: Solver::DEFAULT_MEMORY,
            instructions: Instructions::widest(),
        }
    }
}
