//! Maps a table's file into memory, and puts the file's name on what is wrong with its contents.

use anyhow::{Context, Result, ensure};
use c4_builder::Error;
use memmap2::Mmap;
use std::{
    fs::{self, File},
    path::Path,
};

pub fn map(path: &Path) -> Result<Mmap> {
    let name = path.display();
    let failed = || format!("cannot open the table {name}");
    // Asked before opening, which would wait for ever on a named pipe.
    let kind = fs::metadata(path).with_context(failed)?;
    ensure!(
        !kind.is_dir(),
        "{name} is a directory; name a table file, such as 7x6.c4t"
    );
    ensure!(
        kind.is_file(),
        "{name} is not a regular file; a table is read in place, so save it to a file first"
    );
    let file = File::open(path).with_context(failed)?;
    #[allow(unsafe_code)]
    // SAFETY: the file must not change while it is mapped. This program only ever replaces a table
    // by renaming, which leaves mapped bytes alone, and the docs ask the same of others.
    unsafe { Mmap::map(&file) }.with_context(failed)
}

/// For `map_err`: names `path` in the errors that are about its contents.
pub fn blame(path: &Path) -> impl Fn(Error) -> anyhow::Error {
    move |error| match error {
        Error::Open(_) | Error::Probe(_) | Error::Inconsistent { .. } | Error::NoScores => {
            anyhow::Error::new(error).context(path.display().to_string())
        }
        _ => error.into(),
    }
}
