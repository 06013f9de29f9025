//! The files of one store, and which of them takes which diagram.

use super::segment::{Extent, Segment};
use crate::Error;
use std::path::{Path, PathBuf};

/// The most segments that a ply has in one folder, over all ranks, though each rank has at least
/// one. More would free the disk a little sooner, but a checkpoint has to sync each of them.
const MOST_SEGMENTS: usize = 128;

/// The fewest profiles that share a segment, so that a small ply does not make many tiny files.
const FEWEST_PROFILES: usize = 256;

/// Where a store keeps what is on the disk.
pub struct Files {
    /// The work folder, which takes all that a checkpoint needs.
    pub folder: PathBuf,
    /// The folder for what is only spilled, if that has one of its own.
    pub scratch: Option<PathBuf>,
    /// The start of each segment's name.
    pub stem: String,
    /// The number of ranks that have a store of this ply.
    pub ranks: usize,
}

/// One of a store's segments, by its kind and its index among those of that kind.
#[derive(Clone, Copy)]
pub enum SegmentId {
    /// This run writes it, in the work folder.
    Work(u32),
    /// This run writes it, in the scratch folder. No checkpoint may point into it.
    Scratch(u32),
    /// An earlier run left it in the work folder. It is only read.
    Restored(u32),
}

/// Where a diagram is on the disk.
#[derive(Clone, Copy)]
pub struct Location {
    pub segment: SegmentId,
    pub extent: Extent,
}

impl Location {
    /// Whether a checkpoint may point here.
    pub fn is_durable(self) -> bool {
        !matches!(self.segment, SegmentId::Scratch(_))
    }
}

pub struct Segments {
    files: Files,
    /// Each range of this many profiles has a segment in `work`, and one in `scratch` if there is a
    /// scratch folder.
    profiles_per_segment: usize,
    work: Vec<Segment>,
    scratch: Vec<Segment>,
    restored: Vec<Segment>,
}

impl Segments {
    /// The segments for a store of this many `profiles`. No file is made yet.
    pub fn new(profiles: usize, files: Files) -> Self {
        let most = MOST_SEGMENTS.div_ceil(files.ranks);
        let profiles_per_segment = profiles.div_ceil(most).max(FEWEST_PROFILES);
        let in_folder = |folder: &Path| {
            let segment = |index| Segment::new(folder, format!("{}-{index}", files.stem));
            Vec::from_iter((0..profiles.div_ceil(profiles_per_segment)).map(segment))
        };
        Self {
            profiles_per_segment,
            work: in_folder(&files.folder),
            scratch: files.scratch.as_deref().map(in_folder).unwrap_or_default(),
            restored: Vec::new(),
            files,
        }
    }

    /// Writes the diagram of the profile with this `number` to the work folder.
    pub fn save(&self, number: usize, bytes: &[u8]) -> Result<Location, Error> {
        self.append(SegmentId::Work(self.index_for(number)), bytes)
    }

    /// The same, but to the scratch folder if there is one.
    pub fn spill(&self, number: usize, bytes: &[u8]) -> Result<Location, Error> {
        match self.files.scratch {
            Some(_) => self.append(SegmentId::Scratch(self.index_for(number)), bytes),
            None => self.save(number, bytes),
        }
    }

    fn index_for(&self, number: usize) -> u32 {
        (number / self.profiles_per_segment) as u32
    }

    fn append(&self, segment: SegmentId, bytes: &[u8]) -> Result<Location, Error> {
        let extent = self.get(segment).append(bytes)?;
        Ok(Location { segment, extent })
    }

    pub fn get(&self, id: SegmentId) -> &Segment {
        match id {
            SegmentId::Work(index) => &self.work[index as usize],
            SegmentId::Scratch(index) => &self.scratch[index as usize],
            SegmentId::Restored(index) => &self.restored[index as usize],
        }
    }

    /// See [`Segment::read_verified`].
    pub fn read_verified(&self, location: Location) -> Result<Vec<u8>, Error> {
        self.get(location.segment).read_verified(location.extent)
    }

    /// The segments that a checkpoint may point into.
    pub fn durable(&self) -> impl Iterator<Item = &Segment> {
        self.work.iter().chain(&self.restored)
    }

    /// The index of a segment among the [durable](Self::durable) ones.
    pub fn durable_index(&self, id: SegmentId) -> u32 {
        match id {
            SegmentId::Work(index) => index,
            SegmentId::Restored(index) => self.work.len() as u32 + index,
            SegmentId::Scratch(_) => {
                unreachable!("a checkpoint copies what is in the scratch folder")
            }
        }
    }

    /// Adds the segments of these names, which an earlier run left in the work folder.
    pub fn restore(&mut self, names: &[String]) -> Vec<SegmentId> {
        let add = |name: &String| {
            self.restored
                .push(Segment::new(&self.files.folder, name.clone()));
            SegmentId::Restored(self.restored.len() as u32 - 1)
        };
        names.iter().map(add).collect()
    }
}
