//! The header of a table: which columns hold the position, and which its values.

use super::{Claim, FULL, Fields, Rules, Stated, text};
use anyhow::{Context, Result, bail, ensure};
use c4_reader::{Board, Numbering, notation::Notation};
use csv::StringRecord;

pub struct Header {
    names: Vec<String>,
    moves: Option<usize>,
    board: Option<usize>,
    grid: Option<usize>,
    /// The column of each cell, in the rows of a drawing or else all in one row.
    cells: Vec<Vec<usize>>,
    score: Option<usize>,
    outcome: Option<usize>,
    /// The value of each column of the board, as `sample` writes it.
    columns: Vec<usize>,
}

/// A name whatever its case, and without the `#` that NumPy puts before a header.
fn name(cell: &str) -> String {
    text::trimmed(text::bare(cell).trim_start_matches('#')).to_lowercase()
}

impl Header {
    /// The header that `row` is, if it names a column of positions.
    pub fn of(row: &StringRecord, rules: Rules) -> Result<Option<Self>> {
        let names: Vec<_> = row.iter().map(name).collect();
        let board = rules.notation.board;
        // `Board, 7x6` is a title.
        if names.iter().any(|name| name.parse::<Board>().is_ok()) {
            return Ok(None);
        }
        let mut header = Self {
            moves: find(&names, "moves")?,
            board: find(&names, "board")?,
            grid: find(&names, "grid")?,
            cells: Vec::new(),
            score: None,
            outcome: None,
            columns: Vec::new(),
            names,
        };
        if header.board.or(header.grid).is_none() {
            let cells = squares(&header.names, board).or_else(|| numbered(&header.names, board));
            header.cells = cells.unwrap_or_default();
            if header.moves.is_none() && header.cells.is_empty() {
                return Ok(None);
            }
        }
        if header.moves.is_some() && header.cells.is_empty() {
            header.columns = value_columns(&header.names, rules.notation)?;
        }
        header.find_values(rules.check)?;
        Ok(Some(header))
    }

    fn find_values(&mut self, check: bool) -> Result<()> {
        self.score = find(&self.names, "score")?;
        self.outcome = find(&self.names, "outcome")?;
        // The UCI data set's name, but too common a word to trust in any other table.
        if self.score.or(self.outcome).is_none() && !self.cells.is_empty() {
            self.outcome = find(&self.names, "class")?;
        }
        ensure!(
            !check || self.score.or(self.outcome).is_some() || !self.columns.is_empty(),
            "the header names no column of values; --check needs `score` or `outcome`"
        );
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Whether `row` is this header again, as in files that were joined.
    pub fn is_repeated_by(&self, row: &StringRecord) -> bool {
        let mut pairs = row.iter().zip(&self.names);
        row.len() == self.len() && pairs.all(|(cell, known)| name(cell) == *known)
    }

    /// Whether `row` has neither a position nor a value. The empty board is told from a game that is
    /// missing by its value alone.
    pub fn is_vacant(&self, row: &StringRecord) -> bool {
        let named = [self.moves, self.board, self.grid, self.score, self.outcome];
        let cells = self.cells.iter().flatten().chain(&self.columns).copied();
        let mut indices = named.into_iter().flatten().chain(cells);
        indices.all(|index| row.get(index).is_some_and(text::is_empty))
    }

    pub fn fields(&self, row: &StringRecord, check: bool) -> Result<Fields> {
        ensure!(
            row.iter().skip(self.len()).all(text::is_empty),
            "the row has {} cells, but the header has {}; put quotes around a cell that holds the \
             delimiter",
            row.len(),
            self.len()
        );
        let text = |index: Option<usize>| {
            let cell = index.map(|index| self.cell(row, index).map(str::to_owned));
            cell.transpose()
        };
        let mut fields = Fields {
            moves: text(self.moves)?,
            board: text(self.board)?,
            grid: text(self.grid)?,
            claim: Claim::default(),
        };
        if !self.cells.is_empty() {
            let line = |indices: &Vec<usize>| {
                let cells = indices.iter().map(|&index| self.cell(row, index));
                Ok(cells.collect::<Result<Vec<_>>>()?.join(","))
            };
            let lines: Vec<_> = self.cells.iter().map(line).collect::<Result<_>>()?;
            fields.grid = Some(lines.join("\n"));
        }
        if check {
            fields.claim = self.claim(row)?;
        }
        Ok(fields)
    }

    fn cell<'a>(&self, row: &'a StringRecord, index: usize) -> Result<&'a str> {
        let cell = row.get(index).with_context(|| {
            let name = &self.names[index];
            format!("the row ends before `{name}`; give it the cells and delimiter of the header")
        })?;
        Ok(text::bare(cell))
    }

    fn claim(&self, row: &StringRecord) -> Result<Claim> {
        let mut claim = Claim::default();
        if let Some(index) = self.score {
            claim.score = Stated::score(self.cell(row, index)?)?;
        }
        if let Some(index) = self.outcome {
            claim.outcome = Stated::outcome(self.cell(row, index)?)?;
        }
        for &index in &self.columns {
            let stated = Stated::score(self.cell(row, index)?)?;
            claim
                .columns
                .push(stated.filter(|&s| s != Stated::Score(FULL)));
        }
        // `sample --weak` writes no score, and its columns are outcomes.
        let is_weak = self.score.is_none()
            && self.outcome.is_some()
            && claim.columns.iter().flatten().all(|s| s.could_be_outcome());
        if is_weak {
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

fn find(names: &[String], wanted: &str) -> Result<Option<usize>> {
    let count = names.iter().filter(|&name| name == wanted).count();
    ensure!(count < 2, "the header has `{wanted}` twice; rename one");
    Ok(place(names, wanted))
}

/// Columns that are named as squares, `a1` to `g6`, in rows from the top.
fn squares(names: &[String], board: Board) -> Option<Vec<Vec<usize>>> {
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
fn numbered(names: &[String], board: Board) -> Option<Vec<Vec<usize>>> {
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
fn value_columns(names: &[String], notation: Notation) -> Result<Vec<usize>> {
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
        Numbering::FromZero => bail!("the header counts columns from 0; add --zero-based"),
        Numbering::FromOne => bail!("the header counts columns from 1; drop --zero-based"),
    }
}
