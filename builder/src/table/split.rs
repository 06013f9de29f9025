//! Cuts a table into pieces, for hosts and file systems that limit the size of a file.

use super::{blocks::fingerprint, info};
use crate::{
    Error,
    geometry::Geometry,
    workspace::{Workspace, disk},
};
use c4_reader::format::pieces::{MOST_PIECES, PIECE_UNIT, PieceList};
use std::{
    fs::File,
    io::Write,
    ops::Deref,
    path::{Path, PathBuf},
};

/// Writes the table in `bytes` as pieces of at most `most_bytes`, and returns their paths. They lie
/// beside `path`, which gets their list and then opens as the table does.
///
/// The list is written last, and the names of the pieces depend on their contents. So an older list
/// at `path` stays whole until it is replaced; its pieces are not removed. `bytes` are dropped before
/// that, and may be those of `path`.
pub fn split(
    bytes: impl Deref<Target = [u8]>,
    most_bytes: u64,
    path: &Path,
) -> Result<Vec<PathBuf>, Error> {
    let info = info(&bytes)?;
    let piece_len = most_bytes / PIECE_UNIT * PIECE_UNIT;
    let least = info
        .bytes
        .div_ceil(MOST_PIECES)
        .next_multiple_of(PIECE_UNIT);
    if piece_len < least {
        return Err(Error::PieceTooSmall(least));
    }
    let piece_len = piece_len.min(info.bytes.next_multiple_of(PIECE_UNIT));
    let workspace = Workspace::lock(path)?;
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(&fingerprint(&bytes, &Geometry::new(info.board), &info)?.to_le_bytes());
    hasher.update(&piece_len.to_le_bytes());
    let list = PieceList {
        stem: &format!("{}.{:08x}", info.board, hasher.finalize()),
        table_len: info.bytes,
        piece_len,
    };
    let draft = workspace.piece();
    let write = |bytes: &[u8], to: &Path| {
        let file = File::create(&draft).and_then(|mut file| file.write_all(bytes).map(|()| file));
        let written = (file.map_err(Error::at(&draft))).and_then(|f| disk::replace(f, &draft, to));
        written.inspect_err(|_| disk::discard(&draft))
    };
    let mut paths = Vec::new();
    for piece in list.pieces() {
        let path = path.with_file_name(piece.to_string());
        write(&bytes[piece.start as usize..][..piece.len as usize], &path)?;
        paths.push(path);
    }
    drop(bytes);
    write(list.to_string().as_bytes(), path)?;
    Ok(paths)
}
