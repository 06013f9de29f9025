//! A store's part in a checkpoint: putting every diagram on the disk, and taking them up again.

use super::{
    Store,
    lock::lock,
    segment::{Extent, Segment},
    segments::Location,
};
use crate::{
    Error, diagram::PackedDiagram, geometry::Profile, threads::in_order, workspace::ResumeError,
};
use serde::{Deserialize, Serialize};
use std::{
    num::NonZeroUsize,
    sync::{Arc, atomic::Ordering::Relaxed},
};

/// Where the diagrams of a store were saved.
#[derive(Serialize, Deserialize)]
pub struct Listing {
    /// The names of files in the work folder.
    segments: Vec<String>,
    diagrams: Vec<Listed>,
}

#[derive(Serialize, Deserialize)]
struct Listed {
    profile: u64,
    /// An index into the listing's `segments`.
    segment: u32,
    extent: Extent,
    /// The bytes that the diagram takes in memory.
    bytes: u64,
}

impl Store<'_> {
    /// Puts every diagram in the work folder, durably, and says where.
    pub fn save(&self, threads: NonZeroUsize) -> Result<Listing, Error> {
        let mut diagrams = Vec::new();
        in_order(
            &mut vec![(); threads.get()],
            &Vec::from_iter(0..self.entries.len()),
            |(), number| self.save_one(number),
            |listed| {
                diagrams.extend(listed);
            },
        )?;
        self.segments.durable().try_for_each(Segment::sync)?;
        Ok(Listing {
            segments: self.segments.durable().map(Segment::name).collect(),
            diagrams,
        })
    }

    fn save_one(&self, number: usize) -> Result<Option<Listed>, Error> {
        let mut entry = lock(&self.entries[number]);
        if !entry.is_saved() {
            let bytes = match (&entry.memory, entry.disk) {
                (Some(diagram), _) => diagram.compress(),
                (None, Some(spilled)) => self.segments.read_verified(spilled)?,
                (None, None) => return Ok(None),
            };
            let saved = self.segments.save(number, &bytes)?;
            if let Some(spilled) = entry.disk.replace(saved) {
                self.segments.get(spilled.segment).release();
            }
            self.unsaved.fetch_sub(entry.bytes, Relaxed);
        }
        Ok(entry.disk.map(|location| Listed {
            profile: self.profiles[number].0,
            segment: self.segments.durable_index(location.segment),
            extent: location.extent,
            bytes: entry.bytes,
        }))
    }

    /// To be called right after a checkpoint was saved or restored. Returns the files that it needs,
    /// which then stay until the next checkpoint. The caller must remove the others.
    pub fn pin(&self) -> Vec<String> {
        self.fresh.store(0, Relaxed);
        let pinned = self.segments.durable().filter(|segment| segment.pin());
        pinned.map(Segment::name).collect()
    }

    /// Takes up and checks those diagrams of a listing that are for its profiles. Their segments are
    /// only ever read, since other ranks may use them too.
    pub fn restore(&mut self, listing: &Listing) -> Result<(), ResumeError> {
        let ids = self.segments.restore(&listing.segments);
        let mut has_room = true;
        for listed in &listing.diagrams {
            let profile = Profile(listed.profile);
            if !self.contains(profile) {
                continue;
            }
            let location = Location {
                segment: ids[listed.segment as usize],
                extent: listed.extent,
            };
            let segment = self.segments.get(location.segment);
            let bytes = segment.read(location.extent);
            let bytes = bytes.map_err(ResumeError::reading(&segment.path))?;
            let bytes = bytes.ok_or(ResumeError::DAMAGED)?;
            segment.adopt();
            let mut entry = self.entry(profile);
            entry.disk = Some(location);
            entry.bytes = listed.bytes;
            if has_room {
                let diagram = PackedDiagram::decompress(&bytes);
                has_room = self.quota.take_leaving_reserve(&diagram);
                entry.memory = has_room.then(|| Arc::new(diagram));
            }
            self.spilled.fetch_add(usize::from(!has_room), Relaxed);
        }
        Ok(())
    }
}
