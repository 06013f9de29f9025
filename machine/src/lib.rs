//! The caps on this process's memory, and how much work fits under them. The other c4 crates share
//! this one, and it is no stable interface.
//!
//! Linux has two kinds of cap. A control group counts the pages that are in use, and kills a process
//! that passes its limit. `ulimit` counts all that is mapped, and refuses the mapping, which aborts a
//! Rust program. So work must be fitted before it starts. A figure that cannot be read limits nothing.

mod cgroup;
mod room;
#[cfg(test)]
mod tests;
mod ulimit;

pub use room::Room;

use std::path::Path;

/// Amounts of memory, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Memory {
    /// The most that this process could have.
    pub total: u64,
    /// What it can have without taking from others.
    pub available: u64,
}

impl Memory {
    /// A `total`, of which some is `used`.
    pub fn limit(total: u64, used: u64) -> Self {
        let available = total.saturating_sub(used);
        Self { total, available }
    }

    /// What the caps leave of a machine's memory.
    #[must_use]
    pub fn within_caps(self) -> Self {
        self.within_limits(Path::new("/"))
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
