//! The threads, memory and instructions that a batch may use.

use super::instructions::Instructions;
use crate::solver::Solver;
use std::{num::NonZeroUsize, thread};

/// What a [`Batch`](super::Batch) may use. These change the time and never an answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The most threads that work; by default one for each core.
    pub threads: NonZeroUsize,
    /// The most bytes that the search of each thread uses.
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
