//! How a table of the search takes its memory into use.
//!
//! Only a prefix of the memory is in use, and it is wiped as it grows: old contents never matter, and a small
//! search stays in a few pages. It grows in short steps between stores, so that a search keeps its deadline.

use super::word::Word;
use core::ops::Range;

/// The buckets that are taken into use by the first store.
const FIRST_BUCKETS: usize = 16;
/// The most buckets that one step of growth wipes or moves, and the stores until the next step.
const STEP_BUCKETS: usize = 512;
const STEP_STORES: usize = 16;

/// How much of the memory is in use. The default is none, which clears the table.
#[derive(Clone, Copy, Default)]
pub struct Fill {
    /// The buckets in use.
    used: usize,
    /// The buckets that have been wiped: those in use, and then those that are about to be.
    wiped: usize,
    /// The buckets at the front whose entries still lie where a smaller table had them. Until they are
    /// moved, a look-up misses them.
    unmoved: usize,
    /// The stores left before the table grows.
    pub room: usize,
}

impl Fill {
    /// Whether the table has begun to grow, and has steps of that left.
    pub fn is_growing(&self) -> bool {
        self.unmoved > 0 || self.wiped > self.used
    }

    /// The buckets in use.
    #[inline(always)]
    pub(super) fn used(&self) -> usize {
        self.used
    }

    /// The bucket for the high bits of `hash`. It never falls as the table grows, which lets that work in place.
    #[inline(always)]
    pub(super) fn index(&self, hash: u64) -> usize {
        (((hash >> 32) * self.used as u64) >> 32) as usize
    }

    /// Makes one step towards a table of four times the size, in `words` that hold buckets of `size`. It
    /// wipes more of them. Once that is done, it gives the buckets whose entries the caller must now move to
    /// their new places, from the last down. It grows again after so many `stores` for each bucket that it has gained.
    #[inline(always)]
    pub(super) fn step(&mut self, words: &[impl Word], size: usize, stores: usize) -> Range<usize> {
        if self.unmoved == 0 {
            // An index has 32 bits.
            let most = (words.len() / size).min(u32::MAX as usize);
            if self.used == most {
                self.room = usize::MAX;
                return 0..0;
            }
            let next = self.used.saturating_mul(4).max(FIRST_BUCKETS).min(most);
            let end = next.min(self.wiped + STEP_BUCKETS);
            let fresh = words.get(self.wiped * size..end * size).unwrap_or_default();
            fresh.iter().for_each(|word| word.set(0));
            self.wiped = end;
            if end == next {
                (self.unmoved, self.used) = (self.used, next);
            }
        }
        let moved = self.unmoved.saturating_sub(STEP_BUCKETS)..self.unmoved;
        self.unmoved = moved.start;
        self.room = if self.is_growing() {
            STEP_STORES
        } else {
            self.used * stores - self.used * stores / 4
        };
        moved
    }
}
