//! The transposition table: bounds on scores, kept in memory that the caller lends.
//!
//! Entries hold whole keys, so a hit is never false. Only a prefix of the memory is in use, and it
//! is wiped as it grows: old contents never matter, and a small search stays in a few pages. It grows in
//! short steps between stores, so that a search keeps its deadline.
//!
//! A bucket is three keys and then one word with the [`Field`] of each. That is four words if the
//! board fits 64 bits. Otherwise it is eight, of which the last is spare. An unused entry is all zeros.

use super::node::Key;
use crate::{Bounds, rules::Bitboard};
use core::{cell::Cell, hint::select_unpredictable};

/// The entries in a bucket.
const WAYS: usize = 3;
/// The bits of a [`Field`].
const FIELD_BITS: usize = 19;
const FIELD: u64 = (1 << FIELD_BITS) - 1;
/// The buckets that are taken into use by the first store.
const FIRST_BUCKETS: usize = 16;
/// The most buckets that one step of growth wipes or moves, and the stores until the next step.
const STEP_BUCKETS: usize = 512;
const STEP_STORES: usize = 16;

/// A word of the table's memory. Threads that share a table need one that can guard a bucket, for
/// which they may use the bits of its word of fields from [`FIRST_FREE_BIT`](Self::FIRST_FREE_BIT) up.
pub trait Word {
    /// The lowest bit that no field takes.
    const FIRST_FREE_BIT: usize = WAYS * FIELD_BITS;

    /// The contents.
    fn get(&self) -> u64;
    /// Replaces the contents.
    fn set(&self, value: u64);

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

/// The bounds in seven bits each, and in five more the effort that they took. Bounds are stored as
/// distances from the extremes, so that a field of 0 says nothing.
#[derive(Clone, Copy)]
struct Field(u32);

impl Field {
    const EXTREME: i32 = 63;

    #[inline(always)]
    fn new(bounds: Bounds, nodes: u64) -> Self {
        let effort = (65 - nodes.leading_zeros()).min(31);
        let (low, high) = (Self::EXTREME + bounds.low, Self::EXTREME - bounds.high);
        Self(effort << 14 | (high as u32) << 7 | low as u32)
    }

    #[inline(always)]
    fn of(fields: u64, way: usize) -> Self {
        Self((fields >> (way * FIELD_BITS) & FIELD) as u32)
    }

    #[inline(always)]
    fn bounds(self) -> Bounds {
        Bounds {
            low: (self.0 & 127) as i32 - Self::EXTREME,
            high: Self::EXTREME - (self.0 >> 7 & 127) as i32,
        }
    }
}

/// The words of a key.
const fn key_words<B: Bitboard>() -> usize {
    B::BITS as usize / 64
}

/// The words of a bucket.
const fn bucket_words<B: Bitboard>() -> usize {
    (WAYS + 1) * key_words::<B>()
}

/// The part of `memory` in which every bucket lies in one cache line. The words that aligning may
/// cost are given up wherever the memory starts, so that node counts do not depend on its address.
pub fn aligned<B: Bitboard>(memory: &mut [u64]) -> &mut [u64] {
    let words = bucket_words::<B>();
    let skip = (memory.as_ptr().addr() / 8).wrapping_neg() % words;
    let len = memory.len().saturating_sub(words - 1);
    memory.get_mut(skip..skip + len).unwrap_or_default()
}

/// The words of one bucket, with its word of fields.
struct Bucket<'a, W> {
    keys: &'a [W],
    fields: &'a W,
}

impl<W: Word> Bucket<'_, W> {
    #[inline(always)]
    fn key<B: Bitboard>(&self, way: usize) -> B {
        let word = |index| {
            self.keys
                .get(way * key_words::<B>() + index)
                .map_or(0, W::get)
        };
        let high = if key_words::<B>() > 1 { word(1) } else { 0 };
        B::from_u128(u128::from(high) << 64 | u128::from(word(0)))
    }

    #[inline(always)]
    fn set_key<B: Bitboard>(&self, way: usize, key: B) {
        for index in 0..key_words::<B>() {
            if let Some(word) = self.keys.get(way * key_words::<B>() + index) {
                word.set((key.to_u128() >> (64 * index)) as u64);
            }
        }
    }
}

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
    /// The stores left before the table grows, which it does when about two ways in three are taken.
    pub room: usize,
}

impl Fill {
    /// Whether the table has begun to grow, and has steps of that left.
    pub fn is_growing(&self) -> bool {
        self.unmoved > 0 || self.wiped > self.used
    }
}

/// A table whose keys all have one width. It must be cleared before it takes the other.
pub struct Cache<'a, W> {
    /// The memory.
    pub words: &'a [W],
    /// The caller keeps this from one search to the next.
    pub fill: Fill,
}

