//! An output whose bytes are all in memory, and the streams that may stand in for its file.

use super::{Output, Planned};
use crate::{
    Error,
    workspace::{Workspace, disk},
};
use same_file::Handle;
use std::{
    fs::File,
    io::{self, Write},
    path::{Path, PathBuf},
};

/// Whether a name leads to a device, a pipe, or the file that stdout or stderr goes to. Such a thing
/// can be written to, but not replaced.
pub fn is_stream(path: &Path) -> bool {
    let is_special = |file: std::fs::Metadata| !file.is_file() && !file.is_dir();
    path.metadata().is_ok_and(is_special) || standard_stream(path).is_some()
}

/// Stdout or stderr, if it goes to the regular file at `path`.
fn standard_stream(path: &Path) -> Option<Handle> {
    let file = path.is_file().then(|| Handle::from_path(path))?.ok()?;
    let streams = [Handle::stdout(), Handle::stderr()];
    streams.into_iter().flatten().find(|stream| *stream == file)
}

/// Where a census or a strategy goes.
pub enum SmallOutput {
    File(Output),
    Stream(PathBuf),
}

impl SmallOutput {
    /// Refuses a file whose folder cannot be written to.
    pub fn file(path: &Path, replace: bool) -> Result<Self, Error> {
        let output = Output::new(path, replace)?;
        Workspace::lock(&output.path)?;
        Ok(Self::File(output))
    }

    /// As [`Output::loss`].
    pub fn loss(&self, new: &Planned) -> Option<String> {
        match self {
            Self::File(output) => output.loss(new),
            Self::Stream(_) => None,
        }
    }

    /// A file is either the old one or the new one, whatever happens meanwhile.
    pub fn write(&self, new: &Planned, bytes: &[u8]) -> Result<(), Error> {
        let output = match self {
            Self::File(output) => output,
            Self::Stream(path) => return write_stream(path, bytes).map_err(Error::at(path)),
        };
        let workspace = Workspace::lock(&output.path)?;
        let draft = workspace.draft();
        disk::create(&draft, bytes)
            .and_then(|file| output.publish_or_set_aside(new, file, &draft, &workspace))
            .inspect_err(|_| disk::discard(&draft))
    }
}

fn write_stream(path: &Path, bytes: &[u8]) -> io::Result<()> {
    match standard_stream(path) {
        // Opening its name again would start at another offset.
        Some(stream) => stream.as_file().write_all(bytes),
        None => File::options().write(true).open(path)?.write_all(bytes),
    }
}
