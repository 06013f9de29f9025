//! The memory of a search for an order. It is counted from the nodes of the diagrams, as they come.

use crate::Error;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The bytes of the process before it has solved anything.
const PROCESS_BYTES: u64 = 16 << 20;

/// The bytes for each node of the sample, of which sifting keeps three copies.
const SAMPLE_BYTES_PER_NODE: u64 = 32;

/// The bytes that a thread needs for each node of the largest diagram that it has seen. The next one
/// may be a few times as large.
const WORK_BYTES_PER_NODE: u64 = 360;

pub struct Budget {
    limit: u64,
    threads: u64,
    /// The bytes of the sample, and of the diagrams that cones hold.
    held: AtomicU64,
    /// The nodes of the largest diagram so far.
    largest: AtomicU64,
}

impl Budget {
    pub fn new(limit: u64, threads: usize) -> Self {
        Self {
            limit,
            threads: threads as u64,
            held: PROCESS_BYTES.into(),
            largest: 0.into(),
        }
    }

    /// Counts a diagram of this many `nodes`, which takes `bytes` until they are given back. Fails if
    /// there may be no room to solve another.
    pub fn take(&self, nodes: usize, bytes: u64) -> Result<(), Error> {
        let held = self.held.fetch_add(bytes, Relaxed) + bytes;
        let largest = (self.largest.fetch_max(nodes as u64, Relaxed)).max(nodes as u64);
        // An allocator holds on to some of what is freed.
        if held / 2 * 3 + self.threads * WORK_BYTES_PER_NODE * largest > self.limit {
            return Err(Error::OrderMemory(self.limit));
        }
        Ok(())
    }

    /// Counts a diagram that joins the sample.
    pub fn take_for_sample(&self, nodes: usize) -> Result<(), Error> {
        self.take(nodes, SAMPLE_BYTES_PER_NODE * nodes as u64)
    }

    pub fn give_back(&self, bytes: u64) {
        self.held.fetch_sub(bytes, Relaxed);
    }
}
