//! Tells whether the files behind a mapping have been written to since they were opened.
//!
//! The system sets a file's time before it changes the bytes. So if the time and the length are still the
//! old ones *after* a question, all that the question read was the old bytes. Asking costs a system call,
//! and a table may have thousands of pieces, so only the files that the question used are asked about.

use std::{
    fs::{self, File, Metadata},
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
    len: u64,
    modified: SystemTime,
    /// The [`CLOCK`] when it was last read.
    used: AtomicU64,
}

#[derive(Debug)]
enum Handle {
    Open(File),
    /// A path, and the number of the file that it named.
    Named(PathBuf, u64),
}

impl Watch {
    /// Adds the table's next file, before any of it is read.
    pub fn add(&mut self, file: File, path: &Path) -> io::Result<()> {
        let metadata = file.metadata()?;
        let modified = metadata.modified()?;
        wait_for_next_tick(modified);
        self.files.push(Watched {
            handle: match self.files.len() {
                ..MOST_OPEN => Handle::Open(file),
                _ => Handle::Named(path.canonicalize()?, file_number(&metadata)),
            },
            len: metadata.len(),
            modified,
            used: AtomicU64::new(0),
        });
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
            for Range { start, end } in ranges {
                let pieces = (start / first.len) as usize..end.div_ceil(first.len) as usize;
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
        let metadata = match &self.handle {
            Handle::Open(file) => file.metadata(),
            // To remove a file, or to rename another over it, leaves the mapped bytes alone.
            Handle::Named(path, number) => match fs::metadata(path) {
                Ok(now) if file_number(&now) != *number => return true,
                Err(error) if error.kind() == io::ErrorKind::NotFound => return true,
                now => now,
            },
        };
        metadata
            .is_ok_and(|now| now.len() == self.len && now.modified().ok() == Some(self.modified))
    }
}

#[cfg(unix)]
fn file_number(metadata: &Metadata) -> u64 {
    std::os::unix::fs::MetadataExt::ino(metadata)
}

/// Pieces are read into memory there, and not watched.
#[cfg(not(unix))]
fn file_number(_: &Metadata) -> u64 {
    0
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
