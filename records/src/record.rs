//! A record before and after its position is read.

use crate::{
    claim::Claim,
    error::{Error, Result},
    text,
};
use c4_reader::{
    AnyPosition, Numbering, Player,
    notation::{AnyNotation, AnyReading},
};

/// A record, or why it cannot be read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The line on which it starts, or its place in a list of texts, from 1.
    pub line: u64,
    /// Its `id`, as JSON.
    pub id: Option<String>,
    /// An error here costs only this record.
    pub record: Result<Record>,
}

/// A record that has been read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// The position, and its game if it was written as one.
    pub reading: AnyReading,
    /// The plain line that it was, without the white space around it.
    pub text: Option<String>,
    /// The values that it states, if the options ask for them.
    pub claim: Claim,
    /// How it counts columns, if it says so itself.
    pub numbering: Option<Numbering>,
    /// The keys of its JSON object that mean nothing here.
    pub ignored: Vec<String>,
}

impl From<AnyReading> for Record {
    fn from(reading: AnyReading) -> Self {
        Self {
            reading,
            text: None,
            claim: Claim::default(),
            numbering: None,
            ignored: Vec::new(),
        }
    }
}

/// A piece of the input, before its position is read.
pub struct Piece {
    pub line: u64,
    pub id: Option<String>,
    pub body: Body,
}

impl Piece {
    pub fn is_empty_line(&self) -> bool {
        matches!(&self.body, Body::Line(line) if text::is_empty(line))
    }

    /// About how much memory its text takes.
    pub fn bytes(&self) -> usize {
        let body = match &self.body {
            Body::Line(text) | Body::Text(text) => text.len(),
            Body::Parts(parts) => {
                let lists = parts.moves.iter().chain(&parts.ignored);
                let texts = [&parts.board, &parts.grid, &parts.turn]
                    .into_iter()
                    .flatten();
                lists.chain(texts).map(String::len).sum()
            }
            _ => 0,
        };
        body + self.id.as_ref().map_or(0, String::len)
    }
}

pub enum Body {
    /// A header, an empty row or the like.
    Nothing,
    /// No record, for this reason, though a caller may have sent it as one.
    Remark(&'static str),
    Bad(Error),
    Line(String),
    /// One position on any number of lines.
    Text(String),
    Parts(Box<Parts>),
}

/// What matters of a row or an object.
#[derive(Default)]
pub struct Parts {
    /// The position in any form, or else the two bitboards.
    pub moves: Vec<String>,
    /// A grid, or the name of the board.
    pub board: Option<String>,
    pub grid: Option<String>,
    /// The side to move, which may be a mark.
    pub turn: Option<String>,
    /// Whether it is a whole line, which could have more fields than its header says.
    pub is_whole_line: bool,
    pub claim: Claim,
    pub numbering: Option<Numbering>,
    pub ignored: Vec<String>,
}

impl From<Result<Parts>> for Body {
    fn from(parts: Result<Parts>) -> Self {
        parts.map_or_else(Self::Bad, |parts| Self::Parts(parts.into()))
    }
}

/// A position as one line that reads back: a game, or its rows if no game reaches it.
pub fn write_line(reading: &AnyReading, notation: AnyNotation) -> String {
    match reading.find_game() {
        Some(game) => notation.write(game.columns()).to_string(),
        None => write_rows(&reading.position()),
    }
}

/// The rows of a position from the top, with `/` between them. `x` began.
pub fn write_rows(position: &AnyPosition) -> String {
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
