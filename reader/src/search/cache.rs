//! The transposition table: bounds on scores, kept in memory that the caller lends.
//!
//! Entries hold whole keys, so a hit is never false. Only a prefix of the memory is in use, and it
//! is wiped as it grows: old contents never matter, and a small search stays in a few pages.

use super::{bounds::Bounds, node::Key};
use crate::rules::Bitboard;
use core::hint::select_unpredictable;

/// The entries in a bucket.
const WAYS: usize = 3;
/// The bits of a [`Field`]. Those of a bucket share one word.
const FIELD_BITS: usize = 21;
const FIELD: u64 = (1 << FIELD_BITS) - 1;
/// The buckets that are taken into use by the first store.
const FIRST_BUCKETS: usize = 16;

/// A bitboard whose keys can be kept in 64-bit words.
pub(super) trait Cached: Bitboard {
    /// [`WAYS`] keys and the word of their fields. An entry that is unused is all zeros.
    type Bucket: Copy + Default + 'static;

    fn buckets(words: &mut [u64]) -> &mut [Self::Bucket];
    fn read(bucket: &Self::Bucket) -> ([Self; WAYS], u64);
    fn write(bucket: &mut Self::Bucket, way: usize, key: Self, fields: u64);
    /// A word that depends on all of a key.
    fn folded(self) -> u64;
}

impl Cached for u64 {
    type Bucket = [u64; 4];

    fn buckets(words: &mut [u64]) -> &mut [Self::Bucket] {
        words.as_chunks_mut().0
    }

    #[inline(always)]
    fn read(&[keys @ .., fields]: &Self::Bucket) -> ([Self; WAYS], u64) {
        (keys, fields)
    }

    #[inline(always)]
    fn write([keys @ .., last]: &mut Self::Bucket, way: usize, key: Self, fields: u64) {
        if let Some(place) = keys.get_mut(way) {
            (*place, *last) = (key, fields);
        }
    }

    #[inline(always)]
    fn folded(self) -> u64 {
        self
    }
}

impl Cached for u128 {
    /// The last word is spare.
    type Bucket = [[u64; 2]; 4];

    fn buckets(words: &mut [u64]) -> &mut [Self::Bucket] {
        words.as_chunks_mut().0.as_chunks_mut().0
    }

    #[inline(always)]
    fn read(&[keys @ .., [fields, _]]: &Self::Bucket) -> ([Self; WAYS], u64) {
        let join = |[low, high]: [u64; 2]| u128::from(high) << 64 | u128::from(low);
        (keys.map(join), fields)
    }

    #[inline(always)]
    fn write([keys @ .., [last, _]]: &mut Self::Bucket, way: usize, key: Self, fields: u64) {
        if let Some(place) = keys.get_mut(way) {
            (*place, *last) = ([key as u64, (key >> 64) as u64], fields);
        }
    }

    #[inline(always)]
    fn folded(self) -> u64 {
        self as u64 ^ ((self >> 64) as u64).wrapping_mul(0xd6e8_feb8_6659_fd93)
    }
}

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

pub(super) struct Cache<'a, B: Cached> {
    buckets: &'a mut [B::Bucket],
    /// How many of the buckets are in use.
    used: usize,
    /// The stores left before growing, which happens when about two ways in three are taken.
    room: usize,
}

impl<'a, B: Cached> Cache<'a, B> {
    pub fn new(memory: &'a mut [u64]) -> Self {
        // An aligned bucket lies in one cache line. The words that aligning may cost are given up
        // wherever the memory starts, so that node counts do not depend on its address.
        let words = size_of::<B::Bucket>() / 8;
        let skip = (memory.as_ptr().addr() / 8).wrapping_neg() % words;
        let len = (memory.len().saturating_sub(words - 1)).min(u32::MAX as usize);
        let aligned = memory.get_mut(skip..skip + len).unwrap_or_default();
        Self {
            buckets: B::buckets(aligned),
            used: 0,
            room: 0,
        }
    }

    pub fn clear(&mut self) {
        (self.used, self.room) = (0, 0);
    }

    /// A key's bucket. It never falls as `used` rises, which lets [`Self::grow`] work in place.
    #[inline(always)]
    fn index(&self, key: Key<B>) -> usize {
        let hash = key.0.folded().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        ((hash * self.used as u64) >> 32) as usize
    }

    /// Starts to load the buckets of `keys`, so that their cache misses overlap.
    #[inline(always)]
    pub fn prefetch(&self, keys: impl Iterator<Item = Key<B>>) {
        // A plain load stands in for the prefetch instruction, which would need `unsafe`.
        let buckets = keys.filter_map(|key| self.buckets.get(self.index(key)));
        core::hint::black_box(buckets.fold(0, |sum, bucket| sum ^ B::read(bucket).1));
    }

    /// The bounds stored for `key`, or else bounds that say nothing.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn get(&self, key: Key<B>) -> Bounds {
        let mut found = 0;
        if let (Some(bucket), 1..) = (self.buckets.get(self.index(key)), self.used) {
            let (keys, fields) = B::read(bucket);
            for (way, held) in keys.into_iter().enumerate() {
                found = select_unpredictable(held == key.0, Field::of(fields, way).0, found);
            }
        }
        Field(found).bounds()
    }

    /// Stores bounds that took `nodes` to find.
    #[inline(always)]
    pub fn put(&mut self, key: Key<B>, bounds: Bounds, nodes: u64) {
        if self.room == 0 {
            self.grow();
        }
        self.room -= 1;
        self.insert(key, Field::new(bounds, 65 - nodes.leading_zeros()));
    }

    /// Replaces the entry with this key, or else the one that is cheapest to find again.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn insert(&mut self, key: Key<B>, field: Field) {
        let index = self.index(key);
        let Some(bucket) = self.buckets.get_mut(index) else {
            return;
        };
        let (keys, fields) = B::read(bucket);
        let mut cheapest = u32::MAX;
        for (way, held) in keys.into_iter().enumerate() {
            let worth = select_unpredictable(held == key.0, 0, Field::of(fields, way).0 + 1);
            cheapest = cheapest.min(worth << 2 | way as u32);
        }
        let way = cheapest as usize & 3;
        let shift = way * FIELD_BITS;
        let fields = fields & !(FIELD << shift) | u64::from(field.0) << shift;
        B::write(bucket, way, key.0, fields);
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
        let fresh = self.buckets.get_mut(old..self.used).unwrap_or_default();
        fresh.fill(B::Bucket::default());
        for index in (0..old).rev() {
            let bucket = self.buckets.get_mut(index).map(core::mem::take);
            let (keys, fields) = B::read(&bucket.unwrap_or_default());
            for (way, key) in keys.into_iter().enumerate() {
                if key.any() {
                    self.insert(Key(key), Field::of(fields, way));
                }
            }
        }
    }
}
