//! What a player types: a column or a word on each line.

use crate::{console::note, notation};
use anyhow::Result;
use c4_engine::{Notation, reader::MoveError};
use c4_records::{ErrorKind, Lines};
use std::io::{self, IsTerminal, Write};

pub enum Command {
    /// A column from 0, which may be off the board.
    Drop(u8),
    Hint,
    Why,
    Undo,
    Review,
    Skip,
    Quit,
}

pub struct Input {
    lines: Lines<'static>,
    notation: Notation,
}

impl Input {
    pub fn new(notation: Notation) -> Self {
        Self {
            lines: Lines::new(io::stdin()),
            notation,
        }
    }

    /// Prompts with the `choices`, until a line is a command. The end of the input quits.
    pub fn next(&mut self, choices: &str) -> Result<Command> {
        loop {
            if io::stdin().is_terminal() {
                let _ = write!(io::stderr(), "Type {choices}: ");
            }
            let line = match self.lines.next() {
                Some(Err(error)) if error.kind() != ErrorKind::TooLong => return Err(error.into()),
                Some(line) => line,
                None => {
                    note("");
                    return Ok(Command::Quit);
                }
            };
            match line.ok().and_then(|line| self.command(&line)) {
                Some(command) => return Ok(command),
                None => note(format_args!("Type {choices}.")),
            }
        }
    }

    fn command(&self, line: &str) -> Option<Command> {
        let word = line
            .trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
            .to_ascii_lowercase();
        // Where letters head the columns, a column comes before an abbreviation.
        let labelled =
            (0..self.notation.board.width()).find(|&c| self.notation.label(c).to_string() == word);
        Some(match (labelled, word.as_bytes()) {
            (Some(column), _) => Command::Drop(column),
            (_, b"hint" | b"h" | b"?") => Command::Hint,
            (_, b"why" | b"why?" | b"w") => Command::Why,
            (_, b"undo" | b"u") => Command::Undo,
            (_, b"review" | b"r") => Command::Review,
            (_, b"skip" | b"s") => Command::Skip,
            (_, b"quit" | b"q" | b"exit") => Command::Quit,
            _ => Command::Drop(notation::column(&word, self.notation)?),
        })
    }
}

/// The range of the labels: `1-7`.
pub fn columns(notation: Notation) -> String {
    let last = notation.board.width() - 1;
    format!("{}-{}", notation.label(0), notation.label(last))
}

/// Says why a stone cannot be dropped in a column.
pub fn refuse(column: u8, cause: MoveError, notation: Notation) {
    let reason = match cause {
        MoveError::ColumnFull => format!("column {} is full", notation.label(column)),
        MoveError::NoSuchColumn => format!(
            "no such column; a {} board has columns {}",
            notation.board,
            columns(notation)
        ),
        _ => cause.to_string(),
    };
    note(format_args!("Not a move: {reason}."));
}
