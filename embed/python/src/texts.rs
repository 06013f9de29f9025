//! Texts, lists of texts and files. `c4_records` reads them all; this file only passes them on.

use crate::{
    errors::{Place, from_records},
    position::{Board, Position, list},
    rows::List,
    signals,
};
use c4_records::{Claims, Entry, Options, Records, Stated, read_one};
use pyo3::{prelude::*, pybacked::PyBackedStr, types::PyString};
use std::path::PathBuf;

/// The records of a file that are read without the GIL at a time. Ctrl-C is heard in between.
const RECORDS_AT_A_TIME: usize = 1024;

#[pyclass(frozen, module = "c4_tablebase._native")]
pub struct TextReader(Options);

#[pymethods]
impl TextReader {
    /// `settings` are flags of the program, each with its value.
    #[new]
    fn new(board: &Board, settings: Vec<(String, String)>) -> PyResult<Self> {
        let mut options = Options::new(board.0);
        for (name, value) in settings {
            options.set(&name, &value).map_err(refuse)?;
        }
        options.validate().map_err(refuse)?;
        Ok(Self(options))
    }

    fn position(&self, text: &Bound<PyString>) -> PyResult<Position> {
        let record = read_one(&text.to_string_lossy(), &self.0).map_err(refuse)?;
        Ok(Position(record.reading.position()))
    }

    fn game(&self, text: &Bound<PyString>) -> PyResult<Vec<u32>> {
        let game = read_one(&text.to_string_lossy(), &self.0).and_then(|record| record.game());
        Ok(list(game.map_err(refuse)?.columns()))
    }

    /// Reads the texts among `items` as one input. The other items are positions, or `None` for
    /// what Python has refused. Unless it `masks` errors, it stops at the first bad text, and gives
    /// its error too.
    fn rows(
        &self,
        py: Python,
        items: Vec<Bound<PyAny>>,
        masks: bool,
    ) -> PyResult<(List, Option<PyErr>)> {
        let mut positions = Vec::with_capacity(items.len());
        let mut texts = Vec::with_capacity(items.len());
        for item in items {
            let position = item.cast::<Position>().ok();
            positions.push(position.map(|position| position.get().0));
            texts.push(item.cast::<PyString>().ok().map(borrowed).transpose()?);
        }
        let Some(last_text) = texts.iter().rposition(Option::is_some) else {
            return Ok((List(positions), None));
        };
        py.detach(|| {
            // An empty text stands in for any other item, so that messages number the rows rightly.
            let all = texts[..=last_text].iter();
            let all = Vec::from_iter(all.map(|text| text.as_deref().unwrap_or_default()));
            let entries = Records::of_texts(&all, &self.0).map_err(refuse)?;
            for (row, entry) in entries.enumerate() {
                let entry = entry.map_err(|error| from_records(&error, Place::List))?;
                match entry.record {
                    _ if texts[row].is_none() => {}
                    Ok(record) => positions[row] = Some(record.reading.position()),
                    Err(_) if masks => {}
                    Err(error) => {
                        return Ok((List(positions), Some(from_records(&error, Place::Row(row)))));
                    }
                }
                signals::check()?;
            }
            Ok((List(positions), None))
        })
    }

    /// Calls `take` for each record of a file, with its line, its id as JSON, and a [`Record`] or an
    /// error. `values` and `weak` say whether records state values, and whether only their signs count.
    fn file(&self, path: PathBuf, values: bool, weak: bool, take: &Bound<PyAny>) -> PyResult<()> {
        let py = take.py();
        let mut options = self.0.clone();
        options.claims = match (values, weak) {
            (_, true) => Claims::Signs,
            (true, _) => Claims::Scores,
            _ => Claims::Ignored,
        };
        let records = py.detach(|| Records::open(path, &options));
        let mut records = records.map_err(refuse)?;
        loop {
            let next = || records.by_ref().take(RECORDS_AT_A_TIME).collect();
            let entries: Result<Vec<Entry>, _> = py.detach(next);
            let entries = entries.map_err(refuse)?;
            if entries.is_empty() {
                return Ok(());
            }
            for entry in entries {
                let line = entry.line;
                let record = entry
                    .record
                    .map_err(|error| from_records(&error, Place::Line(line)));
                match record {
                    Ok(record) => take.call1((line, entry.id, Record::new(record)))?,
                    Err(error) => take.call1((line, entry.id, error))?,
                };
            }
            py.check_signals()?;
        }
    }
}

fn refuse(error: c4_records::Error) -> PyErr {
    from_records(&error, Place::Whole)
}

/// A text that can be read without the GIL.
fn borrowed(text: &Bound<PyString>) -> PyResult<PyBackedStr> {
    // Only lone surrogates fail, and the parser refuses what replaces them.
    let repaired = || PyString::new(text.py(), &text.to_string_lossy()).try_into();
    text.clone().try_into().or_else(|_| repaired())
}

/// The fields that a `Record` of `_records.py` has if it is good.
#[derive(IntoPyObject)]
struct Record {
    position: Position,
    game: Option<Vec<u32>>,
    score: Option<i32>,
    outcome: Option<i32>,
    column_values: Option<Vec<Option<i32>>>,
}

impl Record {
    fn new(c4_records::Record { reading, claim, .. }: c4_records::Record) -> Self {
        let score = claim.values().find(|v| matches!(v, Stated::Score(_)));
        let outcome = claim.outcome.or(claim.score).and_then(number);
        let columns = claim.columns.iter().map(|value| value.and_then(number));
        Self {
            position: Position(reading.position()),
            game: reading.game().map(|game| list(game.columns())),
            score: score.and_then(number),
            outcome: outcome.map(i32::signum),
            column_values: (!claim.columns.is_empty()).then(|| columns.collect()),
        }
    }
}

fn number(stated: Stated) -> Option<i32> {
    match stated {
        Stated::Score(score) => Some(score),
        Stated::Outcome(outcome) => Some(outcome as i32),
        _ => None,
    }
}
