//! The file for the diagrams of one range of a ply's profiles.
//!
//! Neighbouring profiles have their last parents at about the same time. So a segment is removed
//! soon after its diagrams have been used, unless the last checkpoint points into it.

use super::{lock::lock, open_file::OpenFile};
use crate::{Error, workspace::disk};
use serde::{Deserialize, Serialize};
use std::{
    fs::File,
    io,
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
};

/// Where a diagram is in its segment.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Extent {
    offset: u64,
    len: u32,
    checksum: u32,
}

#[derive(Default)]
struct State {
    /// The file, if it has been used and may stay open.
    open: Option<Arc<OpenFile>>,
    len: u64,
    /// The number of its diagrams that are still needed.
    needed: u32,
    /// Whether the last checkpoint points into it.
    is_pinned: bool,
    /// Whether it has been written to since it was synced.
    is_dirty: bool,
}

pub struct Segment {
    pub path: PathBuf,
    name: String,
    state: Mutex<State>,
}

impl Segment {
    /// An empty segment, whose file is made only if it is needed.
    pub fn new(folder: &Path, name: String) -> Self {
        Self {
            path: folder.join(&name),
            name,
            state: Mutex::default(),
        }
    }

    pub fn name(&self) -> String {
        self.name.clone()
    }

    /// The file for reading, or for writing too.
    fn open(&self, state: &mut State, to_write: bool) -> io::Result<Arc<OpenFile>> {
        if let Some(open) = state
            .open
            .as_ref()
            .filter(|open| open.is_writable || !to_write)
        {
            return Ok(Arc::clone(open));
        }
        let mut options = File::options();
        options
            .read(true)
            .write(to_write)
            .create(to_write && state.len == 0);
        let file = options
            .truncate(to_write && state.len == 0)
            .open(&self.path)?;
        let open = Arc::new(OpenFile::new(file, to_write));
        state.open = open.may_stay.then(|| Arc::clone(&open));
        Ok(open)
    }

    pub fn append(&self, bytes: &[u8]) -> Result<Extent, Error> {
        let checksum = crc32fast::hash(bytes);
        let mut state = lock(&self.state);
        let offset = state.len;
        let mut write = || {
            let open = self.open(&mut state, true)?;
            open.write_at(bytes, offset)?;
            if !open.may_stay {
                disk::close(open.file.try_clone()?)?;
            }
            u32::try_from(bytes.len()).map_err(|_| io::ErrorKind::FileTooLarge.into())
        };
        let len = write().map_err(Error::at(&self.path))?;
        state.len += u64::from(len);
        state.needed += 1;
        state.is_dirty = true;
        Ok(Extent {
            offset,
            len,
            checksum,
        })
    }

    /// The bytes at an extent, or `None` if they fail their checksum.
    pub fn read(&self, extent: Extent) -> io::Result<Option<Vec<u8>>> {
        let open = self.open(&mut lock(&self.state), false)?;
        let mut bytes = vec![0; extent.len as usize];
        open.read_at(&mut bytes, extent.offset)?;
        Ok((crc32fast::hash(&bytes) == extent.checksum).then_some(bytes))
    }

    /// The bytes at an extent that this run has written or checked, so that damage is an error.
    pub fn read_verified(&self, extent: Extent) -> Result<Vec<u8>, Error> {
        self.read(extent)
            .and_then(|read| read.ok_or_else(|| io::Error::other("it was damaged on the disk")))
            .map_err(Error::at(&self.path))
    }

    /// Notes that one of its diagrams will not be read again.
    pub fn release(&self) {
        let mut state = lock(&self.state);
        state.needed -= 1;
        if state.needed == 0 && !state.is_pinned {
            *state = State::default();
            disk::discard(&self.path);
        }
    }

    /// Notes that a diagram which an earlier run left in it is needed.
    pub fn adopt(&self) {
        lock(&self.state).needed += 1;
    }

    pub fn sync(&self) -> Result<(), Error> {
        let mut state = lock(&self.state);
        if state.is_dirty && state.needed > 0 {
            // Windows syncs only a file that is open for writing.
            let open = self.open(&mut state, true);
            let synced = open.and_then(|open| disk::sync(&open.file));
            synced.map_err(Error::at(&self.path))?;
            state.is_dirty = false;
        }
        Ok(())
    }

    /// To be called right after a checkpoint. If that needs the file, keeps it until the next one
    /// and returns true.
    pub fn pin(&self) -> bool {
        let mut state = lock(&self.state);
        if state.needed == 0 {
            *state = State::default();
        } else {
            state.is_pinned = true;
        }
        state.is_pinned
    }
}
