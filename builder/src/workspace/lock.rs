//! A folder that one process has at a time, by a lock on a file in it. The system frees the lock of
//! a process that dies. Only a network file system may keep that of a machine that has crashed, and
//! then removing the file is the way out.
//!
//! Where the file system has no locks, the folder belongs to the process that *created* the file,
//! which writes its name in it. Nothing can tell whether a process on another machine is alive, so
//! after a kill the way out is again to remove the file.

use super::disk::{discard, is_unsupported, parent, sync};
use crate::Error;
use same_file::Handle;
use std::{
    fs::{self, File, TryLockError},
    io::{self, ErrorKind, Write},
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
    claim: Claim,
    /// Open until the folder is dropped.
    lock: Option<File>,
}

/// What makes the folder this process's.
enum Claim {
    Lock,
    /// The text that it wrote in the file.
    Owner(String),
}

impl LockedFolder {
    /// Makes the folder if need be, and locks it. `None` if another process keeps it. If there are no
    /// locks, `owner` is written in the file.
    pub fn take(folder: &Path, owner: &str, patience: Patience) -> Result<Option<Self>, Error> {
        let began = Instant::now();
        loop {
            if let Err(error) = fs::create_dir(folder)
                && error.kind() != ErrorKind::AlreadyExists
            {
                return Err(Error::at(parent(folder))(error));
            }
            let result = Self::try_lock(folder, owner);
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

    fn try_lock(folder: &Path, owner: &str) -> io::Result<Option<Self>> {
        let path = folder.join(LOCK_FILE);
        // Windows locks no file that is open only for appending, and NFS none that is only read.
        let open = |is_new| {
            File::options()
                .read(true)
                .write(true)
                .create_new(is_new)
                .open(&path)
        };
        let (mut lock, is_new) = match open(true) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => (open(false)?, false),
            lock => (lock?, true),
        };
        let claim = match lock.try_lock() {
            // The file has an owner, on a machine that sees this folder without locks.
            Ok(()) if lock.metadata()?.len() > 0 => return Ok(None),
            Ok(()) => Claim::Lock,
            Err(TryLockError::WouldBlock) => return Ok(None),
            Err(TryLockError::Error(error)) if !is_unsupported(&error) => return Err(error),
            Err(TryLockError::Error(_)) if !is_new => return Ok(None),
            Err(TryLockError::Error(_)) => {
                let written = lock.write_all(owner.as_bytes());
                written
                    .and_then(|()| sync(&lock))
                    .inspect_err(|_| discard(&path))?;
                Claim::Owner(owner.to_owned())
            }
        };
        let folder = Self {
            path: folder.to_owned(),
            claim,
            lock: Some(lock),
        };
        // A process that finishes removes the file, and a lock on a removed file excludes no one.
        Ok(folder.is_held()?.then_some(folder))
    }

    /// False on a file system that has no locks.
    pub fn has_lock(&self) -> bool {
        matches!(self.claim, Claim::Lock)
    }

    /// False if the file has been removed, so that another process may have the folder.
    pub fn is_held(&self) -> io::Result<bool> {
        let path = self.path.join(LOCK_FILE);
        let is_same = || match (&self.claim, &self.lock) {
            (Claim::Owner(owner), _) => Ok(fs::read(&path)? == owner.as_bytes()),
            (Claim::Lock, Some(lock)) => {
                Ok(Handle::from_path(&path)? == Handle::from_file(lock.try_clone()?)?)
            }
            (Claim::Lock, None) => Ok(false),
        };
        match is_same() {
            Err(error) if is_being_removed(&error) => Ok(false),
            result => result,
        }
    }

    /// Frees a folder that `owner`, who is known to have died, kept without a lock.
    pub fn free(folder: &Path, owner: &str) {
        let path = folder.join(LOCK_FILE);
        if fs::read(&path).is_ok_and(|text| text == owner.as_bytes()) {
            discard(&path);
        }
    }
}

/// Whether opening the lock's file may have failed only because its last holder is removing it.
fn is_being_removed(error: &io::Error) -> bool {
    error.kind() == ErrorKind::NotFound
        || (cfg!(windows) && error.kind() == ErrorKind::PermissionDenied)
}

impl Drop for LockedFolder {
    fn drop(&mut self) {
        if self.is_held().unwrap_or(false) {
            discard(&self.path.join(LOCK_FILE));
        }
        // On Windows and NFS a removed file stays in its folder until it is closed.
        drop(self.lock.take());
        let _ = fs::remove_dir(&self.path);
    }
}
