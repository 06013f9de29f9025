//! Moves as text: digits, letters or squares, with or without separators.

use super::{Bitboard, BoardOf, MoveError, PositionOf};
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

/// The moves in a text, on a [`Board`](super::Board).
pub type Moves<'a> = MovesOf<'a, u64>;

/// The moves in a text, on an [`AnyBoard`](super::AnyBoard).
pub type AnyMoves<'a> = MovesOf<'a, u128>;

/// Replays a game given as text, yielding each column (from 0) and the position it leads to.
/// It ends after the first error.
///
/// The moves are all digits, all letters or all squares (`d1`, with the row where the stone lands).
/// Commas or white space may stand between them. On a board with two-digit columns, a text with
/// separators is read as whole numbers. [`notation`](crate::notation) reads records and grids too.
#[derive(Clone, Debug)]
pub struct MovesOf<'a, B: Bitboard> {
    rest: &'a str,
    position: PositionOf<B>,
    numbering: Numbering,
    whole_numbers: bool,
    /// That of the first move.
    style: Option<Style>,
}

/// How a move is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Number,
    Letter,
    Square,
}

/// The ASCII twin of a full-width character, as East Asian keyboards type it; any other as it is.
pub(crate) fn narrow(character: char) -> char {
    match character {
        '！'..='～' => char::from((u32::from(character) - 0xfee0) as u8),
        _ => character,
    }
}

fn is_separator(character: char) -> bool {
    character == ',' || character.is_whitespace()
}

impl<'a, B: Bitboard> MovesOf<'a, B> {
    /// The moves of `text`, played from the empty `board`.
    pub fn new(board: BoardOf<B>, text: &'a str, numbering: Numbering) -> Self {
        let text = text.trim();
        let mut moves = Self::in_pieces(board, numbering, text.contains(is_separator));
        moves.feed(text);
        moves
    }

    /// A game whose text will be given to [`feed`](Self::feed), and is `separated` or not.
    pub(crate) fn in_pieces(board: BoardOf<B>, numbering: Numbering, separated: bool) -> Self {
        Self {
            rest: "",
            position: PositionOf::new(board),
            numbering,
            whole_numbers: separated && board.width() + numbering.first() > 10,
            style: None,
        }
    }

    /// Goes on with the next piece of the text.
    pub(crate) fn feed(&mut self, text: &'a str) {
        self.rest = text;
    }

    pub(crate) fn style(&self) -> Option<Style> {
        self.style
    }

    /// The position after all the moves.
    pub fn position(mut self) -> Result<PositionOf<B>, ParseError> {
        self.try_for_each(|step| step.map(drop))?;
        Ok(self.position)
    }

    /// Takes the digit that the rest starts with.
    fn digit(&mut self) -> Option<u8> {
        let mut characters = self.rest.chars();
        let digit = narrow(characters.next()?).to_digit(10)?;
        self.rest = characters.as_str();
        Some(digit as u8)
    }

    /// Takes the digits that follow the `first` of a number.
    fn whole_number(&mut self, first: u8) -> u8 {
        let mut number = first;
        while let Some(digit) = self.digit() {
            number = number.saturating_mul(10).saturating_add(digit);
        }
        number
    }

    /// Plays the move that starts with `character`, and gives its column.
    fn play(&mut self, character: char) -> Result<u8, ParseError> {
        let number = self.position.raw().ply() + 1;
        let (style, column, row) = match narrow(character).to_ascii_lowercase() {
            letter @ 'a'..='z' => {
                let row = self.digit().map(|first| self.whole_number(first));
                let style = row.map_or(Style::Letter, |_| Style::Square);
                (style, Some(letter as u8 - b'a'), row)
            }
            digit @ '0'..='9' => {
                let mut label = digit as u8 - b'0';
                if self.whole_numbers {
                    label = self.whole_number(label);
                }
                let column = label.checked_sub(self.numbering.first());
                (Style::Number, column, None)
            }
            _ => return Err(ParseError::Character { number, character }),
        };
        if *self.style.get_or_insert(style) != style {
            return Err(ParseError::Mixed { number });
        }
        let column = column.ok_or(ParseError::ColumnZero { number })?;
        let played = self.position.play(column);
        self.position = played.map_err(|cause| ParseError::Move {
            number,
            column,
            cause,
        })?;
        let stones = self.position.occupied & self.position.board.column(column);
        let height = stones.count() as u8;
        if row.is_some_and(|row| row != height) {
            return Err(ParseError::Row {
                number,
                column,
                row: height - 1,
            });
        }
        Ok(column)
    }
}

impl<B: Bitboard> Iterator for MovesOf<'_, B> {
    type Item = Result<(u8, PositionOf<B>), ParseError>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut characters = self.rest.trim_start_matches(is_separator).chars();
        let character = characters.next()?;
        self.rest = characters.as_str();
        let played = self.play(character);
        if played.is_err() {
            self.rest = "";
        }
        Some(played.map(|column| (column, self.position)))
    }
}

impl<B: Bitboard> PositionOf<B> {
    /// The position after `moves`, which are columns from 1: `4453`, `4,4,5,3`, `ddec` or
    /// `d1 d2 e1 c1`. [`Moves`] also reads columns from 0.
    pub fn from_moves(board: BoardOf<B>, moves: &str) -> Result<Self, ParseError> {
        MovesOf::new(board, moves, Numbering::FromOne).position()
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
    /// A square names another row than the one where its stone lands.
    Row {
        /// The move, from 1.
        number: u8,
        /// Its column, from 0.
        column: u8,
        /// The row where it lands, from 0.
        row: u8,
    },
    /// A move is not written as the first one is: as a digit, a letter or a square.
    Mixed {
        /// The move, from 1.
        number: u8,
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
            Self::Row {
                number,
                column,
                row,
            } => write!(
                f,
                "move {number} lands on {}{}; a square names the row where its stone lands, from 1 \
                 at the bottom",
                char::from(column.saturating_add(b'a')),
                row.saturating_add(1)
            ),
            Self::Mixed { number } => write!(
                f,
                "move {number}: letters and digits are mixed; write all moves alike, as 4453, ddec \
                 or d1 d2 e1 c1"
            ),
        }
    }
}

impl core::error::Error for ParseError {}
