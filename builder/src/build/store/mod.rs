//! Keeps the solved diagrams of one ply, until their last parent has used them.
//!
//! A diagram is in memory if the quota has room for it. It is in a [segment] on the disk if there
//! was no room, or if a checkpoint has saved it. Every fetch is announced beforehand, so the store
//! frees a diagram at its last one.

mod lock;
mod open_file;
mod quota;
mod saving;
mod segment;
mod segments;

pub use quota::MemoryQuota;
pub use saving::Listing;
pub use segment::{Extent, Segment};
pub use segments::Files;

use crate::{Error, diagram::PackedDiagram, geometry::Profile, pace::Backlog};
use lock::lock;
use rustc_hash::FxHashMap;
use segments::{Location, Segments};
use std::sync::{
    Arc, Mutex, MutexGuard,
    atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed},
};

/// What a store has of one profile. Before that is solved and after its last use, it has nothing.
#[derive(Default)]
struct Entry {
    memory: Option<Arc<PackedDiagram>>,
    disk: Option<Location>,
    /// The bytes that the diagram takes in memory, even while it is only on the disk.
    bytes: u64,
    /// The fetches still to come.
    uses: u32,
    /// Whether it has been read from the disk before.
    was_read: bool,
}

impl Entry {
    fn has_diagram(&self) -> bool {
        self.memory.is_some() || self.disk.is_some()
    }

    /// Whether the diagram is in a file that a checkpoint may point to.
    fn is_saved(&self) -> bool {
        self.disk.is_some_and(Location::is_durable)
    }
}

pub struct Store<'a> {
    /// The profiles that it is for. Neighbours have their last parents at about the same time.
    pub profiles: Vec<Profile>,
    /// The index of each profile in `profiles` and in `entries`.
    numbers: FxHashMap<Profile, u32>,
    entries: Vec<Mutex<Entry>>,
    quota: &'a MemoryQuota,
    segments: Segments,
    /// The bytes of the diagrams that a checkpoint would have to write.
    unsaved: AtomicU64,
    /// The bytes of all diagrams that have been put since the last checkpoint.
    fresh: AtomicU64,
    /// The number of diagrams for which there was no room in memory.
    spilled: AtomicUsize,
}

impl<'a> Store<'a> {
    /// An empty store.
    pub fn new(profiles: Vec<Profile>, quota: &'a MemoryQuota, files: Files) -> Self {
        Self {
            numbers: profiles.iter().copied().zip(0..).collect(),
            entries: profiles.iter().map(|_| Mutex::default()).collect(),
            segments: Segments::new(profiles.len(), files),
            profiles,
            quota,
            unsaved: 0.into(),
            fresh: 0.into(),
            spilled: 0.into(),
        }
    }

    pub fn contains(&self, profile: Profile) -> bool {
        self.numbers.contains_key(&profile)
    }

    fn entry(&self, profile: Profile) -> MutexGuard<'_, Entry> {
        lock(&self.entries[self.numbers[&profile] as usize])
    }

    /// The profiles that have a diagram, and the memory that each takes.
    pub fn sizes(&self) -> impl Iterator<Item = (Profile, u64)> {
        let all = self.profiles.iter().zip(&self.entries);
        all.filter_map(|(&profile, entry)| {
            let entry = lock(entry);
            entry.has_diagram().then_some((profile, entry.bytes))
        })
    }

    /// What this store and that of its children have gathered since the last checkpoint.
    pub fn backlog(&self, children: &Self) -> Backlog {
        Backlog {
            unsaved: self.unsaved.load(Relaxed) + children.unsaved.load(Relaxed),
            fresh: self.fresh.load(Relaxed) + children.fresh.load(Relaxed),
        }
    }

    /// Keeps a diagram. If any of the `children` are on the disk, it leaves memory for reading them.
    pub fn put(
        &self,
        profile: Profile,
        diagram: PackedDiagram,
        children: &Self,
    ) -> Result<(), Error> {
        let has_room = if children.spilled.load(Relaxed) > 0 {
            self.quota.take_leaving_reserve(&diagram)
        } else {
            self.quota.take(&diagram)
        };
        let number = self.numbers[&profile] as usize;
        let mut entry = lock(&self.entries[number]);
        entry.bytes = diagram.bytes();
        self.fresh.fetch_add(entry.bytes, Relaxed);
        if has_room {
            entry.memory = Some(Arc::new(diagram));
        } else {
            self.spilled.fetch_add(1, Relaxed);
            entry.disk = Some(self.segments.spill(number, &diagram.compress())?);
        }
        if !entry.is_saved() {
            self.unsaved.fetch_add(entry.bytes, Relaxed);
        }
        Ok(())
    }

    /// Announces that a profile will be fetched `uses` more times.
    pub fn expect_uses(&self, profile: Profile, uses: u32) {
        self.entry(profile).uses += uses;
    }

    /// The diagram of a profile, which the store forgets after the last announced use.
    pub fn fetch(&self, profile: Profile) -> Result<Arc<PackedDiagram>, Error> {
        let mut entry = self.entry(profile);
        let diagram = match &entry.memory {
            Some(diagram) => Arc::clone(diagram),
            None => self.read(&mut entry)?,
        };
        entry.uses -= 1;
        if entry.uses == 0 {
            self.forget(std::mem::take(&mut entry));
        }
        Ok(diagram)
    }

    fn read(&self, entry: &mut Entry) -> Result<Arc<PackedDiagram>, Error> {
        let location = entry.disk.expect("a child is solved before its parents");
        let bytes = self.segments.read_verified(location)?;
        let diagram = Arc::new(PackedDiagram::decompress(&bytes));
        // In index order a child's first parent comes long before the others, which come together.
        // So a child is worth keeping in memory only from its second read on.
        if entry.was_read && self.quota.take(&diagram) {
            entry.memory = Some(Arc::clone(&diagram));
        }
        entry.was_read = true;
        Ok(diagram)
    }

    fn forget(&self, entry: Entry) {
        if !entry.is_saved() {
            self.unsaved.fetch_sub(entry.bytes, Relaxed);
        }
        if let Some(diagram) = &entry.memory {
            self.quota.give_back(diagram);
        }
        if let Some(location) = entry.disk {
            self.segments.get(location.segment).release();
        }
    }
}

impl Drop for Store<'_> {
    fn drop(&mut self) {
        for entry in &self.entries {
            if let Some(diagram) = &lock(entry).memory {
                self.quota.give_back(diagram);
            }
        }
    }
}
