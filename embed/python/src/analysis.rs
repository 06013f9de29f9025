//! What the engine has proven within a time. `_analysis.py` is its public face.

use c4_engine::{self as engine, Bounds, Goal, Level};
use pyo3::{exceptions::PyValueError, prelude::*};
use std::time::Duration;

#[pyclass(frozen, module = "c4_tablebase._native")]
pub struct Analysis(pub engine::Analysis);

/// The least and the most that a score can be, and the outcome if that is proven.
type Range = (i8, i8, Option<i8>);

fn range(bounds: Bounds) -> Range {
    let outcome = bounds.outcome().map(|outcome| outcome as i8);
    (bounds.low().get(), bounds.high().get(), outcome)
}

#[pymethods]
impl Analysis {
    fn is_proven(&self) -> bool {
        self.0.is_proven()
    }

    fn bounds(&self) -> Range {
        range(self.0.bounds())
    }

    fn columns(&self) -> Vec<Option<Range>> {
        let columns = 0..self.0.position().board().width();
        columns
            .map(|column| self.0.column(column).map(range))
            .collect()
    }

    fn best_moves(&self) -> Vec<u32> {
        let columns = 0..self.0.position().board().width();
        columns
            .filter(|&column| self.0.is_best(column))
            .map(u32::from)
            .collect()
    }

    fn choice(&self) -> Option<u8> {
        self.0.choice().map(|choice| choice.column)
    }

    fn move_at(&self, number: i64, random: u64) -> PyResult<Option<u8>> {
        Ok(self.0.move_at(level(number)?, random))
    }
}

pub fn level(number: i64) -> PyResult<Level> {
    let level = number.try_into().ok().and_then(Level::new);
    level.ok_or_else(|| PyValueError::new_err(format!("level is from 1 to 5, not {number}")))
}

pub fn goal(name: &str) -> PyResult<Goal> {
    Ok(match name {
        "value" => Goal::Value,
        "best_move" => Goal::BestMove,
        "best_moves" => Goal::BestMoves,
        "columns" => Goal::Columns,
        _ => return Err(PyValueError::new_err(format!("there is no goal {name:?}"))),
    })
}

/// A number of seconds that is not negative. Infinity is the longest time.
pub fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}
