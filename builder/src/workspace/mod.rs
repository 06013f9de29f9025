//! The folder `<table>.build`, which holds a table while it is being made. Its lock keeps two
//! processes apart, and only a whole, synced file ever moves out of it to the table's name.

pub mod disk;
mod lock;

use crate::Error;
use disk::discard;
use lock::LockedFolder;
use std::{
    fs::{self, File},
    io::ErrorKind,
    path::{Path, PathBuf},
};

/// The name of the record that a build has written its whole table.
const FINISHED: &str = "finished";

/// How the names of the files that hold diagrams or blocks begin. Numbers follow, as in
/// `ply-9-0-2-0`.
const SEGMENT_KINDS: [&str; 4] = ["ply", "list", "borrowed", "blocks"];

/// The folders of one build or trim. When it is dropped, those that are empty are removed.
pub struct Workspace {
    table: PathBuf,
    folder: PathBuf,
    /// The lock on the work folder. Of the ranks of a build, only the first holds it.
    lock: Option<LockedFolder>,
    /// A folder for what no checkpoint needs.
    scratch: Option<LockedFolder>,
}

fn folder_of(table: &Path) -> PathBuf {
    let mut name = table.as_os_str().to_owned();
    name.push(".build");
    name.into()
}

/// The bytes on the disk that earlier runs have left for a build of `table` to reuse or replace.
pub fn reusable_bytes(table: &Path) -> u64 {
    let folder = folder_of(table);
    let Ok(entries) = fs::read_dir(&folder) else {
        return 0;
    };
    let mut files: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    if files.contains(&folder.join(FINISHED)) {
        files.push(table.to_owned());
    }
    let len = |file: &PathBuf| file.metadata().map_or(0, |metadata| metadata.len());
    files.iter().map(len).sum()
}

impl Workspace {
    /// Makes and locks the work folder of `table`.
    pub fn lock(table: &Path) -> Result<Self, Error> {
        let names_folder = table.to_string_lossy().ends_with(std::path::is_separator);
        if names_folder
            || table.file_name().is_none()
            || table.metadata().is_ok_and(|metadata| !metadata.is_file())
        {
            return Err(Error::NotAFile(table.to_owned()));
        }
        let folder = folder_of(table);
        let lock = LockedFolder::take(&folder)?.ok_or_else(|| Error::Busy(table.to_owned()))?;
        Ok(Self {
            table: table.to_owned(),
            folder,
            lock: Some(lock),
            scratch: None,
        })
    }

    /// Opens the work folder without a lock, for a rank other than the first. That is the first
    /// rank's folder if the path is on shared storage, and else one on this rank's machine.
    pub fn join(table: &Path) -> Result<Self, Error> {
        let folder = folder_of(table);
        if let Err(error) = fs::create_dir(&folder)
            && error.kind() != ErrorKind::AlreadyExists
        {
            return Err(Error::at(disk::parent(&folder))(error));
        }
        Ok(Self {
            table: table.to_owned(),
            folder,
            lock: None,
            scratch: None,
        })
    }

    /// Takes a folder for this table and rank within `parent`, and empties it.
    pub fn add_scratch(&mut self, parent: &Path, rank: usize) -> Result<(), Error> {
        let mut name = self.table.file_name().unwrap_or_default().to_owned();
        name.push(format!(".scratch-{rank}"));
        let folder = parent.join(name);
        let locked = LockedFolder::take(&folder)?.ok_or_else(|| Error::Busy(folder.clone()))?;
        remove_segments_in(&folder, |_| false);
        self.scratch = Some(locked);
        Ok(())
    }

    pub fn scratch(&self) -> Option<PathBuf> {
        self.scratch.as_ref().map(|folder| folder.path.clone())
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    fn file(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    /// False on a file system that has no locks.
    pub fn is_exclusive(&self) -> bool {
        self.lock.as_ref().is_none_or(|lock| lock.is_exclusive)
    }

    /// The name that the table gets once it is whole.
    pub fn table(&self) -> &Path {
        &self.table
    }

    /// The table that a build is writing.
    pub fn partial(&self) -> PathBuf {
        self.file("table")
    }

    /// The table that a trim is writing.
    pub fn trimmed(&self) -> PathBuf {
        self.file("trimmed")
    }

    pub fn checkpoint(&self) -> PathBuf {
        self.file("checkpoint")
    }

    pub fn finished(&self) -> PathBuf {
        self.file(FINISHED)
    }

    /// Where either record is written before it takes its name.
    pub fn new_record(&self) -> PathBuf {
        self.file("checkpoint.new")
    }

    /// The table of a build that stores only early plies, once they are in ascending order.
    pub fn book(&self) -> PathBuf {
        self.file("book")
    }

    /// Removes every segment but those that are kept.
    pub fn remove_segments(&self, is_kept: impl Fn(&str) -> bool) {
        remove_segments_in(&self.folder, is_kept);
    }

    /// Removes all that a build leaves, and nothing else.
    pub fn clear(&self) {
        // A checkpoint must not outlast the files that it points to.
        discard(&self.checkpoint());
        discard(&self.new_record());
        discard(&self.partial());
        discard(&self.trimmed());
        discard(&self.book());
        self.remove_segments(|_| false);
        // Last, since large files take seconds to remove, and a kill may come meanwhile.
        discard(&self.finished());
    }

    /// Gives a whole file the table's name.
    pub fn publish(&self, file: File, from: &Path) -> Result<(), Error> {
        disk::replace(file, from, &self.table)
    }
}

impl Drop for Workspace {
    fn drop(&mut self) {
        if let Some(scratch) = &self.scratch {
            remove_segments_in(&scratch.path, |_| false);
        }
        if self.lock.is_none() {
            let _ = fs::remove_dir(&self.folder);
        }
    }
}

fn remove_segments_in(folder: &Path, is_kept: impl Fn(&str) -> bool) {
    let is_unwanted = |name: &str| {
        name.split_once('-').is_some_and(|(kind, numbers)| {
            SEGMENT_KINDS.contains(&kind) && numbers.split('-').all(|n| n.parse::<u32>().is_ok())
        }) && !is_kept(name)
    };
    let Ok(entries) = fs::read_dir(folder) else {
        return;
    };
    for entry in entries.flatten() {
        if entry.file_name().to_str().is_some_and(is_unwanted) {
            discard(&entry.path());
        }
    }
}
