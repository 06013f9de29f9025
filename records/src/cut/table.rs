//! Tables: CSV, TSV, their kin and printed ones, with a header or with fields that are numbered.

use super::{
    Body, Piece,
    header::Header,
    input::Input,
    row::{self, Delimiter, Row},
};
use crate::{
    error::{Error, Result},
    names::{self, Fields, Role},
    options::Options,
    text::{self, DELIMITERS, unlisted},
};

/// The most lines of a row whose quoted cells hold line breaks.
const MOST_LINES: usize = 256;

#[derive(Clone, PartialEq)]
pub struct Table {
    delimiter: Delimiter,
    header: Header,
}

impl Table {
    /// The table that `line` is the header of, if it is one. `next` is the line below it.
    pub fn under(line: &str, next: &str, options: &Options) -> Result<Option<Self>> {
        let mut delimiters: Vec<_> = DELIMITERS
            .into_iter()
            .filter(|&d| line.contains(d))
            .collect();
        delimiters.sort_by_key(|&delimiter| line.matches(delimiter).count());
        for delimiter in delimiters.into_iter().rev().chain([row::SPACES, row::NONE]) {
            let mut names = Row::new(line, delimiter).cells;
            // A data frame is printed with an index that has no name.
            let has_index =
                delimiter == row::SPACES && line.starts_with("  ") && !next.starts_with(' ');
            if has_index {
                names.insert(0, "".into());
            }
            let is_printed =
                names.len() > 1 && names.len() == Row::new(next, delimiter).cells.len();
            if (delimiter != row::SPACES || is_printed)
                && let Some(header) = Header::of(&names, options)?
            {
                // `Opening moves` is a title.
                let is_sure = has_index || header.has_values() || header.place(Role::Id).is_some();
                if delimiter != row::SPACES || is_sure || !options.fields.is_empty() {
                    return Ok(Some(Self { delimiter, header }));
                }
            }
        }
        Ok(None)
    }

    /// The table of `rows` whose position is in the fields with these `indices`. Its delimiter is
    /// the one that puts the most positions there, and then the longest: `4,4,5,3 2` has two fields.
    pub fn by_number(
        title: &str,
        rows: &[&str],
        indices: &[usize],
        options: &Options,
    ) -> Result<Self> {
        let merit = |&delimiter: &Delimiter| {
            let split = rows
                .iter()
                .map(|row| Row::new(unlisted(row), delimiter).cells);
            let split: Vec<_> = split.filter(|cells| cells.len() > 1).collect();
            let cells = split.iter().filter_map(|cells| cells.get(indices[0]));
            let good =
                cells.filter(|cell| options.bitboards.is_some() || is_position(cell, options));
            let lengths: Vec<_> = good.map(|cell| cell.len()).collect();
            let is_tab = delimiter == '\t' && !split.is_empty();
            let is_numbers = split
                .iter()
                .flatten()
                .all(|cell| !cell.ends_with(DELIMITERS));
            (
                is_tab,
                !lengths.is_empty(),
                is_numbers && !split.is_empty(),
                lengths.len(),
                lengths.iter().sum::<usize>(),
            )
        };
        // Of equals the last is taken, so lines of one field get spaces.
        let delimiter = DELIMITERS
            .into_iter()
            .chain([row::SPACES])
            .max_by_key(merit);
        let delimiter = delimiter.unwrap_or(row::SPACES);
        let names = Row::new(title, delimiter).cells;
        let fits = !title.is_empty() && names.len() == Row::new(rows[0], delimiter).cells.len();
        let header = Header::of(if fits { &names } else { &[] }, options)?.unwrap_or_default();
        Ok(Self { delimiter, header })
    }

    pub fn has_header(&self) -> bool {
        !self.header.names.is_empty()
    }

