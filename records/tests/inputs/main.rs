//! Inputs of every kind that could be misread, as files and as pipes.

mod forms;
mod kinds;
mod properties;

use c4_records::{Entry, Error, Options, Records, Source, reader::AnyBoard, write_line};
use std::io::{self, Read};

/// Options from the flags of the program.
fn options(flags: &str) -> Options {
    let mut options = Options::new(AnyBoard::STANDARD);
    for flag in flags.split("--").skip(1).map(str::trim) {
        match flag.split_once(' ').unwrap_or((flag, "")) {
            ("json", _) => options.replies_to_all = true,
            (name, value) => options.set(name, value).unwrap(),
        }
    }
    options
}

/// Each set of flags that an error advises.
fn advice(error: &Error) -> Vec<String> {
    let joined = |flags: &[_]| Vec::from_iter(flags.iter().map(ToString::to_string)).join(" ");
    error.advice().map(joined).collect()
}

/// What came of an input.
#[derive(Debug, PartialEq)]
struct Outcome {
    /// Each record's line, and its game from 1 with its claim, unless it was bad.
    entries: Vec<(u64, Option<String>)>,
    refusal: Option<Error>,
}

impl Outcome {
    fn of(records: Records, options: &Options) -> Self {
        let notation = Options::new(options.notation.board).notation;
        let brief = |entry: Entry| {
            let text = entry.record.ok().map(|record| {
                let columns = record.claim.columns.iter().flatten().copied();
                let values = record
                    .claim
                    .values()
                    .chain(columns)
                    .map(|value| format!(":{value}"));
                write_line(&record.reading, notation) + &values.collect::<String>()
            });
            (entry.line, text)
        };
        let (mut entries, mut refusal) = (Vec::new(), None);
        for entry in records {
            assert_eq!(refusal, None);
            match entry {
                Ok(entry) => entries.push(brief(entry)),
                Err(error) => refusal = Some(error),
            }
        }
        Self { entries, refusal }
    }

    fn of_file(text: impl AsRef<[u8]>, options: &Options) -> Self {
        Self::of(Records::of_bytes(text.as_ref(), options).unwrap(), options)
    }

    /// Of a pipe whose pieces arrive one by one.
    fn of_pipe(pieces: &[&[u8]], options: &Options) -> Self {
        let pipe = Pipe(pieces.iter().copied());
        Self::of(Records::new(pipe, Source::Pipe, options).unwrap(), options)
    }

    fn answers(&self) -> Vec<&str> {
        self.entries
            .iter()
            .filter_map(|(_, text)| text.as_deref())
            .collect()
    }
}

struct Pipe<I>(I);

impl<'a, I: Iterator<Item = &'a [u8]>> Read for Pipe<I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0
            .find(|piece| !piece.is_empty())
            .unwrap_or_default()
            .read(buffer)
    }
}

/// Checks that a pipe, wherever it is cut, is refused or has only the answers that the file has.
/// Gives whether any was refused.
#[track_caller]
fn check_pipes(bytes: &[u8], options: &Options) -> bool {
    let mut is_refused = false;
    let file = Outcome::of_file(bytes, options);
    let cuts = (0..bytes.len()).map(|cut| vec![&bytes[..cut], &bytes[cut..]]);
    for pieces in cuts.chain([bytes.chunks(1).collect()]) {
        let pipe = Outcome::of_pipe(&pieces, options);
        // Only a pipe answers an empty line.
        let is_answer = |text: &Option<String>| text.as_ref().is_some_and(|game| !game.is_empty());
        let mut answers = pipe.entries.iter().filter(|(_, text)| is_answer(text));
        let agrees = answers.all(|answer| file.entries.contains(answer));
        let is_whole = file.refusal.is_some() || pipe.entries.len() >= file.entries.len();
        assert!(
            pipe.refusal.is_some() || (agrees && is_whole),
            "{:?} cut at {}: {pipe:?}, but {file:?}",
            String::from_utf8_lossy(bytes),
            pieces[0].len()
        );
        is_refused |= pipe.refusal.is_some();
    }
    is_refused
}
