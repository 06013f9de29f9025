//! The solved diagrams of one ply, until their last parent has used them. Each is in memory if the
//! budget allows, and in the ply's file if it does not or once a checkpoint has saved it.

use crate::{Error, diagram::Packed, geometry::Profile};
use bytemuck::{cast_slice, cast_slice_mut};
use serde::{Deserialize, Serialize};
use std::{
    collections::HashMap,
    fs::File,
    io::{self, Read, Seek, SeekFrom, Write},
    path::PathBuf,
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

/// The bytes of diagrams that may still be held in memory, shared by all stores.
pub struct Budget(pub AtomicU64);

/// Where a diagram is in its ply's file.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Extent {
    offset: u64,
    words: u32,
    checksum: u32,
}

#[derive(Default)]
struct Entry {
    memory: Option<Arc<Packed>>,
    disk: Option<Extent>,
    /// The fetches still to come.
    uses: u32,
}

pub struct Store<'a> {
    /// The canonical profiles of the ply, in index order.
    pub profiles: Vec<Profile>,
    numbers: HashMap<Profile, u32>,
    entries: Vec<Mutex<Entry>>,
    budget: &'a Budget,
    path: PathBuf,
    file: Mutex<Option<File>>,
}

/// A panic in another thread ends the build anyway, so its poison means nothing here.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Store<'a> {
    /// An empty store. The file at `path` is opened only if it is needed.
    pub fn new(profiles: Vec<Profile>, budget: &'a Budget, path: PathBuf) -> Self {
        let numbers = profiles.iter().copied().zip(0..).collect();
        let entries = profiles.iter().map(|_| Mutex::default()).collect();
        Self {
            profiles,
            numbers,
            entries,
            budget,
            path,
            file: Mutex::new(None),
        }
    }

    fn entry(&self, profile: Profile) -> MutexGuard<'_, Entry> {
        lock(&self.entries[self.numbers[&profile] as usize])
    }

    fn with_file<T>(&self, action: impl FnOnce(&mut File) -> io::Result<T>) -> Result<T, Error> {
        let open = || {
            File::options()
                .read(true)
                .append(true)
                .create(true)
                .open(&self.path)
        };
        let result = match &mut *lock(&self.file) {
            Some(file) => action(file),
            closed => open().and_then(|file| action(closed.insert(file))),
        };
        result.map_err(Error::at(&self.path))
    }

    fn write(&self, diagram: &Packed) -> Result<Extent, Error> {
        let bytes: &[u8] = cast_slice(&diagram.0);
        let offset = self.with_file(|file| {
            let offset = file.seek(SeekFrom::End(0))?;
            file.write_all(bytes).map(|()| offset)
        })?;
        Ok(Extent {
            offset,
            words: diagram.0.len() as u32,
            checksum: crc32fast::hash(bytes),
        })
    }

    fn read(&self, extent: Extent) -> Result<Packed, Error> {
        let mut words = vec![0u32; extent.words as usize];
        self.with_file(|file| {
            file.seek(SeekFrom::Start(extent.offset))?;
            file.read_exact(cast_slice_mut(&mut words))
        })?;
        if crc32fast::hash(cast_slice(&words)) != extent.checksum {
            return Err(Error::at(&self.path)(io::Error::other(
                "it was damaged on the disk",
            )));
        }
        Ok(Packed(words.into()))
    }

    fn reserve(&self, diagram: &Packed) -> bool {
        self.budget
            .0
            .fetch_update(Relaxed, Relaxed, |left| left.checked_sub(diagram.bytes()))
            .is_ok()
    }

    pub fn put(&self, profile: Profile, diagram: Packed) -> Result<(), Error> {
        if self.reserve(&diagram) {
            self.entry(profile).memory = Some(Arc::new(diagram));
        } else {
            self.entry(profile).disk = Some(self.write(&diagram)?);
        }
        Ok(())
    }

    /// Announces one [`Self::fetch`].
    pub fn expect_use(&self, profile: Profile) {
        self.entry(profile).uses += 1;
    }

    /// The diagram of a profile, which the store forgets after the last announced use.
    pub fn fetch(&self, profile: Profile) -> Result<Arc<Packed>, Error> {
        let mut entry = self.entry(profile);
        let (memory, disk) = (entry.memory.clone(), entry.disk);
        entry.uses -= 1;
        if entry.uses == 0 {
            *entry = Entry::default();
            self.budget.0.fetch_add(
                memory.as_ref().map_or(0, |diagram| diagram.bytes()),
                Relaxed,
            );
        }
        drop(entry);
        match memory {
            Some(diagram) => Ok(diagram),
            None => self
                .read(disk.expect("a child is solved before its parents"))
                .map(Arc::new),
        }
    }

    /// Puts every diagram on the disk, durably, and says where.
    pub fn save(&self) -> Result<Vec<Option<Extent>>, Error> {
        let save = |entry| {
            let mut entry: MutexGuard<Entry> = lock(entry);
            if let (Some(diagram), None) = (&entry.memory, entry.disk) {
                entry.disk = Some(self.write(diagram)?);
            }
            Ok(entry.disk)
        };
        let extents = self
            .entries
            .iter()
            .map(save)
            .collect::<Result<_, Error>>()?;
        self.with_file(|file| file.sync_all()).map(|()| extents)
    }

    /// Takes up what [`Self::save`] left, and checks all of it.
    pub fn restore(&self, extents: &[Option<Extent>]) -> Result<(), Error> {
        for (entry, &disk) in self.entries.iter().zip(extents) {
            let diagram = disk.map(|extent| self.read(extent)).transpose()?;
            let memory = diagram
                .filter(|diagram| self.reserve(diagram))
                .map(Arc::new);
            *lock(entry) = Entry {
                memory,
                disk,
                uses: 0,
            };
        }
        Ok(())
    }
}

impl Drop for Store<'_> {
    fn drop(&mut self) {
        let held = self
            .entries
            .iter()
            .filter_map(|entry| Some(lock(entry).memory.as_ref()?.bytes()));
        self.budget.0.fetch_add(held.sum(), Relaxed);
    }
}
