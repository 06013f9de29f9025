//! Inputs of every kind that could be misread, as files and as pipes.

mod forms;
mod kinds;
mod properties;

use c4_records::{
    Claims, Entry, Error, Options, Records, Source,
    reader::{
        AnyBoard, Numbering,
        notation::{CellOrder, Mark},
    },
    write_line,
};
use std::io::{self, Read};

/// Options from the flags of the program.
fn options(flags: &str) -> Options {
    let mut options = Options::new(AnyBoard::STANDARD);
    let mut words = flags.split_whitespace();
    while let Some(flag) = words.next() {
        let mut value = || words.next().unwrap();
        match flag {
            "--board" => options.notation.board = value().parse().unwrap(),
            "--field" => options.field = Some(value().parse().unwrap()),
            "--bitboards" => options.bitboards = Some(value().parse().unwrap()),
            "--first" => options.notation.first = Mark::new(value()),
            "--rows-up" => options.notation.cells = Some(CellOrder::RowsUp),
            "--zero-based" => options.notation.numbering = Numbering::FromZero,
            "--check" => options.claims = Claims::Scores,
            "--json" => options.replies_to_all = true,
            _ => panic!("{flag}"),
        }
    }
    options
}

/// What came of an input.
#[derive(Debug, PartialEq)]
struct Outcome {
    /// Each record's line, and its game from 1 with its claim, unless it was bad.
    entries: Vec<(u64, Option<String>)>,
    refusal: Option<Error>,
}

impl Outcome {
    fn of(reader: impl Read + Send, source: Source, options: &Options) -> Self {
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
        for entry in Records::new(reader, source, options).unwrap() {
            assert_eq!(refusal, None);
            match entry {
                Ok(entry) => entries.push(brief(entry)),
                Err(error) => refusal = Some(error),
            }
        }
        Self { entries, refusal }
    }

    fn of_file(text: impl AsRef<[u8]>, options: &Options) -> Self {
        Self::of(text.as_ref(), Source::File, options)
    }

    fn answers(&self) -> Vec<&str> {
        self.entries
            .iter()
            .filter_map(|(_, text)| text.as_deref())
            .collect()
    }
}

/// A pipe whose pieces arrive one by one.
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
        let pipe = Outcome::of(Pipe(pieces.iter().copied()), Source::Pipe, options);
        let mut answers = pipe.entries.iter().filter(|(_, text)| text.is_some());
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
