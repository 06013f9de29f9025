//! Streams of bits, least significant first.

/// Collects fields of up to 64 bits.
#[derive(Default)]
pub struct BitWriter {
    words: Vec<u64>,
    partial: u64,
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
