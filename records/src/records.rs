//! The records of an input, in the one form that is decided before the first is given.
//!
//! The first records are read twice: once for their evidence, and once in the form that it favours.
//! On a pipe those are the records that have arrived, since their writer may wait for an answer.

use crate::{
    advice,
    error::{Error, ErrorKind, Result},
    input::{Input, Source},
    interpreter::Interpreter,
    lines::{LONGEST, Lines},
    options::Options,
    record::{Body, Entry, Piece},
    splitter::{self, Splitter},
    text,
};
use c4_reader::notation::AnyReading;
use std::{collections::VecDeque, fs::File, io::Read, path::Path};

/// The most records from which the form is decided.
const FIRST_RECORDS: usize = 256;

/// The entries of an input, in order. An error in place of an entry is about the input as a whole,
/// and is the last item.
pub struct Records<'a> {
    pieces: Pieces<'a>,
    interpreter: Interpreter,
    state: State,
    /// The first entries, once the form is decided.
    ready: VecDeque<Entry>,
    has_answered: bool,
}

enum Pieces<'a> {
    Lines(Box<Splitter<'a>>),
    Texts(Box<dyn Iterator<Item = (u64, String)> + Send + 'a>),
}

#[derive(PartialEq)]
enum State {
    Undecided,
    Decided,
    Ended,
}

impl<'a> Records<'a> {
    /// The records of what `reader` gives. Nothing is read yet.
    pub fn new(reader: impl Read + Send + 'a, source: Source, options: &Options) -> Result<Self> {
        let splitter = Splitter::new(Input::new(Lines::new(reader), source));
        Self::of(Pieces::Lines(splitter.into()), options)
    }

    /// The records of a file.
    pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Self> {
        let at = |error: std::io::Error| {
            Error::from(error).after(format!("cannot open {}", path.as_ref().display()))
        };
        let file = File::open(&path).map_err(at)?;
        let source = Source::of(&file);
        Self::new(file, source, options)
    }

    /// One entry for each text, which is anything that [`read_one`] takes. They have one form, as the
    /// records of a file do.
    pub fn from_texts(
        texts: impl IntoIterator<Item = String, IntoIter: Send + 'a>,
        options: &Options,
    ) -> Result<Self> {
        let mut records = Self::of(Pieces::Texts(Box::new((1..).zip(texts))), options)?;
        records.interpreter.options.replies_to_all = true;
        Ok(records)
    }

    fn of(pieces: Pieces<'a>, options: &Options) -> Result<Self> {
        Ok(Self {
            pieces,
            interpreter: Interpreter::new(options.completed()?),
            state: State::Undecided,
            ready: VecDeque::new(),
            has_answered: false,
        })
    }

    /// Whether the start of the next record has been sent, so that asking for it will hardly wait.
    pub fn has_arrived(&self) -> bool {
        match &self.pieces {
            Pieces::Lines(splitter) => !self.ready.is_empty() || splitter.has_arrived(),
            Pieces::Texts(_) => true,
        }
    }

    fn piece(&mut self) -> Result<Option<Piece>> {
        let options = &self.interpreter.options;
        match &mut self.pieces {
            Pieces::Lines(splitter) => splitter.next(options),
            Pieces::Texts(texts) => Ok(texts.next().map(|(line, text)| {
                let (body, id) = splitter::of_text(text, options);
                Piece { line, id, body }
            })),
        }
    }

    /// Decides the form from the first records, and makes their entries.
    fn decide(&mut self) -> Result<()> {
        let options = self.interpreter.options.clone();
        let may_wait =
            matches!(&self.pieces, Pieces::Lines(splitter) if splitter.may_hold_errors(&options));
        let (mut first, mut bytes) = (Vec::new(), 0);
        // Nobody waits for a check to say nothing, but a bad game may be a caller's question.
        let (mut is_awaited, mut is_cut_short) = (false, false);
        while first.len() < FIRST_RECORDS && bytes < LONGEST {
            is_cut_short = is_awaited && !self.has_arrived();
            if is_cut_short {
                break;
            }
            let Some(piece) = self.piece()? else {
                self.state = State::Ended;
                break;
            };
            if let Some(entry) = self.interpreter.entry(&piece) {
                // An empty line after a title is no question.
                let is_question = match &piece.body {
                    _ if piece.is_empty_line() => first.is_empty(),
                    Body::Line(line) if text::is_digits(line) => true,
                    _ => entry.record.is_ok(),
                };
                is_awaited |= !may_wait || (is_question && !options.checks());
                bytes += piece.bytes();
                first.push(piece);
            }
        }
        let form = self.interpreter.evidence.form();
        self.interpreter = Interpreter::new(options);
        self.interpreter.form = form;
        self.ready = first
            .iter()
            .filter_map(|piece| self.interpreter.entry(piece))
            .collect();

        let least = if may_wait { 2 } else { FIRST_RECORDS };
        let is_input = matches!(self.pieces, Pieces::Lines(_));
        let failures = self
            .ready
            .iter()
            .filter(|entry| entry.record.is_err())
            .count();
        let empty_lines = first.iter().filter(|piece| piece.is_empty_line()).count();
        let all_fail = failures + empty_lines >= first.len() && failures >= least;
        let is_unreadable = is_input && all_fail && !is_cut_short;
        self.weigh(&first, is_unreadable)?;
        if is_unreadable {
            return Err(unreadable(self.ready.make_contiguous()));
        }
        Ok(())
    }

    /// Refuses the input if the evidence so far calls for it. `pieces` are those at hand.
    fn weigh(&mut self, pieces: &[Piece], all_fail: bool) -> Result<()> {
        let Interpreter {
            options,
            form,
            evidence,
        } = &mut self.interpreter;
        if let Some(line) = evidence
            .fields
            .filter(|_| all_fail || evidence.has_doubtful_fields)
        {
            let lines = pieces.iter().filter_map(|piece| match &piece.body {
                Body::Line(line) | Body::Text(line) => Some(line.as_str()),
                _ => None,
            });
            return Err(advice::refuse_fields(
                line,
                &lines.collect::<Vec<_>>(),
                options,
            ));
        }
        *form = evidence.weigh(*form)?;
        Ok(())
    }

    fn step(&mut self) -> Result<Option<Entry>> {
        if self.state == State::Undecided {
            self.state = State::Decided;
            self.decide()?;
        }
        while self.ready.is_empty() && self.state != State::Ended {
            let Some(piece) = self.piece()? else {
                self.state = State::Ended;
                break;
            };
            if let Some(entry) = self.interpreter.entry(&piece) {
                self.weigh(&[piece], false)?;
                return Ok(Some(entry));
            }
        }
        Ok(self.ready.pop_front())
    }
}

impl Iterator for Records<'_> {
    type Item = Result<Entry>;

    fn next(&mut self) -> Option<Self::Item> {
        let step = self.step().transpose()?;
        self.has_answered |= step.as_ref().is_ok_and(|entry| entry.record.is_ok());
        Some(step.map_err(|error| {
            (self.state, self.ready) = (State::Ended, VecDeque::new());
            match error.kind() {
                ErrorKind::Ambiguous | ErrorKind::NotText if self.has_answered => error
                    .with_kind(ErrorKind::Contradicted)
                    .and(". The earlier answers may be wrong"),
                _ => error,
            }
        }))
    }
}

/// One message for `entries` that all failed. The first may be a title, unlike the others.
fn unreadable(entries: &[Entry]) -> Error {
    let errors: Vec<_> = entries
        .iter()
        .filter_map(|e| Some((e.line, e.record.as_ref().err()?)))
        .collect();
    let is_typical = errors.len() == 2 || errors[0].1.kind() == errors[1].1.kind();
    let (line, error) = errors[usize::from(!is_typical)];
    let start = format!(
        "none of the first {} records can be read; line {line}",
        errors.len()
    );
    error.clone().after(start).with_kind(ErrorKind::Unreadable)
}

/// Reads a text that holds one position: in any form of the notation, in a JSON object, or in the
/// field of a line that the options name.
pub fn read_one(text: &str, options: &Options) -> Result<AnyReading> {
    let mut interpreter = Interpreter::new(options.completed()?);
    interpreter.options.replies_to_all = true;
    let (body, id) = splitter::of_text(text.to_owned(), &interpreter.options);
    let entry = interpreter.entry(&Piece { line: 1, id, body });
    let entry = entry.ok_or_else(|| Error::malformed("there is no position"))?;
    Ok(entry.record?.reading)
}
