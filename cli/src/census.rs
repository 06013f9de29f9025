//! The file of `build --census`, which is opened before the build so that a bad path costs no work.

use anyhow::{Context, Result, ensure};
use c4_builder::CensusRow;
use std::{
    fmt::Write,
    fs::{self, File},
    path::{self, Path},
};

fn failed(path: &Path) -> String {
    format!("cannot write the census to {}", path.display())
}

/// Refuses a path that is the table's or cannot be written, and changes nothing.
pub fn check(path: &Path, table: &Path) -> Result<()> {
    let whole = |path: &Path| path.canonicalize().or_else(|_| path::absolute(path)).ok();
    ensure!(
        whole(path) != whole(table),
        "{} is the table; name another file for --census",
        path.display()
    );
    let existed = path.symlink_metadata().is_ok();
    File::options()
        .append(true)
        .create(true)
        .open(path)
        .with_context(|| failed(path))?;
    if !existed {
        fs::remove_file(path).with_context(|| failed(path))?;
    }
    Ok(())
}

/// Writes the rows. If that fails they go into the error, since counting them took long.
pub fn write(path: &Path, rows: &[CensusRow]) -> Result<()> {
    let mut text = String::from("ply,won,drawn,lost,total,terminal\n");
    for CensusRow {
        ply,
        won,
        drawn,
        lost,
        total,
        terminal,
        ..
    } in rows
    {
        writeln!(text, "{ply},{won},{drawn},{lost},{total},{terminal}")?;
    }
    let write = || c4_builder::write_checked(File::create(path)?, text.as_bytes());
    write().with_context(|| format!("here is the census:\n{text}{}", failed(path)))
}
