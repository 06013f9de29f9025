//! Solved diagrams of one ply, until their last parent has used them. Each is in memory if the
//! allowance has room, and in a [segment] on the disk if it has none or a checkpoint has saved it.

mod allowance;
mod saving;
mod segment;

pub use allowance::Allowance;
pub use saving::Listing;
pub use segment::{Extent, Segment};

use super::pace::Backlog;
use crate::{Error, diagram::Packed, geometry::Profile};
use rustc_hash::FxHashMap;
use std::{
    ops::Range,
    path::PathBuf,
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed},
    },
};

/// A ply has up to so many segments, or one for each rank, and each is for at least so many profiles.
const MOST_SEGMENTS: usize = 128;
const FEWEST_PROFILES: usize = 256;

/// Where a store keeps what is on the disk.
pub struct Files {
    /// For what a checkpoint needs.
    pub folder: PathBuf,
    /// For what is only spilled, if that has a folder of its own.
    pub scratch: Option<PathBuf>,
    /// The start of each segment's name.
    pub stem: String,
    /// The ranks that have a store of this ply.
    pub sharers: usize,
}

/// Where a diagram is on the disk.
#[derive(Clone, Copy)]
struct Place {
    segment: u32,
    extent: Extent,
}

#[derive(Default)]
struct Entry {
    memory: Option<Arc<Packed>>,
    disk: Option<Place>,
    /// What it takes in memory; 0 if there is no diagram.
    bytes: u64,
    /// The fetches still to come.
    uses: u32,
    was_read: bool,
}

pub struct Store<'a> {
    /// The profiles that it is for. Neighbours have their last parents at about the same time.
    pub profiles: Vec<Profile>,
    numbers: FxHashMap<Profile, u32>,
    entries: Vec<Mutex<Entry>>,
    allowance: &'a Allowance,
    folder: PathBuf,
    /// One for each run of profiles; as many again in `scratch`; and those that earlier runs left.
    segments: Vec<Segment>,
    scratch: Range<usize>,
    profiles_per_segment: usize,
    /// The bytes of the diagrams that a checkpoint would have to write.
    unsaved: AtomicU64,
    /// The bytes of all diagrams that have been put since the last checkpoint.
    fresh: AtomicU64,
    /// The diagrams that have ever been on the disk alone.
    spilled: AtomicUsize,
}

/// A panic in another thread ends the build anyway, so its poison means nothing here.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Store<'a> {
    /// An empty store.
    pub fn new(profiles: Vec<Profile>, allowance: &'a Allowance, files: Files) -> Self {
        let most = MOST_SEGMENTS.div_ceil(files.sharers);
        let profiles_per_segment = profiles.len().div_ceil(most).max(FEWEST_PROFILES);
        let count = profiles.len().div_ceil(profiles_per_segment);
        let mut segments = Vec::new();
        for folder in [&files.folder].into_iter().chain(&files.scratch) {
            let segment = |number| Segment::new(folder, format!("{}-{number}", files.stem));
            segments.extend((0..count).map(segment));
        }
        Self {
            numbers: profiles.iter().copied().zip(0..).collect(),
            entries: profiles.iter().map(|_| Mutex::default()).collect(),
            profiles,
            allowance,
            folder: files.folder,
            scratch: if files.scratch.is_some() {
                count..2 * count
            } else {
                0..0
            },
            segments,
            profiles_per_segment,
            unsaved: 0.into(),
            fresh: 0.into(),
            spilled: 0.into(),
        }
    }

    pub fn is_for(&self, profile: Profile) -> bool {
        self.numbers.contains_key(&profile)
    }

    fn entry(&self, profile: Profile) -> MutexGuard<'_, Entry> {
        lock(&self.entries[self.numbers[&profile] as usize])
    }

    /// The profiles that have a diagram, and the memory that each takes.
    pub fn sizes(&self) -> impl Iterator<Item = (Profile, u64)> {
        let sizes = self.entries.iter().map(|entry| lock(entry).bytes);
        let all = self.profiles.iter().copied().zip(sizes);
        all.filter(|&(_, bytes)| bytes > 0)
    }

    /// What this store and that of its children have gathered since the last checkpoint.
    pub fn backlog(&self, children: &Self) -> Backlog {
        Backlog {
            unsaved: self.unsaved.load(Relaxed) + children.unsaved.load(Relaxed),
            fresh: self.fresh.load(Relaxed) + children.fresh.load(Relaxed),
        }
    }

    fn is_saved(&self, entry: &Entry) -> bool {
        let is_durable = |place: Place| !self.scratch.contains(&(place.segment as usize));
        entry.disk.is_some_and(is_durable)
    }

    /// Keeps a diagram, while those of `children` are still being read.
    pub fn put(&self, profile: Profile, diagram: Packed, children: &Self) -> Result<(), Error> {
        let has_room = if children.spilled.load(Relaxed) > 0 {
            self.allowance.take_sparingly(&diagram)
        } else {
            self.allowance.take(&diagram)
        };
        let number = self.numbers[&profile] as usize;
        let mut entry = lock(&self.entries[number]);
        entry.bytes = diagram.bytes();
        self.fresh.fetch_add(entry.bytes, Relaxed);
        if has_room {
            entry.memory = Some(Arc::new(diagram));
        } else {
            self.spilled.fetch_add(1, Relaxed);
            let segment = self.scratch.start + number / self.profiles_per_segment;
            entry.disk = Some(self.append(segment, &diagram.compress())?);
        }
        if !self.is_saved(&entry) {
            self.unsaved.fetch_add(entry.bytes, Relaxed);
        }
        Ok(())
    }

    fn append(&self, segment: usize, bytes: &[u8]) -> Result<Place, Error> {
        Ok(Place {
            segment: segment as u32,
            extent: self.segments[segment].append(bytes)?,
        })
    }

    fn segment(&self, place: Place) -> &Segment {
        &self.segments[place.segment as usize]
    }

    /// Announces so many calls of [`Self::fetch`].
    pub fn expect_uses(&self, profile: Profile, uses: u32) {
        self.entry(profile).uses += uses;
    }

    /// The diagram of a profile, which the store forgets after the last announced use.
    pub fn fetch(&self, profile: Profile) -> Result<Arc<Packed>, Error> {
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

    fn read(&self, entry: &mut Entry) -> Result<Arc<Packed>, Error> {
        let place = entry.disk.expect("a child is solved before its parents");
        let bytes = self.segment(place).read_sound(place.extent)?;
        let diagram = Arc::new(Packed::decompress(&bytes));
        // In index order a child's first parent comes long before the others, which come together.
        if entry.was_read && self.allowance.take(&diagram) {
            entry.memory = Some(Arc::clone(&diagram));
        }
        entry.was_read = true;
        Ok(diagram)
    }

    fn forget(&self, entry: Entry) {
        if !self.is_saved(&entry) {
            self.unsaved.fetch_sub(entry.bytes, Relaxed);
        }
        if let Some(diagram) = &entry.memory {
            self.allowance.give_back(diagram);
        }
        if let Some(place) = entry.disk {
            self.segment(place).release();
        }
    }
}

impl Drop for Store<'_> {
    fn drop(&mut self) {
        for entry in &self.entries {
            if let Some(diagram) = &lock(entry).memory {
                self.allowance.give_back(diagram);
            }
        }
    }
}
