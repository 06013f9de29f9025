//! The records from which a stopped build goes on: `checkpoint` and `finished`.
//!
//! Each is a [record](crate::workspace::record) under the build's [identity].

use super::{context::Context, store::Extent, totals::Totals};
use crate::{
    Error, Options,
    geometry::Geometry,
    saved::Job,
    table::{partial, write::WriterState},
    team::Partition,
    workspace::{ResumeError, Workspace, record},
};
use c4_reader::{Board, format::header};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::path::Path;

/// The record of a build between two profiles.
#[derive(Serialize, Deserialize)]
pub struct Checkpoint {
    /// Counts the checkpoints of a build, from 1.
    pub number: u32,
    /// The ply in progress.
    pub ply: u8,
    /// That ply's first slot that is not solved.
    pub next_slot: u64,
    /// How far the table had been written.
    pub written: WriterState,
    /// Which rank saved which diagrams of the ply in progress.
    pub solved: Partition,
    /// The same for the diagrams of its children.
    pub children: Partition,
    /// By rank, the length and the checksum of its [list](super::lists).
    pub lists: Vec<Extent>,
    pub totals: Totals,
}

/// The record of a build whose table is whole, though it may not have its name yet.
#[derive(Serialize, Deserialize)]
pub struct Finished {
    pub written: WriterState,
    pub totals: Totals,
}

/// The first line of the build's records.
pub fn identity(options: &Options, geometry: &Geometry) -> String {
    Job::of_build(options, geometry).identity()
}

/// Writes a record to `path`.
pub fn save(
    record: &impl Serialize,
    path: &Path,
    context: Context,
    workspace: &Workspace,
) -> Result<(), Error> {
    let identity = identity(context.options, context.geometry);
    record::save(record, &identity, path, workspace)
}

/// The record at `path`, if there is one.
pub fn load<R: DeserializeOwned>(path: &Path, context: Context) -> Result<Option<R>, ResumeError> {
    record::load(&identity(context.options, context.geometry), path)
}

impl Checkpoint {
    /// Checks the table at `path` as far as it had been written.
    pub fn check_table(&self, path: &Path, board: Board) -> Result<(), ResumeError> {
        partial::check(&self.written, path, board).map(drop)
    }
}

impl Finished {
    /// Checks that the file at `path` is this build's whole table. Tables of two games may differ in
    /// nothing but their headers.
    pub fn check_table(&self, path: &Path, geometry: &Geometry) -> Result<(), ResumeError> {
        let header = partial::check(&self.written, path, geometry.board)?;
        let len = path.metadata().map_err(ResumeError::reading(path))?.len();
        let identity = u32::from_le_bytes(header[header::IDENTITY_AT as usize..].as_chunks().0[0]);
        let expected = self.written.header(geometry, &geometry.order, identity);
        if len != self.written.len || header != expected {
            return Err(ResumeError::DAMAGED);
        }
        Ok(())
    }
}
