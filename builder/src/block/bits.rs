//! Streams of bits, least significant first.

use std::hint::select_unpredictable;

/// Collects fields of up to 64 bits.
#[derive(Default)]
pub struct BitWriter {
    words: Vec<u64>,
    /// The bits after the last whole word.
    partial: u64,
    /// The number of those bits.
    filled: u32,
}

impl BitWriter {
    /// Appends a `value` that fits in `width` bits.
    #[inline]
    pub fn push(&mut self, value: impl Into<u64>, width: u32) {
        let value = value.into();
        debug_assert_eq!(value.unbounded_shr(width), 0);
        self.partial |= value << self.filled;
        self.filled += width;
        if self.filled >= 64 {
            self.words.push(self.partial);
            self.filled -= 64;
            self.partial = value.unbounded_shr(width - self.filled);
        }
    }

    /// Appends values, each with a width of up to 32 bits. No branch depends on the widths.
    #[inline(always)]
    pub fn push_all(&mut self, fields: impl ExactSizeIterator<Item = (u32, u32)>) {
        let mut whole = self.words.len();
        self.words.resize(whole + fields.len() / 2 + 2, 0);
        let (words, mut partial, mut filled) = (&mut self.words[..], self.partial, self.filled);
        for (value, width) in fields {
            debug_assert_eq!(value.unbounded_shr(width), 0);
            partial |= u64::from(value) << filled;
            words[whole] = partial;
            let is_full = filled + width >= 64;
            let overflow = u64::from(value).wrapping_shr(64 - filled);
            partial = select_unpredictable(is_full, overflow, partial);
            whole += usize::from(is_full);
            filled = (filled + width) % 64;
        }
        self.words.truncate(whole);
        (self.partial, self.filled) = (partial, filled);
    }

    pub fn append(&mut self, other: &Self) {
        for &word in &other.words {
            self.push(word, 64);
        }
        self.push(other.partial, other.filled);
    }

    /// The number of bits so far.
    pub fn position(&self) -> u64 {
        64 * self.words.len() as u64 + u64::from(self.filled)
    }

    /// The bits, filled up to a whole byte with zeros.
    pub fn into_bytes(self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(8 * self.words.len() + 16);
        for word in self.words.iter().chain([&self.partial]) {
            bytes.extend(word.to_le_bytes());
        }
        bytes.truncate(self.position().div_ceil(8) as usize);
        bytes
    }
}

/// Reads fields of up to 56 bits.
#[derive(Clone, Copy)]
pub struct BitReader<'a> {
    bytes: &'a [u8],
    pub position: u64,
}

impl<'a> BitReader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    /// The next field, or `None` if it runs past the end.
    #[inline]
    pub fn take(&mut self, width: u32) -> Option<u64> {
        let rest = self.bytes.get((self.position / 8) as usize..)?;
        let word = match rest.first_chunk() {
            Some(&bytes) => u64::from_le_bytes(bytes),
            None => rest
                .iter()
                .rev()
                .fold(0, |word, &byte| word << 8 | u64::from(byte)),
        };
        let field = (word >> (self.position % 8)) & ((1 << width) - 1);
        self.position += u64::from(width);
        (self.position <= 8 * self.bytes.len() as u64).then_some(field)
    }

    /// Whether no whole byte is left.
    pub fn is_finished(&self) -> bool {
        self.position.div_ceil(8) == self.bytes.len() as u64
    }
}

#[test]
fn fields_come_back_however_they_were_written() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut fields = Vec::new();
    let mut writer = BitWriter::default();
    for round in 0..300 {
        let least = [0, 32][round % 3 / 2];
        let widths = Vec::from_iter((0..rng.usize(..9)).map(|_| rng.u32(least..=32)));
        let field = |width| (rng.u32(..).unbounded_shr(32 - width), width);
        let some = Vec::from_iter(widths.into_iter().map(field));
        if rng.bool() {
            writer.push_all(some.iter().copied());
        } else {
            for &(value, width) in &some {
                writer.push(value, width);
            }
        }
        fields.extend(some);
    }
    let bytes = writer.into_bytes();
    let mut reader = BitReader::new(&bytes);
    for (value, width) in fields {
        assert_eq!(reader.take(width), Some(value.into()));
    }
    assert!(reader.is_finished());
}
