//! The header of a table: which field each column is.

use crate::{
    error::{Error, Result},
    names::{self, Fields, Role},
    options::Options,
    text,
};
use c4_reader::{AnyBoard, Numbering, notation::AnyNotation};
use std::borrow::Cow;

type Cells<'a> = [Cow<'a, str>];

#[derive(Clone, Default, PartialEq)]
pub struct Header {
    /// Empty if the table has no header.
    pub names: Vec<String>,
    /// The columns that mean something: each one's index, its name as the table of names has it, and its role.
    known: Vec<(usize, &'static str, Role)>,
    /// The column of each cell, in rows or else all in one.
    cells: Vec<Vec<usize>>,
}

impl Header {
    /// The header that `row` is, if it has a column of positions. That may be one that the options
    /// give by number, and then `row` is empty if there is no header.
    pub fn of(row: &Cells, options: &Options) -> Result<Option<Self>> {
        let names: Vec<_> = row.iter().map(|cell| text::name(cell)).collect();
        let named = || {
            options
                .fields
                .iter()
                .map(|name| place(&names, name))
                .collect()
        };
        // `Board, 7x6` is a title.
        let is_title = names.iter().any(|name| name.parse::<AnyBoard>().is_ok());
        let Some(given) = options.field_indices().or_else(named).filter(|_| !is_title) else {
            return Ok(None);
        };
        let mut header = Self::default();
        header
            .known
            .extend(given.iter().map(|&index| (index, "", Role::Given)));
        for (index, name) in names
            .iter()
            .enumerate()
            .filter(|(index, _)| !given.contains(index))
        {
            let known = names::look_up(name)
                .first()
                .filter(|(_, role)| *role != Role::Pos);
            header
                .known
                .extend(known.map(|&(name, role)| (index, name, role)));
        }
        if given.is_empty()
            && header
                .place(Role::Board)
                .or(header.place(Role::Grid))
                .is_none()
        {
            let board = options.notation.board;
            header.cells = squares(&names, board)?
                .or_else(|| numbered(&names, board))
                .unwrap_or_default();
        }
        header.names = names;
        if header.position().is_none() {
            return Ok(None);
        }
        for &(index, _, role) in &header.known {
            let is_needed = role.is_position() || matches!(role, Role::Score | Role::Outcome);
            let name = header.names.get(index).filter(|_| is_needed);
            if let Some(name) =
                name.filter(|&name| header.names.iter().filter(|&own| own == name).count() > 1)
            {
                return Err(Error::malformed(format!(
                    "the header has `{name}` twice; rename one"
                )));
            }
        }
        header.find_values(options)?;
        Ok(Some(header))
    }

    fn find_values(&mut self, options: &Options) -> Result<()> {
        if self.cells.is_empty() {
            let columns = value_columns(&self.names, options.notation)?.into_iter();
            self.known
                .extend(columns.map(|index| (index, "", Role::Column)));
        } else if !self.has_values() {
            // The UCI data set's name, but too common a word to trust in any other table.
            self.known
                .extend(place(&self.names, "class").map(|index| (index, "class", Role::Outcome)));
        }
        if options.checks() && !self.has_values() && !self.names.is_empty() {
            let error = Error::malformed("the header names no column of values");
            return Err(error
                .flag("; ", "check", "")
                .and(" needs `score` or `outcome`"));
        }
        Ok(())
    }

    /// The first column that has this role.
    pub fn place(&self, role: Role) -> Option<usize> {
        self.known
            .iter()
            .find(|known| known.2 == role)
            .map(|known| known.0)
    }

    pub fn has_values(&self) -> bool {
        self.known.iter().any(|known| known.2.is_value())
    }

    /// The first of the columns that hold the position.
    pub fn position(&self) -> Option<usize> {
        let roles = [
            Role::Given,
            Role::Game,
            Role::Board,
            Role::Grid,
            Role::History,
        ];
        let cell = || self.cells.iter().flatten().next().copied();
        roles
            .into_iter()
            .find_map(|role| self.place(role))
            .or_else(cell)
    }

    /// The column of games, if the others hold at most their values.
    pub fn only_game(&self) -> Option<usize> {
        names::only_game(self.known.iter().map(|&(index, _, role)| (index, role)))
    }

