//! The answers that one proof has found so far, in memory that the caller lends.
//!
//! Nothing is ever evicted: a proof that fills the memo fails. So how keys are spread over the
//! words changes no answer, and is no part of the format.

/// An open-addressed set of words, each a key above one bit for the answer. No key is 0.
pub(super) struct Memo<'a> {
    words: &'a mut [u64],
    /// Whether the words have been zeroed. That waits for the first answer, which most moves never
    /// need.
    wiped: bool,
    /// How many more answers fit.
    room: usize,
}

impl<'a> Memo<'a> {
    /// An empty memo, whatever the words hold.
    pub fn new(words: &'a mut [u64]) -> Self {
        Self {
            // One word in eight stays empty, which ends every probe soon.
            room: words.len() * 7 / 8,
            words,
            wiped: false,
        }
    }

    /// The word that holds `key`, or else the empty one where it belongs.
    #[inline(always)]
    fn slot(&mut self, key: u64) -> Option<&mut u64> {
        let hash = key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        let mut index = ((hash * self.words.len() as u64) >> 32) as usize;
        loop {
            let word = *self.words.get(index)?;
            if word == 0 || word >> 1 == key {
                return self.words.get_mut(index);
            }
            index = index.checked_sub(1).unwrap_or(self.words.len() - 1);
        }
    }

    #[inline(always)]
    pub fn get(&mut self, key: u64) -> Option<bool> {
        if !self.wiped {
            return None;
        }
        let word = *self.slot(key)?;
        (word != 0).then_some(word & 1 != 0)
    }

    /// Adds an answer, or gives `None` if the memo is full.
    #[inline(always)]
    pub fn put(&mut self, key: u64, answer: bool) -> Option<()> {
        self.room = self.room.checked_sub(1)?;
        if !self.wiped {
            self.words.fill(0);
            self.wiped = true;
        }
        *self.slot(key)? = key << 1 | u64::from(answer);
        Some(())
    }
}
