//! The memory and the threads that a count may use.

use std::{num::NonZeroUsize, thread};
use sysinfo::System;

/// What is assumed of a system that does not report its memory.
const UNKNOWN_MEMORY: u64 = 8 << 30;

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
            memory: memory(System::available_memory) / 4 * 3,
            threads: cores(),
        }
    }
}

impl Limits {
    /// oxidd reserves all its nodes and threads at once, and aborts if the system refuses.
    pub(super) fn within_machine(self) -> Self {
        Self {
            memory: self.memory.min(memory(System::total_memory)),
            threads: self.threads.min(cores()),
        }
    }
}

fn cores() -> NonZeroUsize {
    thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)
}

/// A figure of the system's memory, or the container's limit if that is lower.
fn memory(figure: fn(&System) -> u64) -> u64 {
    let mut system = System::new();
    system.refresh_memory();
    let container = system.cgroup_limits().map(|limits| limits.total_memory);
    let known = [Some(figure(&system)), container].into_iter().flatten();
    (known.filter(|&bytes| bytes > 0).min()).unwrap_or(UNKNOWN_MEMORY)
}
