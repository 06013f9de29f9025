//! Output that may quote users' text. Unlike `eprintln!`, messages on stderr never panic: a long
//! build must outlive the terminal or pipe that was watching it.

use anstyle::AnsiColor;
use c4_records::printable;
use serde::Serialize;
use std::{
    fmt::{self, Display},
    io::{self, Write},
};

/// Writes a line to stderr. It may quote a user's text or a file's name, so it is made [`printable`].
pub fn note(message: impl Display) {
    write_line("", message);
}

/// Writes an error to stderr.
pub fn complain(message: impl Display) {
    let style = AnsiColor::Red.on_default().bold();
    write_line(&format!("{style}error:{style:#} "), message);
}

/// Ends the program for flags that do not go together, where the parser cannot say why.
pub fn refuse_usage(message: impl Display) -> ! {
    clap::Error::raw(
        clap::error::ErrorKind::ArgumentConflict,
        format!("{message}\n"),
    )
    .exit()
}

fn write_line(label: &str, message: impl Display) {
    // One write, so that lines of processes that share a log stay whole.
    let line = format!("{label}{}\n", printable(&message.to_string()));
    let _ = anstream::stderr().write_all(line.as_bytes());
}

/// Writes an object on a line. JSON itself lets some control characters through.
pub fn write_json(out: &mut impl Write, object: &impl Serialize) -> io::Result<()> {
    writeln!(out, "{}", printable(&serde_json::to_string(object)?))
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
