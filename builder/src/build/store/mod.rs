//! The solved diagrams of one ply, until their last parent has used them. Each is in memory if the
//! allowance has room, and in a [segment] on the disk if it has none or a checkpoint has saved it.

mod allowance;
mod segment;

pub use allowance::Allowance;
pub use segment::Extent;

use super::record::Setback;
use crate::{Error, diagram::Packed, geometry::Profile, threads::in_order};
use rustc_hash::FxHashMap;
use segment::Segment;
use std::{
    io,
    num::NonZeroUsize,
    path::{Path, PathBuf},
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed},
    },
};

/// A ply has up to so many segments, each for at least so many profiles.
const MOST_SEGMENTS: usize = 128;
const FEWEST_PROFILES: usize = 256;

#[derive(Default)]
struct Entry {
    memory: Option<Arc<Packed>>,
    disk: Option<Extent>,
    /// The fetches still to come.
    uses: u32,
    was_read: bool,
}

pub struct Store<'a> {
    /// The canonical profiles of the ply, in index order.
    pub profiles: Vec<Profile>,
    numbers: FxHashMap<Profile, u32>,
    entries: Vec<Mutex<Entry>>,
    allowance: &'a Allowance,
    segments: Vec<Segment>,
    profiles_per_segment: usize,
    /// The bytes of the diagrams that are in memory alone.
    unsaved: AtomicU64,
    /// The diagrams that have ever been on the disk alone.
    spilled: AtomicUsize,
}

/// A panic in another thread ends the build anyway, so its poison means nothing here.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Store<'a> {
    /// An empty store. `path` names the file of each segment.
    pub fn new(
        profiles: Vec<Profile>,
        allowance: &'a Allowance,
        path: impl Fn(usize) -> PathBuf,
    ) -> Self {
        let profiles_per_segment = profiles.len().div_ceil(MOST_SEGMENTS).max(FEWEST_PROFILES);
        let segments = 0..profiles.len().div_ceil(profiles_per_segment);
        Self {
            numbers: profiles.iter().copied().zip(0..).collect(),
            entries: profiles.iter().map(|_| Mutex::default()).collect(),
            profiles,
            allowance,
            segments: segments.map(path).map(Segment::new).collect(),
            profiles_per_segment,
            unsaved: 0.into(),
            spilled: 0.into(),
        }
    }

    fn place(&self, number: usize) -> (MutexGuard<'_, Entry>, &Segment) {
        let segment = &self.segments[number / self.profiles_per_segment];
        (lock(&self.entries[number]), segment)
    }

    fn place_of(&self, profile: Profile) -> (MutexGuard<'_, Entry>, &Segment) {
        self.place(self.numbers[&profile] as usize)
    }

    /// The bytes in memory that a checkpoint would have to write.
    pub fn unsaved(&self) -> u64 {
        self.unsaved.load(Relaxed)
    }

    /// Keeps a diagram that was made from `children`.
    pub fn put(&self, profile: Profile, diagram: Packed, children: &Self) -> Result<(), Error> {
        let has_room = if children.spilled.load(Relaxed) > 0 {
            self.allowance.take_sparingly(&diagram)
        } else {
            self.allowance.take(&diagram)
        };
        let (mut entry, segment) = self.place_of(profile);
        if has_room {
            self.unsaved.fetch_add(diagram.bytes(), Relaxed);
            entry.memory = Some(Arc::new(diagram));
        } else {
            self.spilled.fetch_add(1, Relaxed);
            entry.disk = Some(segment.append(&diagram.squeeze())?);
        }
        Ok(())
    }

    /// Announces one [`Self::fetch`].
    pub fn expect_use(&self, profile: Profile) {
        self.place_of(profile).0.uses += 1;
    }

    /// The diagram of a profile, which the store forgets after the last announced use.
    pub fn fetch(&self, profile: Profile) -> Result<Arc<Packed>, Error> {
        let (mut entry, segment) = self.place_of(profile);
        let diagram = match &entry.memory {
            Some(diagram) => Arc::clone(diagram),
            None => self.read(&mut entry, segment)?,
        };
        entry.uses -= 1;
        if entry.uses == 0 {
            self.forget(std::mem::take(&mut entry), segment);
        }
        Ok(diagram)
    }

    fn read(&self, entry: &mut Entry, segment: &Segment) -> Result<Arc<Packed>, Error> {
        let extent = entry.disk.expect("a child is solved before its parents");
        let bytes = segment
            .read(extent)
            .and_then(|read| read.ok_or_else(|| io::Error::other("it was damaged on the disk")))
            .map_err(Error::at(&segment.path))?;
        let diagram = Arc::new(Packed::expand(&bytes));
        // In index order a child's first parent comes long before the others, which come together.
        if entry.was_read && self.allowance.take(&diagram) {
            entry.memory = Some(Arc::clone(&diagram));
        }
        entry.was_read = true;
        Ok(diagram)
    }

    fn forget(&self, entry: Entry, segment: &Segment) {
        if let Some(diagram) = &entry.memory {
            self.allowance.give_back(diagram);
            if entry.disk.is_none() {
                self.unsaved.fetch_sub(diagram.bytes(), Relaxed);
            }
        }
        if entry.disk.is_some() {
            segment.release();
        }
    }

    /// Puts every diagram on the disk, durably, and says where.
    pub fn save(&self, threads: NonZeroUsize) -> Result<Vec<Option<Extent>>, Error> {
        let mut extents = Vec::with_capacity(self.entries.len());
        in_order(
            &mut vec![(); threads.get()],
            &Vec::from_iter(0..self.entries.len()),
            |(), number| self.save_one(number),
            |extent| {
                extents.push(extent);
                Ok(true)
            },
        )?;
        self.segments.iter().try_for_each(Segment::sync)?;
        Ok(extents)
    }

    fn save_one(&self, number: usize) -> Result<Option<Extent>, Error> {
        let (mut entry, segment) = self.place(number);
        if let Some(diagram) = &entry.memory
            && entry.disk.is_none()
        {
            let extent = segment.append(&diagram.squeeze())?;
            self.unsaved.fetch_sub(diagram.bytes(), Relaxed);
            entry.disk = Some(extent);
        }
        Ok(entry.disk)
    }

    /// Notes that the last checkpoint is of the present state. Returns the files that it needs,
    /// which stay until the next one; the caller must remove the others.
    pub fn pin(&self) -> Vec<&Path> {
        let pinned = self.segments.iter().filter(|segment| segment.pin());
        pinned.map(|segment| segment.path.as_path()).collect()
    }

    /// Takes up what [`Self::save`] left, and checks all of it.
    pub fn restore(&self, extents: &[Option<Extent>]) -> Result<(), Setback> {
        let mut has_room = true;
        for (number, &extent) in (0..self.entries.len()).zip(extents) {
            let Some(extent) = extent else {
                continue;
            };
            let (mut entry, segment) = self.place(number);
            let bytes = segment
                .read(extent)
                .map_err(Setback::reading(&segment.path))?;
            let bytes = bytes.ok_or(Setback::DAMAGED)?;
            segment.adopt(extent);
            entry.disk = Some(extent);
            if has_room {
                let diagram = Packed::expand(&bytes);
                has_room = self.allowance.take_sparingly(&diagram);
                entry.memory = has_room.then(|| Arc::new(diagram));
            }
            self.spilled.fetch_add(usize::from(!has_room), Relaxed);
        }
        Ok(())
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
