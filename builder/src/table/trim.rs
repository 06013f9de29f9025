//! Makes a smaller table from a larger one. Blocks are checked, then copied or reduced to outcomes.

use super::{PlyInfo, info, verify::blocks, write::Writer};
use crate::{
    Error, Layout, Progress,
    block::{self, EncodedBlock, decode::decode, ranked, strip_checksum},
    diagram::{Draft, Vectors},
    geometry::{Geometry, Profile},
    solve::Scale,
    workspace::{Workspace, disk::discard},
};
use c4_reader::{
    ProbeError, Table, Values,
    format::header::{self, Coding},
};
use std::{
    fs::File,
    io::{BufWriter, Cursor, Seek, Write},
    ops::Deref,
    path::Path,
};

/// What a trim leaves out; by default nothing.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Trim {
    /// The last ply to keep.
    pub max_ply: Option<u8>,
    /// The most bytes; plies are kept from 0 up for as long as they fit.
    pub max_size: Option<u64>,
    /// The values to keep; by default those of the table.
    pub values: Option<Values>,
    /// The plies to keep.
    pub layout: Layout,
}

/// Writes a trimmed table to `path`. The file appears, or is replaced, only when it is whole.
///
/// On Unix `path` may be the file that `bytes` map; [`trim_owned`] allows that everywhere.
pub fn trim(
    bytes: &[u8],
    trim: &Trim,
    path: &Path,
    progress: impl FnMut(Progress),
) -> Result<(), Error> {
    trim_owned(bytes, trim, path, progress)
}

/// As [`trim`], but drops `bytes` before it replaces `path`. Windows replaces no file that is
/// mapped.
pub fn trim_owned(
    bytes: impl Deref<Target = [u8]>,
    trim: &Trim,
    path: &Path,
    mut progress: impl FnMut(Progress),
) -> Result<(), Error> {
    let workspace = Workspace::lock(path)?;
    if !workspace.is_exclusive() {
        progress(Progress::Unlocked);
    }
    let part = workspace.trimmed();
    let write = || {
        let file = File::create(&part).map_err(Error::at(&part))?;
        let len = write(&bytes, trim, BufWriter::new(&file), &part, progress)?;
        drop(bytes);
        file.set_len(len).map_err(Error::at(&part))?;
        workspace.publish(file, &part)
    };
    write().inspect_err(|_| discard(&part))
}

/// The bytes of a trimmed table.
pub fn trim_in_memory(bytes: &[u8], trim: &Trim) -> Result<Vec<u8>, Error> {
    let mut trimmed = Vec::new();
    let len = write(
        bytes,
        trim,
        Cursor::new(&mut trimmed),
        Path::new("memory"),
        |_| {},
    )?;
    trimmed.truncate(len as usize);
    Ok(trimmed)
}

/// Writes the trimmed table, and returns its length. The output must be cut to that, since a ply
/// that turned out too large for `max_size` may follow. `path` is only for errors.
fn write(
    bytes: &[u8],
    trim: &Trim,
    out: impl Write + Seek,
    path: &Path,
    mut progress: impl FnMut(Progress),
) -> Result<u64, Error> {
    let mut info = info(bytes)?;
    let table = Table::new(bytes)?;
    let failed = Error::at(path);
    let board = info.board;
    let max_size = trim.max_size.unwrap_or(u64::MAX);
    info.plies.retain(|ply| {
        ply.ply <= trim.max_ply.unwrap_or(u8::MAX) && trim.layout.stores(board, ply.ply)
    });
    if trim.values == Some(Values::Scores)
        && info.plies.iter().any(|ply| ply.values != Values::Scores)
    {
        return Err(Error::NoScores);
    }
    if max_size < header::len(board) {
        return Err(Error::TooSmall(header::len(board)));
    }
    let geometry = Geometry::new(board);
    let mut draft = Draft::new(Vectors::present().next());
    let mut writer = Writer::new(out, &geometry).map_err(&failed)?;
    writer.order = &bytes[header::ORDER_AT as usize..][..board.cells().into()];
    let total: u64 = info.plies.iter().map(|ply| ply.bytes).sum();
    let mut done = 0;
    for ply in &info.plies {
        progress(Progress::Working {
            ply: ply.ply,
            done: done as f64 / total as f64,
        });
        done += ply.bytes;
        let values = trim.values.unwrap_or(ply.values);
        let before = writer.written.clone();
        // A table holds only the sum of a ply's nodes, so they are all counted with its first block.
        let mut copied_nodes = ply.nodes;
        for (profile, range) in blocks(bytes, &geometry, ply)? {
            let content = strip_checksum(&bytes[range.clone()])
                .ok_or(ProbeError::Damaged { ply: ply.ply })?;
            if values == ply.values {
                writer
                    .block(&bytes[range], std::mem::take(&mut copied_nodes))
                    .map_err(&failed)?;
            } else {
                let block = to_outcomes(&table, ply, profile, content, &mut draft)?;
                writer.block(&block.bytes, block.nodes).map_err(&failed)?;
            }
        }
        writer
            .end_ply(ply.ply, values, ply.coding)
            .map_err(&failed)?;
        if writer.written.len > max_size {
            writer.written = before;
            break;
        }
    }
    let (_, written) = writer.finish().map_err(&failed)?;
    Ok(written.len)
}

/// The block of outcomes for a `block` of scores.
fn to_outcomes(
    table: &Table<&[u8]>,
    ply: &PlyInfo,
    profile: Profile,
    block: &[u8],
    draft: &mut Draft,
) -> Result<EncodedBlock, ProbeError> {
    if ply.coding == Coding::Ranked {
        return ranked::encode(table.board(), profile, |p| Ok(table.probe(p)? as i8));
    }
    let scale = Scale::new(table.board(), Values::Outcomes, ply.ply);
    let decoded = decode(block).ok_or(ProbeError::Damaged { ply: ply.ply })?;
    let mut regrets = decoded.to_diagram(|score| scale.regret(score.signum()), draft);
    regrets.shrink(&mut draft.interner);
    // The variables of a decoded diagram are the cells themselves.
    let cells: [u8; 64] = std::array::from_fn(|cell| cell as u8);
    Ok(block::diagram::encode(
        &regrets,
        &cells,
        scale,
        draft.interner.vectors(),
    ))
}
