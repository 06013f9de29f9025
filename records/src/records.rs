//! The records of a file, a stream or a list of texts, and the one record of a text.

use crate::{
    advice,
    cut::{Body, Piece, Pieces, Source},
    error::{Error, ErrorKind, Result},
    options::Options,
    read::Reader,
    record::{Entry, Record},
    survey::{self, FIRST_RECORDS, Open},
    text,
};
use std::{
    collections::VecDeque,
    fs::File,
    io::{Read, Seek, SeekFrom},
    path::Path,
    sync::Arc,
};

/// The most bytes of a stream that are held while its form is decided.
const MOST_HELD: usize = 1 << 20;

/// The entries of an input, in order. An error in place of an entry is about the input as a whole,
/// and is the last item.
pub struct Records<'a> {
    pieces: Pieces<'a>,
    /// Starts the input again, unless it is a stream.
    open: Option<Box<Open<'a>>>,
    /// The start of a stream, by which its form was decided.
    held: VecDeque<Piece>,
    reader: Reader,
    state: State,
    has_entry: bool,
    has_answer: bool,
}

#[derive(PartialEq)]
enum State {
    Undecided,
    Decided,
    Ended,
}

impl<'a> Records<'a> {
    /// The records of a stream, which is read once. Nothing is read yet.
    pub fn new(reader: impl Read + Send + 'a, source: Source, options: &Options) -> Result<Self> {
        Self::of(Pieces::of_lines(reader, source), None, options)
    }

    /// The records of a file by its name.
    pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Self> {
        let at =
            |error| Error::from(error).after(format!("cannot open {}", path.as_ref().display()));
        Self::of_file(File::open(&path).map_err(at)?, options)
    }

    /// The records of an open file, from where it stands. A pipe or a terminal is read as a stream.
    pub fn of_file(mut file: File, options: &Options) -> Result<Self> {
        let (source, len) = (Source::of(&file), file.metadata()?.len());
        if source != Source::File || len == 0 {
            return Self::new(file, source, options);
        }
        let (start, file) = (file.stream_position()?, Arc::new(file));
        let open = move || {
            (&*file).seek(SeekFrom::Start(start))?;
            // What is added meanwhile would have had no part in the decision.
            let reader = file.clone().take(len.saturating_sub(start));
            Ok(Pieces::of_lines(reader, Source::File))
        };
        Self::of(open()?, Some(Box::new(open)), options)
    }

    /// The records of a file that is in memory.
    pub fn of_bytes(bytes: &'a [u8], options: &Options) -> Result<Self> {
        let open = move || Ok(Pieces::of_lines(bytes, Source::File));
        Self::of(open()?, Some(Box::new(open)), options)
    }

