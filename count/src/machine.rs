//! What this machine offers a job: the least of what the system reports and what the caps leave.

use c4_machine::Memory;
use std::{num::NonZeroUsize, thread};
use sysinfo::System;

/// The bytes of memory that are assumed where the system does not report them.
const UNKNOWN_MEMORY: u64 = 8 << 30;

pub fn cores() -> NonZeroUsize {
    thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)
}

pub fn memory() -> Memory {
    let mut system = System::new();
    system.refresh_memory();
    let memory = reported(
        system.total_memory(),
        system.available_memory(),
        system.used_memory(),
    );
    memory.within_caps()
}

/// From the system's own figures, which are 0 if it has none.
fn reported(total: u64, available: u64, used: u64) -> Memory {
    if total == 0 {
        return Memory::limit(UNKNOWN_MEMORY, 0);
    }
    // macOS calls the active pages of other programs available, but also counts them as used.
    Memory {
        total,
        available: available.min(total.saturating_sub(used)),
    }
}

#[test]
fn a_system_without_figures_is_taken_for_a_modest_one() {
    assert_eq!(reported(0, 0, 0).available, UNKNOWN_MEMORY);
}

#[test]
fn the_active_pages_of_others_are_not_available() {
    // As macOS reports 2 GiB wired, 10 active and 4 inactive or free.
    assert_eq!(reported(16 << 30, 14 << 30, 12 << 30).available, 4 << 30);
}
