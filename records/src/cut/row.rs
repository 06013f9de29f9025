//! Splits a row of a table into its cells.
//!
//! Quotes are those of CSV, but one that does not enclose a whole cell is text, as in `5" wide`.
//! Parsers of CSV run on to the next quote there, and swallow the rows between.

use crate::text;
use std::borrow::Cow;

/// What stands between the cells of a row.
pub type Delimiter = char;

/// Any run of white space, as in a printed table.
pub const SPACES: Delimiter = ' ';
/// A table of one column, whose lines may hold any of the others.
pub const NONE: Delimiter = '\r';

#[derive(Default)]
pub struct Row<'a> {
    /// Without their quotes and the white space around them.
    pub cells: Vec<Cow<'a, str>>,
    /// The first cell whose quote is not closed, though a later line may close it.
    pub open: Option<usize>,
    /// Whether a line ends outside quotes, so that this is more than one row.
    pub is_several: bool,
}

impl<'a> Row<'a> {
    pub fn new(mut rest: &'a str, delimiter: Delimiter) -> Self {
        let is_padding = |c| text::is_blank(c) && (c != delimiter || c == SPACES) && c != '\n';
        let is_delimiter = |c| c == delimiter || (delimiter == SPACES && is_padding(c));
        let ends_cell = |after: &str| {
            let next = after.trim_start_matches(is_padding);
            next.is_empty() || next.starts_with(is_delimiter) || after.starts_with(is_delimiter)
        };
        let mut row = Self::default();
        rest = rest.trim_end_matches(is_padding);
        loop {
            rest = rest.trim_start_matches(is_padding);
            let enclosed = match rest.as_bytes().first() {
                Some(b'"') => quoted_length(rest),
                Some(b'[') if !rest[1..].starts_with(char::is_alphabetic) => list_length(rest),
                _ => None,
            };
            if enclosed.is_none() && rest.starts_with('"') {
                row.open = row.open.or(Some(row.cells.len()));
            }
            let enclosed = enclosed.filter(|&length| ends_cell(&rest[length..]));
            let start = enclosed.unwrap_or(0);
            let length = rest[start..].find(is_delimiter).map(|index| start + index);
            let (cell, after) = rest.split_at(length.unwrap_or(rest.len()));
            row.cells.push(match enclosed {
                Some(length) if cell.starts_with('"') => {
                    let inner = cell[1..length - 1].replace("\"\"", "\"");
                    text::bare(&inner).to_owned().into()
                }
                _ => {
                    row.is_several |= cell.contains('\n');
                    text::bare(cell).into()
                }
            });
            match after.strip_prefix(is_delimiter) {
                Some(next) => rest = next,
                None => return row,
            }
        }
    }
}

/// The cells of a row, as texts of their own.
pub fn cells_of(line: &str, delimiter: Delimiter) -> Vec<String> {
    Row::new(line, delimiter)
        .cells
        .into_iter()
        .map(Cow::into_owned)
        .collect()
}

/// The bytes up to and with the quote that closes the one that `text` starts with.
fn quoted_length(text: &str) -> Option<usize> {
    let mut length = 1;
    loop {
        length += text[length..].find('"')? + 1;
        if !text[length..].starts_with('"') {
            return Some(length);
        }
        length += 1;
    }
}

/// The same for the brackets of a list, which programs print without quotes.
fn list_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let end = text.bytes().take(text::LONGEST_PLAIN).position(|byte| {
        depth += i32::from(byte == b'[') - i32::from(byte == b']');
        depth == 0
    });
    end.map(|end| end + 1)
}
