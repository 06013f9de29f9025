//! Messages on stderr. Unlike `eprintln!`, these never panic: a long build must outlive the
//! terminal or pipe that was watching it.

use anstyle::AnsiColor;
use std::{
    fmt::{self, Display},
    io::{self, Write},
};

/// Writes a line to stderr.
pub fn note(message: impl Display) {
    // One write, so that lines of processes that share a log stay whole.
    let _ = anstream::stderr().write_all(format!("{message}\n").as_bytes());
}

/// Writes an error to stderr.
pub fn complain(message: impl Display) {
    let style = AnsiColor::Red.on_default().bold();
    note(format_args!("{style}error:{style:#} {message}"));
}

/// Whether the reader of stdout has left, as `head` does. That is no failure.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error
        .downcast_ref::<io::Error>()
        .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

/// A failure that the command has already explained, so that only the exit status is left.
#[derive(Debug)]
pub struct Reported;

impl Display for Reported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("see the messages above")
    }
}

impl std::error::Error for Reported {}
