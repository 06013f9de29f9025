//! The record from which a stopped build goes on. It is replaced atomically, and only after all
//! that it points to is on the disk.

use super::store::Extent;
use crate::{
    Error, Options,
    block::{sealed, unsealed},
    geometry::Geometry,
    table::write::Written,
    workspace::{Workspace, replace},
};
use c4_reader::format::header;
use serde::{Deserialize, Serialize};
use std::{
    fs::{self, File},
    io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write},
};

/// Goes up whenever the same settings would give other diagrams, blocks or records.
const REVISION: u32 = 1;

/// Why a checkpoint was not used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unusable {
    /// It is of another board, kind of values, layout, census setting or release.
    OtherBuild,
    /// It, or a file that it points to, is damaged or missing.
    Damaged,
}

impl std::fmt::Display for Unusable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::OtherBuild => {
                "it is of another board, kind of values, layout, census setting or version"
            }
            Self::Damaged => "it is damaged",
        })
    }
}

#[derive(Serialize, Deserialize)]
pub struct Checkpoint {
    /// The ply in progress, and how many of its profiles are done.
    pub ply: u8,
    pub done: usize,
    pub written: Written,
    pub solved: Vec<Option<Extent>>,
    pub children: Vec<Option<Extent>>,
    pub totals: super::Totals,
}

/// The first line of the file. Saved diagrams are in the machine's byte order.
fn identity(options: &Options, geometry: &Geometry) -> String {
    let Options {
        board,
        values,
        layout,
        census,
        ..
    } = options;
    let versions = (
        env!("CARGO_PKG_VERSION"),
        header::VERSION,
        REVISION,
        1u16.to_ne_bytes(),
    );
    format!(
        "c4 checkpoint {versions:?} {board} {values:?} {layout:?} {census} {:?}\n",
        geometry.order
    )
}

impl Checkpoint {
    pub fn save(
        &self,
        workspace: &Workspace,
        options: &Options,
        geometry: &Geometry,
    ) -> Result<(), Error> {
        let path = workspace.new_checkpoint();
        let write = || {
            let bytes = postcard::to_extend(self, identity(options, geometry).into_bytes());
            let mut file = File::create(&path)?;
            file.write_all(&sealed(bytes.map_err(io::Error::other)?))
                .map(|()| file)
        };
        replace(
            write().map_err(Error::at(&path))?,
            &path,
            &workspace.checkpoint(),
        )
    }

    /// The checkpoint, if there is one, with the partial table checked against it.
    pub fn load(
        workspace: &Workspace,
        options: &Options,
        geometry: &Geometry,
    ) -> Result<Option<Self>, Unusable> {
        let bytes = match fs::read(workspace.checkpoint()) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            bytes => bytes.map_err(|_| Unusable::Damaged)?,
        };
        let content = unsealed(&bytes).ok_or(Unusable::Damaged)?;
        let record = content
            .strip_prefix(identity(options, geometry).as_bytes())
            .ok_or(Unusable::OtherBuild)?;
        let checkpoint: Self = postcard::from_bytes(record).map_err(|_| Unusable::Damaged)?;
        let (start, Written { len, checksum, .. }) =
            (header::len(options.board), &checkpoint.written);
        let found = || -> io::Result<_> {
            let mut file = File::open(workspace.partial())?;
            file.seek(SeekFrom::Start(start))?;
            let mut body = BufReader::with_capacity(1 << 20, file.take(len - start));
            let (mut hasher, mut end) = (crc32fast::Hasher::new(), start);
            while let piece @ [_, ..] = body.fill_buf()? {
                hasher.update(piece);
                let taken = piece.len();
                body.consume(taken);
                end += taken as u64;
            }
            Ok((end, hasher.finalize()))
        };
        (found().ok() == Some((*len, *checksum)))
            .then_some(Some(checkpoint))
            .ok_or(Unusable::Damaged)
    }
}
