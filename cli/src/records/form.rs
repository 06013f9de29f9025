//! Tells the form of the input from its first lines, once, and cuts it into records of that form.

use super::{
    Body, Record, Rules,
    drawing::{self, Likeness},
    input::{Input, Kind},
    object, plain,
    table::Table,
    text::{self, DELIMITERS},
};
use crate::lines;
use anyhow::{Result, bail, ensure};
use c4_reader::notation::ErrorKind;

/// The lines in which the form must show. Without a sign of another, they are plain.
const FIRST_LINES: u64 = 64;

enum Form {
    /// Nothing has been read but bad lines and empty ones.
    Unknown,
    Games,
    /// Plain lines too, but the first was a grid, so an empty one is no game.
    Cells,
    Table(Box<Table>),
    Objects,
    Drawings,
}

pub struct Splitter {
    input: Input,
    rules: Rules,
    form: Form,
}

impl Splitter {
    pub fn new(input: Input, rules: Rules) -> Self {
        Self {
            input,
            rules,
            form: Form::Unknown,
        }
    }

    pub fn has_arrived(&self) -> bool {
        self.input.has_arrived(0)
    }

    /// Whether reading another record keeps no answer from someone who waits for it.
    pub fn may_look_ahead(&self) -> bool {
        self.has_arrived() || (self.rules.check && self.may_hold_errors())
    }

    /// Whether nobody waits to hear that a line is bad.
    fn may_hold_errors(&self) -> bool {
        !self.rules.replies_to_all && self.input.kind() != Kind::Terminal
    }

    pub fn next(&mut self) -> Result<Option<Record>> {
        if matches!(self.form, Form::Unknown) && self.input.number() <= FIRST_LINES {
            self.form = self.survey()?;
            match self.form {
                Form::Games | Form::Cells => self.input.set_limit(lines::LONGEST),
                // The first row may be a long time coming.
                Form::Table(_) => {
                    let (number, body) = (self.input.number(), Body::Nothing);
                    return Ok(Some(Record { number, body }));
                }
                _ => {}
            }
        }
        let number = self.input.number();
        let (input, rules) = (&mut self.input, self.rules);
        let body = match &mut self.form {
            Form::Table(table) => table.next(input, rules)?,
            Form::Drawings => drawing::next(input, rules)?,
            Form::Objects => input.take()?.map(|line| object::body(line, rules)),
            form => {
                let has_cells = matches!(form, Form::Cells) && !rules.replies_to_all;
                let skips_empty = has_cells || rules.check || rules.notation.grid;
                input.take()?.map(|line| plain::body(line, skips_empty))
            }
        };
        Ok(body.map(|body| Record { number, body }))
    }

    /// Looks for the first line that shows a form. A table's header and titles are dropped.
    fn survey(&mut self) -> Result<Form> {
        let lines = self.first_lines()?;
        let (rules, notation) = (self.rules, self.rules.notation);
        let mut title = None;
        let mut is_all_titles = !rules.replies_to_all;
        for (index, line) in lines.iter().enumerate() {
            let number = self.input.number() + index as u64;
            if index == 0 || drawing::is_gap(&lines[index - 1]) {
                match drawing::likeness(&lines[index..], rules) {
                    Likeness::Grid => return Ok(Form::Drawings),
                    Likeness::GridOrGames => bail!(
                        "line {number}: the lines from here could be games or the rows of a grid; \
                         add --grid, or write the games in letters"
                    ),
                    Likeness::None => {}
                }
            }
            if text::is_empty(line) {
                continue;
            }
            if let Some(form) = self.plain_form(line) {
                match title {
                    // Grids on one line have no header, but may have a title.
                    Some(_) if is_all_titles && matches!(form, Form::Cells) => {
                        self.input.skip(index);
                    }
                    Some((title, number)) => self.refuse_other_header(title, number, line)?,
                    None => {}
                }
                return Ok(form);
            }
            if object::parse(line).is_ok() {
                return Ok(Form::Objects);
            }
            if let Some(table) = Table::under(line, rules).map_err(|e| e.context(at(number)))? {
                self.input.skip(index + 1);
                return Ok(Form::Table(Box::new(table)));
            }
            let next = lines.get(index + 1).map_or("", String::as_str);
            self.refuse_other_file(line, next)?;
            // `,0` is what pandas writes over a column that has no name.
            if (text::is_title(line, notation) && !text::is_comment(line)) || line == ",0" {
                title = Some((line, number));
            } else {
                is_all_titles &= text::is_comment(line);
            }
        }
        Ok(Form::Unknown)
    }

