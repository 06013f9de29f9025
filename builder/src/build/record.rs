//! The records from which a stopped build goes on. Each is replaced atomically, and only after all
//! that it points to is on the disk.
//!
//! Work is given up only if it is proven bad: a file is missing or short, or fails its checksum. A
//! failure to read proves nothing, so it stops the build and leaves every file as it is.

use super::{Totals, setting::Setting, store::Extent};
use crate::{
    Error, Options,
    block::{sealed, unsealed},
    geometry::Geometry,
    table::write::Written,
    team::Partition,
    workspace::{Workspace, disk},
};
use c4_reader::{Board, format::header};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::{
    fmt,
    fs::{self, File},
    io::{self, ErrorKind, Read, Write},
    path::Path,
};

/// The release that began this form of record. It does not follow the crate's version, so that a
/// checkpoint outlasts an upgrade that leaves [`REVISION`] as it is.
const FIRST_RELEASE: &str = "0.1.0";

/// Goes up whenever the same settings would give other diagrams, blocks, records or messages.
const REVISION: u32 = 4;

/// The bytes of a table that are checked at a time.
const PIECE: u64 = 1 << 20;

/// Why a checkpoint was not used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unusable {
    /// It is of another board, kind of values, choice of plies, order, census setting or release.
    OtherBuild,
    /// It, or a file that it points to, is damaged or missing.
    Damaged,
}

impl fmt::Display for Unusable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OtherBuild => {
                "it is of another board, kind of values, layout, last ply, order, census setting or version"
            }
            Self::Damaged => "it is damaged",
        })
    }
}

/// Why saved work could not be taken up.
pub enum Setback {
    /// It is of no use, and may be discarded.
    Unusable(Unusable),
    /// Nothing is known against it, so it must be kept.
    Failed(Error),
}

impl Setback {
    pub const DAMAGED: Self = Self::Unusable(Unusable::Damaged);

    /// For `map_err` on a read of saved work.
    pub fn reading(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| match cause.kind() {
            ErrorKind::NotFound | ErrorKind::UnexpectedEof => Self::DAMAGED,
            _ => Self::Failed(Error::at(path)(cause)),
        }
    }
}

impl From<Error> for Setback {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// The record of a build between two profiles.
#[derive(Serialize, Deserialize)]
pub struct Checkpoint {
    /// Counts the checkpoints of a build, from 1.
    pub number: u32,
    /// The ply in progress, and its first slot that is not solved.
    pub ply: u8,
    pub next_slot: u64,
    pub written: Written,
    /// Which rank saved which diagrams, and where in its [list](super::lists) each wrote.
    pub solved: Partition,
    pub children: Partition,
    pub lists: Vec<Extent>,
    pub totals: Totals,
}

/// The record of a build whose table is whole, though it may not have its name yet.
#[derive(Serialize, Deserialize)]
pub struct Finished {
    pub written: Written,
    pub totals: Totals,
}

/// All that the runs and the ranks of a build must have in common. It is the first line of a record.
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
    setting: Setting,
    workspace: &Workspace,
) -> Result<(), Error> {
    let new = workspace.new_record();
    let identity = identity(setting.options, setting.geometry);
    let bytes = postcard::to_extend(record, identity.into_bytes())
        .map_err(io::Error::other)
        .map_err(Error::at(&new))?;
    let mut file = File::create(&new).map_err(Error::at(&new))?;
    file.write_all(&sealed(bytes)).map_err(Error::at(&new))?;
    disk::replace(file, &new, path)
}

/// The record at `path`, if there is one.
pub fn load<R: DeserializeOwned>(path: &Path, setting: Setting) -> Result<Option<R>, Setback> {
    let bytes = match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        bytes => bytes.map_err(Setback::reading(path))?,
    };
    let record = unsealed(&bytes)
        .ok_or(Setback::DAMAGED)?
        .strip_prefix(identity(setting.options, setting.geometry).as_bytes())
        .ok_or(Setback::Unusable(Unusable::OtherBuild))?;
    postcard::from_bytes(record)
        .map(Some)
        .map_err(|_| Setback::DAMAGED)
}

impl Checkpoint {
    /// Checks the table at `path` as far as it had been written.
    pub fn check_table(&self, path: &Path, board: Board) -> Result<(), Setback> {
        let mut file = File::open(path).map_err(Setback::reading(path))?;
        header_if_body_is(&self.written, &mut file, path, board).map(drop)
    }
}

impl Finished {
    /// Checks that the file at `path` is this build's whole table.
    pub fn check_table(&self, path: &Path, board: Board) -> Result<(), Setback> {
        let mut file = File::open(path).map_err(Setback::reading(path))?;
        let header = header_if_body_is(&self.written, &mut file, path, board)?;
        let len = file.metadata().map_err(Setback::reading(path))?.len();
        if len != self.written.len || unsealed(&header).is_none() {
            return Err(Setback::DAMAGED);
        }
        Ok(())
    }
}

/// Returns the header of a table, once what follows it has been found to be as `written` says.
fn header_if_body_is(
    written: &Written,
    file: &mut File,
    path: &Path,
    board: Board,
) -> Result<Vec<u8>, Setback> {
    let mut read = |buffer: &mut [u8]| file.read_exact(buffer).map_err(Setback::reading(path));
    let mut header = vec![0; header::len(board) as usize];
    read(&mut header)?;
    let mut hasher = crc32fast::Hasher::new();
    let mut piece = Vec::new();
    for start in (header::len(board)..written.len).step_by(PIECE as usize) {
        piece.resize(PIECE.min(written.len - start) as usize, 0);
        read(&mut piece)?;
        hasher.update(&piece);
    }
    if hasher.finalize() != written.checksum {
        return Err(Setback::DAMAGED);
    }
    Ok(header)
}
