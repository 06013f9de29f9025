//! The folder `<table>.build`, which holds a table while it is being made. Its lock keeps two
//! processes apart, and only a whole, synced file ever moves out of it to the table's name.

use crate::Error;
use std::{
    fs::{self, File, TryLockError},
    io,
    path::{Path, PathBuf},
    thread,
    time::{Duration, Instant},
};

/// How long to wait for a lock. A killed process keeps its own until its memory has been freed.
const PATIENCE: Duration = Duration::from_secs(2);

/// A locked folder. When dropped, it is removed if nothing is left in it.
pub struct Workspace {
    table: PathBuf,
    folder: PathBuf,
    _lock: File,
}

/// The folder that a file is in.
pub fn parent(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Makes a rename in `folder` outlast a power loss, where the system allows it.
fn sync_folder(folder: &Path) -> io::Result<()> {
    if cfg!(unix) {
        File::open(folder)?.sync_all()
    } else {
        Ok(())
    }
}

/// Moves a finished file to its name, durably.
pub fn replace(file: File, from: &Path, to: &Path) -> Result<(), Error> {
    file.sync_all().map_err(Error::at(from))?;
    drop(file);
    fs::rename(from, to)
        .and_then(|()| sync_folder(parent(to)))
        .map_err(Error::at(to))
}

impl Workspace {
    /// The folder of the table at `path`.
    pub fn folder_of(table: &Path) -> PathBuf {
        let mut name = table.as_os_str().to_owned();
        name.push(".build");
        name.into()
    }

    pub fn lock(table: &Path) -> Result<Self, Error> {
        let began = Instant::now();
        loop {
            match Self::try_lock(table) {
                Err(Error::Busy(_)) if began.elapsed() < PATIENCE => thread::sleep(PATIENCE / 50),
                result => return result,
            }
        }
    }

    fn try_lock(table: &Path) -> Result<Self, Error> {
        let names_folder = table.to_string_lossy().ends_with(std::path::is_separator);
        if names_folder
            || table.file_name().is_none()
            || table.metadata().is_ok_and(|m| !m.is_file())
        {
            return Err(Error::NotAFile(table.to_owned()));
        }
        let folder = Self::folder_of(table);
        match fs::create_dir(&folder) {
            Err(error) if error.kind() != io::ErrorKind::AlreadyExists => {
                return Err(Error::at(parent(table))(error));
            }
            _ => {}
        }
        let path = folder.join("lock");
        let lock = File::options()
            .append(true)
            .create(true)
            .open(&path)
            .map_err(Error::at(&path))?;
        let ours = match lock.try_lock() {
            Ok(()) => {
                same_file::Handle::from_path(&path).ok()
                    == lock.try_clone().and_then(same_file::Handle::from_file).ok()
            }
            Err(TryLockError::WouldBlock) => false,
            Err(TryLockError::Error(error)) => return Err(Error::at(&path)(error)),
        };
        // A process that finishes removes the lock's file, and a lock on a removed file excludes no one.
        if !ours {
            return Err(Error::Busy(table.to_owned()));
        }
        Ok(Self {
            table: table.to_owned(),
            folder,
            _lock: lock,
        })
    }

    /// The table that a build is writing.
    pub fn partial(&self) -> PathBuf {
        self.folder.join("table")
    }

    /// The table that a trim is writing.
    pub fn trimmed(&self) -> PathBuf {
        self.folder.join("trimmed")
    }

    pub fn checkpoint(&self) -> PathBuf {
        self.folder.join("checkpoint")
    }

    pub fn new_checkpoint(&self) -> PathBuf {
        self.folder.join("checkpoint.new")
    }

    /// The diagrams of a ply that were spilled or saved.
    pub fn diagrams(&self, ply: u8) -> PathBuf {
        self.folder.join(format!("ply-{ply}"))
    }

    /// Removes the diagrams of every ply that is not `kept`. What resists is only wasted room.
    pub fn remove_diagrams(&self, kept: impl Fn(u8) -> bool) {
        (0..=64)
            .filter(|&ply| !kept(ply))
            .for_each(|ply| drop(fs::remove_file(self.diagrams(ply))));
    }

    /// Removes all that a build leaves, and nothing else.
    pub fn clear(&self) {
        for path in [
            self.checkpoint(),
            self.new_checkpoint(),
            self.partial(),
            self.trimmed(),
        ] {
            drop(fs::remove_file(path));
        }
        self.remove_diagrams(|_| false);
    }

    /// Gives a finished file the table's name.
    pub fn publish(&self, file: File, from: &Path) -> Result<(), Error> {
        replace(file, from, &self.table)
    }
}

impl Drop for Workspace {
    fn drop(&mut self) {
        drop(fs::remove_file(self.folder.join("lock")));
        drop(fs::remove_dir(&self.folder));
    }
}
