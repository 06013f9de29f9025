//! Turns the errors of the engine, the builder and the reader of records into Python's.

use crate::signals;
use c4_engine::Error;
use c4_records::{ErrorKind, Flag};
use pyo3::{
    PyErr,
    exceptions::{PyIsADirectoryError, PyMemoryError, PyTimeoutError, PyValueError},
};
use std::{fmt::Display, io};

pyo3::import_exception!(c4_tablebase._errors, BuildError);
pyo3::import_exception!(c4_tablebase._errors, PositionError);
pyo3::import_exception!(c4_tablebase._errors, TableError);

pub fn bad_position(cause: impl Display) -> PyErr {
    PositionError::new_err(cause.to_string())
}

/// What an error of `c4_records` is about.
pub enum Place {
    /// One text, or a file as a whole.
    Whole,
    /// A list of texts as a whole.
    List,
    Row(usize),
    Line(u64),
}

pub fn from_records(error: &c4_records::Error, place: Place) -> PyErr {
    let mut message = error.message(keyword);
    // `PositionError.kind` in `_errors.py` lists these words.
    let kind = match error.kind() {
        ErrorKind::Io(kind) => return io::Error::new(kind, message).into(),
        ErrorKind::Options => return PyValueError::new_err(message),
        ErrorKind::NotText => "not_text",
        ErrorKind::Ambiguous => "ambiguous",
        ErrorKind::Contradicted => "contradicted",
        ErrorKind::Unreadable => "unreadable",
        ErrorKind::TooLong => "too_long",
        ErrorKind::Malformed => "malformed",
        ErrorKind::OtherBoard => "other_board",
        _ => "position",
    };
    let (row, line) = match place {
        Place::Row(row) => (Some(row), None),
        Place::Line(line) => (None, Some(line)),
        Place::List => {
            message.insert_str(0, "the texts are one input, whose line 1 is row 0: ");
            (None, None)
        }
        Place::Whole => (None, None),
    };
    PositionError::new_err((message, row, line, kind))
}

/// The keyword argument that does what a flag of the program does.
fn keyword(flag: &Flag) -> String {
    match (flag.name.replace('-', "_"), &flag.value) {
        (name, _) if name == "check" => "c4.read(path, values=True)".to_owned(),
        (name, value) if value.is_empty() => format!("{name}=True"),
        (name, value) if value.parse::<i64>().is_ok() => format!("{name}={value}"),
        (name, value) => format!("{name}={value:?}"),
    }
}

pub fn from_engine(error: Error) -> PyErr {
    if let Some(raised) = signals::raised() {
        return raised;
    }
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
        | Error::Pieces { .. }
        | Error::OtherBoard { .. }
        | Error::Damaged { .. } => TableError::new_err(message),
        Error::WrongBoard { .. } | Error::GameOver | Error::Move { .. } => bad_position(message),
        Error::Memory(_) => PyMemoryError::new_err(message),
        Error::OutOfTime => PyTimeoutError::new_err(
            "the search ran out of time; raise the solver's `time`, or use `analyse` or \
             `review(time=...)`, which give what is proven",
        ),
        _ => PyValueError::new_err(message),
    }
}

pub fn from_builder(error: c4_builder::Error) -> PyErr {
    use c4_builder::Error::{Io, OtherCheckpoint, OutOfReach, Waiting, WouldLose};
    let message = error.to_string();
    // The flag comes after any name of a file.
    let with_keyword = |flag: &str, keyword: &str| match message.rsplit_once(flag) {
        Some((before, after)) => format!("{before}{keyword}{after}"),
        None => message.clone(),
    };
    BuildError::new_err(match error {
        Io { cause, .. } => return io::Error::new(cause.kind(), message).into(),
        WouldLose { .. } | Waiting { .. } => with_keyword("--yes", "replace=True"),
        OutOfReach { .. } => with_keyword("--restart", "restart=True"),
        OtherCheckpoint {
            found,
            remedy,
            settings,
            ..
        } => {
            let remedy =
                build_keywords(&settings).map_or(remedy, |k| format!("resume it with {k}"));
            format!("{found}; {remedy}, or write to another file, or discard it with restart=True")
        }
        _ => message,
    })
}

/// The arguments of `build` that give these settings, unless only the program has them.
fn build_keywords(settings: &[(&str, String)]) -> Option<String> {
    let keyword = |(name, value): &(&str, String)| {
        matches!(*name, "board" | "values" | "layout").then(|| format!("{name}={value:?}"))
    };
    let keywords: Vec<_> = settings.iter().map(keyword).collect::<Option<_>>()?;
    let is_build = settings.iter().any(|&(name, _)| name == "board");
    is_build.then(|| keywords.join(", "))
}
