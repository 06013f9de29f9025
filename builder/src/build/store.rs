//! The solved diagrams of one ply, until their last parent has used them. Each is in memory if the
//! allowance has room, and in the ply's file if it has none or once a checkpoint has saved it.

use super::record::Setback;
use crate::{Error, diagram::Packed, geometry::Profile, workspace::disk};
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
pub struct Allowance(AtomicU64);

impl Allowance {
    pub fn new(bytes: u64) -> Self {
        Self(bytes.into())
    }

    pub fn unlimited() -> Self {
        Self::new(u64::MAX)
    }

    /// Takes the room for a diagram, if there is enough.
    fn take(&self, diagram: &Packed) -> bool {
        let less = |left: u64| left.checked_sub(diagram.bytes());
        self.0.fetch_update(Relaxed, Relaxed, less).is_ok()
    }

    fn give_back(&self, diagram: &Packed) {
        self.0.fetch_add(diagram.bytes(), Relaxed);
    }
}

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
    allowance: &'a Allowance,
    path: PathBuf,
    file: Mutex<Option<File>>,
}

/// A panic in another thread ends the build anyway, so its poison means nothing here.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Store<'a> {
    /// An empty store. The file at `path` is opened only if it is needed.
    pub fn new(profiles: Vec<Profile>, allowance: &'a Allowance, path: PathBuf) -> Self {
        let numbers = profiles.iter().copied().zip(0..).collect();
        let entries = profiles.iter().map(|_| Mutex::default()).collect();
        Self {
            profiles,
            numbers,
            entries,
            allowance,
            path,
            file: Mutex::new(None),
        }
    }

    fn entry(&self, profile: Profile) -> MutexGuard<'_, Entry> {
        lock(&self.entries[self.numbers[&profile] as usize])
    }

    fn with_file<T>(&self, action: impl FnOnce(&mut File) -> io::Result<T>) -> io::Result<T> {
        match &mut *lock(&self.file) {
            Some(file) => action(file),
            closed => {
                let mut options = File::options();
                options.read(true).append(true).create(true);
                action(closed.insert(options.open(&self.path)?))
            }
        }
    }

    fn write(&self, diagram: &Packed) -> Result<Extent, Error> {
        let bytes: &[u8] = cast_slice(&diagram.0);
        let append = |file: &mut File| {
            let offset = file.seek(SeekFrom::End(0))?;
            file.write_all(bytes)?;
            Ok(offset)
        };
        Ok(Extent {
            offset: self.with_file(append).map_err(Error::at(&self.path))?,
            words: diagram.0.len() as u32,
            checksum: crc32fast::hash(bytes),
        })
    }

    /// The diagram at an extent, or `None` if it fails its checksum.
    fn read(&self, extent: Extent) -> io::Result<Option<Packed>> {
        let mut words = vec![0u32; extent.words as usize];
        self.with_file(|file| {
            file.seek(SeekFrom::Start(extent.offset))?;
            file.read_exact(cast_slice_mut(&mut words))
        })?;
        let is_sound = crc32fast::hash(cast_slice(&words)) == extent.checksum;
        Ok(is_sound.then(|| Packed(words.into())))
    }

    pub fn put(&self, profile: Profile, diagram: Packed) -> Result<(), Error> {
        if self.allowance.take(&diagram) {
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
        let memory = entry.memory.clone();
        let extent = entry.disk;
        entry.uses -= 1;
        if entry.uses == 0 {
            *entry = Entry::default();
            if let Some(diagram) = &memory {
                self.allowance.give_back(diagram);
            }
        }
        drop(entry);
        if let Some(diagram) = memory {
            return Ok(diagram);
        }
        self.read(extent.expect("a child is solved before its parents"))
            .and_then(|read| read.ok_or_else(|| io::Error::other("it was damaged on the disk")))
            .map(Arc::new)
            .map_err(Error::at(&self.path))
    }

    /// Puts every diagram on the disk, durably, and says where.
    pub fn save(&self) -> Result<Vec<Option<Extent>>, Error> {
        let mut extents = Vec::with_capacity(self.entries.len());
        for entry in &self.entries {
            let mut entry = lock(entry);
            if let Some(diagram) = &entry.memory
                && entry.disk.is_none()
            {
                entry.disk = Some(self.write(diagram)?);
            }
            extents.push(entry.disk);
        }
        self.with_file(|file| disk::sync(file))
            .map_err(Error::at(&self.path))?;
        Ok(extents)
    }

    /// Takes up what [`Self::save`] left, and checks all of it.
    pub fn restore(&self, extents: &[Option<Extent>]) -> Result<(), Setback> {
        for (entry, &extent) in self.entries.iter().zip(extents) {
            let Some(extent) = extent else {
                continue;
            };
            let diagram = self
                .read(extent)
                .map_err(Setback::reading(&self.path))?
                .ok_or(Setback::DAMAGED)?;
            *lock(entry) = Entry {
                memory: self.allowance.take(&diagram).then(|| Arc::new(diagram)),
                disk: Some(extent),
                uses: 0,
            };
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
