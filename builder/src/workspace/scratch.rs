//! A rank's folder for what no checkpoint needs.
//!
//! A killed run cannot remove that folder, and the next run may be given another place for it. So each
//! rank leaves a *note* of its folder's path in the work folder, by which the next run cleans up.

use super::{
    disk::{discard, parent},
    lock::{LockedFolder, Patience},
    remove_segments_in,
};
use crate::Error;
use std::{
    ffi::OsStr,
    fs,
    path::{self, Path, PathBuf},
};

/// How the name of a note begins, and that of a folder ends. The rank follows.
const MARK: &str = "scratch-";

/// When dropped, the folder and its note are removed.
pub struct Scratch {
    folder: LockedFolder,
    note: PathBuf,
}

impl Scratch {
    /// Takes a folder for this `table` and `rank`, `within` another, and empties it.
    pub fn take(within: &Path, table: &OsStr, rank: usize, work: &Path) -> Result<Self, Error> {
        let mut name = table.to_owned();
        name.push(format!(".{MARK}{rank}"));
        let path = within.join(name);
        let folder = LockedFolder::take(&path, &owner(work), Patience::Wait)?;
        let scratch = Self {
            folder: folder.ok_or_else(|| Error::Busy(path.clone()))?,
            note: work.join(format!("{MARK}{rank}")),
        };
        remove_segments_in(&path, |_| false);
        let whole = path::absolute(&path).map_err(Error::at(&path))?;
        fs::write(&scratch.note, whole.to_string_lossy().as_bytes())
            .map_err(Error::at(&scratch.note))?;
        Ok(scratch)
    }

    pub fn path(&self) -> &Path {
        &self.folder.path
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        remove_segments_in(self.path(), |_| false);
        discard(&self.note);
    }
}

/// The notes that earlier runs have left in the `work` folder.
pub fn notes(work: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(work).into_iter().flatten().flatten();
    let is_note = |name: &str| {
        name.strip_prefix(MARK)
            .is_some_and(|n| n.parse::<u32>().is_ok())
    };
    entries
        .filter(|entry| entry.file_name().to_str().is_some_and(is_note))
        .map(|entry| entry.path())
        .collect()
}

/// The folder that a note names, if it is on this machine.
pub fn noted(note: &Path) -> Option<PathBuf> {
    let path = PathBuf::from(fs::read_to_string(note).ok()?);
    (path.extension() == note.file_name() && path.is_dir()).then_some(path)
}

/// Who has a scratch folder where there are no locks: whoever has this `work` folder. So the next run
/// can tell that a killed one left it.
fn owner(work: &Path) -> String {
    let whole = work.canonicalize().unwrap_or_else(|_| work.to_owned());
    format!("the build in {}\n", whole.display())
}

/// Removes that folder, unless another build has taken it.
pub fn remove_noted(note: &Path) {
    let Some(path) = noted(note) else {
        return;
    };
    let owner = owner(parent(note));
    LockedFolder::free(&path, &owner);
    if let Ok(Some(folder)) = LockedFolder::take(&path, &owner, Patience::None) {
        remove_segments_in(&folder.path, |_| false);
    }
}
