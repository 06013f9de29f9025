//! Durable changes to files. A step that the file system does not support at all, as on many
//! network shares, is skipped. Every other failure is an error.

use crate::Error;
use std::{
    fs::{self, File},
    io::{self, ErrorKind, Write},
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

/// Whether a folder's files are kept in memory, as those of `/tmp` often are.
#[cfg(target_os = "linux")]
pub fn is_in_memory(folder: &Path) -> bool {
    /// The numbers of tmpfs and ramfs.
    const KINDS: [u32; 2] = [0x0102_1994, 0x8584_58f6];
    rustix::fs::statfs(folder).is_ok_and(|system| KINDS.contains(&(system.f_type as u32)))
}

#[cfg(not(target_os = "linux"))]
pub fn is_in_memory(_folder: &Path) -> bool {
    false
}

/// Makes what has been written to a file outlast a power loss.
pub fn sync(file: &File) -> io::Result<()> {
    sync_if_supported(file)?;
    // A file system may report a failed write only when a descriptor is closed. Any one will do.
    close(file.try_clone()?)
}

/// Makes a file with these `bytes`. They are not synced yet.
pub fn create(path: &Path, bytes: &[u8]) -> Result<File, Error> {
    let mut file = File::create(path).map_err(Error::at(path))?;
    file.write_all(bytes).map_err(Error::at(path))?;
    Ok(file)
}

/// Syncs a file and closes it, and hides the failure of neither.
pub fn sync_and_close(file: File) -> io::Result<()> {
    sync_if_supported(&file)?;
    close(file)
}

fn sync_if_supported(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if is_unsupported(&error) => Ok(()),
        result => result,
    }
}

/// Closes a file that has been written. Dropping it would hide an error, and on NFS or under a quota
/// that may be the only sign of a failed write.
#[cfg(unix)]
#[allow(unsafe_code)]
pub fn close(file: File) -> io::Result<()> {
    // SAFETY: the descriptor is owned, and is not used again.
    match unsafe { libc::close(std::os::fd::IntoRawFd::into_raw_fd(file)) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

/// Windows reports no failed write when a file is closed.
#[cfg(not(unix))]
pub fn close(_file: File) -> io::Result<()> {
    Ok(())
}

/// Makes the names in `folder` outlast a power loss.
pub fn sync_folder(folder: &Path) -> io::Result<()> {
    match File::open(folder) {
        Ok(folder) => sync_if_supported(&folder),
        // Windows opens no folder as a file, and elsewhere one may be writable but not readable.
        Err(error) if !cfg!(unix) || error.kind() == ErrorKind::PermissionDenied => Ok(()),
        Err(error) => Err(error),
    }
}

/// Moves a whole file to its name, durably.
pub fn replace(file: File, from: &Path, to: &Path) -> Result<(), Error> {
    sync_and_close(file).map_err(Error::at(from))?;
    rename(from, to)
}

/// The same for a file that is synced and closed.
pub fn rename(from: &Path, to: &Path) -> Result<(), Error> {
    fs::rename(from, to).map_err(Error::at(to))?;
    sync_folder(parent(to)).map_err(Error::at(parent(to)))
}

/// Removes a file, and ignores a failure: a file that stays only wastes room.
pub fn discard(path: &Path) {
    let _ = fs::remove_file(path);
}
