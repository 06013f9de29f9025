//! Tables with a header: CSV, TSV and their kin.
//!
//! The `csv` crate parses each row, but is only ever given whole ones. So it never waits for input,
//! and a quote that is not closed costs one line rather than the rest of the file.

use super::{
    Body, Rules,
    header::Header,
    input::Input,
    text::{self, DELIMITERS},
};
use anyhow::{Result, anyhow};
use csv::{ReaderBuilder, StringRecord};
use std::collections::VecDeque;

/// The most lines of a row whose quoted cells hold line breaks.
const MOST_LINES: usize = 256;

/// The delimiter of a table with one column, whose lines may hold any of the others.
const NO_DELIMITER: u8 = 0;

pub struct Table {
    parser: Parser,
    header: Header,
}

struct Parser {
    reader: csv::Reader<VecDeque<u8>>,
    delimiter: u8,
    row: StringRecord,
}

impl Parser {
    fn new(delimiter: u8) -> Self {
        let mut builder = ReaderBuilder::new();
        builder
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true);
        Self {
            reader: builder.from_reader(VecDeque::new()),
            delimiter,
            row: StringRecord::new(),
        }
    }

    /// Whether `line` ends within quotes, given whether it starts within them.
    fn ends_in_quotes(&self, line: &str, mut in_quotes: bool) -> bool {
        // A quote opens at the start of a cell, and again right after one that closes.
        let mut may_open = true;
        for byte in line.bytes() {
            let is_quote = byte == b'"' && (in_quotes || may_open);
            in_quotes ^= is_quote;
            may_open = is_quote || byte == self.delimiter;
        }
        in_quotes
    }

    /// Parses a whole row that is not empty.
    fn parse(&mut self, row: &str) -> Result<&StringRecord> {
        self.reader.get_mut().extend(row.as_bytes());
        self.reader.get_mut().push_back(b'\n');
        self.reader.read_record(&mut self.row)?;
        Ok(&self.row)
    }
}

/// Files that were joined keep their byte-order marks.
fn without_mark(line: &str) -> &str {
    line.trim_start_matches('\u{feff}')
}

impl Table {
    /// The table that `line` is the header of, if it is one.
    pub fn under(line: &str, rules: Rules) -> Result<Option<Self>> {
        let line = without_mark(line);
        let count = |delimiter: &char| line.matches(*delimiter).count();
        let mut delimiters: Vec<_> = DELIMITERS.into_iter().filter(|d| count(d) > 0).collect();
        delimiters.sort_by_key(count);
        let delimiters = delimiters.into_iter().rev().map(|d| d as u8);
        for delimiter in delimiters.chain([NO_DELIMITER]) {
            let mut parser = Parser::new(delimiter);
            if !line.is_empty()
                && !parser.ends_in_quotes(line, false)
                && let Some(header) = Header::of(parser.parse(line)?, rules)?
            {
                return Ok(Some(Self { parser, header }));
            }
        }
        Ok(None)
    }

    pub fn next(&mut self, input: &mut Input, rules: Rules) -> Result<Option<Body>> {
        let mut row = match input.take()? {
            None => return Ok(None),
            Some(Err(error)) => return Ok(Some(Body::Bad(error.into()))),
            Some(Ok(line)) if text::is_empty(&line) => return Ok(Some(Body::Nothing)),
            Some(Ok(line)) => without_mark(&line).to_owned(),
        };
        if self.parser.ends_in_quotes(&row, false) && !self.complete(&mut row, input)? {
            let error = anyhow!("a quote is not closed; write one that is part of a cell twice");
            return Ok(Some(Body::Bad(error)));
        }
        let cells = self.parser.parse(&row)?;
        // A Markdown table has a rule under its header.
        let is_rule = self.header.len() > 1 && row.chars().all(|c| "|-: ".contains(c));
        let is_comment = text::is_comment(&row) && cells.len() == 1;
        if is_rule || is_comment || self.header.is_repeated_by(cells) {
            return Ok(Some(Body::Nothing));
        }
        if self.header.is_vacant(cells) {
            let reason = "the row has no position; write [] for the empty board";
            return Ok(Some(Body::Remark(reason)));
        }
        Ok(Some(self.header.fields(cells, rules.check).into()))
    }

    /// Adds the lines up to the quote that closes `row`, if there is one.
    fn complete(&self, row: &mut String, input: &mut Input) -> Result<bool> {
        for index in 0..MOST_LINES {
            let Some(Ok(line)) = input.peek(index)? else {
                break;
            };
            row.push('\n');
            row.push_str(line);
            if !self.parser.ends_in_quotes(line, true) {
                input.skip(index + 1);
                return Ok(true);
            }
        }
        Ok(false)
    }
}
