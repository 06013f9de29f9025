//! Turns the errors of the engine and the builder into Python's.

use crate::signals;
use c4_engine::Error;
use pyo3::{
    PyErr,
    exceptions::{PyIsADirectoryError, PyMemoryError, PyValueError},
};
use std::{fmt::Display, io};

pyo3::import_exception!(c4_tablebase._errors, BuildError);
pyo3::import_exception!(c4_tablebase._errors, PositionError);
pyo3::import_exception!(c4_tablebase._errors, TableError);

pub fn bad_position(cause: impl Display) -> PyErr {
    PositionError::new_err(cause.to_string())
}

pub fn from_engine(error: Error) -> PyErr {
    let message = error.to_string();
    let cause = match &error {
        Error::Variable(cause) => cause,
        _ => &error,
    };
    match cause {
        Error::Io { cause, .. } => io::Error::new(cause.kind(), message).into(),
        Error::Directory(_) => PyIsADirectoryError::new_err(message),
        Error::NotAFile(_)
        | Error::Open { .. }
        | Error::OtherBoard { .. }
        | Error::Damaged { .. } => TableError::new_err(message),
        Error::WrongBoard { .. } | Error::GameOver | Error::Move { .. } => bad_position(message),
        Error::Memory(_) => PyMemoryError::new_err(message),
        Error::Stopped => signals::take(),
        _ => PyValueError::new_err(message),
    }
}

pub fn from_builder(error: c4_builder::Error) -> PyErr {
    let message = error.to_string();
    match error {
        c4_builder::Error::Io { cause, .. } => io::Error::new(cause.kind(), message).into(),
        _ => BuildError::new_err(message),
    }
}
