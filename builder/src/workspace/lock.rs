//! A folder that one process has at a time, by a lock on a file in it. The system frees the lock of
//! a process that dies. Only a network file system may keep that of a machine that has crashed, and
//! then removing the file is the way out.

use super::disk::{discard, is_unsupported, parent};
use crate::Error;
use same_file::Handle;
use std::{
    fs::{self, File, TryLockError},
    io::{self, ErrorKind},
    path::{Path, PathBuf},
    thread,
    time::{Duration, Instant},
};

/// How long to wait for a lock. A killed process keeps its own until its memory has been freed.
const LOCK_TIMEOUT: Duration = Duration::from_secs(2);

/// The pause between two attempts to take a lock.
const RETRY_EVERY: Duration = Duration::from_millis(40);

const LOCK_FILE: &str = "lock";

/// Whether to wait a little for a folder that another process has.
#[derive(Clone, Copy, PartialEq)]
pub enum Patience {
    Wait,
    None,
}

/// When dropped, the folder is removed if nothing else is left in it.
pub struct LockedFolder {
    pub path: PathBuf,
    /// False on a file system that has no locks.
    pub is_exclusive: bool,
    /// Open until the folder is dropped.
    lock: Option<File>,
}

impl LockedFolder {
    /// Makes the folder if need be, and locks it. `None` if another process keeps it.
    pub fn take(folder: &Path, patience: Patience) -> Result<Option<Self>, Error> {
        let began = Instant::now();
        loop {
            if let Err(error) = fs::create_dir(folder)
                && error.kind() != ErrorKind::AlreadyExists
            {
                return Err(Error::at(parent(folder))(error));
            }
            let result = Self::try_lock(folder);
            let is_worth_retrying = match &result {
                Ok(locked) => locked.is_none(),
                Err(error) => is_being_removed(error),
            };
            if !is_worth_retrying || patience == Patience::None || began.elapsed() >= LOCK_TIMEOUT {
                return result.map_err(Error::at(&folder.join(LOCK_FILE)));
            }
            thread::sleep(RETRY_EVERY);
        }
    }

    fn try_lock(folder: &Path) -> io::Result<Option<Self>> {
        let path = folder.join(LOCK_FILE);
        // Windows locks no file that is open only for appending, and NFS none that is only read.
        let lock = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(&path)?;
        let is_exclusive = match lock.try_lock() {
            Ok(()) => true,
            Err(TryLockError::WouldBlock) => return Ok(None),
            Err(TryLockError::Error(error)) if is_unsupported(&error) => false,
            Err(TryLockError::Error(error)) => return Err(error),
        };
        // A process that finishes removes the file, and a lock on a removed file excludes no one.
        if is_exclusive && Handle::from_path(&path)? != Handle::from_file(lock.try_clone()?)? {
            return Ok(None);
        }
        Ok(Some(Self {
            path: folder.to_owned(),
            is_exclusive,
            lock: Some(lock),
        }))
    }
}

/// Whether opening the lock's file may have failed only because its last holder is removing it.
fn is_being_removed(error: &io::Error) -> bool {
    error.kind() == ErrorKind::NotFound
        || (cfg!(windows) && error.kind() == ErrorKind::PermissionDenied)
}

impl Drop for LockedFolder {
    fn drop(&mut self) {
        discard(&self.path.join(LOCK_FILE));
        // On Windows and NFS a removed file stays in its folder until it is closed.
        drop(self.lock.take());
        let _ = fs::remove_dir(&self.path);
    }
}
