//! Turns bytes into text: UTF-8, or UTF-16 with its byte order mark, gzipped or not.

use encoding_rs::UTF_8;
use flate2::read::MultiGzDecoder;
use std::{
    io::{self, BufRead, BufReader, Read},
    mem,
};

/// As much as a pipe holds, so that one read shows all that has been sent.
const BUFFER: usize = 1 << 16;

/// Adds the text that has arrived to a string, and gives whether it was the last.
pub type Refill<'a> = Box<dyn FnMut(&mut String) -> io::Result<bool> + Send + 'a>;

/// It never waits for more than one byte, since the sender of a short line may wait for its answer.
pub fn decoded<'a>(source: impl Read + Send + 'a) -> Refill<'a> {
    let mut source: Box<dyn BufRead + Send> = Box::new(BufReader::with_capacity(BUFFER, source));
    let (mut decoder, mut has_begun) = (UTF_8.new_decoder(), false);
    Box::new(move |text| {
        let mut bytes = source.fill_buf()?;
        // No text starts with the first byte of gzip.
        if !mem::replace(&mut has_begun, true) && bytes.starts_with(b"\x1f") {
            let unpacked = MultiGzDecoder::new(mem::replace(&mut source, Box::new(io::empty())));
            source = Box::new(BufReader::with_capacity(BUFFER, unpacked));
            bytes = source.fill_buf()?;
        }
        text.reserve(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
        let is_last = bytes.is_empty();
        let (_, taken, _) = decoder.decode_to_string(bytes, text, is_last);
        source.consume(taken);
        Ok(is_last)
    })
}
