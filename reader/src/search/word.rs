//! The memory of the search's tables, which one thread may own or several may share.

use crate::rules::Bitboard;
use core::cell::Cell;

/// The words of a line of the processor's cache.
pub(super) const LINE_WORDS: usize = 8;

/// A word of a table's memory. Threads that share a table need one that can guard a bucket, for
/// which they may use the bits of its word of fields from [`FIRST_FREE_BIT`](Self::FIRST_FREE_BIT) up.
pub trait Word: Sized {
    /// The lowest bit that no field takes.
    const FIRST_FREE_BIT: usize = 57;

    /// The contents.
    fn get(&self) -> u64;
    /// Replaces the contents.
    fn set(&self, value: u64);

    /// The set at `index`, among those that `words` hold one after another.
    #[inline(always)]
    fn read_set<B: Bitboard>(words: &[Self], index: usize) -> B {
        let size = B::BITS as usize / 64;
        let word = |half| words.get(index * size + half).map_or(0, Self::get);
        let high = if size > 1 { word(1) } else { 0 };
        B::from_u128(u128::from(high) << 64 | u128::from(word(0)))
    }

    /// Replaces that set.
    #[inline(always)]
    fn write_set<B: Bitboard>(words: &[Self], index: usize, set: B) {
        let size = B::BITS as usize / 64;
        for half in 0..size {
            if let Some(word) = words.get(index * size + half) {
                word.set((set.to_u128() >> (64 * half)) as u64);
            }
        }
    }

    /// Reads this word of fields, and then calls `read_keys`. It gives `None` if another thread has
    /// changed the bucket meanwhile.
    #[inline(always)]
    fn read_bucket<T>(&self, read_keys: impl FnOnce(u64) -> T) -> Option<T> {
        Some(read_keys(self.get()))
    }

    /// Lets `write_key` change the bucket of this word of fields, and stores the fields that it
    /// gives. It may do nothing, if another thread is at the bucket.
    #[inline(always)]
    fn write_bucket(&self, write_key: impl FnOnce(u64) -> u64) {
        self.set(write_key(self.get()));
    }

    /// Starts to load this word, so that its cache miss overlaps with other work.
    #[inline(always)]
    fn prefetch(&self) {
        // A plain load stands in for the prefetch instruction, which would need `unsafe`.
        if cfg!(not(target_os = "none")) {
            core::hint::black_box(self.get());
        }
    }
}

impl Word for Cell<u64> {
    #[inline(always)]
    fn get(&self) -> u64 {
        Cell::get(self)
    }

    #[inline(always)]
    fn set(&self, value: u64) {
        Cell::set(self, value);
    }
}
