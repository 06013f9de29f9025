//! The records of the file or of standard input.

use super::args::Args;
use crate::notation::announce_wait;
use anyhow::{Context, Result, ensure};
use c4_records::{Options, Record, Records, Source};
use std::{fs::File, io, path::Path};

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
    pub source: Source,
}

impl<'a> Input<'a> {
    pub fn open(args: &'a Args, options: &Options) -> Result<Self> {
        let path = args.file.as_ref().filter(|path| path.as_os_str() != "-");
        let (records, source) = if let Some(path) = path {
            let file = open_file(path)?;
            let source = Source::of(&file);
            (Records::new(file, source, options)?, source)
        } else {
            announce_wait("positions on the terminal, one a line, such as 4453");
            let source = source_of_stdin();
            (Records::new(io::stdin(), source, options)?, source)
        };
        let name = path.map_or("standard input".into(), |path| path.display().to_string());
        Ok(Self {
            args,
            records,
            name,
            source,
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

#[cfg(unix)]
fn source_of_stdin() -> Source {
    use std::os::fd::AsFd;
    let copy = io::stdin().as_fd().try_clone_to_owned();
    copy.map_or(Source::Pipe, |copy| Source::of(&copy.into()))
}

/// Windows calls a pipe a file, so here only a terminal is told apart.
#[cfg(not(unix))]
fn source_of_stdin() -> Source {
    if io::IsTerminal::is_terminal(&io::stdin()) {
        Source::Terminal
    } else {
        Source::Pipe
    }
}
