//! The move numbers of a record. They count either moves or pairs of moves, from 1. They are checked
//! rather than dropped, since a number that does not fit shows that the text is something else.

use crate::{
    notation::{ErrorKind, text},
    rules::narrow,
};

/// `2.`, `2)`, `2:`, or `2...` before the second move of a pair.
#[derive(Clone, Copy)]
pub struct Number {
    value: u32,
    is_reply: bool,
}

/// The move number that `text` starts with, and the rest.
pub fn split_number(text: &str, in_parentheses: bool) -> Option<(Number, &str)> {
    let (digits, rest) = text::split_run(text, text::is_digit);
    let value = text::whole_number(digits)?;
    let (dots, after_dots) = text::split_run(rest, |c| matches!(narrow(c), '.' | '…'));
    let (sign, after_sign) = text::split_first(rest)?;
    let (is_reply, rest) = match narrow(sign) {
        '.' | '…' => (sign == '…' || dots.chars().count() > 1, after_dots),
        ':' => (false, after_sign),
        ')' if !in_parentheses => (false, after_sign),
        _ => return None,
    };
    Some((Number { value, is_reply }, rest))
}

/// The ways of counting that fit the numbers so far.
pub struct Record {
    by_moves: bool,
    by_pairs: bool,
    /// The last number, and the moves before it.
    last: Option<(u32, u32)>,
}

impl Record {
    pub const fn new() -> Self {
        Self {
            by_moves: true,
            by_pairs: true,
            last: None,
        }
    }

    pub const fn is_numbered(&self) -> bool {
        self.last.is_some()
    }

    /// Takes a number that stands after `ply` moves.
    pub fn note(&mut self, number: Number, ply: u8) -> Result<(), ErrorKind> {
        let ply = u32::from(ply);
        self.by_moves &= number.value == ply + 1 && !number.is_reply;
        self.by_pairs &= number.value == ply / 2 + 1 && number.is_reply == (ply % 2 == 1);
        let follows = self.last.map_or(ply == 0, |(_, before)| ply > before);
        self.last = Some((number.value, ply));
        if follows && (self.by_moves || self.by_pairs) {
            Ok(())
        } else {
            Err(ErrorKind::MoveNumber(number.value))
        }
    }

    /// Checks that the last number has its moves and no more, in a game of `ply`.
    pub fn finish(&self, ply: u8) -> Result<(), ErrorKind> {
        let Some((number, before)) = self.last else {
            return Ok(());
        };
        let ply = u32::from(ply);
        let most = if self.by_pairs {
            number.saturating_mul(2)
        } else {
            number
        };
        if before < ply && ply <= most {
            Ok(())
        } else {
            Err(ErrorKind::MoveNumber(number))
        }
    }
}
