//! The inputs that benchmarks share: table files, and sets of positions with known scores.

use anyhow::{Context, Result, ensure};
use c4_reader::{Board, Position};
use memmap2::Mmap;
use std::{
    fs::{self, File},
    path::{Path, PathBuf},
};

/// Maps a table file, or gives `None`, with a notice, if there is none at `path`.
pub fn map_table(path: &Path) -> Result<Option<Mmap>> {
    if !path.exists() {
        eprintln!("skipped: there is no table at {}", path.display());
        return Ok(None);
    }
    let file = File::open(path).with_context(|| path.display().to_string())?;
    // SAFETY: tables are replaced by renaming and never written in place.
    Ok(Some(unsafe { Mmap::map(&file) }?))
}

/// A position of the 7x6 board and its published score.
pub struct Case {
    pub moves: String,
    pub position: Position,
    pub score: i8,
}

/// A file of `moves score` lines.
pub struct Set {
    pub name: String,
    pub path: PathBuf,
    pub cases: Vec<Case>,
}

/// Reads every file of `folder` as a set, in the order of their names.
pub fn read_sets(folder: &Path) -> Result<Vec<Set>> {
    let mut paths = fs::read_dir(folder)
        .with_context(|| {
            format!(
                "no sets in {}; name their folder with --sets",
                folder.display()
            )
        })?
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<Vec<_>>>()?;
    ensure!(!paths.is_empty(), "{} is empty", folder.display());
    paths.sort();
    paths
        .iter()
        .map(|path| read_set(path).with_context(|| path.display().to_string()))
        .collect()
}

fn read_set(path: &Path) -> Result<Set> {
    let case = |line: &str| {
        let (moves, score) = line
            .split_once(' ')
            .context("a line is not `moves score`")?;
        Ok(Case {
            moves: moves.to_owned(),
            position: Position::from_moves(Board::STANDARD, moves)?,
            score: score.trim().parse()?,
        })
    };
    let cases: Vec<_> = fs::read_to_string(path)?
        .lines()
        .map(case)
        .collect::<Result<_>>()?;
    ensure!(!cases.is_empty(), "the set is empty");
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    Ok(Set {
        name: name.trim_start_matches("7x6-").to_owned(),
        path: path.to_owned(),
        cases,
    })
}
