//! Tables: CSV, TSV, their kin and printed ones, with a header or with fields that are numbered.

use crate::{
    error::{Error, Result},
    header::{Header, NAMES},
    input::Input,
    options::Options,
    record::{Body, Parts},
    row::{self, Delimiter, Row},
    text::{self, DELIMITERS},
};

/// The most lines of a row whose quoted cells hold line breaks.
const MOST_LINES: usize = 256;

/// With [`NAMES`], the words that make a row of words a header, and not just a bad record.
const OTHER_NAMES: [&str; 5] = ["game", "position", "pos", "value", "result"];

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
                let is_sure = has_index || header.has_values() || header.has("id");
                if delimiter != row::SPACES || is_sure || options.field.is_some() {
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
            let good = cells
                .filter(|cell| options.bitboards.is_some() || options.notation.read(cell).is_ok());
            let lengths: Vec<_> = good.map(|cell| cell.len()).collect();
            let is_tab = delimiter == '\t' && !split.is_empty();
            let is_numbers = split
                .iter()
                .flatten()
                .all(|cell| !cell.ends_with(DELIMITERS));
            (
                is_tab,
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

    /// The next row, and its `id`.
    pub fn next(
        &mut self,
        input: &mut Input,
        options: &Options,
    ) -> Result<Option<(Body, Option<String>)>> {
        Ok(match input.take()? {
            None => None,
            Some(Err(error)) => Some((Body::Bad(error), None)),
            Some(Ok(line)) => Some(self.row(&self.completed(line, input, options)?, options)?),
        })
    }

    pub fn row(&mut self, line: &str, options: &Options) -> Result<(Body, Option<String>)> {
        let row = Row::new(
            if self.header.names.is_empty() {
                unlisted(line)
            } else {
                line
            },
            self.delimiter,
        );
        let len = self.header.names.len();
        // A Markdown table has a rule under its header. pandas writes a missing game as `""`.
        let is_rule = len > 1 && line.contains('-') && line.chars().all(|c| "|-+: ".contains(c));
        let is_empty = text::is_empty(line) && !(len == 1 && line.contains('"'));
        let is_comment = text::is_comment(line) && (row.cells.len() == 1 || row.cells.len() != len);
        if is_rule || is_empty || is_comment || self.takes_header(line, &row, options)? {
            return Ok((Body::Nothing, None));
        }
        let id = self.header.get(&row.cells, "id");
        let id = id.map(|id| serde_json::Value::from(id).to_string());
        let error = if row.open.is_some()
            && (row.open == self.header.position() || row.cells.len() < len)
        {
            "a quote is not closed; write one that is part of a cell twice"
        } else if self.delimiter == row::SPACES && row.cells.len() < len {
            "a cell is empty, and spaces do not show which; use commas or tabs"
        } else {
            let is_whole_line = len == 1 && text::bare(line) == text::trimmed(line);
            let parts = self.header.parts(&row.cells, options);
            return Ok((
                parts
                    .map(|parts| Parts {
                        is_whole_line,
                        ..parts
                    })
                    .into(),
                id,
            ));
        };
        Ok((Body::Bad(Error::malformed(error)), id))
    }

    /// Whether `row` is another header, as in files that were joined. If so, it holds from here on.
    fn takes_header(&mut self, line: &str, row: &Row, options: &Options) -> Result<bool> {
        let names = || row.cells.iter().map(|cell| text::name(cell));
        let own = &self.header.names;
        if row.cells.len() == own.len() && names().zip(own).all(|(name, own)| name == *own) {
            return Ok(true);
        }
        let is_number = |cell: &str| cell.starts_with(|c: char| c.is_ascii_digit() || c == '-');
        let is_name = |name: &String| {
            let name = name.as_str();
            !name.is_empty()
                && (NAMES.contains(&name)
                    || OTHER_NAMES.contains(&name)
                    || own.iter().any(|own| own == name))
        };
        let cell = row.cells.get(self.header.position().unwrap_or(0));
        let is_data = cell.is_some_and(|cell| {
            cell.len() == 1
                || (!cell.is_empty()
                    && !is_name(&text::name(cell))
                    && options.notation.read(cell).is_ok())
        });
        if row.cells.iter().any(|cell| is_number(cell)) || is_data {
            return Ok(false);
        }
        let count = names().filter(|name| !name.is_empty()).count();
        let is_header = count > 1 && names().any(|name| is_name(&name));
        let may_be_header = count > 1 || !line.contains(self.delimiter);
        if may_be_header
            && options.field_indices().is_none()
            && let Some(table) = Self::under(line, "", options)?
        {
            *self = table;
            return Ok(true);
        }
        if is_header {
            return Err(Error::ambiguous(format!(
                "`{line:.80}` is another header, whose columns may be others; split the file here"
            )));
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
            cell.is_some_and(|cell| !cell.is_empty() && options.notation.read(cell).is_ok())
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

/// A line without the brackets of a tuple such as `("4453", -2)`.
fn unlisted(line: &str) -> &str {
    let inner = text::trimmed(line).strip_prefix(['[', '(']);
    inner
        .and_then(|inner| inner.strip_suffix([']', ')']))
        .unwrap_or(line)
}