    pub fn fields(&self, row: &Cells, options: &Options) -> Result<Fields> {
        let (len, count) = (self.names.len(), row.len());
        if len > 0 && !row.iter().skip(len).all(|cell| text::is_empty(cell)) {
            let cause = format!("the row has {count} cells, but the header has {len}");
            return Err(
                Error::malformed(cause).and("; put quotes around a cell that holds the delimiter")
            );
        }
        let mut fields = Fields::default();
        // The empty board is told from a game that is missing by its value alone.
        let mut is_filled = false;
        for &(index, name, role) in self.known.iter().filter(|known| known.2.is_read()) {
            let is_needed = role.is_position() || (role.is_value() && options.checks());
            let cell = match self.cell(row, index) {
                Err(error) if is_needed => return Err(error),
                cell => cell.unwrap_or_default(),
            };
            is_filled |= (role.is_position() || role.is_value()) && !text::is_empty(cell);
            if is_needed || !(cell.is_empty() || role.is_value()) {
                fields.push(name, role, cell.into());
            }
        }
        let mut grid = String::new();
        for indices in &self.cells {
            for (place, &index) in indices.iter().enumerate() {
                let cell = self.cell(row, index)?;
                is_filled |= !cell.is_empty();
                let gap = if place > 0 {
                    ","
                } else if grid.is_empty() {
                    ""
                } else {
                    "/"
                };
                grid.extend([gap, if cell.is_empty() { "." } else { cell }]);
            }
        }
        if !is_filled {
            return Err(Error::malformed(
                "the row has no position; write [] for the empty board",
            ));
        }
        if !grid.is_empty() {
            fields.push("grid", Role::Grid, grid);
        }
        if self.names.is_empty() && options.checks() {
            let values = &row[self
                .known
                .iter()
                .map(|known| known.0 + 1)
                .max()
                .unwrap_or(0)..];
            let role = if values.len() == 1 {
                Role::Score
            } else {
                Role::Column
            };
            if values.len() > 1 && values.len() != usize::from(options.notation.board.width()) {
                let cause = "several fields follow the position; add a header that calls one of them `score`";
                return Err(Error::malformed(cause));
            }
            values
                .iter()
                .for_each(|value| fields.push("", role, value.to_string()));
        }
        Ok(fields)
    }

    fn cell<'a>(&self, row: &'a Cells, index: usize) -> Result<&'a str> {
        row.get(index).map(|cell| &**cell).ok_or_else(|| {
            Error::malformed(match self.names.get(index) {
                Some(name) => format!(
                    "the row ends before `{name}`; give it the cells and delimiter of the header"
                ),
                None => format!("the line has no field {}", index + 1),
            })
        })
    }
}

fn place(names: &[String], wanted: &str) -> Option<usize> {
    names.iter().position(|name| name == wanted)
}

/// Columns that are named as squares, in rows. In `a1` to `g6` the letter is the column and the rows count
/// from the bottom. In `a1` to `f7` the letter is the row, from the top.
fn squares(names: &[String], board: AnyBoard) -> Result<Option<Vec<Vec<usize>>>> {
    let square = |letter: u8, number: u8| {
        place(
            names,
            &format!("{}{}", char::from(b'a' + letter), number + 1),
        )
    };
    let letters = (0..26)
        .take_while(|&letter| square(letter, 0).is_some())
        .count() as u8;
    let numbers = (0..127)
        .take_while(|&number| square(0, number).is_some())
        .count() as u8;
    let by_letter = |letter| (0..numbers).map(|number| square(letter, number)).collect();
    let by_number = |number| (0..letters).map(|letter| square(letter, number)).collect();
    let rows: Option<Vec<Vec<usize>>> = (0..numbers).rev().map(by_number).collect();
    match (board.width(), board.height()) {
        size if size == (letters, numbers) => Ok(rows),
        size if size == (numbers, letters) => Ok((0..letters).map(by_letter).collect()),
        _ if letters.min(numbers) < 3 || rows.is_none() => Ok(None),
        _ => Err(crate::read::other_board(
            "the header",
            text::resized(board, letters, numbers).parse().ok(),
            board,
        )),
    }
}

/// A run of exactly as many numbered columns as there are cells, such as `pos_01` to `pos_42`.
fn numbered(names: &[String], board: AnyBoard) -> Option<Vec<Vec<usize>>> {
    fn split(name: &str) -> Option<(&str, u32)> {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        Some((stem, name[stem.len()..].parse().ok()?))
    }
    let follows = |&before: &usize, &after: &usize| {
        let next = split(&names[before]).map(|(stem, number)| (stem, number.wrapping_add(1)));
        next.is_some() && next == split(&names[after])
    };
    let indices: Vec<_> = (0..names.len()).collect();
    // On the smallest boards a row of data may count up by chance.
    let is_cells = |run: &&[usize]| {
        run.len() == usize::from(board.cells()) && run.len() > 9 && !names[run[0]].starts_with('m')
    };
    let run = indices.chunk_by(follows).find(is_cells)?;
    Some(vec![run.to_vec()])
}

/// The columns `c1` to `c7`, if they are all there. Their names tell how the games count.
fn value_columns(names: &[String], notation: AnyNotation) -> Result<Vec<usize>> {
    let width = notation.board.width();
    let column = |number: u8| place(names, &format!("c{number}"));
    let (numbers, numbering) = match (column(0), column(width), column(width + 1)) {
        (Some(_), None, None) => (0..width, Numbering::FromZero),
        (None, Some(_), None) => (1..width + 1, Numbering::FromOne),
        _ => return Ok(Vec::new()),
    };
    let Some(columns) = numbers.map(column).collect() else {
        return Ok(Vec::new());
    };
    match numbering {
        _ if numbering == notation.numbering => Ok(columns),
        Numbering::FromZero => Err(Error::ambiguous("the header counts columns from 0").advise(
            "add",
            "zero-based",
            "",
        )),
        Numbering::FromOne => Err(Error::ambiguous("the header counts columns from 1").flag(
            "; drop ",
            "zero-based",
            "",
        )),
    }
}
