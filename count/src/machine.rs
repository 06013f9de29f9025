//! What this machine offers a job. Inside a container, its limit counts.

use std::{num::NonZeroUsize, thread};
use sysinfo::System;

/// What is assumed of a system that does not report its memory.
const UNKNOWN_MEMORY: u64 = 8 << 30;

pub fn cores() -> NonZeroUsize {
    thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)
}

/// The memory that a job takes by default: three quarters of what is available.
pub fn memory_share() -> u64 {
    memory(System::available_memory) / 4 * 3
}

pub fn total_memory() -> u64 {
    memory(System::total_memory)
}

fn memory(figure: fn(&System) -> u64) -> u64 {
    let mut system = System::new();
    system.refresh_memory();
    let container = system.cgroup_limits().map(|limits| limits.total_memory);
    let known = [Some(figure(&system)), container].into_iter().flatten();
    (known.filter(|&bytes| bytes > 0).min()).unwrap_or(UNKNOWN_MEMORY)
}
