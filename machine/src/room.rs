//! Shares out what the caps leave among a job's large arrays, its threads and all else.

use crate::{Memory, cgroup, ulimit};
use std::{num::NonZeroUsize, path::Path};

/// A job's large arrays leave half of the room for threads and all else, but no more than this.
const MOST_RESERVE: u64 = 4 << 30;

/// The bytes that a thread uses: its stack, its part of the allocator and a search's own table.
const THREAD_BYTES: u64 = 2 << 20;

/// The bytes that it maps, with the 64 MiB that the C library may reserve as its heap.
const THREAD_MAPPED_BYTES: u64 = 68 << 20;

/// What the caps leave this process at one moment. Without a cap, everything fits.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    /// The bytes that control groups still let it use.
    usable: Option<u64>,
    /// The bytes that `ulimit` still lets it map.
    mappable: Option<u64>,
}

impl Room {
    /// Reads the caps, which takes a dozen small files.
    pub fn now() -> Self {
        Self::under(Path::new("/"))
    }

    pub(crate) fn under(root: &Path) -> Self {
        let available = |limit: Memory| limit.available;
        Self {
            usable: cgroup::limits(root).into_iter().map(available).min(),
            mappable: ulimit::limits(root).map(available).min(),
        }
    }

    /// The bytes that may still be mapped, if `ulimit` bounds them. Stacks and reserves count in
    /// full, though they take no memory until they are used.
    pub fn address_space(self) -> Option<u64> {
        self.mappable
    }

    /// The most bytes that a job's large arrays may have.
    pub fn memory(self) -> u64 {
        let caps = self.usable.into_iter().chain(self.mappable);
        caps.min().map_or(u64::MAX, |bytes| bytes - reserve(bytes))
    }

    /// As many of the `wanted` threads as a job may have.
    pub fn threads(self, wanted: NonZeroUsize) -> NonZeroUsize {
        let by_use = self.usable.map(|bytes| reserve(bytes) / 2 / THREAD_BYTES);
        let by_mapping = self.mappable.map(|bytes| bytes / 4 / THREAD_MAPPED_BYTES);
        let further = by_use.into_iter().chain(by_mapping).min();
        let further = further.and_then(|threads| usize::try_from(threads).ok());
        wanted.min(NonZeroUsize::MIN.saturating_add(further.unwrap_or(usize::MAX)))
    }

    /// As many of the `threads` as fit, and as many of the `bytes_each` as each of those may have.
    pub fn share(self, threads: NonZeroUsize, bytes_each: u64) -> (NonZeroUsize, u64) {
        let fitted = self.threads(threads);
        (fitted, bytes_each.min(self.memory() / fitted.get() as u64))
    }
}

fn reserve(room: u64) -> u64 {
    MOST_RESERVE.min(room / 2)
}