    /// The first lines, as far as they have arrived. More are waited for only after a line that
    /// gets no answer, and may be a title or part of a drawing.
    fn first_lines(&mut self) -> Result<Vec<String>> {
        let mut lines = Vec::new();
        let mut waits = true;
        for index in 0..FIRST_LINES as usize {
            if !waits && !self.input.has_arrived(index) {
                break;
            }
            let Some(Ok(line)) = self.input.peek(index)? else {
                break;
            };
            let line = line.clone();
            waits = waits && self.may_hold_errors() && self.leaves_form_open(&line);
            lines.push(line);
        }
        Ok(lines)
    }

    fn leaves_form_open(&self, line: &str) -> bool {
        if text::is_empty(line) {
            return self.rules.check || self.rules.notation.grid;
        }
        let is_bad_game = line.chars().all(|c| matches!(c, '1'..='9'));
        !is_bad_game
            && self.plain_form(line).is_none()
            && object::parse(line).is_err()
            && matches!(Table::under(line, self.rules), Ok(None))
    }

    /// The form that a plain line shows, if it holds a position.
    fn plain_form(&self, line: &str) -> Option<Form> {
        let notation = self.rules.notation;
        // What is left of a drawn row without its last cells may be a game.
        let is_row = notation.is_grid_row(line);
        let heads = plain::heads(line, notation.board);
        let mut heads =
            heads.filter(|&head| self.rules.check || head == line || !(is_row || head.is_empty()));
        heads.find_map(
            |head| match notation.read(head).map_err(|error| error.kind()) {
                Ok(reading) if reading.game().is_some() => Some(Form::Games),
                Ok(_) | Err(ErrorKind::CellOrder) => Some(Form::Cells),
                Err(_) => None,
            },
        )
    }

    /// Refuses a file of a kind that is not read, some of whose lines could pass for games.
    fn refuse_other_file(&self, line: &str, next: &str) -> Result<()> {
        let name = self.input.name();
        ensure!(
            !line.starts_with("PK\x03\x04"),
            "{name} is a workbook or an archive; save it as CSV, or unpack it"
        );
        ensure!(
            !object::starts_other_json(line, next),
            "{name} is JSON, but not one object a line; `jq -c '.[]'` makes that of a list, and \
             `jq -c .` of objects"
        );
        Ok(())
    }

    /// Refuses a table that has no column of ours. Its cells would run together as moves.
    fn refuse_other_header(&self, title: &str, number: u64, row: &str) -> Result<()> {
        // A game and its score need no header.
        let least = 1 + usize::from(self.rules.check);
        // A printed table may start with an index that has no name.
        let words: Vec<_> = title.split_whitespace().collect();
        ensure!(
            !(words.contains(&"moves") && words.contains(&"score")) || title.starts_with("moves"),
            "{}: the cells of this table are set apart by spaces; use commas or tabs",
            at(number)
        );
        let is_header = DELIMITERS.into_iter().any(|delimiter| {
            let count = title.matches(delimiter).count();
            count >= least && count == row.matches(delimiter).count()
        });
        if is_header {
            bail!(
                "{}: the header {:.80} of {} names no column of positions; call that column `moves` \
                 or `board`",
                at(number),
                text::trimmed(title),
                self.input.name()
            );
        }
        Ok(())
    }
}

fn at(number: u64) -> String {
    format!("line {number}")
}
