//! Numbered lines, with a look at those to come and a copy of the first.

use super::lines::{LONGEST, Lines};
use crate::{
    error::{ErrorKind, Result},
    text,
};
use std::{collections::VecDeque, fs::File, io::IsTerminal};

/// The lines in which an input must show its layout.
const FIRST_LINES: usize = 64;

/// Where an input comes from. That tells whether its writer may wait for an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// All of it is there, or will come without an answer.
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
    has_all_first: bool,
    /// Up to [`LONGEST`] bytes of the lines that have been read, on which advice for a stream is tried.
    pub start: String,
    pub has_had_text: bool,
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
            start: String::new(),
            has_had_text: false,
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

    /// The same as [`peek`](Self::peek), unless that would wait or the line is too long.
    pub fn peek_arrived(&mut self, index: usize) -> Result<Option<&str>> {
        if self.ahead.len() <= index && !self.can_read() {
            return Ok(None);
        }
        Ok(self.peek(index)?.and_then(|line| line.as_deref().ok()))
    }

    /// Passes over lines for as long as `takes` takes them, without a copy of each. It may stop sooner.
    pub fn skim(&mut self, mut takes: impl FnMut(&str) -> bool) {
        while self
            .ahead
            .front()
            .is_some_and(|line| line.as_deref().is_ok_and(&mut takes))
        {
            self.skip(1);
        }
        if self.ahead.is_empty() && self.has_all_first {
            self.taken += self.lines.skim(takes);
        }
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
        if let Some(line) = line.as_ref().ok().filter(|_| self.start.len() < LONGEST) {
            self.start.extend([line, "\n"]);
        }
        self.has_had_text = self.has_had_text || !line.as_deref().is_ok_and(text::is_empty);
        self.ahead.push_back(line);
        Ok(true)
    }
}
