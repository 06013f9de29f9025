//! Lines of text from a file, pipe or terminal, in UTF-8 or UTF-16 and with any line ending.
//! Memory is bounded, and a line is handed over without waiting for a byte after its end.

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::{
    fmt,
    io::{self, BufRead},
};

/// The most bytes in a line, unless another limit is set. The longest game, or a link to it, needs a
/// small part of that.
pub const LONGEST: usize = 4096;

/// A line that was refused as soon as it passed this limit.
#[derive(Debug, PartialEq)]
pub struct TooLong(pub usize);

impl fmt::Display for TooLong {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "longer than {} bytes, which no game is; put one position on each line",
            self.0
        )
    }
}

impl std::error::Error for TooLong {}

pub struct Lines<R> {
    source: R,
    limit: usize,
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

/// The encoding of a text that has no byte-order mark; the decoder itself honours one that has.
fn encoding_of(start: &[u8]) -> &'static Encoding {
    match start {
        [1..=0x7f, 0, ..] => UTF_16LE,
        [0, 1..=0x7f, ..] => UTF_16BE,
        _ => UTF_8,
    }
}

impl<R: BufRead> Lines<R> {
    pub fn new(source: R) -> Self {
        Self {
            source,
            limit: LONGEST,
            decoder: None,
            text: String::new(),
            used: 0,
            ended: false,
            after_cr: false,
            skipping: false,
        }
    }

    pub fn set_limit(&mut self, bytes: usize) {
        self.limit = bytes;
    }

    /// Whether [`read`](Self::read) is sure to need nothing more from the source.
    pub fn has_line(&self) -> bool {
        let rest = &self.text[self.used..];
        let after_end = rest.strip_prefix('\n').filter(|_| self.after_cr);
        self.ended || (!self.skipping && after_end.unwrap_or(rest).contains(['\r', '\n']))
    }

    /// The next line without its ending. Bytes that are no text become U+FFFD.
    pub fn read(&mut self) -> io::Result<Option<Result<String, TooLong>>> {
        let mut line = String::new();
        loop {
            let rest = &self.text[self.used..];
            if rest.is_empty() {
                if self.ended {
                    return Ok((!line.is_empty()).then_some(Ok(line)));
                }
                self.decode_more()?;
                continue;
            }
            if std::mem::take(&mut self.after_cr) && rest.starts_with('\n') {
                self.used += 1;
                continue;
            }
            let end = rest.bytes().position(|byte| matches!(byte, b'\r' | b'\n'));
            let piece = &rest[..end.unwrap_or(rest.len())];
            if !self.skipping && line.len() + piece.len() > self.limit {
                self.skipping = true;
                return Ok(Some(Err(TooLong(self.limit))));
            }
            if !self.skipping {
                line.push_str(piece);
            }
            self.used += piece.len();
            if let Some(end) = end {
                self.after_cr = rest[end..].starts_with('\r');
                self.used += 1;
                if !std::mem::take(&mut self.skipping) {
                    return Ok(Some(Ok(line)));
                }
            }
        }
    }

    fn decode_more(&mut self) -> io::Result<()> {
        let bytes = match self.source.fill_buf() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
            bytes => bytes?,
        };
        let decoder = self
            .decoder
            .get_or_insert_with(|| encoding_of(bytes).new_decoder());
        let room = decoder.max_utf8_buffer_length(bytes.len());
        self.text.clear();
        self.text.reserve(room.unwrap_or(bytes.len()));
        (self.used, self.ended) = (0, bytes.is_empty());
        let (_, taken, _) = decoder.decode_to_string(bytes, &mut self.text, self.ended);
        self.source.consume(taken);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::BufReader;

    fn lines(bytes: &[u8], piece: usize) -> Vec<Result<String, TooLong>> {
        let mut lines = Lines::new(BufReader::with_capacity(piece, bytes));
        std::iter::from_fn(|| lines.read().unwrap()).collect()
    }

    #[test]
    fn lines_do_not_depend_on_how_the_bytes_arrive() {
        let (longest, too_long) = ("4".repeat(LONGEST), "4".repeat(LONGEST + 1));
        let text = format!("\u{feff}44\r\n\r\n{too_long}\r\n7×6\r{longest}\n\nend");
        let utf16: Vec<_> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let mut expected = ["44", "", "", "7×6", &longest, "", "end"].map(|line| Ok(line.into()));
        expected[2] = Err(TooLong(LONGEST));
        for piece in [1, 2, 3, 5, 4097, 1 << 16] {
            assert_eq!(lines(text.as_bytes(), piece), expected, "{piece}");
            assert_eq!(lines(&utf16, piece), expected, "{piece}");
        }
    }
}
