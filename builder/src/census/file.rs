//! The CSV file of a census. It does not name its board, so an old one is told by its numbers.

use super::CensusRow;
use crate::{
    Error, Options,
    output::{Existing, Planned, SmallOutput, is_stream},
    workspace::{disk, follow_links},
};
use c4_reader::Board;
use std::path::{Path, PathBuf};

/// Where the census of a build goes.
pub struct CensusFile {
    path: PathBuf,
    board: Board,
    output: SmallOutput,
}

impl CensusFile {
    /// The file that `options` ask for, if any. Refuses one that cannot be written, or is the `table`.
    pub fn new(options: &Options, table: &Path) -> Result<Option<Self>, Error> {
        let Some(path) = &options.census_file else {
            return Ok(None);
        };
        let whole = |path: &Path| {
            let path = follow_links(path);
            Some(
                disk::parent(&path)
                    .canonicalize()
                    .ok()?
                    .join(path.file_name()?),
            )
        };
        if whole(path).is_some_and(|census| Some(census) == whole(table)) {
            return Err(Error::CensusIsTable(path.clone()));
        }
        let output = if is_stream(path) {
            SmallOutput::Stream(path.clone())
        } else {
            SmallOutput::file(path, options.replace).map_err(naming(path))?
        };
        Ok(Some(Self {
            path: path.clone(),
            board: options.board,
            output,
        }))
    }

    /// What the file would lose, as far as can be told before the solve. `totals` has the positions of
    /// each ply, and is empty if they are not counted yet.
    pub fn loss(&self, totals: &[u64]) -> Option<String> {
        let may_be_same = |text: &str| may_be_of(self.board, totals, text);
        self.output.loss(&Planned::Census(&may_be_same))
    }

    pub fn write(&self, rows: &[CensusRow]) -> Result<(), Error> {
        let text = text(rows);
        let planned = Planned::Census(&|old| old == text);
        (self.output.write(&planned, text.as_bytes())).map_err(naming(&self.path))
    }
}

fn naming(path: &Path) -> impl Fn(Error) -> Error {
    move |error| match error {
        Error::Io { cause, .. } => Error::CensusFile {
            path: path.to_owned(),
            cause,
        },
        error => error,
    }
}

fn text(rows: &[CensusRow]) -> String {
    let mut text = Existing::CENSUS_HEADER.to_owned();
    for row in rows {
        let CensusRow {
            ply,
            won,
            drawn,
            lost,
            total,
            terminal,
        } = row;
        text += &format!("{ply},{won},{drawn},{lost},{total},{terminal}\n");
    }
    text
}

/// The rows of a census, if `old` is just what would be written for them.
fn parse(old: &str) -> Option<Vec<CensusRow>> {
    let row = |line: &str| {
        let numbers: Option<Vec<u64>> = line.split(',').map(|n| n.parse().ok()).collect();
        let [ply, won, drawn, lost, total, terminal] = numbers?.try_into().ok()?;
        Some(CensusRow {
            ply: ply.try_into().ok()?,
            won,
            drawn,
            lost,
            total,
            terminal,
        })
    };
    let rows: Vec<_> = old.lines().skip(1).map(row).collect::<Option<_>>()?;
    (text(&rows) == old).then_some(rows)
}

/// Whether `text` agrees with all that is known of the census of `board` before it is solved.
fn may_be_of(board: Board, totals: &[u64], text: &str) -> bool {
    let Some(rows) = parse(text) else {
        return false;
    };
    let has_size =
        rows.len() == usize::from(board.cells()) + 1 && rows[1].total == board.width().into();
    let adds_up = |row: &CensusRow| {
        let sum = row.won.saturating_add(row.drawn).saturating_add(row.lost);
        sum == row.total && row.terminal <= sum - row.drawn
    };
    // Misère has the same totals. But in the last ply every game is over, and who won shows the rule.
    let has_winner = |last: &CensusRow| {
        *last == CensusRow::new(board.rules(), last.ply, last.total, [0, last.drawn, 0])
    };
    has_size
        && rows.iter().all(adds_up)
        && rows.iter().zip(totals).all(|(row, &n)| row.total == n)
        && rows
            .iter()
            .rfind(|row| row.total > 0)
            .is_some_and(has_winner)
}
