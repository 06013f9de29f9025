//! The pieces that belong to a list, which go when the list is replaced.

use crate::workspace::disk;
use c4_reader::format::pieces::{LONGEST_LIST, PieceList};
use std::{
    fs,
    path::{Path, PathBuf},
};

/// The pieces of the `list` that is at `path`.
pub fn paths(list: PieceList, path: &Path) -> impl Iterator<Item = PathBuf> {
    list.pieces()
        .map(|piece| path.with_file_name(piece.to_string()))
}

/// Whether a name ends as that of a piece does: `.00000.c4p`.
pub fn has_name_of_piece(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let parts = name.strip_suffix(".c4p").and_then(|s| s.rsplit_once('.'));
    parts.is_some_and(|(_, n)| n.len() == 5 && n.bytes().all(|byte| byte.is_ascii_digit()))
}

/// The text of the list at `path`, if that is one.
pub fn list_at(path: &Path) -> Option<Vec<u8>> {
    let file = path.metadata().ok()?;
    let text = (file.is_file() && file.len() <= LONGEST_LIST).then(|| fs::read(path))?;
    text.ok().filter(|text| PieceList::parse(text).is_some())
}

/// Whether the file at `path` is a list of the pieces whose names begin with `stem`.
pub fn is_list_of(stem: &str, path: &Path) -> bool {
    list_at(path).is_some_and(|text| PieceList::parse(&text).is_some_and(|list| list.stem == stem))
}

/// Removes the pieces of a list that was at `path`, unless a list in that folder still needs them.
pub fn remove_unless_listed(text: &[u8], path: &Path) {
    let (Some(list), Ok(mut entries)) = (PieceList::parse(text), fs::read_dir(disk::parent(path)))
    else {
        return;
    };
    if entries.all(|entry| entry.is_ok_and(|entry| !is_list_of(list.stem, &entry.path()))) {
        paths(list, path).for_each(|piece| disk::discard(&piece));
    }
}
