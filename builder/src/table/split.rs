//! Cuts a table into pieces, for hosts and file systems that limit the size of a file.

use super::{
    Info,
    blocks::{fingerprint, sectors_hold},
    info,
    trim::write_upgraded,
};
use crate::{
    Error,
    geometry::Geometry,
    output::{Output, Planned, pieces},
    saved::{self, Kind},
    workspace::{Workspace, disk},
};
use c4_reader::{
    OpenError,
    format::{
        VERSION, header,
        pieces::{MOST_PIECES, PIECE_UNIT, PieceList},
        sector,
    },
};
use std::{
    fs::File,
    io::{self, Read, Seek},
    ops::Deref,
    path::{Path, PathBuf},
};

/// How a table is split.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Split {
    /// The most bytes in a piece.
    pub most_bytes: u64,
    /// As [`Options::replace`](crate::Options::replace).
    pub replace: bool,
}

impl Split {
    /// Into pieces of at most `most_bytes`, and with nothing lost.
    pub fn new(most_bytes: u64) -> Self {
        Self {
            most_bytes,
            replace: false,
        }
    }
}

/// Writes the table in `bytes` as pieces, in the newest format, and returns their paths. They lie
/// beside `path`, which gets their list and then opens as the table does.
///
/// The list is written last, and the names of the pieces depend on their contents. So an older list
/// at `path` stays whole until it is replaced. Its pieces are then removed, unless another list in the
/// folder has them too. `bytes` are dropped before that, and may be those of `path`.
pub fn split(
    bytes: impl Deref<Target = [u8]>,
    split: &Split,
    path: &Path,
) -> Result<Vec<PathBuf>, Error> {
    let info = info(&bytes)?;
    let piece_len = piece_len(&info, split.most_bytes)?;
    let mut output = Output::new(path, split.replace)?;
    let workspace = Workspace::lock(&output.path)?;
    let planned = Planned::Table(info.contents());
    // The same list may have lost its pieces, and then it shows only by their names.
    if pieces::list_at(&output.path).is_none() {
        output.check(&planned)?;
    }
    let stem = &stem(&bytes, &info, piece_len)?;
    let may_replace = |path: &Path| split.replace || pieces::is_list_of(stem, path);
    output.replace = may_replace(&output.path);
    output.check(&planned)?;

    let upgraded = workspace.upgraded();
    let mut new_pieces = Vec::new();
    let list = |table_len| PieceList {
        stem,
        table_len,
        piece_len,
    };
    let mut write_pieces = || {
        if info.is_newest_format() {
            let table = io::Cursor::new(&*bytes);
            cut(
                table,
                list(info.bytes),
                &output,
                &workspace,
                &mut new_pieces,
            )?;
            // Again, in case the input has changed while it was read.
            check_all_sectors(&bytes, &info)?;
            return Ok(list(info.bytes));
        }
        if output.path.exists() {
            // That file may be the input of a compaction, which needs it in its old format.
            saved::check_none_of(Kind::Trim, &workspace)?;
        }
        let (table, len) = write_upgraded(&bytes, &upgraded)?;
        cut(table, list(len), &output, &workspace, &mut new_pieces)?;
        Ok(list(len))
    };
    let written: Result<_, Error> = write_pieces();
    disk::discard(&upgraded);
    drop(bytes);
    output.replace = may_replace(&output.path);

    let draft = workspace.draft();
    let published = written.and_then(|list| {
        let file = disk::create(&draft, list.to_string().as_bytes())?;
        output.publish_or_set_aside(&planned, file, &draft, &workspace)?;
        Ok(pieces::paths(list, &output.path).collect())
    });
    disk::discard(&draft);
    let is_listed =
        matches!(published, Err(Error::SetAside { .. })) || pieces::is_list_of(stem, &output.path);
    if !is_listed {
        new_pieces.iter().for_each(|piece| disk::discard(piece));
    }
    published
}

fn piece_len(info: &Info, most_bytes: u64) -> Result<u64, Error> {
    let table_len = if info.is_newest_format() {
        info.bytes
    } else {
        // In another order of the plies, each may have up to 63 bytes more of padding.
        sector::file_len(info.bytes + 64 * info.plies.len() as u64)
    };
    let piece_len = most_bytes / PIECE_UNIT * PIECE_UNIT;
    let least = table_len.div_ceil(MOST_PIECES).next_multiple_of(PIECE_UNIT);
    if piece_len < least {
        return Err(Error::PieceTooSmall(least));
    }
    Ok(piece_len.min(table_len.next_multiple_of(PIECE_UNIT)))
}

/// How the names of the pieces begin. This checks the whole table.
fn stem(bytes: &[u8], info: &Info, piece_len: u64) -> Result<String, Error> {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(&fingerprint(bytes, &Geometry::new(info.board), info)?.to_le_bytes());
    hasher.update(&piece_len.to_le_bytes());
    hasher.update(&VERSION.to_le_bytes());
    // The fingerprint has tested the sectors of the plies.
    if !sectors_hold(bytes, info, 0..header::len(info.board)) {
        return Err(OpenError::Damaged.into());
    }
    Ok(format!("{}.{:08x}", info.board, hasher.finalize()))
}

fn check_all_sectors(bytes: &[u8], info: &Info) -> Result<(), Error> {
    let end = info.plies.iter().map(|ply| ply.index.end).max();
    if sectors_hold(bytes, info, 0..end.unwrap_or(1)) {
        Ok(())
    } else {
        Err(OpenError::Damaged.into())
    }
}

/// Writes the pieces of a `table`, and adds the paths of those that were not there before to `new`.
fn cut(
    mut table: impl Read + Seek,
    list: PieceList,
    output: &Output,
    workspace: &Workspace,
    new: &mut Vec<PathBuf>,
) -> Result<(), Error> {
    let draft = workspace.draft();
    table.rewind().map_err(Error::at(&draft))?;
    for (piece, path) in list.pieces().zip(pieces::paths(list, &output.path)) {
        let mut file = File::create(&draft).map_err(Error::at(&draft))?;
        io::copy(&mut table.by_ref().take(piece.len), &mut file).map_err(Error::at(&draft))?;
        match path.symlink_metadata() {
            Err(_) => new.push(path.clone()),
            Ok(old) if old.len() == 0 || output.replace => {}
            Ok(_) if have_same_bytes(&draft, &path).map_err(Error::at(&path))? => continue,
            Ok(_) => {
                let name = path.display();
                let loss = format!("{name} has the name of a new piece, but holds other bytes");
                return Err(Error::WouldLose { loss });
            }
        }
        disk::replace(file, &draft, &path)?;
    }
    Ok(())
}

fn have_same_bytes(a: &Path, b: &Path) -> io::Result<bool> {
    if !b.is_file() {
        return Ok(false);
    }
    let mut files = [File::open(a)?, File::open(b)?];
    loop {
        let mut parts = [Vec::new(), Vec::new()];
        for (file, part) in files.iter_mut().zip(&mut parts) {
            file.take(PIECE_UNIT).read_to_end(part)?;
        }
        if parts[0] != parts[1] || parts[0].is_empty() {
            return Ok(parts[0] == parts[1]);
        }
    }
}
