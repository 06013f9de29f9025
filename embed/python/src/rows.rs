//! The rows of one batch, from an array or a list, in a form that needs no GIL.

use crate::{
    array::Array,
    position::{Position, read_text},
};
use c4_engine::{self as engine, Board};
use pyo3::{prelude::*, pybacked::PyBackedStr, types::PyString};

pub enum Rows<'a> {
    Array(&'a Array),
    List(Board, Vec<Item>),
}

pub enum Item {
    /// It is parsed by the thread that needs it.
    Text(PyBackedStr),
    Position(engine::Position),
    /// Python could not read it, and masks it.
    Unread,
}

impl<'a> Rows<'a> {
    /// Takes an [`Array`], or a list of texts, positions and `None`.
    pub fn new(board: Board, rows: &'a Bound<PyAny>) -> PyResult<Self> {
        if let Ok(array) = rows.cast::<Array>() {
            return Ok(Self::Array(array.get()));
        }
        let item = |item: PyResult<Bound<PyAny>>| {
            let item = item?;
            Ok(if let Ok(text) = item.cast::<PyString>() {
                // Only lone surrogates fail, and the parser refuses what replaces them.
                let repaired = || PyString::new(item.py(), &text.to_string_lossy()).try_into();
                Item::Text(text.clone().try_into().or_else(|_| repaired())?)
            } else if item.is_none() {
                Item::Unread
            } else {
                Item::Position(item.cast::<Position>()?.get().0)
            })
        };
        let items: PyResult<_> = rows.try_iter()?.map(item).collect();
        Ok(Self::List(board, items?))
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Array(array) => array.len(),
            Self::List(_, items) => items.len(),
        }
    }

    #[inline]
    pub fn position(&self, row: usize) -> Option<engine::Position> {
        match self {
            Self::Array(array) => array.read(row).ok(),
            Self::List(board, items) => match &items[row] {
                Item::Text(text) => read_text(*board, text).ok(),
                Item::Position(position) => Some(*position),
                Item::Unread => None,
            },
        }
    }

    /// Why a row is no position, if it is none.
    pub fn fault(&self, row: usize) -> Option<String> {
        match self {
            Self::Array(array) => Some(array.explain(row, array.read(row).err()?)),
            Self::List(board, items) => match &items[row] {
                Item::Text(text) => read_text(*board, text).err(),
                Item::Position(_) | Item::Unread => None,
            },
        }
    }
}
