//! The records from which a stopped build goes on: `checkpoint` and `finished`.
//!
//! Each is a [record](crate::workspace::record) under the build's [identity].

use super::{context::Context, store::Extent, totals::Totals};
use crate::{
    Error, Options,
    geometry::Geometry,
    table::{partial, write::WriterState},
    team::Partition,
    workspace::{ResumeError, Workspace, record},
};
use c4_reader::{Board, format::header};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::path::Path;

/// The release that began this form of record. It does not follow the crate's version, so that a
/// checkpoint outlasts an upgrade that leaves [`REVISION`] as it is.
const FIRST_RELEASE: &str = "0.1.0";

/// Goes up whenever the same settings would give other diagrams, blocks, records or messages.
const REVISION: u32 = 4;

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

/// All that the runs and the ranks of a build must have in common. It is the first line of a record.
/// The name of the board includes its rules.
pub fn identity(options: &Options, geometry: &Geometry) -> String {
    let Options {
        board,
        values,
        layout,
        max_ply,
        census,
        ..
    } = options;
    // A partial table has no header yet, and its sections are the same in every later format.
    let format = header::first_version(*board);
    let order = &geometry.order;
    format!(
        "c4 checkpoint ({FIRST_RELEASE:?}, {format}, {REVISION}) \
         {board} {values:?} {layout:?} {max_ply:?} {census} {order:?}\n"
    )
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
