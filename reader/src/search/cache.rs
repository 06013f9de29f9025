//! The transposition table: bounds on scores, kept in memory that the caller lends.
//!
//! Entries hold whole keys, so a hit is never false. Only a prefix of the memory is in use, and it
//! is wiped as it grows: old contents never matter, and a small search stays in a few pages.

use super::bounds::Bounds;

/// Three keys, then one word with a field of `FIELD_BITS` for each. No position has the key 0.
type Bucket = [u64; 4];

const FIELD_BITS: usize = 21;
const FIELD: u64 = (1 << FIELD_BITS) - 1;
const FIRST_BUCKETS: usize = 16;

/// The bounds and the effort that they took, in seven bits each. Bounds are stored as distances
/// from the extremes, so that a field of 0 says nothing.
#[derive(Clone, Copy)]
struct Field(u32);

impl Field {
    const EXTREME: i32 = 63;

    fn new(bounds: Bounds, effort: u32) -> Self {
        let (low, high) = (Self::EXTREME + bounds.low, Self::EXTREME - bounds.high);
        Self(effort << 14 | (high as u32) << 7 | low as u32)
    }

    fn of(fields: u64, way: usize) -> Self {
        Self((fields >> (way * FIELD_BITS) & FIELD) as u32)
    }

    fn bounds(self) -> Bounds {
        Bounds {
            low: (self.0 & 127) as i32 - Self::EXTREME,
            high: Self::EXTREME - (self.0 >> 7 & 127) as i32,
        }
    }
}

pub(super) struct Cache<'a> {
    buckets: &'a mut [Bucket],
    used: usize,
    /// The stores left before growing, which happens when about two ways in three are taken.
    room: usize,
}

impl<'a> Cache<'a> {
    pub fn new(memory: &'a mut [u64]) -> Self {
        // An aligned bucket lies in one cache line. Three words are given up wherever the memory
        // starts, so that node counts do not depend on its address.
        let skip = (memory.as_ptr().addr() / 8).wrapping_neg() % 4;
        let len = memory.len().saturating_sub(3).min(u32::MAX as usize);
        let aligned = memory.get_mut(skip..skip + len).unwrap_or_default();
        Self {
            buckets: aligned.as_chunks_mut().0,
            used: 0,
            room: 0,
        }
    }

    pub fn clear(&mut self) {
        (self.used, self.room) = (0, 0);
    }

    /// A key's bucket. It never falls as `used` rises, which lets [`Self::grow`] work in place.
    #[inline(always)]
    fn index(&self, key: u64) -> usize {
        let hash = key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        ((hash * self.used as u64) >> 32) as usize
    }

    /// Starts to load the buckets of `keys`, so that their cache misses overlap.
    #[inline(always)]
    pub fn prefetch(&self, keys: impl Iterator<Item = u64>) {
        // A plain load stands in for the prefetch instruction, which would need `unsafe`.
        let buckets = keys.filter_map(|key| self.buckets.get(self.index(key)));
        core::hint::black_box(buckets.fold(0, |sum, bucket| sum ^ bucket[0]));
    }

    /// The bounds stored for `key`, or else bounds wider than any score.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn get(&self, key: u64) -> Bounds {
        let mut found = 0;
        if let (Some(&[keys @ .., fields]), 1..) = (self.buckets.get(self.index(key)), self.used) {
            for (way, held) in keys.into_iter().enumerate() {
                found =
                    core::hint::select_unpredictable(held == key, Field::of(fields, way).0, found);
            }
        }
        Field(found).bounds()
    }

    /// Stores bounds that took `nodes` to find.
    #[inline(always)]
    pub fn put(&mut self, key: u64, bounds: Bounds, nodes: u64) {
        if self.room == 0 {
            self.grow();
        }
        self.room -= 1;
        self.insert(key, Field::new(bounds, 65 - nodes.leading_zeros()));
    }

    /// Replaces the entry with this key, or else the one that is cheapest to find again.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn insert(&mut self, key: u64, field: Field) {
        let index = self.index(key);
        let Some([keys @ .., fields]) = self.buckets.get_mut(index) else {
            return;
        };
        let mut cheapest = u32::MAX;
        for (way, &held) in keys.iter().enumerate() {
            let worth =
                core::hint::select_unpredictable(held == key, 0, Field::of(*fields, way).0 + 1);
            cheapest = cheapest.min(worth << 2 | way as u32);
        }
        let way = cheapest as usize & 3;
        if let Some(held) = keys.get_mut(way) {
            *held = key;
            *fields &= !(FIELD << (way * FIELD_BITS));
            *fields |= u64::from(field.0) << (way * FIELD_BITS);
        }
    }

    /// Takes more of the memory into use, and moves the entries to their new buckets.
    #[cold]
    fn grow(&mut self) {
        let old = self.used;
        if old == self.buckets.len() {
            self.room = usize::MAX;
            return;
        }
        self.used = (old * 4).max(FIRST_BUCKETS).min(self.buckets.len());
        self.room = (self.used - old) * 2;
        self.buckets
            .get_mut(old..self.used)
            .unwrap_or_default()
            .fill([0; 4]);
        for index in (0..old).rev() {
            let bucket = self.buckets.get_mut(index).map(core::mem::take);
            let [keys @ .., fields] = bucket.unwrap_or_default();
            for (way, key) in keys.into_iter().enumerate() {
                if key != 0 {
                    self.insert(key, Field::of(fields, way));
                }
            }
        }
    }
}
