//! The rows of one batch, from an array or a list, in a form that needs no GIL.

use crate::{
    array::Array,
    errors::{PositionError, from_engine},
    signals,
};
use c4_engine::{Error, Limits, Position, batch::Batch};
use pyo3::prelude::*;
use std::sync::{
    Arc,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

/// In place of a bad row, until there is one.
const NO_ROW: usize = usize::MAX;

/// The positions of a list, which have all been read. A bad row is `None`.
#[pyclass(frozen, module = "c4_tablebase._native")]
pub struct List(pub Vec<Option<Position>>);

#[pymethods]
impl List {
    fn __len__(&self) -> usize {
        self.0.len()
    }
}

enum Rows<'a> {
    Array(&'a Array),
    List(&'a List),
}

/// Neighbouring rows of a batch.
pub struct Piece<'a> {
    /// The rows of the batch that come before it.
    pub first: usize,
    rows: Rows<'a>,
    /// The first row that was seen to be no position, unless errors are masked.
    bad_row: Option<&'a AtomicUsize>,
}

impl Piece<'_> {
    pub fn len(&self) -> usize {
        match self.rows {
            Rows::Array(array) => array.len(),
            Rows::List(list) => list.0.len(),
        }
    }

    #[inline]
    pub fn position(&self, row: usize) -> Option<Position> {
        let position = match self.rows {
            Rows::Array(array) => array.read(row).ok(),
            Rows::List(list) => list.0[row],
        };
        if let (None, Some(bad_row)) = (&position, self.bad_row) {
            bad_row.fetch_min(row, Relaxed);
        }
        position
    }

    /// The error of the first bad row of an array. A list has raised its own when it was read.
    fn refusal(&self) -> Option<PyErr> {
        let seen = Some(self.bad_row?.load(Relaxed)).filter(|&row| row != NO_ROW)?;
        let Rows::Array(array) = self.rows else {
            return None;
        };
        // Another thread may have been stopped short of an earlier one.
        let (row, error) = (0..=seen).find_map(|row| Some((row, array.read(row).err()?)))?;
        let cause = array.explain(row, error);
        Some(PositionError::new_err((cause, self.first + row)))
    }
}

/// Does the `work` without the GIL on each of the `pieces`, which are [`Array`]s or [`List`]s. Unless
/// it `masks` errors, a row that is no position stops the `batch`, as its `limits` may, and is raised.
pub fn work_on(
    pieces: &Bound<PyAny>,
    masks: bool,
    mut batch: Batch,
    limits: &Limits,
    mut work: impl FnMut(&mut Batch, &Piece) -> Result<(), Error> + Send,
) -> PyResult<()> {
    let bad_row = Arc::new(AtomicUsize::new(NO_ROW));
    let (seen, own) = (bad_row.clone(), limits.stop.clone());
    let stop = move |nodes| seen.load(Relaxed) != NO_ROW || own.iter().any(|own| own(nodes));
    batch.set_limits(Limits {
        stop: Some(Arc::new(stop)),
        ..limits.clone()
    });
    let mut first = 0;
    for rows in pieces.try_iter()? {
        let rows = rows?;
        let piece = Piece {
            first,
            rows: match rows.cast::<Array>() {
                Ok(array) => Rows::Array(array.get()),
                Err(_) => Rows::List(rows.cast::<List>()?.get()),
            },
            bad_row: (!masks).then_some(&bad_row),
        };
        let done = pieces.py().detach(|| work(&mut batch, &piece));
        if let Some(error) = signals::raised().or_else(|| piece.refusal()) {
            return Err(error);
        }
        done.map_err(from_engine)?;
        first += piece.len();
    }
    Ok(())
}
