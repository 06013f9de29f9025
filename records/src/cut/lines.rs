//! Lines of text from a file, pipe or terminal, with any line ending. Memory is bounded, and a line is
//! handed over without waiting for a byte after its end.

use super::decode::{Refill, decoded};
use crate::error::{Error, ErrorKind, Result};
use std::{
    io::{self, Read},
    mem,
};

/// The most bytes in a line or a record, whose other cells or keys may hold anything.
pub const LONGEST: usize = 1 << 20;

pub fn too_long(limit: usize) -> Error {
    let message =
        format!("longer than {limit} bytes, which no game is; put one position on each line");
    Error::new(ErrorKind::TooLong, message)
}

/// All of a text that should hold one position, with line feeds for its line endings. It has at most 1 MiB.
pub fn read_text(source: impl Read + Send) -> Result<String> {
    let mut text = String::new();
    for line in Lines::new(source) {
        text = text + &line? + "\n";
        if text.len() > LONGEST {
            return Err(Error::several(format!(
                "no position has more than {LONGEST} bytes"
            )));
        }
    }
    Ok(text)
}

/// The lines of a text, without their endings. Bytes that are no text become U+FFFD. A line of more
/// than 1 MiB is an error of the kind [`ErrorKind::TooLong`], after which reading may go on.
pub struct Lines<'a> {
    refill: Refill<'a>,
    /// The most bytes in a line.
    pub(crate) limit: usize,
    /// The piece that was decoded last, and how much of it has been used.
    text: String,
    used: usize,
    ended: bool,
    /// The last line ended in CR, so an LF that follows belongs to it.
    after_cr: bool,
    /// The rest of a refused line is still to come.
    skipping: bool,
}

impl<'a> Lines<'a> {
    /// Reads nothing yet.
    pub fn new(source: impl Read + Send + 'a) -> Self {
        let refill = decoded(source);
        Self {
            refill,
            ended: false,
            ..Self::of_text("")
        }
    }

    /// This needs no decoder, which would double the size of the parser on the web.
    pub(crate) fn of_text(text: &str) -> Self {
        Self {
            refill: Box::new(|_| Ok(true)),
            limit: LONGEST,
            text: text.into(),
            used: 0,
            ended: true,
            after_cr: false,
            skipping: false,
        }
    }

    /// Whether the next line is sure to need nothing more from the source.
    pub(crate) fn has_line(&self) -> bool {
        let rest = &self.text[self.used..];
        let after_end = rest.strip_prefix('\n').filter(|_| self.after_cr);
        self.ended || (!self.skipping && after_end.unwrap_or(rest).contains(['\r', '\n']))
    }

    /// Passes over the lines that are at hand for as long as `takes` takes them, and gives their number.
    pub(crate) fn skim(&mut self, mut takes: impl FnMut(&str) -> bool) -> usize {
        let lines = self.text[self.used..]
            .split_inclusive('\n')
            .take_while(|_| !self.skipping);
        let mut count = 0;
        for line in lines.take_while(|line| line.ends_with('\n')) {
            // This is the rest of the last line's ending.
            let is_ending = mem::take(&mut self.after_cr) && line == "\n";
            if !is_ending && !takes(line.trim_ascii_end()) {
                break;
            }
            (self.used, count) = (self.used + line.len(), count + usize::from(!is_ending));
        }
        count
    }

    fn read(&mut self) -> Result<Option<String>> {
        let mut line = String::new();
        loop {
            let rest = &self.text[self.used..];
            if rest.is_empty() {
                if self.ended {
                    return Ok((!line.is_empty()).then_some(line));
                }
                self.text.clear();
                self.used = 0;
                match (self.refill)(&mut self.text) {
                    Ok(is_last) => self.ended = is_last,
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    Err(error) => return Err(Error::from(error).after("cannot read the input")),
                }
                continue;
            }
            if mem::take(&mut self.after_cr) && rest.starts_with('\n') {
                self.used += 1;
                continue;
            }
            let end = memchr::memchr2(b'\r', b'\n', rest.as_bytes());
            let piece = &rest[..end.unwrap_or(rest.len())];
            if !self.skipping && line.len() + piece.len() > self.limit {
                self.skipping = true;
                return Err(too_long(self.limit));
            }
            if !self.skipping {
                if line.is_empty() {
                    line = piece.into()
                } else {
                    line.push_str(piece)
                }
            }
            self.used += piece.len();
            if let Some(end) = end {
                self.after_cr = rest[end..].starts_with('\r');
                self.used += 1;
                if !mem::take(&mut self.skipping) {
                    return Ok(Some(line));
                }
            }
        }
    }
}

impl Iterator for Lines<'_> {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().transpose()
    }
}
