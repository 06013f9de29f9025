//! Describes what a table's file holds, and puts its name on errors about it.

use crate::{console::note, words::values_word};
use c4_builder::{Error, Info, shell_word};
use std::path::Path;

/// For `map_err`: names `path` in the errors that are about its contents.
pub fn naming(path: &Path) -> impl Fn(Error) -> anyhow::Error {
    move |error| match error {
        Error::Open(_) | Error::Probe(_) | Error::Inconsistent { .. } | Error::NoScores => {
            anyhow::Error::new(error).context(path.display().to_string())
        }
        _ => error.into(),
    }
}

/// Says how to upgrade a table of an old format.
pub fn note_old_format(info: &Info, path: &Path) {
    if !info.is_newest_format() {
        let (name, version) = (shell_word(path), info.version);
        note(format_args!(
            "Format version {version} cannot detect blocks that have been moved. \
             `c4-cli trim {name} --out {name}` upgrades the table, with the same values; so does `split`."
        ));
    }
}

/// The kind of values over all plies.
pub fn values(info: &Info) -> &'static str {
    match info.plies.split_first() {
        None => "none",
        Some((first, rest)) if rest.iter().all(|ply| ply.values == first.values) => {
            values_word(first.values)
        }
        Some(_) => "mixed",
    }
}

/// What a table stores, in a few words.
pub fn contents(info: &Info) -> String {
    let (values, count) = (values(info), info.plies.len());
    match info.plies.last().map(|last| last.ply) {
        None => "no plies".to_owned(),
        Some(last) if usize::from(last) + 1 == count => {
            format!("{values} values of plies 0-{last}")
        }
        Some(last) => format!("{values} values of {count} of the plies 0-{last}"),
    }
}
