//! A record that has been read, and the line that stands for one.

use crate::{error::Result, read::Claim};
use c4_reader::{
    AnyPosition, Numbering, Player,
    notation::{AnyGame, AnyNotation, AnyReading},
};

/// A record, or why it cannot be read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The line on which it starts, or its place in a list of texts, from 1.
    pub line: u64,
    /// Its `id`, as JSON.
    pub id: Option<String>,
    /// The name and the value of each tag, in a file of games.
    pub tags: Vec<(String, String)>,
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
    /// The side that resigned: the loser by the game's result, or else the side to move.
    pub resigned: Option<Player>,
    /// The keys of its JSON object that mean nothing here.
    pub ignored: Vec<String>,
}

impl Record {
    /// Its moves, for a review.
    pub fn game(&self) -> Result<AnyGame> {
        let message =
            "a grid does not say in which order its stones fell; a review needs the moves";
        (self.reading.game()).ok_or_else(|| crate::Error::malformed(message))
    }
}

impl From<AnyReading> for Record {
    fn from(reading: AnyReading) -> Self {
        Self {
            reading,
            text: None,
            claim: Claim::default(),
            numbering: None,
            resigned: None,
            ignored: Vec::new(),
        }
    }
}

/// A position as one line that reads back: a game, or if none is found its rows and the side to move.
pub fn write_line(reading: &AnyReading, notation: AnyNotation) -> String {
    let position = reading.position();
    match reading.find_game() {
        Some(game) => notation.write(game.columns()).to_string(),
        // Such rows alone could be refused, as a grid in which `o` began.
        None if position.to_move() == Player::First => write_rows(&position) + " x",
        None => write_rows(&position),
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
