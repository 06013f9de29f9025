//! The memory that diagrams may take, shared by all stores.

use crate::diagram::PackedDiagram;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// While children are read from the disk, an eighth of the quota is reserved for them. Otherwise new
/// diagrams would fill it, and each child would be read once for every parent.
const RESERVE_DIVISOR: u64 = 8;

pub struct MemoryQuota {
    total: u64,
    left: AtomicU64,
}

impl MemoryQuota {
    pub fn new(bytes: u64) -> Self {
        Self {
            total: bytes,
            left: bytes.into(),
        }
    }

    pub fn unlimited() -> Self {
        Self::new(u64::MAX)
    }

    pub fn total(&self) -> u64 {
        self.total
    }

    /// Takes the room for a diagram, if there is enough.
    pub(super) fn take(&self, diagram: &PackedDiagram) -> bool {
        self.take_leaving(0, diagram)
    }

    /// The same, but it leaves the reserve for children that are read from the disk.
    pub(super) fn take_leaving_reserve(&self, diagram: &PackedDiagram) -> bool {
        self.take_leaving(self.total / RESERVE_DIVISOR, diagram)
    }

    fn take_leaving(&self, reserve: u64, diagram: &PackedDiagram) -> bool {
        let less = |left: u64| left.checked_sub(diagram.bytes()).filter(|&n| n >= reserve);
        self.left.fetch_update(Relaxed, Relaxed, less).is_ok()
    }

    pub(super) fn give_back(&self, diagram: &PackedDiagram) {
        self.left.fetch_add(diagram.bytes(), Relaxed);
    }
}
