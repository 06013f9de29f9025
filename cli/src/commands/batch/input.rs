//! The records of the file or of standard input.

use super::args::Args;
use crate::notation::{announce_wait, records_of_stdin};
use anyhow::{Context, Result, ensure};
use c4_records::{Options, Record, Records};
use std::{fs::File, path::Path};

/// A record, or why it gets no answer.
pub struct Entry {
    pub line: u64,
    /// As JSON.
    pub id: Option<String>,
    pub record: Result<Record, String>,
}

pub struct Input<'a> {
    args: &'a Args,
    pub records: Records<'static>,
    pub name: String,
}

impl<'a> Input<'a> {
    pub fn open(args: &'a Args, options: &Options) -> Result<Self> {
        let path = args.file.as_ref().filter(|path| path.as_os_str() != "-");
        let records = if let Some(path) = path {
            Records::of_file(open_file(path)?, options)?
        } else {
            announce_wait("positions on the terminal, one a line, such as 4453");
            records_of_stdin(options)?
        };
        let name = path.map_or("standard input".into(), |path| path.display().to_string());
        Ok(Self {
            args,
            records,
            name,
        })
    }
}

impl Iterator for Input<'_> {
    type Item = Result<Entry>;

    fn next(&mut self) -> Option<Self::Item> {
        let entry = self.records.next()?.with_context(|| self.name.clone());
        Some(entry.map(|entry| {
            let record = entry.record.map_err(|error| error.to_string());
            Entry {
                line: entry.line,
                id: entry.id,
                record: record.and_then(|record| self.args.refuse_finished(record)),
            }
        }))
    }
}

fn open_file(path: &Path) -> Result<File> {
    let name = path.display();
    ensure!(
        !path.is_dir(),
        "{name} is a directory; name a file with one position a line"
    );
    ensure!(
        path.extension().is_none_or(|ending| ending != "c4t"),
        "{name} is a table, not a file of positions; write --table {name}"
    );
    File::open(path).with_context(|| format!("cannot open {name}"))
}
