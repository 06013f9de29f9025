//! The header of a table: which columns hold the position, and which its values.

use crate::{
    claim::{Claim, Stated},
    error::{Error, Result},
    options::Options,
    record::Parts,
    text,
};
use c4_reader::{AnyBoard, Numbering, notation::AnyNotation};
use std::{borrow::Cow, collections::BTreeMap};

/// The names that mean something in a header.
pub const NAMES: [&str; 8] = [
    "moves", "board", "grid", "score", "outcome", "id", "turn", "to_move",
];

type Cells<'a> = [Cow<'a, str>];

#[derive(Clone, Default, PartialEq)]
pub struct Header {
    /// Empty if the table has no header.
    pub names: Vec<String>,
    /// The column of each of [`NAMES`] that it has.
    known: BTreeMap<&'static str, usize>,
    /// The column of a position in any form, or the two of bitboards.
    moves: Vec<usize>,
    /// The column of each cell, in rows from the top or else all in one.
    cells: Vec<Vec<usize>>,
    /// The value of each column of the board, as `sample` writes it.
    columns: Vec<usize>,
}

impl Header {
    /// The header that `row` is, if it has a column of positions. That may be one that the options
    /// give by number, and then `row` is empty if there is no header.
    pub fn of(row: &Cells, options: &Options) -> Result<Option<Self>> {
        let names: Vec<_> = row.iter().map(|cell| text::name(cell)).collect();
        // `Board, 7x6` is a title.
        if names.iter().any(|name| name.parse::<AnyBoard>().is_ok()) {
            return Ok(None);
        }
        let mut header = Self::default();
        for name in NAMES {
            header
                .known
                .extend(place(&names, name).map(|index| (name, index)));
        }
        let fields = options.fields();
        let named = || fields.iter().map(|name| place(&names, name)).collect();
        let Some(given) = options.field_indices().or_else(named) else {
            return Ok(None);
        };
        header.names = names;
        header.find_position(given, options.notation.board);
        if header.position().is_none() {
            return Ok(None);
        }
        let read = NAMES[..5].iter().copied();
        for name in read.chain(fields.iter().map(String::as_str)) {
            if header.names.iter().filter(|&other| other == name).count() > 1 {
                return Err(Error::malformed(format!(
                    "the header has `{name}` twice; rename one"
                )));
            }
        }
        header.find_values(options)?;
        Ok(Some(header))
    }

    fn find_position(&mut self, given: Vec<usize>, board: AnyBoard) {
        let has_grid = self.known.contains_key("board") || self.known.contains_key("grid");
        if !given.is_empty() {
            self.moves = given;
            return;
        }
        self.moves.extend(self.known.get("moves"));
        if !has_grid {
            let cells = squares(&self.names, board).or_else(|| numbered(&self.names, board));
            self.cells = cells.unwrap_or_default();
        }
    }

    fn find_values(&mut self, options: &Options) -> Result<()> {
        if self.cells.is_empty() && !self.moves.is_empty() {
            self.columns = value_columns(&self.names, options.notation)?;
        }
        // The UCI data set's name, but too common a word to trust in any other table.
        if !self.has_values() && !self.cells.is_empty() {
            self.known
                .extend(place(&self.names, "class").map(|index| ("outcome", index)));
        }
        if options.checks() && !self.has_values() && !self.names.is_empty() {
            let error = Error::malformed("the header names no column of values");
            return Err(error
                .flag("; ", "check", "")
                .and(" needs `score` or `outcome`"));
        }
        Ok(())
    }

    pub fn has(&self, name: &str) -> bool {
        self.known.contains_key(name)
    }

    pub fn has_values(&self) -> bool {
        self.has("score") || self.has("outcome") || !self.columns.is_empty()
    }

    /// The first of the columns that hold the position.
    pub fn position(&self) -> Option<usize> {
        let grid = || self.known.get("board").or(self.known.get("grid"));
        let cell = || self.cells.iter().flatten().next();
        self.moves.first().or_else(grid).or_else(cell).copied()
    }

