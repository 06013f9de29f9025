//! Tells whether the files behind a mapping have been written to since they were opened.
//!
//! The system sets a file's time before it changes the bytes. So if the time and the length are still the
//! old ones *after* a question, all that the question read was the old bytes. Asking costs a system call,
//! and a table may have thousands of pieces, so only the files that the question used are asked about.

use std::{
    fs::File,
    io,
    ops::Range,
    path::{Path, PathBuf},
    sync::{
        Arc,
        atomic::{
            AtomicBool, AtomicU64,
            Ordering::{Acquire, Relaxed},
            fence,
        },
    },
    thread,
    time::{Duration, SystemTime},
};

/// The files of one table that stay open. Others are asked about by name, which takes twice as long.
const MOST_OPEN: usize = 64;

/// Two writes that are closer than this may leave a file with the same time.
const TICK: Duration = Duration::from_millis(20);
/// The same on a file system whose times have no fraction of a second, such as FAT.
const SLOW_TICK: Duration = Duration::from_secs(2);

/// Goes up after each question that has used a file, in any thread.
static CLOCK: AtomicU64 = AtomicU64::new(1);

/// The moment at which a question began.
#[derive(Clone, Copy)]
pub struct Moment(u64);

impl Moment {
    /// Before any file was opened.
    pub const FIRST: Self = Self(0);

    #[inline]
    pub fn now() -> Self {
        Self(CLOCK.load(Relaxed))
    }
}

/// The files of one table, in order.
#[derive(Debug, Default)]
pub struct Watch {
    files: Vec<Watched>,
    /// It is never cleared: searches may have learnt from the new bytes.
    pub changed: Arc<AtomicBool>,
}

#[derive(Debug)]
struct Watched {
    handle: Handle,
    stamp: Stamp,
    /// The [`CLOCK`] when it was last read.
    used: AtomicU64,
}

#[derive(Debug)]
enum Handle {
    Open(File),
    Named(PathBuf),
}

/// Which file it is, and what changes when it is written to.
#[derive(Debug, PartialEq)]
struct Stamp {
    inode: u64,
    len: u64,
    /// Seconds and nanoseconds.
    modified: (i64, i64),
}

impl Watch {
    /// Adds the table's next file, before any of it is read.
    pub fn add(&mut self, file: File, path: &Path) -> io::Result<()> {
        let modified = file.metadata()?.modified()?;
        let handle = match self.files.len() {
            ..MOST_OPEN => Handle::Open(file),
            _ => Handle::Named(path.canonicalize()?),
        };
        self.files.push(Watched {
            stamp: handle.stamp()?,
            handle,
            used: AtomicU64::new(0),
        });
        wait_for_next_tick(modified);
        Ok(())
    }

    /// Notes that a look-up reads these bytes of the table, and its header.
    #[inline]
    pub fn note_use(&self, ranges: [Range<u64>; 2]) {
        let Some(first) = self.files.first() else {
            return;
        };
        first.note_use();
        if self.files.len() > 1 {
            let len = first.stamp.len;
            for Range { start, end } in ranges {
                let pieces = (start / len) as usize..end.div_ceil(len) as usize;
                (self.files.get(pieces).into_iter().flatten()).for_each(Watched::note_use);
            }
        }
    }

    /// Whether all that has been read `since` is what the files held when they were opened.
    #[inline]
    pub fn is_unchanged(&self, since: Moment) -> bool {
        // The reads of the table come before this.
        fence(Acquire);
        for file in &self.files {
            if file.used.load(Relaxed) >= since.0 {
                CLOCK.fetch_add(1, Relaxed);
                if !file.is_unchanged() {
                    self.changed.store(true, Relaxed);
                }
            }
        }
        !self.changed.load(Relaxed)
    }
}

impl Watched {
    #[inline]
    fn note_use(&self) {
        let now = CLOCK.load(Relaxed);
        if self.used.load(Relaxed) < now {
            self.used.fetch_max(now, Relaxed);
        }
    }

    fn is_unchanged(&self) -> bool {
        // To remove a file, or to rename another over it, leaves the mapped bytes alone.
        match self.handle.stamp() {
            Ok(now) => now == self.stamp || now.inode != self.stamp.inode,
            Err(error) => error.kind() == io::ErrorKind::NotFound,
        }
    }
}

impl Handle {
    /// This is a third of the time of a single question, and the standard library's call is slower.
    #[cfg(unix)]
    // The types of the fields differ among systems.
    #[allow(clippy::unnecessary_cast)]
    fn stamp(&self) -> io::Result<Stamp> {
        let status = match self {
            Self::Open(file) => rustix::fs::fstat(file)?,
            Self::Named(path) => rustix::fs::stat(path)?,
        };
        Ok(Stamp {
            inode: status.st_ino as u64,
            len: status.st_size as u64,
            modified: (status.st_mtime as i64, status.st_mtime_nsec as i64),
        })
    }

    /// Windows lets no one write to a table that is open, so its length is enough.
    #[cfg(not(unix))]
    fn stamp(&self) -> io::Result<Stamp> {
        let metadata = match self {
            Self::Open(file) => file.metadata()?,
            Self::Named(path) => path.metadata()?,
        };
        Ok(Stamp {
            inode: 0,
            len: metadata.len(),
            modified: (0, 0),
        })
    }
}

/// If a file has only just been written, waits until another write would change its time.
fn wait_for_next_tick(modified: SystemTime) {
    let since_1970 = modified.duration_since(SystemTime::UNIX_EPOCH);
    let tick = match since_1970.map(|time| time.subsec_nanos()) {
        Ok(0) => SLOW_TICK,
        _ => TICK,
    };
    if let Some(left) = modified
        .elapsed()
        .ok()
        .and_then(|age| tick.checked_sub(age))
    {
        thread::sleep(left);
    }
}