    /// The game in a `line` that is a simple row, if no other column bears on it.
    pub fn only_game<'a>(&self, line: &'a str) -> Option<&'a str> {
        let is_simple = !line
            .bytes()
            .any(|byte| matches!(byte, b'"' | b'[' | b'#' | b'\r'));
        line.split(self.delimiter)
            .nth(self.header.only_game()?)
            .filter(|_| is_simple && self.delimiter != row::SPACES)
    }

    pub fn next(&mut self, input: &mut Input, options: &Options) -> Result<Option<Piece>> {
        Ok(match input.take()? {
            None => None,
            Some(Err(error)) => Some(Body::Bad(error).into()),
            Some(Ok(line)) => Some(self.row(&self.completed(line, input, options)?, options)?),
        })
    }

    pub fn row(&mut self, line: &str, options: &Options) -> Result<Piece> {
        let row = Row::new(
            if self.has_header() {
                line
            } else {
                unlisted(line)
            },
            self.delimiter,
        );
        let len = self.header.names.len();
        // A Markdown table has a rule under its header. pandas writes a missing game as `""`.
        let is_rule = len > 1 && line.chars().all(|c| "|-+: ".contains(c)) && line.contains('-');
        let is_empty = text::is_empty(line) && !(len == 1 && line.contains('"'));
        if text::is_comment(line) && (row.cells.len() == 1 || row.cells.len() != len) {
            return Ok(Body::remark(line.into()).into());
        }
        if is_rule || is_empty || self.takes_header(line, &row, options)? {
            return Ok(Body::NOTHING.into());
        }
        let id = self
            .header
            .place(Role::Id)
            .and_then(|index| row.cells.get(index));
        let id = id.map(|id| serde_json::Value::from(&**id).to_string());
        let fields = if row.open.is_some()
            && (row.open == self.header.position() || row.cells.len() < len)
        {
            Err(Error::malformed(
                "a quote is not closed; write one that is part of a cell twice",
            ))
        } else if self.delimiter == row::SPACES && row.cells.len() < len {
            Err(Error::malformed(
                "a cell is empty, and spaces do not show which; use commas or tabs",
            ))
        } else {
            let is_whole_line = len == 1 && text::bare(line) == text::trimmed(line);
            (self.header.fields(&row.cells, options)).map(|fields| Fields {
                is_whole_line,
                ..fields
            })
        };
        Ok(Piece {
            id,
            ..Body::from(fields).into()
        })
    }

    /// Whether `row` is another header, as in files that were joined. If so, it holds from here on.
    fn takes_header(&mut self, line: &str, row: &Row, options: &Options) -> Result<bool> {
        let names = || row.cells.iter().map(|cell| text::name(cell));
        let own = &self.header.names;
        let is_own = |(cell, own): (&std::borrow::Cow<str>, &String)| {
            cell.len() >= own.len() && text::name(cell) == *own
        };
        if row.cells.len() == own.len() && row.cells.iter().zip(own).all(is_own) {
            return Ok(true);
        }
        let is_number = |cell: &str| cell.starts_with(|c: char| c.is_ascii_digit() || c == '-');
        let is_name = |name: &String| {
            !name.is_empty()
                && (own.contains(name) || names::role(name).is_some_and(Role::starts_table))
        };
        let is_data = |cell: &str| {
            cell.len() == 1
                || (!cell.is_empty() && is_position(cell, options) && !is_name(&text::name(cell)))
        };
        let cell = row.cells.get(self.header.position().unwrap_or(0));
        if row.cells.iter().any(|cell| is_number(cell)) || cell.is_some_and(|cell| is_data(cell)) {
            return Ok(false);
        }
        let count = names().filter(|name| !name.is_empty()).count();
        let is_header = count > 1 && names().any(|name| is_name(&name));
        if (count > 1 || !line.contains(self.delimiter))
            && options.field_indices().is_none()
            && let Some(table) = Self::under(line, "", options)?
        {
            *self = table;
            return Ok(true);
        }
        if is_header {
            let cause = format!("`{line:.80}` is another header, whose columns may be others");
            return Err(Error::ambiguous(cause).and("; split the file here"));
        }
        Ok(false)
    }

    /// The row that starts with `line`: with the lines up to the quote that closes it, if one does.
    fn completed(&self, line: String, input: &mut Input, options: &Options) -> Result<String> {
        if !line.contains('"') {
            return Ok(line);
        }
        let Row {
            cells,
            open: Some(open),
            ..
        } = Row::new(&line, self.delimiter)
        else {
            return Ok(line);
        };
        // If the row is whole as it stands and so is a later line, the quote was a stray one.
        let position = self.header.position().unwrap_or(0);
        let is_whole = open != position && cells.len() >= self.header.names.len();
        let is_row = |next: &str| {
            let next = Row::new(next, self.delimiter).cells;
            let cell = next.get(position).filter(|_| next.len() == cells.len());
            cell.is_some_and(|cell| !cell.is_empty() && is_position(cell, options))
        };
        let mut joined = line.clone();
        for index in 0..MOST_LINES {
            let Some(Ok(next)) = input.peek(index)? else {
                break;
            };
            if is_whole && is_row(next) {
                break;
            }
            joined = joined + "\n" + next;
            if !next.contains('"') {
                continue;
            }
            match Row::new(&joined, self.delimiter) {
                Row { open: Some(_), .. } => {}
                Row {
                    is_several: true, ..
                } => break,
                _ => {
                    input.skip(index + 1);
                    return Ok(joined);
                }
            }
        }
        Ok(line)
    }
}

/// Whether a cell could be a position, whoever began.
fn is_position(cell: &str, options: &Options) -> bool {
    let mut notation = options.notation;
    notation.either_first = true;
    notation.read(cell).is_ok()
}