    /// One entry for each text, which is anything that [`read_one`] takes. They have one form, as the
    /// records of a file do.
    pub fn of_texts(texts: &'a [&'a str], options: &Options) -> Result<Self> {
        let open = move || Ok(Pieces::Texts(texts.iter().enumerate().peekable()));
        Self::of(open()?, Some(Box::new(open)), options)
    }

    fn of(pieces: Pieces<'a>, open: Option<Box<Open<'a>>>, options: &Options) -> Result<Self> {
        Ok(Self {
            pieces,
            open,
            held: VecDeque::new(),
            reader: Reader::new(options.completed()?),
            state: State::Undecided,
            has_entry: false,
            has_answer: false,
        })
    }

    /// Where the input comes from.
    pub fn source(&self) -> Source {
        self.pieces.source()
    }

    /// Whether the start of the next record has been sent, so that asking for it will hardly wait.
    pub fn has_arrived(&self) -> bool {
        !self.held.is_empty() || self.pieces.has_arrived()
    }

    fn decide(&mut self) -> Result<()> {
        let options = self.reader.options.clone();
        // Whoever waits for a reply to each line gets an error for each, unless there are very many.
        let may_wait = self.pieces.may_hold_errors(&options);
        let mut least_failures = match self.pieces {
            Pieces::Texts(_) => u64::MAX,
            _ if may_wait => 2,
            _ => FIRST_RECORDS,
        };
        if let Some(open) = &self.open {
            self.reader = survey::decide(open, &options, least_failures)?;
            self.reader.is_surveyed = !self.reader.evidence.has_untold_first;
            self.pieces = open()?;
            return Ok(());
        }
        if self.hold_start(may_wait)? {
            least_failures = u64::MAX;
        }
        let held = || Ok(Pieces::Held(self.held.clone()));
        self.reader = survey::decide(&held, &options, least_failures)?;
        Ok(())
    }

    /// Takes the first records of a stream. Gives whether it stopped because their sender may wait.
    fn hold_start(&mut self, may_wait: bool) -> Result<bool> {
        let (mut count, mut bytes, mut is_awaited) = (0, 0, false);
        while count < FIRST_RECORDS && bytes < MOST_HELD {
            if is_awaited && !self.pieces.has_arrived() {
                return Ok(true);
            }
            let Some(piece) = self.pieces.next(&self.reader.options)? else {
                break;
            };
            if let Some(record) = self.reader.read(&piece) {
                // A bad game may be a caller's question, but an empty line after a title is none.
                let is_question = match &piece.body {
                    Body::Line(line) if text::is_empty(line) => count == 0,
                    Body::Line(line) if text::is_digits(line) => true,
                    _ => record.is_ok(),
                };
                // Nobody waits for a check to say nothing.
                is_awaited |= !may_wait || (is_question && !self.reader.options.checks());
                count += 1;
            }
            bytes += piece.bytes();
            self.held.push_back(piece);
        }
        Ok(false)
    }

    fn step(&mut self) -> Result<Option<Entry>> {
        if self.state == State::Undecided {
            self.state = State::Decided;
            self.decide()?;
        }
        loop {
            // The evidence of a file, and of the start of a stream, has been weighed.
            let is_new = self.open.is_none() && self.held.is_empty();
            let piece = match self.held.pop_front() {
                None => self.pieces.next(&self.reader.options)?,
                held => held,
            };
            let Some(piece) = piece else {
                if self.has_entry || !self.pieces.has_had_text() {
                    return Ok(None);
                }
                let message =
                    "there is text, but no position in it; write one on each line, such as 4453";
                return Err(Error::new(ErrorKind::Unreadable, message));
            };
            self.reader.is_noting = is_new;
            let record = self.reader.read(&piece);
            if is_new {
                survey::weigh(&mut self.reader, std::slice::from_ref(&piece), false)?;
            }
            if let Some(record) = record {
                let is_alone = self.reader.evidence.answers == 0;
                let options = &self.reader.options;
                let record =
                    record.map_err(|error| advice::for_record(error, &piece, options, is_alone));
                self.has_entry = true;
                self.has_answer |= record.is_ok();
                return Ok(Some(piece.into_entry(record)));
            }
        }
    }

    /// The `error` that ends the input, with the advice that holds for it.
    fn refusal(&self, error: Error) -> Error {
        // Of a stream, only the start is left to try.
        let start = || Ok(Pieces::of_text(self.pieces.start()));
        let error = advice::checked(error, &self.reader.options, &|options| match &self.open {
            Some(open) => survey::try_all(open, options),
            None => survey::try_all(&start, options),
        });
        match error.kind() {
            ErrorKind::Ambiguous | ErrorKind::NotText | ErrorKind::OtherBoard
                if self.has_answer =>
            {
                (error.with_kind(ErrorKind::Contradicted)).after("the earlier answers may be wrong")
            }
            _ => error,
        }
    }
}

impl Iterator for Records<'_> {
    type Item = Result<Entry>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.state == State::Ended {
            return None;
        }
        let step = self.step().map_err(|error| self.refusal(error));
        if !matches!(step, Ok(Some(_))) {
            self.state = State::Ended;
        }
        step.transpose()
    }
}

/// Reads a text that holds one position: in any form of the notation, or as a file of one record. If it
/// has several, the error's kind is [`ErrorKind::Several`].
pub fn read_one(text: &str, options: &Options) -> Result<Record> {
    let options = options.completed()?;
    let piece = Piece::of_text(text, &options);
    let record = Reader::read_alone(&piece, &options);
    record.map_err(|error| advice::for_text(error, text, &piece, &options))
}
