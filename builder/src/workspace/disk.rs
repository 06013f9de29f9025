//! Durable changes to files. A step that the file system does not support at all, as on many
//! network shares, is skipped. Every other failure is an error.

use crate::Error;
use std::{
    fs::{self, File},
    io::{self, ErrorKind},
    path::Path,
};

/// The codes for "not on this file system" that `std` has no kind for.
#[cfg(unix)]
const UNSUPPORTED: &[i32] = &[libc::ENOTSUP, libc::EOPNOTSUPP, libc::ENOLCK];
/// `ERROR_INVALID_FUNCTION` and `ERROR_NOT_SUPPORTED` of Windows.
#[cfg(not(unix))]
const UNSUPPORTED: &[i32] = &[1, 50];

/// Whether a lock, a sync or a question about space failed because the file system has no such
/// thing.
pub fn is_unsupported(error: &io::Error) -> bool {
    // POSIX has `fsync` say "invalid argument" for this.
    matches!(
        error.kind(),
        ErrorKind::Unsupported | ErrorKind::InvalidInput
    ) || error
        .raw_os_error()
        .is_some_and(|code| UNSUPPORTED.contains(&code))
}

/// The folder that a file is in.
pub fn parent(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// The free bytes in a folder, if its file system tells.
pub fn free_space(folder: &Path) -> Result<Option<u64>, Error> {
    match fs4::available_space(folder) {
        Ok(bytes) => Ok(Some(bytes)),
        Err(error) if is_unsupported(&error) => Ok(None),
        Err(error) => Err(Error::at(folder)(error)),
    }
}

/// Makes a file outlast a power loss.
pub fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if is_unsupported(&error) => Ok(()),
        result => result,
    }
}

/// Makes the names in `folder` outlast a power loss.
pub fn sync_folder(folder: &Path) -> io::Result<()> {
    match File::open(folder) {
        Ok(folder) => sync(&folder),
        // Windows opens no folder as a file, and elsewhere one may be writable but not readable.
        Err(error) if !cfg!(unix) || error.kind() == ErrorKind::PermissionDenied => Ok(()),
        Err(error) => Err(error),
    }
}

/// Moves a whole file to its name, durably.
pub fn replace(file: File, from: &Path, to: &Path) -> Result<(), Error> {
    sync(&file).map_err(Error::at(from))?;
    drop(file);
    fs::rename(from, to).map_err(Error::at(to))?;
    sync_folder(parent(to)).map_err(Error::at(parent(to)))
}

/// Removes a file, and ignores a failure: a file that stays only wastes room.
pub fn discard(path: &Path) {
    let _ = fs::remove_file(path);
}
