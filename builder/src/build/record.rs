//! The records from which a stopped build goes on: `checkpoint` and `finished`.
//!
//! A record is the build's [identity] as a line of text, its fields in `postcard`'s encoding, and a
//! checksum. It is replaced atomically, and only after all that it points to is on the disk.

use super::{context::Context, resume_error::ResumeError, store::Extent, totals::Totals};
use crate::{
    Error, Options, Unusable,
    block::{strip_checksum, with_checksum},
    geometry::Geometry,
    table::write::WriterState,
    team::Partition,
    workspace::{Workspace, disk},
};
use c4_reader::{Board, format::header};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::{
    fs::{self, File},
    io::{self, ErrorKind, Read, Write},
    path::Path,
};

/// The release that began this form of record. It does not follow the crate's version, so that a
/// checkpoint outlasts an upgrade that leaves [`REVISION`] as it is.
const FIRST_RELEASE: &str = "0.1.0";

/// Goes up whenever the same settings would give other diagrams, blocks, records or messages.
const REVISION: u32 = 4;

/// The number of bytes of a table that are read at a time, to verify its checksum.
const PIECE_LEN: u64 = 1 << 20;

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
    let format = header::version(*board);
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
    let new = workspace.new_record();
    let identity = identity(context.options, context.geometry);
    let bytes = postcard::to_extend(record, identity.into_bytes())
        .map_err(io::Error::other)
        .map_err(Error::at(&new))?;
    let mut file = File::create(&new).map_err(Error::at(&new))?;
    file.write_all(&with_checksum(bytes))
        .map_err(Error::at(&new))?;
    disk::replace(file, &new, path)
}

/// The record at `path`, if there is one.
pub fn load<R: DeserializeOwned>(path: &Path, context: Context) -> Result<Option<R>, ResumeError> {
    let bytes = match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        bytes => bytes.map_err(ResumeError::reading(path))?,
    };
    let record = strip_checksum(&bytes)
        .ok_or(ResumeError::DAMAGED)?
        .strip_prefix(identity(context.options, context.geometry).as_bytes())
        .ok_or(ResumeError::Unusable(Unusable::OtherBuild))?;
    postcard::from_bytes(record)
        .map(Some)
        .map_err(|_| ResumeError::DAMAGED)
}

impl Checkpoint {
    /// Checks the table at `path` as far as it had been written.
    pub fn check_table(&self, path: &Path, board: Board) -> Result<(), ResumeError> {
        let mut file = File::open(path).map_err(ResumeError::reading(path))?;
        check_body(&self.written, &mut file, path, board).map(drop)
    }
}

impl Finished {
    /// Checks that the file at `path` is this build's whole table. Tables of two games may differ in
    /// nothing but their headers.
    pub fn check_table(&self, path: &Path, geometry: &Geometry) -> Result<(), ResumeError> {
        let mut file = File::open(path).map_err(ResumeError::reading(path))?;
        let header = check_body(&self.written, &mut file, path, geometry.board)?;
        let len = file.metadata().map_err(ResumeError::reading(path))?.len();
        if len != self.written.len || header != self.written.header(geometry, &geometry.order) {
            return Err(ResumeError::DAMAGED);
        }
        Ok(())
    }
}

/// Checks the bytes of a table after its header against the checksum in `written`. Returns the
/// header.
fn check_body(
    written: &WriterState,
    file: &mut File,
    path: &Path,
    board: Board,
) -> Result<Vec<u8>, ResumeError> {
    let mut read = |buffer: &mut [u8]| file.read_exact(buffer).map_err(ResumeError::reading(path));
    let mut header = vec![0; header::len(board) as usize];
    read(&mut header)?;
    let mut hasher = crc32fast::Hasher::new();
    let mut piece = Vec::new();
    for start in (header::len(board)..written.len).step_by(PIECE_LEN as usize) {
        piece.resize(PIECE_LEN.min(written.len - start) as usize, 0);
        read(&mut piece)?;
        hasher.update(&piece);
    }
    if hasher.finalize() != written.checksum {
        return Err(ResumeError::DAMAGED);
    }
    Ok(header)
}
