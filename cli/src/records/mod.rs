//! The records of a file of positions: plain lines, rows of a table, JSON objects or drawn grids.
//!
//! [`form`] tells which of them the input holds, that form's module cuts it into records, and
//! [`reader`] makes a [`Question`] of each. Memory is bounded. To settle a doubt they look ahead, but
//! not at what a caller on a pipe has yet to send: that caller may be waiting for an answer.

mod advice;
mod claim;
mod drawing;
mod form;
mod header;
mod input;
mod object;
mod plain;
mod reader;
mod table;
mod text;

pub use claim::{Claim, FULL, Stated};
pub use input::{Input, Kind};
pub use text::trimmed;

use anyhow::{Error, Result, anyhow};
use c4_reader::{
    Player, Position,
    notation::{Notation, Reading},
};
use form::Splitter;
use reader::Reader;
use std::collections::VecDeque;

/// The most records that are read ahead to learn how a file writes its positions.
const LOOK_AHEAD: usize = 256;

/// What the command wants of its input.
#[derive(Clone, Copy)]
pub struct Rules {
    pub notation: Notation,
    /// Whether records state values.
    pub check: bool,
    /// Whether bad records get a reply too, which a caller may be waiting for.
    pub replies_to_all: bool,
}

/// A record that has been read.
pub struct Question {
    pub reading: Reading,
    /// The plain line that it was, without the white space around it.
    pub line: Option<String>,
    /// Empty unless [`Rules::check`].
    pub claim: Claim,
}

/// A record, or why it cannot be read.
pub struct Entry {
    /// The line on which it starts, from 1.
    pub number: u64,
    pub question: Result<Question>,
}

/// One step through the input.
pub enum Step {
    Entry(Entry),
    /// A header, an empty row or the like.
    PassedOver,
    End,
}

/// A piece of the input, before its position is read.
struct Record {
    number: u64,
    body: Body,
}

enum Body {
    Nothing,
    /// No record, for this reason, though a caller may have sent it as one.
    Remark(&'static str),
    Bad(Error),
    Line(String),
    Fields(Fields),
}

/// The parts of a row or an object that matter.
#[derive(Default)]
struct Fields {
    moves: Option<String>,
    /// A grid, or the size of the board.
    board: Option<String>,
    grid: Option<String>,
    claim: Claim,
}

impl From<Result<Fields>> for Body {
    fn from(fields: Result<Fields>) -> Self {
        fields.map_or_else(Self::Bad, Self::Fields)
    }
}

pub struct Records {
    splitter: Splitter,
    reader: Reader,
    rules: Rules,
    ahead: VecDeque<Record>,
}

impl Records {
    pub fn new(input: Input, rules: Rules) -> Self {
        Self {
            splitter: Splitter::new(input, rules),
            reader: Reader::new(rules),
            rules,
            ahead: VecDeque::new(),
        }
    }

    /// Whether the next step has been sent already.
    pub fn has_arrived(&self) -> bool {
        !self.ahead.is_empty() || self.splitter.has_arrived()
    }

    /// An error here is about the input as a whole.
    pub fn step(&mut self) -> Result<Step> {
        let record = match self.ahead.pop_front() {
            None => self.splitter.next()?,
            known => known,
        };
        let Some(Record { number, body }) = record else {
            return Ok(Step::End);
        };
        let question = match body {
            Body::Remark(reason) if self.rules.replies_to_all => Err(anyhow!(reason)),
            Body::Nothing | Body::Remark(_) => return Ok(Step::PassedOver),
            Body::Bad(error) => Err(error),
            Body::Line(line) => self.settled(|reader| reader.line(&line))?,
            Body::Fields(fields) => self.settled(|reader| reader.fields(&fields))?,
        };
        Ok(Step::Entry(Entry { number, question }))
    }

    /// What `read` gives once the records after it have had their say on any doubt.
    fn settled(
        &mut self,
        read: impl Fn(&mut Reader) -> Result<Question>,
    ) -> Result<Result<Question>> {
        let question = read(&mut self.reader);
        if !self.reader.take_doubt() || !self.ahead.is_empty() {
            return Ok(question);
        }
        let mut bytes = 0;
        while self.ahead.len() < LOOK_AHEAD
            && bytes < input::LONGEST_LINE
            && self.splitter.may_look_ahead()
            && let Some(record) = self.splitter.next()?
        {
            // Only what the reader learns matters here.
            match &record.body {
                Body::Line(line) => drop(self.reader.line(line)),
                Body::Fields(fields) => drop(self.reader.fields(fields)),
                _ => {}
            }
            bytes += record.body.len();
            self.ahead.push_back(record);
        }
        self.reader.settle();
        Ok(read(&mut self.reader))
    }
}

impl Body {
    /// The bytes of its text.
    fn len(&self) -> usize {
        match self {
            Self::Line(line) => line.len(),
            Self::Fields(fields) => {
                let texts = [&fields.moves, &fields.board, &fields.grid];
                texts.into_iter().flatten().map(String::len).sum()
            }
            _ => 0,
        }
    }
}

/// Reads a text that holds one position: in any form of the parser, or in a JSON object.
pub fn read_one(text: &str, notation: Notation) -> Result<Reading> {
    let rules = Rules {
        notation,
        check: false,
        replies_to_all: false,
    };
    if object::looks_like_one(text) {
        let fields = object::fields(&object::parse(text)?, rules)?;
        return Ok(Reader::new(rules).fields(&fields)?.reading);
    }
    let reading = notation.read(text).or_else(|error| {
        // A line of the UCI data set ends in its outcome.
        let cells = plain::with_outcome(text).map(|split| split.position());
        let cells = cells.filter(|cells| cells.len() >= notation.board.cells().into());
        let cells = cells.filter(|_| trimmed(text).lines().count() == 1);
        notation.read_grid(cells.ok_or(error)?)
    });
    reading.map_err(|error| advice::explain(error, text, notation))
}

/// A position as one line that reads back: a game, or its rows from the top if no game reaches it.
pub fn one_line(reading: &Reading, notation: Notation) -> String {
    match reading.find_game() {
        Some(game) => notation.write(game.columns()).to_string(),
        None => rows(&reading.position()),
    }
}

/// The rows of a position from the top, with `/` between them.
pub fn rows(position: &Position) -> String {
    let board = position.board();
    let mark = |column, row| match position.cell(column, row) {
        None => '.',
        Some(Player::First) => 'x',
        Some(Player::Second) => 'o',
    };
    let row = |row| (0..board.width()).map(|column| mark(column, row)).collect();
    let rows: Vec<String> = (0..board.height()).rev().map(row).collect();
    rows.join("/")
}
