//! Games as text: columns as digits or letters, with or without separators.

use super::{Board, MoveError, Position};
use core::fmt;

/// The digit that stands for the leftmost column. The letter is always `a`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Numbering {
    /// `1`, as most solvers have it.
    #[default]
    FromOne,
    /// `0`.
    FromZero,
}

impl Numbering {
    /// The number of the leftmost column.
    pub const fn first(self) -> u8 {
        match self {
            Self::FromOne => 1,
            Self::FromZero => 0,
        }
    }
}

/// Replays a game given as text, yielding each column (from 0) and the position it leads to.
/// It ends after the first error.
///
/// A move is a digit or a letter, and commas or white space may stand between moves. On a board
/// with two-digit columns, a text with separators is read as whole numbers.
#[derive(Clone, Debug)]
pub struct Moves<'a> {
    rest: &'a str,
    position: Position,
    numbering: Numbering,
    whole_numbers: bool,
}

fn is_separator(character: char) -> bool {
    character == ',' || character.is_whitespace()
}

impl<'a> Moves<'a> {
    /// The moves of `text`, played from the empty `board`.
    pub fn new(board: Board, text: &'a str, numbering: Numbering) -> Self {
        let rest = text.trim();
        let whole_numbers = board.width() + numbering.first() > 10 && rest.contains(is_separator);
        Self {
            rest,
            position: Position::new(board),
            numbering,
            whole_numbers,
        }
    }

    /// The position after all the moves.
    pub fn position(mut self) -> Result<Position, ParseError> {
        self.try_for_each(|step| step.map(drop))?;
        Ok(self.position)
    }

    fn column(&mut self, character: char, number: u8) -> Result<u8, ParseError> {
        if character.is_ascii_alphabetic() {
            return Ok(character.to_ascii_lowercase() as u8 - b'a');
        }
        let mut label = character
            .to_digit(10)
            .ok_or(ParseError::Character { number, character })? as u8;
        while let (true, [digit @ b'0'..=b'9', ..]) = (self.whole_numbers, self.rest.as_bytes()) {
            label = label.saturating_mul(10).saturating_add(digit - b'0');
            self.rest = self.rest.get(1..).unwrap_or_default();
        }
        label
            .checked_sub(self.numbering.first())
            .ok_or(ParseError::ColumnZero { number })
    }
}

impl Iterator for Moves<'_> {
    type Item = Result<(u8, Position), ParseError>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut characters = self.rest.trim_start_matches(is_separator).chars();
        let character = characters.next()?;
        self.rest = characters.as_str();
        let number = self.position.ply() + 1;
        let step = self.column(character, number).and_then(|column| {
            let played = self.position.play(column);
            Ok((
                column,
                played.map_err(|cause| ParseError::Move {
                    number,
                    column,
                    cause,
                })?,
            ))
        });
        match step {
            Ok((_, position)) => self.position = position,
            Err(_) => self.rest = "",
        }
        Some(step)
    }
}

impl Position {
    /// The position after `moves`, which are columns from 1: `4453`, `4,4,5,3` or `ddec`.
    /// [`Moves`] also reads columns from 0.
    pub fn from_moves(board: Board, moves: &str) -> Result<Self, ParseError> {
        Moves::new(board, moves, Numbering::FromOne).position()
    }
}

/// Why a text is not a game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseError {
    /// A character is no digit, letter or separator.
    Character {
        /// The move, from 1.
        number: u8,
        /// What stands there.
        character: char,
    },
    /// Column 0 is named where columns count from 1.
    ColumnZero {
        /// The move, from 1.
        number: u8,
    },
    /// A move is against the rules.
    Move {
        /// The move, from 1.
        number: u8,
        /// Its column, from 0.
        column: u8,
        /// The rule that it breaks.
        cause: MoveError,
    },
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Character { number, character } => {
                write!(
                    f,
                    "move {number}: {character:?} is not a column; use digits or letters"
                )
            }
            Self::ColumnZero { number } => write!(f, "move {number}: columns count from 1, not 0"),
            Self::Move { number, cause, .. } => write!(f, "move {number}: {cause}"),
        }
    }
}

impl core::error::Error for ParseError {}
