//! Numbered lines, with a look at those to come and a copy of the first.

use crate::{
    error::{ErrorKind, Result},
    lines::{LONGEST, Lines},
};
use std::{collections::VecDeque, fs::File, io::IsTerminal};

/// The lines in which an input must show its layout.
const FIRST_LINES: usize = 64;

/// Where an input comes from. Its writer may wait for an answer, unless it is a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// All of it is there.
    File,
    /// A program sends it.
    Pipe,
    /// A person types it.
    Terminal,
}

impl Source {
    /// What an open file is.
    pub fn of(file: &File) -> Self {
        if file.is_terminal() {
            Self::Terminal
        } else if file.metadata().is_ok_and(|metadata| metadata.is_file()) {
            Self::File
        } else {
            Self::Pipe
        }
    }
}

/// A line, or the error that it is too long.
pub type Line = Result<String>;

pub struct Input<'a> {
    pub lines: Lines<'a>,
    pub source: Source,
    /// Read and not yet taken. Reading stops once they hold [`LONGEST`] bytes.
    ahead: VecDeque<Line>,
    pub taken: usize,
    /// The first lines that have been read, whether taken or not.
    pub first: Vec<String>,
    /// Whether no more will be added to them.
    pub has_all_first: bool,
}

impl<'a> Input<'a> {
    pub fn new(lines: Lines<'a>, source: Source) -> Self {
        Self {
            lines,
            source,
            ahead: VecDeque::new(),
            taken: 0,
            first: Vec::new(),
            has_all_first: false,
        }
    }

    /// Whether the next line can be had without waiting for its writer.
    pub fn has_arrived(&self) -> bool {
        !self.ahead.is_empty() || self.can_read()
    }

    fn can_read(&self) -> bool {
        self.source == Source::File || self.lines.has_line()
    }

    /// Adds those of the first lines that have arrived, and if told to `wait`, at least one.
    pub fn read_first(&mut self, mut wait: bool) -> Result<()> {
        while !self.has_all_first && (wait || self.can_read()) {
            self.read()?;
            wait = false;
        }
        Ok(())
    }

    /// The line `index` after the next, unless the input ends first or too much is held.
    pub fn peek(&mut self, index: usize) -> Result<Option<&Line>> {
        let held = |ahead: &VecDeque<Line>| ahead.iter().flatten().map(String::len).sum::<usize>();
        while self.ahead.len() <= index && held(&self.ahead) < LONGEST && self.read()? {}
        Ok(self.ahead.get(index))
    }

    pub fn take(&mut self) -> Result<Option<Line>> {
        self.peek(0)?;
        self.taken += 1;
        Ok(self.ahead.pop_front())
    }

    /// Drops lines that have been read.
    pub fn skip(&mut self, count: usize) {
        self.ahead.drain(..count);
        self.taken += count;
    }

    /// Gives whether there was another line.
    fn read(&mut self) -> Result<bool> {
        let line = match self.lines.next() {
            Some(Err(error)) if error.kind() != ErrorKind::TooLong => return Err(error),
            Some(line) => line,
            None => {
                self.has_all_first = true;
                return Ok(false);
            }
        };
        if !self.has_all_first {
            self.first.push(line.clone().unwrap_or("?".into()));
            let bytes: usize = self.first.iter().map(String::len).sum();
            self.has_all_first = self.first.len() == FIRST_LINES || bytes > LONGEST;
        }
        self.ahead.push_back(line);
        Ok(true)
    }
}
