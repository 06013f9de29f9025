//! Splits a line at its separators, and tells scores at its end from moves.

use super::record;
use crate::{
    notation::{Notation, text},
    rules::narrow,
};
use core::iter;

/// What solvers write for the score of a full column.
const FULL: i32 = -1000;

/// A run of moves or a number, with the separators that stand before it.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    /// Without the spaces at its ends.
    gap: &'a str,
    pub text: &'a str,
}

fn is_separator(character: char) -> bool {
    text::is_blank(character) || matches!(narrow(character), ',' | ';' | '"' | '、')
}

pub fn fields(mut rest: &str) -> impl Iterator<Item = Field<'_>> + Clone {
    iter::from_fn(move || {
        let (gap, after_gap) = text::split_run(rest, is_separator);
        let (text, after) = text::split_run(after_gap, |c| !is_separator(c));
        rest = after;
        let gap = gap.trim_matches([' ']);
        (!text.is_empty()).then_some(Field { gap, text })
    })
}

impl<'a> Field<'a> {
    /// The moves of a link such as `https://example.org/?pos=4453`; any other text as it is.
    pub fn moves(self) -> &'a str {
        if !self.text.contains(['=']) {
            return self.text;
        }
        match text::after(self.text, "?pos=").or(text::after(self.text, "&pos=")) {
            Some(moves) => text::split_run(moves, |c| c != '&' && c != '#').0,
            None => self.text,
        }
    }

    pub fn number(self) -> Option<i32> {
        let size = |digits| i32::try_from(text::whole_number(digits)?).ok();
        match text::split_first(self.text)? {
            ('-' | '−', digits) => size(digits).map(|size| -size),
            ('+', digits) => size(digits),
            _ => size(self.text),
        }
    }
}

/// The number in `text`, if it is written as a single column would be.
pub fn column_number(notation: Notation, text: &str) -> Option<u8> {
    let last = notation.number(notation.board.width() - 1).max(9);
    let number = u8::try_from(text::whole_number(text)?).ok()?;
    let digits = if number < 10 { 1 } else { 2 };
    (number <= last && text.chars().count() == digits).then_some(number)
}

/// How many of the `count` fields are scores that are set off from the moves before them: one, as a
/// solver prints it, one for each column, or none.
pub fn scores_at_end<'a>(
    notation: Notation,
    fields: impl Iterator<Item = Field<'a>> + Clone,
    count: usize,
) -> usize {
    let ends_in = |&scores: &usize| {
        let start = count.checked_sub(scores);
        start.is_some_and(|start| are_scores_from(notation, fields.clone(), start))
    };
    let counts = [notation.board.width().into(), 1];
    counts.into_iter().find(ends_in).unwrap_or(0)
}

fn are_scores_from<'a>(
    notation: Notation,
    fields: impl Iterator<Item = Field<'a>> + Clone,
    start: usize,
) -> bool {
    let mut moves = fields.clone().take(start);
    let mut scores = fields.skip(start);
    let most = u32::from(notation.board.cells()).div_ceil(2);
    let is_score = |number: i32| number.unsigned_abs() <= most || number == FULL;
    if !scores
        .clone()
        .all(|field| field.number().is_some_and(is_score))
    {
        return false;
    }
    if scores
        .clone()
        .any(|field| !field.text.starts_with(text::is_digit))
    {
        return true;
    }
    let (Some(first), Some(score)) = (moves.next(), scores.next()) else {
        return false;
    };
    // The numbers of a record say where its moves end, and so do the brackets of a list.
    let opens_list = first
        .text
        .starts_with(|c| text::closing_bracket(c).is_some());
    if opens_list || record::split_number(first.text, false).is_some() {
        return false;
    }
    if first.moves().starts_with(|c: char| c.is_ascii_alphabetic()) {
        return true;
    }
    if start == 1 {
        let bare = first.text.trim_end_matches(super::replay::is_mark);
        return column_number(notation, bare).is_none();
    }
    moves.all(|field| field.gap != score.gap)
}
