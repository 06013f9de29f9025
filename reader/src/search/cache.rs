//! The transposition table: bounds on scores, kept in memory that the caller lends.
//!
//! Entries hold whole keys, so a hit is never false. Only a prefix of the memory is in use; it is
//! wiped as it grows, so old contents never matter and a small search touches few pages.

const FIRST_SIZE: usize = 256;

pub(super) struct Cache<'a> {
    buckets: &'a mut [[u64; 2]],
    used: usize,
    stores: usize,
}

impl<'a> Cache<'a> {
    pub fn new(memory: &'a mut [u64]) -> Self {
        Self {
            buckets: memory.as_chunks_mut().0,
            used: 0,
            stores: 0,
        }
    }

    pub fn clear(&mut self) {
        (self.used, self.stores) = (0, 0);
    }

    fn index(&self, key: u64) -> usize {
        (((key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) * self.used as u64) >> 32) as usize
    }

    pub fn get(&self, key: u64) -> Option<(i32, i32)> {
        let &[held, bounds] = self.buckets.get(..self.used)?.get(self.index(key))?;
        (held == key).then_some((bounds as i32, (bounds >> 32) as i32))
    }

    pub fn put(&mut self, key: u64, low: i32, high: i32) {
        self.stores = self.stores.saturating_add(1);
        if self.stores > self.used && self.used < self.buckets.len() {
            self.used = self
                .used
                .saturating_mul(4)
                .max(FIRST_SIZE)
                .min(self.buckets.len());
            self.buckets
                .iter_mut()
                .take(self.used)
                .for_each(|bucket| *bucket = [0; 2]);
        }
        let index = self.index(key);
        if let Some(bucket) = self.buckets.get_mut(index) {
            *bucket = [key, u64::from(low as u32) | (high as u64) << 32];
        }
    }
}
