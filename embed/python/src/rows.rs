//! The rows of one batch, from an array or a list, in a form that needs no GIL.

use crate::{
    array::Array,
    errors::{Place, from_records},
};
use c4_engine::AnyPosition;
use pyo3::{exceptions::PyBaseException, prelude::*};

/// The positions of a list, which have all been read. A bad row is `None`.
#[pyclass(frozen, module = "c4_tablebase._native")]
pub struct List {
    positions: Vec<Option<AnyPosition>>,
    /// The bad text at which the reading stopped, with its row.
    first_error: Option<(usize, c4_records::Error)>,
}

impl List {
    pub fn new(
        positions: Vec<Option<AnyPosition>>,
        first_error: Option<(usize, c4_records::Error)>,
    ) -> Self {
        Self {
            positions,
            first_error,
        }
    }
}

#[pymethods]
impl List {
    fn __len__(&self) -> usize {
        self.positions.len()
    }

    fn first_error(&self, py: Python) -> Option<Py<PyBaseException>> {
        let (row, error) = self.first_error.as_ref()?;
        Some(from_records(error, Place::Row(*row)).into_value(py))
    }
}

pub enum Rows<'a> {
    Array(&'a Array),
    List(&'a List),
}

impl<'a> Rows<'a> {
    /// Takes an [`Array`] or a [`List`].
    pub fn new(rows: &'a Bound<PyAny>) -> PyResult<Self> {
        match rows.cast::<Array>() {
            Ok(array) => Ok(Self::Array(array.get())),
            Err(_) => Ok(Self::List(rows.cast::<List>()?.get())),
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Array(array) => array.len(),
            Self::List(list) => list.positions.len(),
        }
    }

    #[inline]
    pub fn position(&self, row: usize) -> Option<AnyPosition> {
        match self {
            Self::Array(array) => array.read(row).ok(),
            Self::List(list) => list.positions[row],
        }
    }

    /// Why a row of an array is no position, if it is none. A list has told that when it was read.
    pub fn error(&self, row: usize) -> Option<String> {
        match self {
            Self::Array(array) => Some(array.explain(row, array.read(row).err()?)),
            Self::List(_) => None,
        }
    }
}
