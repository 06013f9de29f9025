//! Writes columns and games, as they are read.

use super::NotationOf;
use crate::Bitboard;
use core::fmt::{self, Display, Formatter, Write};

const LETTERS: u8 = 26;

/// The letter of a column, if the alphabet reaches it.
pub(super) fn letter(column: u8) -> Option<char> {
    (column < LETTERS).then(|| char::from(b'a' + column))
}

impl<B: Bitboard> NotationOf<B> {
    /// Whether digits are too few for the columns.
    pub const fn uses_letters(self) -> bool {
        self.board.width() + self.numbering.first() > 10
    }

    /// The number of a column that counts from 0.
    pub const fn number(self, column: u8) -> u8 {
        column.saturating_add(self.numbering.first())
    }

    /// What heads a column in a drawing: its number, or its letter on a wide board.
    pub fn label(self, column: u8) -> impl Display {
        let lettered = self.uses_letters() && self.board.width() <= LETTERS;
        fmt::from_fn(move |f: &mut Formatter<'_>| match letter(column) {
            Some(letter) if lettered => letter.fmt(f),
            _ => self.number(column).fmt(f),
        })
    }

    /// A game as text that [`read_game`](Self::read_game) reads back, unless it is a lone move past
    /// column `z`: that has only its number, which could be two moves.
    pub fn write(self, columns: &[u8]) -> impl Display {
        let wants_letters = self.letters || self.uses_letters();
        let lettered = wants_letters && columns.iter().all(|&column| column < LETTERS);
        fmt::from_fn(move |f: &mut Formatter<'_>| {
            for (index, &column) in columns.iter().enumerate() {
                match letter(column) {
                    Some(letter) if lettered => f.write_char(letter)?,
                    _ if self.uses_letters() && index > 0 => write!(f, " {}", self.number(column))?,
                    _ => write!(f, "{}", self.number(column))?,
                }
            }
            Ok(())
        })
    }
}
