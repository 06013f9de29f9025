//! Makes a record of each piece, in the form of its input.
//!
//! `line` parts a plain line into a position and values. `fields` picks the position out of named fields,
//! after `board` has checked what they say of the board, and `turn` holds it to their side to move. Every
//! text ends in `position`, which has the notation read it, and notes the evidence that it gives.

mod bitboards;
mod board;
mod claim;
mod fields;
mod line;
mod position;
mod turn;

pub use board::other_board;
pub use claim::{Claim, FULL_COLUMN, Stated};
pub use line::{heads, with_outcome};

use crate::{
    cut::{Body, Piece},
    error::{Error, Result},
    evidence::{Evidence, Form},
    options::Options,
    record::Record,
    text,
};
use position::ALL_OPEN;

pub struct Reader {
    pub options: Options,
    pub form: Form,
    pub evidence: Evidence,
    /// Whether evidence is still wanted. Without, only what costs next to nothing is noted.
    pub is_noting: bool,
    /// Whether the evidence is that of the whole input, and left no doubt who began in any grid.
    pub is_surveyed: bool,
    /// The line of the piece that is being read.
    line: u64,
}

impl Reader {
    pub fn new(options: Options) -> Self {
        Self {
            options,
            form: Form::default(),
            evidence: Evidence::default(),
            is_noting: true,
            is_surveyed: false,
            line: 0,
        }
    }

    /// The record of a piece that is a whole input.
    pub fn read_alone(piece: &Piece, options: &Options) -> Result<Record> {
        let mut reader = Self::new(options.clone());
        reader.is_noting = false;
        let record = reader.read(piece);
        reader.evidence.other_board.map_or(Ok(()), Err)?;
        record.unwrap_or_else(|| Err(Error::malformed("there is no position")))
    }

    /// The record in a piece, unless it is none.
    pub fn read(&mut self, piece: &Piece) -> Option<Result<Record>> {
        self.line = piece.line;
        // Large files are games in digits, which need no more once the form is decided.
        if let (Body::Line(game) | Body::Text(game), true) = (&piece.body, self.is_surveyed)
            && text::is_digits(game)
            && !self.options.checks()
            && self.form.order.is_none()
            && let Ok(reading) = self.options.notation.read(game)
        {
            return Some(Ok(reading.into()));
        }
        let record = match &piece.body {
            Body::Remark { words, is_caption } => {
                self.note_words(words, *is_caption);
                return None;
            }
            Body::Bad(error) => Err(error.clone()),
            Body::Line(line) if text::is_empty(line) => return Some(self.plain_line(line)),
            Body::Line(line) => self.plain_line(line),
            Body::Text(text) => self.text(text),
            Body::Fields(fields) => self.fields(fields),
        };
        self.evidence.answers += u64::from(record.is_ok());
        self.evidence.failures += u64::from(record.is_err());
        Some(record)
    }

    /// Notes the evidence of a `game` in plain digits, which needs no reading. Gives whether it is one.
    pub fn skims(&mut self, game: &str) -> bool {
        let notation = self.options.notation;
        let is_short = game.len() < notation.board.cells().into() && notation.board.width() < 10;
        if !is_short || game.is_empty() || !text::is_digits(game) {
            return false;
        }
        self.evidence.answers += 1;
        self.evidence.digit_games += 1;
        self.evidence.last_columns +=
            u64::from(game.as_bytes().contains(&(b'0' + notation.board.width())));
        true
    }

    /// One position, on any number of lines.
    fn text(&mut self, text: &str) -> Result<Record> {
        if !text::trimmed(text).contains('\n') {
            return self.plain_line(text);
        }
        let read = self.position(text, self.options.notation, ALL_OPEN);
        let is_grid = read.as_ref().is_ok_and(|reading| reading.game().is_none());
        for line in text
            .lines()
            .filter(|line| is_grid || text::is_comment(line))
        {
            board::check_words(line, is_grid, self.options.notation.board)?;
        }
        Ok(read?.into())
    }

    /// Notes words that are about the whole input.
    fn note_words(&mut self, words: &str, is_caption: bool) {
        for (number, line) in (self.line..).zip(words.lines()) {
            if let Err(error) = board::check_words(line, is_caption, self.options.notation.board) {
                (self.evidence.other_board).get_or_insert(error.after(format!("line {number}")));
            }
        }
    }
}
