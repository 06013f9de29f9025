//! The folder `<table>.build`, which holds a table while it is being made. Its lock keeps two
//! processes apart, and only a whole, synced file ever moves out of it to the table's name.

pub mod disk;
mod lock;
pub mod record;
mod resume_error;
mod scratch;

pub use resume_error::ResumeError;

use crate::Error;
use disk::discard;
use lock::{LockedFolder, Patience};
use scratch::Scratch;
use std::{
    fs,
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
    scratch: Option<Scratch>,
}

fn folder_of(table: &Path) -> PathBuf {
    let mut name = table.as_os_str().to_owned();
    name.push(".build");
    name.into()
}

/// The folder in which a build or a trim to `path` keeps its checkpoints. To abandon the job, delete it.
pub fn work_folder(path: &Path) -> PathBuf {
    folder_of(&follow_links(path))
}

/// The file that a name leads to, which need not exist. A link that has a work folder beside it is
/// not followed, so that the work in there goes on.
pub fn follow_links(name: &Path) -> PathBuf {
    /// Linux follows no more.
    const MOST_LINKS: usize = 40;
    let next = |link: &PathBuf| {
        let target = fs::read_link(link).ok()?;
        (!folder_of(link).is_dir()).then(|| link.with_file_name("").join(target))
    };
    let chain = std::iter::successors(Some(name.to_owned()), next);
    chain.take(MOST_LINKS).last().unwrap_or_default()
}

/// The bytes on the disk that earlier runs have left for a build of `table` to reuse or replace.
pub fn reusable_bytes(table: &Path) -> u64 {
    let folder = folder_of(table);
    let is_finished = folder.join(FINISHED).exists();
    bytes_in(&folder) + if is_finished { len_of(table) } else { 0 }
}

/// The bytes that killed builds of `table` have left in the scratch folders within `parent`.
pub fn reusable_scratch_bytes(table: &Path, parent: &Path) -> u64 {
    let parent = std::path::absolute(parent).ok();
    let notes = scratch::notes(&folder_of(table));
    let folders = notes.iter().filter_map(|note| scratch::noted(note));
    let here = folders.filter(|folder| folder.parent() == parent.as_deref());
    here.map(|folder| bytes_in(&folder)).sum()
}

fn len_of(file: &Path) -> u64 {
    file.metadata().map_or(0, |metadata| metadata.len())
}

fn bytes_in(folder: &Path) -> u64 {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| len_of(&entry.path())).sum()
}

impl Workspace {
    /// Makes and locks the work folder of `table`.
    pub fn lock(table: &Path) -> Result<Self, Error> {
        let folder = folder_of(table);
        // Processes on two machines may have the same id.
        let owner = format!("process {} ({:x})\n", std::process::id(), fastrand::u64(..));
        let lock = LockedFolder::take(&folder, &owner, Patience::Wait)?
            .ok_or_else(|| Error::Busy(table.to_owned()))?;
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

    /// Removes the scratch folders that killed runs have left. All ranks must call it, and
    /// `wait_for_all` returns once all of them have come as far.
    pub fn remove_old_scratch(&self, wait_for_all: impl Fn()) {
        let notes = scratch::notes(&self.folder);
        notes.iter().for_each(|note| scratch::remove_noted(note));
        // A note may be for a folder on another machine, whose rank must read it first.
        wait_for_all();
        notes.iter().for_each(|note| discard(note));
        wait_for_all();
    }

    /// Takes a folder for this table and rank within `parent`, and empties it.
    pub fn add_scratch(&mut self, parent: &Path, rank: usize) -> Result<(), Error> {
        let table = self.table.file_name().unwrap_or_default();
        self.scratch = Some(Scratch::take(parent, table, rank, &self.folder)?);
        Ok(())
    }

    pub fn scratch(&self) -> Option<PathBuf> {
        self.scratch.as_ref().map(|folder| folder.path().to_owned())
    }

    /// Removes the scratch folder, and its note in the work folder.
    pub fn drop_scratch(&mut self) {
        self.scratch = None;
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    fn file(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    /// False on a file system that has no locks.
    pub fn has_lock(&self) -> bool {
        self.lock.as_ref().is_none_or(LockedFolder::has_lock)
    }

    /// Fails if the lock's file has been deleted under this process, since another may be at work.
    pub fn check_lock(&self) -> Result<(), Error> {
        match self.lock.as_ref().map_or(Ok(true), LockedFolder::is_held) {
            Ok(true) => Ok(()),
            Ok(false) => Err(Error::Busy(self.table.clone())),
            Err(cause) => Err(Error::at(&self.folder)(cause)),
        }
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

    /// The record of how far a compaction has come with that table.
    pub fn trim_checkpoint(&self) -> PathBuf {
        self.file("trim-checkpoint")
    }

    /// The piece, list, census or strategy that is being written.
    pub fn draft(&self) -> PathBuf {
        self.file("piece")
    }

    /// A table in the newest format, which is being split.
    pub fn upgraded(&self) -> PathBuf {
        self.file("upgraded")
    }

    pub fn checkpoint(&self) -> PathBuf {
        self.file("checkpoint")
    }

    pub fn finished(&self) -> PathBuf {
        self.file(FINISHED)
    }

    /// Where any record is written before it takes its name.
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
    pub fn clear_build(&self) {
        // A checkpoint must not outlast the files that it points to.
        discard(&self.checkpoint());
        discard(&self.new_record());
        discard(&self.partial());
        discard(&self.book());
        self.remove_segments(|_| false);
        // Last, since large files take seconds to remove, and a kill may come meanwhile.
        discard(&self.finished());
    }

    /// Removes all that a trim or a split leaves, and nothing else.
    pub fn clear_trim(&self) {
        discard(&self.trim_checkpoint());
        discard(&self.new_record());
        discard(&self.trimmed());
        discard(&self.draft());
        discard(&self.upgraded());
    }
}

impl Drop for Workspace {
    fn drop(&mut self) {
        self.drop_scratch();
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
