//! What this machine offers a job: the least of what the system reports, what the process's control
//! groups allow, and what `ulimit` leaves. A figure that cannot be read limits nothing.

mod cgroup;
#[cfg(test)]
mod tests;
mod ulimit;

use std::{num::NonZeroUsize, path::Path, thread};
use sysinfo::System;

/// The bytes of memory that are assumed where the system does not report them.
const UNKNOWN_MEMORY: u64 = 8 << 30;

pub fn cores() -> NonZeroUsize {
    thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)
}

/// Amounts of memory, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Memory {
    /// The most that this process could have.
    pub total: u64,
    /// What it can have without taking from others.
    pub available: u64,
}

impl Memory {
    pub fn of_this_process() -> Self {
        let mut system = System::new();
        system.refresh_memory();
        let reported = Self::reported(
            system.total_memory(),
            system.available_memory(),
            system.used_memory(),
        );
        reported.within_limits(Path::new("/"))
    }

    /// From the system's own figures, which are 0 if it has none.
    fn reported(total: u64, available: u64, used: u64) -> Self {
        if total == 0 {
            return Self::limit(UNKNOWN_MEMORY, 0);
        }
        // macOS calls the active pages of other programs available, but also counts them as used.
        Self {
            total,
            available: available.min(total.saturating_sub(used)),
        }
    }

    fn limit(total: u64, used: u64) -> Self {
        let available = total.saturating_sub(used);
        Self { total, available }
    }

    /// `root` is the folder that holds Linux's `proc` and `sys`.
    fn within_limits(self, root: &Path) -> Self {
        // What the process has mapped is no guide here: most of it is the allocator's reserve.
        let ulimits = ulimit::limits(root).map(|limit| Self::limit(limit.total, 0));
        let limits = cgroup::limits(root).into_iter().chain(ulimits);
        limits.fold(self, |least, limit| Self {
            total: least.total.min(limit.total),
            available: least.available.min(limit.available),
        })
    }
}

/// The bytes that this process may still map, if `ulimit` bounds them. Stacks and reserves count
/// in full, though they take no memory until they are used.
pub fn address_space() -> Option<u64> {
    let limits = ulimit::limits(Path::new("/"));
    limits.map(|limit| limit.available).min()
}

/// The number that follows `name` on a line of its own, as in the files of `proc` and `sys`.
fn field(text: &str, name: &str) -> Option<u64> {
    let rest = text
        .lines()
        .find_map(|line| line.strip_prefix(name)?.strip_prefix([' ', '\t']))?;
    rest.split_whitespace().next()?.parse().ok()
}

/// The text of a file; empty if it cannot be read.
fn read(path: &Path) -> String {
    let bytes = std::fs::read(path).unwrap_or_default();
    String::from_utf8_lossy(&bytes).into_owned()
}
