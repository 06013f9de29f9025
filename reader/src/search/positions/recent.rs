//! A small table of the latest bounds, for the nodes near the leaves.
//!
//! Most nodes lie there, and they mostly recur soon or never. To keep them in the large table would cost
//! a cache miss for each. This one fits the processor's cache, and belongs to one thread. An entry is a
//! key and then a word of bounds, and each new one replaces the old. Zeros are an empty table.

use crate::{Bounds, rules::Bitboard, search::node::Key};

/// The table, in memory of any length.
pub struct Recent<'a>(pub &'a mut [u64]);

impl Recent<'_> {
    /// The words of a key's entry.
    #[inline(always)]
    fn place<B: Bitboard>(&self, key: Key<B>) -> core::ops::Range<usize> {
        let words = B::BITS as usize / 64 + 1;
        let index = ((key.mixed() >> 32) * (self.0.len() / words) as u64) >> 32;
        index as usize * words..(index as usize + 1) * words
    }

    /// The bounds stored for `key`, or else bounds that say nothing.
    #[inline(always)]
    pub(super) fn get<B: Bitboard>(&self, key: Key<B>) -> Bounds {
        let (held, bounds) = match self.0.get(self.place(key)) {
            Some(&[low, bounds]) => (u128::from(low), bounds),
            Some(&[low, high, bounds]) => (u128::from(high) << 64 | u128::from(low), bounds),
            _ => (0, 0),
        };
        let bounds = Bounds {
            low: bounds as i32,
            high: (bounds >> 32) as i32,
        };
        core::hint::select_unpredictable(held == key.0.to_u128(), bounds, Bounds::ANY)
    }

    #[inline(always)]
    pub(super) fn put<B: Bitboard>(&mut self, key: Key<B>, bounds: Bounds) {
        let packed = u64::from(bounds.high as u32) << 32 | u64::from(bounds.low as u32);
        let (place, key) = (self.place(key), key.0.to_u128());
        match self.0.get_mut(place) {
            Some([low, bounds]) => (*low, *bounds) = (key as u64, packed),
            Some([low, high, bounds]) => {
                (*low, *high, *bounds) = (key as u64, (key >> 64) as u64, packed)
            }
            _ => {}
        }
    }
}