    /// The cell of `row` under one of [`NAMES`].
    pub fn get<'a>(&self, row: &'a Cells, name: &str) -> Option<&'a str> {
        row.get(*self.known.get(name)?).map(|cell| &**cell)
    }

    pub fn parts(&self, row: &Cells, options: &Options) -> Result<Parts> {
        let len = self.names.len();
        if len > 0 && !row.iter().skip(len).all(|cell| text::is_empty(cell)) {
            return Err(Error::malformed(format!(
                "the row has {} cells, but the header has {len}; put quotes around a cell that \
                 holds the delimiter",
                row.len()
            )));
        }
        let owned = |&index: &usize| self.cell(row, index).map(str::to_owned);
        let named = |name| self.known.get(name).map(owned).transpose();
        let mut parts = Parts {
            moves: self.moves.iter().map(owned).collect::<Result<_>>()?,
            board: named("board")?,
            grid: named("grid")?,
            turn: self
                .get(row, "turn")
                .or(self.get(row, "to_move"))
                .map(Into::into),
            ..Parts::default()
        };
        for (number, indices) in self.cells.iter().enumerate() {
            let grid = parts.grid.get_or_insert_default();
            grid.extend((number > 0).then_some('/'));
            for (place, &index) in indices.iter().enumerate() {
                let cell = self.cell(row, index)?;
                grid.extend((place > 0).then_some(','));
                grid.push_str(if cell.is_empty() { "." } else { cell });
            }
        }
        // The empty board is told from a game that is missing by its value alone.
        let values = NAMES[..5].iter().filter_map(|name| self.known.get(name));
        let mut read = values
            .chain(&self.moves)
            .chain(&self.columns)
            .chain(self.cells.iter().flatten());
        if read.all(|&index| row.get(index).is_none_or(|cell| text::is_empty(cell))) {
            return Err(Error::malformed(
                "the row has no position; write [] for the empty board",
            ));
        }
        if options.checks() {
            parts.claim = self.claim(row, options.notation.board)?;
        }
        Ok(parts)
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

    fn claim(&self, row: &Cells, board: AnyBoard) -> Result<Claim> {
        let mut claim = Claim::default();
        if self.names.is_empty() {
            let start = self.moves.iter().max().map_or(0, |last| last + 1);
            match &row[start..] {
                [] => {}
                [score] => claim.score = Stated::score(score)?,
                scores if scores.len() == usize::from(board.width()) => {
                    claim.columns = scores
                        .iter()
                        .map(|s| Stated::column(s))
                        .collect::<Result<_>>()?;
                }
                _ => {
                    return Err(Error::malformed(
                        "several fields follow the position; add a header that calls one of them `score`",
                    ));
                }
            }
            return Ok(claim);
        }
        let named = |name| {
            self.known
                .get(name)
                .map_or(Ok(""), |&index| self.cell(row, index))
        };
        claim.score = Stated::score(named("score")?)?;
        claim.outcome = Stated::outcome(named("outcome")?)?;
        for &index in &self.columns {
            claim.columns.push(Stated::column(self.cell(row, index)?)?);
        }
        // `sample --weak` writes no score, and its columns are outcomes.
        let are_signs = claim.columns.iter().flatten().all(|s| s.could_be_outcome());
        if !self.has("score") && self.has("outcome") && are_signs {
            for stated in claim.columns.iter_mut().flatten() {
                *stated = stated.weakened();
            }
        }
        Ok(claim)
    }
}

fn place(names: &[String], wanted: &str) -> Option<usize> {
    names.iter().position(|name| name == wanted)
}

/// Columns that are named as squares, `a1` to `g6`, in rows from the top.
fn squares(names: &[String], board: AnyBoard) -> Option<Vec<Vec<usize>>> {
    let square = |column: u8, row: u8| {
        let letter = char::from(b'a' + column);
        place(names, &format!("{letter}{}", row + 1))
    };
    let is_larger = square(board.width(), 0).or(square(0, board.height()));
    if is_larger.is_some() {
        return None;
    }
    let row = |row| (0..board.width()).map(|c| square(c, row)).collect();
    (0..board.height()).rev().map(row).collect()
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
        Numbering::FromZero => Err(Error::ambiguous("the header counts columns from 0").flag(
            "; add ",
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
