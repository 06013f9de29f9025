//! The memory and the threads that a count may use.

use crate::machine::{cores, memory_share, total_memory};
use std::num::NonZeroUsize;

/// What a count may use. It never takes more than the machine has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Bytes of working memory; by default three quarters of what is available.
    pub memory: u64,
    /// Worker threads; by default one for each core.
    pub threads: NonZeroUsize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            memory: memory_share(),
            threads: cores(),
        }
    }
}

impl Limits {
    /// oxidd reserves all its nodes and threads at once, and aborts if the system refuses.
    pub(super) fn within_machine(self) -> Self {
        Self {
            memory: self.memory.min(total_memory()),
            threads: self.threads.min(cores()),
        }
    }
}
