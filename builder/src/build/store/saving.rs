//! A store's part in a checkpoint: putting every diagram on the disk, and taking them up again.

use super::{Extent, Place, Segment, Store, lock};
use crate::{Error, build::record::Setback, diagram::Packed, geometry::Profile, threads::in_order};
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
    segment: u32,
    extent: Extent,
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
                Ok(true)
            },
        )?;
        self.durable_segments().try_for_each(Segment::sync)?;
        Ok(Listing {
            segments: self.segments.iter().map(Segment::name).collect(),
            diagrams,
        })
    }

    fn save_one(&self, number: usize) -> Result<Option<Listed>, Error> {
        let mut entry = lock(&self.entries[number]);
        if !self.is_saved(&entry) {
            let bytes = match (&entry.memory, entry.disk) {
                (Some(diagram), _) => diagram.compress(),
                (None, Some(spilled)) => self.segment(spilled).read_sound(spilled.extent)?,
                (None, None) => return Ok(None),
            };
            let saved = self.append(number / self.profiles_per_segment, &bytes)?;
            if let Some(spilled) = entry.disk.replace(saved) {
                self.segment(spilled).release();
            }
            self.unsaved.fetch_sub(entry.bytes, Relaxed);
        }
        Ok(entry.disk.map(|Place { segment, extent }| Listed {
            profile: self.profiles[number].0,
            segment,
            extent,
            bytes: entry.bytes,
        }))
    }

    fn durable_segments(&self) -> impl Iterator<Item = &Segment> {
        let before = &self.segments[..self.scratch.start];
        before.iter().chain(&self.segments[self.scratch.end..])
    }

    /// Notes that the last checkpoint is of the present state, so that no diagram is fresh. Returns
    /// the files that it needs, which stay until the next one; the caller must remove the others.
    pub fn pin(&self) -> Vec<String> {
        self.fresh.store(0, Relaxed);
        let pinned = self.durable_segments().filter(|segment| segment.pin());
        pinned.map(Segment::name).collect()
    }

    /// Takes up and checks those diagrams of a listing that are for its profiles. Their segments are
    /// only ever read, since other ranks may use them too.
    pub fn restore(&mut self, listing: &Listing) -> Result<(), Setback> {
        let first = self.segments.len() as u32;
        let segment = |name: &String| Segment::new(&self.folder, name.clone());
        self.segments.extend(listing.segments.iter().map(segment));
        let mut has_room = true;
        for listed in &listing.diagrams {
            let profile = Profile(listed.profile);
            if !self.is_for(profile) {
                continue;
            }
            let place = Place {
                segment: first + listed.segment,
                extent: listed.extent,
            };
            let segment = self.segment(place);
            let bytes = segment.read(place.extent);
            let bytes = bytes.map_err(Setback::reading(&segment.path))?;
            let bytes = bytes.ok_or(Setback::DAMAGED)?;
            segment.adopt();
            let mut entry = self.entry(profile);
            entry.disk = Some(place);
            entry.bytes = listed.bytes;
            if has_room {
                let diagram = Packed::decompress(&bytes);
                has_room = self.allowance.take_sparingly(&diagram);
                entry.memory = has_room.then(|| Arc::new(diagram));
            }
            self.spilled.fetch_add(usize::from(!has_room), Relaxed);
        }
        Ok(())
    }
}
