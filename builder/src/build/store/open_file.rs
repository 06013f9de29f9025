//! The files of segments, which stay open for as long as the process can spare their descriptors.
//!
//! On a network file system, each opening and closing asks the server. But a build may have more
//! segments than a process may have files, and those beyond a share of that limit are opened for each
//! use.

use std::{
    fs::File,
    io,
    sync::{
        LazyLock,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

/// The most files that stay open, however many the system allows.
const MOST_OPEN: usize = 768;

/// The descriptors that are left to the rest of the process, beside a quarter of its limit.
#[cfg(unix)]
const RESERVED: usize = 32;

/// How many more files may stay open, in all builds of this process.
static ROOM: LazyLock<AtomicUsize> = LazyLock::new(|| most_open().into());

#[cfg(unix)]
fn most_open() -> usize {
    let limit = rustix::process::getrlimit(rustix::process::Resource::Nofile).current;
    let limit = limit.map_or(usize::MAX, |limit| limit as usize);
    MOST_OPEN.min((limit / 4 * 3).saturating_sub(RESERVED))
}

#[cfg(not(unix))]
fn most_open() -> usize {
    MOST_OPEN
}

/// A file that threads may read at the same time.
pub struct OpenFile {
    pub file: File,
    pub is_writable: bool,
    /// Whether it counts as one of those that stay open.
    pub may_stay: bool,
}

impl OpenFile {
    pub fn new(file: File, is_writable: bool) -> Self {
        let taken = ROOM.fetch_update(Relaxed, Relaxed, |room| room.checked_sub(1));
        Self {
            file,
            is_writable,
            may_stay: taken.is_ok(),
        }
    }

    #[cfg(unix)]
    pub fn read_at(&self, bytes: &mut [u8], offset: u64) -> io::Result<()> {
        std::os::unix::fs::FileExt::read_exact_at(&self.file, bytes, offset)
    }

    #[cfg(unix)]
    pub fn write_at(&self, bytes: &[u8], offset: u64) -> io::Result<()> {
        std::os::unix::fs::FileExt::write_all_at(&self.file, bytes, offset)
    }

    #[cfg(windows)]
    pub fn read_at(&self, bytes: &mut [u8], offset: u64) -> io::Result<()> {
        use std::os::windows::fs::FileExt;
        repeat(bytes.len(), io::ErrorKind::UnexpectedEof, |done| {
            self.file
                .seek_read(&mut bytes[done..], offset + done as u64)
        })
    }

    #[cfg(windows)]
    pub fn write_at(&self, bytes: &[u8], offset: u64) -> io::Result<()> {
        use std::os::windows::fs::FileExt;
        repeat(bytes.len(), io::ErrorKind::WriteZero, |done| {
            self.file.seek_write(&bytes[done..], offset + done as u64)
        })
    }
}

/// Calls `transfer` with the number of bytes that are done, until all `len` are. It is the error
/// `stalled` if a call transfers none.
#[cfg(windows)]
fn repeat(
    len: usize,
    stalled: io::ErrorKind,
    mut transfer: impl FnMut(usize) -> io::Result<usize>,
) -> io::Result<()> {
    let mut done = 0;
    while done < len {
        match transfer(done)? {
            0 => return Err(stalled.into()),
            more => done += more,
        }
    }
    Ok(())
}

impl Drop for OpenFile {
    fn drop(&mut self) {
        if self.may_stay {
            ROOM.fetch_add(1, Relaxed);
        }
    }
}
