//! Numbered lines, with a look at those to come.

use crate::lines::{Lines, TooLong};
use anyhow::{Context, Result};
use std::{collections::VecDeque, io::BufRead};

/// The most bytes in a row or an object, whose other cells may hold anything. No more than twice
/// this is ever held.
pub const LONGEST_LINE: usize = 1 << 20;

/// Where lines come from.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// All of it is there.
    File,
    Pipe,
    Terminal,
}

pub type Line = Result<String, TooLong>;

pub struct Input {
    lines: Lines<Box<dyn BufRead>>,
    name: String,
    kind: Kind,
    ahead: VecDeque<Line>,
    /// The lines that have been taken.
    taken: u64,
}

impl Input {
    /// `name` is for messages.
    pub fn new(source: Box<dyn BufRead>, name: String, kind: Kind) -> Self {
        let mut lines = Lines::new(source);
        lines.set_limit(LONGEST_LINE);
        Self {
            lines,
            name,
            kind,
            ahead: VecDeque::new(),
            taken: 0,
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Lowers the most bytes in a line that is still to be read.
    pub fn set_limit(&mut self, bytes: usize) {
        self.lines.set_limit(bytes);
    }

    /// The number of the next line.
    pub fn number(&self) -> u64 {
        self.taken + 1
    }

    /// Whether the line `index` after the next can be had without waiting for its writer.
    pub fn has_arrived(&self, index: usize) -> bool {
        self.kind == Kind::File
            || index < self.ahead.len()
            || (index == self.ahead.len() && self.lines.has_line())
    }

    /// The line `index` after the next, unless the input ends first or too much is held.
    pub fn peek(&mut self, index: usize) -> Result<Option<&Line>> {
        while self.ahead.len() <= index
            && self.held() < LONGEST_LINE
            && let Some(line) = self.read()?
        {
            self.ahead.push_back(line);
        }
        Ok(self.ahead.get(index))
    }

    pub fn take(&mut self) -> Result<Option<Line>> {
        self.taken += 1;
        match self.ahead.pop_front() {
            None => self.read(),
            known => Ok(known),
        }
    }

    /// Drops lines that have been peeked at.
    pub fn skip(&mut self, count: usize) {
        self.ahead.drain(..count);
        self.taken += count as u64;
    }

    fn held(&self) -> usize {
        self.ahead.iter().flatten().map(String::len).sum()
    }

    fn read(&mut self) -> Result<Option<Line>> {
        let line = self.lines.read();
        line.with_context(|| format!("cannot read {}", self.name))
    }
}
