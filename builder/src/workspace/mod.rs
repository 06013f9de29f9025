//! The folder `<table>.build`, which holds a table while it is being made. Its lock keeps two
//! processes apart, and only a whole, synced file ever moves out of it to the table's name.

pub mod disk;
mod lock;

use crate::Error;
use disk::discard;
use lock::LockedFolder;
use std::{
    fs::{self, File},
    path::{Path, PathBuf},
};

/// The name of the record that a build has written its whole table.
const FINISHED: &str = "finished";

/// A locked folder. When dropped, it is removed if nothing is left in it.
pub struct Workspace {
    table: PathBuf,
    folder: LockedFolder,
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
    pub fn lock(table: &Path) -> Result<Self, Error> {
        let names_folder = table.to_string_lossy().ends_with(std::path::is_separator);
        if names_folder
            || table.file_name().is_none()
            || table.metadata().is_ok_and(|metadata| !metadata.is_file())
        {
            return Err(Error::NotAFile(table.to_owned()));
        }
        let folder = LockedFolder::take(&folder_of(table))?;
        Ok(Self {
            table: table.to_owned(),
            folder: folder.ok_or_else(|| Error::Busy(table.to_owned()))?,
        })
    }

    /// False on a file system that has no locks.
    pub fn is_exclusive(&self) -> bool {
        self.folder.is_exclusive
    }

    /// The name that the table gets once it is whole.
    pub fn table(&self) -> &Path {
        &self.table
    }

    /// The table that a build is writing.
    pub fn partial(&self) -> PathBuf {
        self.folder.path.join("table")
    }

    /// The table that a trim is writing.
    pub fn trimmed(&self) -> PathBuf {
        self.folder.path.join("trimmed")
    }

    pub fn checkpoint(&self) -> PathBuf {
        self.folder.path.join("checkpoint")
    }

    pub fn finished(&self) -> PathBuf {
        self.folder.path.join(FINISHED)
    }

    /// Where either record is written before it takes its name.
    pub fn new_record(&self) -> PathBuf {
        self.folder.path.join("checkpoint.new")
    }

    /// The table of a build that stores only early plies, once they are in ascending order.
    pub fn book(&self) -> PathBuf {
        self.folder.path.join("book")
    }

    /// A segment of the diagrams of a ply that were spilled or saved.
    pub fn segment(&self, ply: u8, number: usize) -> PathBuf {
        self.folder.path.join(format!("ply-{ply}-{number}"))
    }

    /// Removes every segment that is not `kept`.
    pub fn remove_segments(&self, kept: &[&Path]) {
        let is_segment = |name: &str| {
            let numbers = name.strip_prefix("ply-");
            numbers.is_some_and(|text| text.split('-').all(|n| n.parse::<u32>().is_ok()))
        };
        let Ok(entries) = fs::read_dir(&self.folder.path) else {
            return;
        };
        for entry in entries.flatten() {
            let path = entry.path();
            if entry.file_name().to_str().is_some_and(is_segment) && !kept.contains(&&*path) {
                discard(&path);
            }
        }
    }

    /// Removes all that a build leaves, and nothing else.
    pub fn clear(&self) {
        // A checkpoint must not outlast the files that it points to.
        discard(&self.checkpoint());
        discard(&self.new_record());
        discard(&self.partial());
        discard(&self.trimmed());
        discard(&self.book());
        self.remove_segments(&[]);
        // Last, since large files take seconds to remove, and a kill may come meanwhile.
        discard(&self.finished());
    }

    /// Gives a whole file the table's name.
    pub fn publish(&self, file: File, from: &Path) -> Result<(), Error> {
        disk::replace(file, from, &self.table)
    }
}
