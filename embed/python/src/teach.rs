//! Explanations, puzzles and decisive positions, as the dictionaries and arrays that Python wraps.

use crate::position::{Position, list};
use c4_engine::{
    AnyPosition, Error, Score, Values,
    batch::{AnyBatch, FULL, SKIPPED},
    explain::{Explanation, Threat, threats},
    notation::AnyNotation,
    puzzle::{Difficulty, Puzzle},
    reader::puzzle::is_quiet,
};
use pyo3::{prelude::*, types::PyDict};

/// The fields of an `Explanation`, with a tuple for each `Threat`.
pub fn explanation<'py>(py: Python<'py>, why: &Explanation<u128>) -> PyResult<Bound<'py, PyDict>> {
    let position = why.position();
    let threat = |t: Threat| {
        (
            t.player as u8,
            t.cell.column,
            t.cell.row,
            t.is_odd(),
            t.is_playable,
        )
    };
    let fields = PyDict::new(py);
    fields.set_item(
        "text",
        why.text(AnyNotation::new(position.board())).to_string(),
    )?;
    fields.set_item("reason", why.kind().to_string())?;
    fields.set_item("outcome", why.outcome() as i8)?;
    fields.set_item("line", list(why.line()))?;
    fields.set_item("forced", Vec::from_iter(why.forced()))?;
    fields.set_item(
        "deciding_cell",
        why.deciding_cell().map(|cell| (cell.column, cell.row)),
    )?;
    fields.set_item("threats", Vec::from_iter(threats(&position).map(threat)))?;
    Ok(fields)
}

/// The fields of a `Puzzle`.
pub fn puzzle<'py>(py: Python<'py>, puzzle: &Puzzle<u128>) -> PyResult<Bound<'py, PyDict>> {
    let fields = PyDict::new(py);
    fields.set_item("position", Position(puzzle.game.position()))?;
    fields.set_item("game", list(puzzle.game.columns()))?;
    fields.set_item("outcome", puzzle.score.outcome() as i8)?;
    fields.set_item("score", puzzle.score.get())?;
    fields.set_item("solution", list(&puzzle.solution))?;
    fields.set_item("difficulty", puzzle.difficulty.get())?;
    Ok(fields)
}

/// For each decisive position, writes its difficulty, its ply, its moves that keep the outcome, and all
/// its moves. Other rows are left as they are.
pub fn fill_decisions(
    batch: &mut AnyBatch,
    rows: &mut [[i8; 4]],
    position: impl Fn(usize) -> Option<AnyPosition> + Sync,
) -> Result<(), Error> {
    let width = usize::from(batch.tablebase().board().width());
    let mut numbers = vec![SKIPPED; rows.len() * width];
    batch.fill_column_values(&mut numbers, Values::Scores, |row| {
        position(row).filter(is_quiet)
    })?;
    for (row, numbers) in numbers.chunks(width).enumerate() {
        let Some(position) = position(row).filter(|_| numbers[0] != SKIPPED) else {
            continue;
        };
        let scores = Vec::from_iter(numbers.iter().map(|&n| (n != FULL).then(|| Score::new(n))));
        if let Some(difficulty) = Difficulty::of(&position, &scores) {
            let outcomes = scores.iter().flatten().map(|score| score.outcome());
            let best = outcomes.clone().max();
            let keeping = outcomes
                .clone()
                .filter(|&outcome| Some(outcome) == best)
                .count();
            rows[row] = [
                difficulty.get(),
                position.ply(),
                keeping as u8,
                outcomes.count() as u8,
            ]
            .map(|n| n as i8);
        }
    }
    Ok(())
}