impl<'a, W: Word> Cache<'a, W> {
    #[inline(always)]
    fn bucket<B: Bitboard>(&self, index: usize) -> Option<Bucket<'a, W>> {
        let start = index * bucket_words::<B>();
        let words = self.words.get(start..start + WAYS * key_words::<B>() + 1)?;
        let (fields, keys) = words.split_last()?;
        Some(Bucket { keys, fields })
    }

    /// A key's bucket. Its index never falls as the table grows, which lets that work in place.
    #[inline(always)]
    fn bucket_of<B: Bitboard>(&self, key: Key<B>) -> Option<Bucket<'a, W>> {
        let index = ((key.0.mixed() >> 32) * self.fill.used as u64) >> 32;
        self.bucket::<B>(index as usize)
    }

    /// Starts to load the bucket of `key`.
    #[inline(always)]
    pub(super) fn prefetch<B: Bitboard>(&self, key: Key<B>) {
        if let Some(bucket) = self.bucket_of(key) {
            bucket.fields.prefetch();
        }
    }

    /// The bounds stored for `key`, or else bounds that say nothing.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn get<B: Bitboard>(&self, key: Key<B>) -> Bounds {
        let (Some(bucket), 1..) = (self.bucket_of(key), self.fill.used) else {
            return Field(0).bounds();
        };
        let found = bucket.fields.read_bucket(
            #[inline(always)]
            |fields| {
                let mut found = 0;
                for way in 0..WAYS {
                    let is_match = bucket.key::<B>(way) == key.0;
                    found = select_unpredictable(is_match, Field::of(fields, way).0, found);
                }
                found
            },
        );
        Field(found.unwrap_or(0)).bounds()
    }

    /// Stores bounds that took `nodes` to find.
    #[inline(always)]
    pub(super) fn put<B: Bitboard>(&mut self, key: Key<B>, bounds: Bounds, nodes: u64) {
        if self.fill.room == 0 {
            self.grow::<B>();
        }
        self.fill.room -= 1;
        self.insert(key, Field::new(bounds, nodes));
    }

    /// Replaces the entry with this key, or else the one that is cheapest to find again.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn insert<B: Bitboard>(&self, key: Key<B>, field: Field) {
        let Some(bucket) = self.bucket_of(key) else {
            return;
        };
        bucket.fields.write_bucket(
            #[inline(always)]
            |fields| {
                let mut cheapest = u32::MAX;
                for way in 0..WAYS {
                    let is_match = bucket.key::<B>(way) == key.0;
                    let worth = select_unpredictable(is_match, 0, Field::of(fields, way).0 + 1);
                    cheapest = cheapest.min(worth << 2 | way as u32);
                }
                let way = cheapest as usize & 3;
                bucket.set_key(way, key.0);
                let shift = way * FIELD_BITS;
                fields & !(FIELD << shift) | u64::from(field.0) << shift
            },
        );
    }

    /// Makes one step towards a table of four times the size: it wipes more of the memory, and once that
    /// is done, moves entries to their new buckets. No other thread may use the table meanwhile.
    #[cold]
    pub fn grow<B: Bitboard>(&mut self) {
        let wipe = |words: &[W]| words.iter().for_each(|word| word.set(0));
        let fill = &mut self.fill;
        if fill.unmoved == 0 {
            // An index has 32 bits.
            let most = (self.words.len() / bucket_words::<B>()).min(u32::MAX as usize);
            if fill.used == most {
                fill.room = usize::MAX;
                return;
            }
            let next = fill.used.saturating_mul(4).max(FIRST_BUCKETS).min(most);
            let end = next.min(fill.wiped + STEP_BUCKETS);
            let fresh = fill.wiped * bucket_words::<B>()..end * bucket_words::<B>();
            wipe(self.words.get(fresh).unwrap_or_default());
            fill.wiped = end;
            if end == next {
                (fill.unmoved, fill.used) = (fill.used, next);
            }
        }
        let moved = fill.unmoved.saturating_sub(STEP_BUCKETS)..fill.unmoved;
        fill.unmoved = moved.start;
        fill.room = if fill.is_growing() {
            STEP_STORES
        } else {
            fill.used + fill.used / 2
        };
        for index in moved.rev() {
            let Some(bucket) = self.bucket::<B>(index) else {
                continue;
            };
            let (keys, fields) = (
                [0, 1, 2].map(|way| bucket.key::<B>(way)),
                bucket.fields.get(),
            );
            wipe(bucket.keys);
            bucket.fields.set(0);
            for (way, key) in keys.into_iter().enumerate() {
                if key.any() {
                    self.insert(Key(key), Field::of(fields, way));
                }
            }
        }
    }
}
