//! Lines of text from a file, pipe or terminal: UTF-8 or UTF-16, gzipped or not, with any line ending.
//! Memory is bounded, and a line is handed over without waiting for a byte after its end.

use crate::error::{Error, ErrorKind, Result};
use encoding_rs::{Decoder, UTF_8, UTF_16BE, UTF_16LE};
use flate2::read::MultiGzDecoder;
use std::{
    io::{self, BufRead, BufReader, Cursor, Read},
    mem,
};

/// The most bytes in a line or a record, whose other cells or keys may hold anything.
pub const LONGEST: usize = 1 << 20;

/// As much as a pipe holds, so that one read shows all that has been sent.
const BUFFER: usize = 1 << 16;

pub fn too_long(limit: usize) -> Error {
    let message =
        format!("longer than {limit} bytes, which no game is; put one position on each line");
    Error::new(ErrorKind::TooLong, message)
}

/// The lines of a text, without their endings. Bytes that are no text become U+FFFD. A line of more
/// than 1 MiB is an error of the kind [`ErrorKind::TooLong`], after which reading may go on.
pub struct Lines<'a> {
    source: Box<dyn BufRead + Send + 'a>,
    /// The most bytes in a line.
    pub(crate) limit: usize,
    decoder: Option<Decoder>,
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
        Self {
            source: Box::new(BufReader::with_capacity(BUFFER, source)),
            limit: LONGEST,
            decoder: None,
            text: String::new(),
            used: 0,
            ended: false,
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

    fn read(&mut self) -> Result<Option<String>> {
        let mut line = String::new();
        loop {
            let rest = &self.text[self.used..];
            if rest.is_empty() {
                if self.ended {
                    return Ok((!line.is_empty()).then_some(line));
                }
                match self.decode_more() {
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    result => result.map_err(|e| Error::from(e).after("cannot read the input"))?,
                }
                continue;
            }
            if mem::take(&mut self.after_cr) && rest.starts_with('\n') {
                self.used += 1;
                continue;
            }
            let end = rest.bytes().position(|byte| matches!(byte, b'\r' | b'\n'));
            let piece = &rest[..end.unwrap_or(rest.len())];
            if !self.skipping && line.len() + piece.len() > self.limit {
                self.skipping = true;
                return Err(too_long(self.limit));
            }
            if !self.skipping {
                line.push_str(piece);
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

    fn decode_more(&mut self) -> io::Result<()> {
        let decoder = match &mut self.decoder {
            Some(decoder) => decoder,
            None => {
                let decoder = self.choose_decoder()?;
                self.decoder.insert(decoder)
            }
        };
        let bytes = self.source.fill_buf()?;
        let room = decoder.max_utf8_buffer_length(bytes.len());
        self.text.clear();
        self.text.reserve(room.unwrap_or(bytes.len()));
        (self.used, self.ended) = (0, bytes.is_empty());
        let (_, taken, _) = decoder.decode_to_string(bytes, &mut self.text, self.ended);
        self.source.consume(taken);
        Ok(())
    }

    /// Tells gzip and UTF-16 by the first two bytes. The decoder itself honours a byte-order mark.
    fn choose_decoder(&mut self) -> io::Result<Decoder> {
        let mut start = self.peek()?;
        if start.starts_with(b"\x1f\x8b") {
            let packed = mem::replace(&mut self.source, Box::new(io::empty()));
            let unpacked = MultiGzDecoder::new(packed);
            self.source = Box::new(BufReader::with_capacity(BUFFER, unpacked));
            start = self.peek()?;
        }
        Ok(match start[..] {
            [1..=0x7f, 0, ..] => UTF_16LE.new_decoder(),
            [0, 1..=0x7f, ..] => UTF_16BE.new_decoder(),
            _ => UTF_8.new_decoder(),
        })
    }

    /// What has arrived, and at least two bytes unless the input or a line ends first.
    fn peek(&mut self) -> io::Result<Vec<u8>> {
        let mut start = Vec::new();
        while !matches!(start[..], [b'\r' | b'\n'] | [_, _, ..]) {
            let bytes = self.source.fill_buf()?;
            let count = bytes.len();
            start.extend(bytes);
            self.source.consume(count);
            if count == 0 {
                // A terminal reports its end only once.
                self.source = Box::new(io::empty());
                break;
            }
        }
        let rest = mem::replace(&mut self.source, Box::new(io::empty()));
        self.source = Box::new(Cursor::new(start.clone()).chain(rest));
        Ok(start)
    }
}

impl Iterator for Lines<'_> {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().transpose()
    }
}
