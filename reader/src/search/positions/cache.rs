//! The transposition table: bounds on scores, kept in memory that the caller lends.
//!
//! Entries hold whole keys, so a hit is never false.
//!
//! A bucket is three keys and then one word with the [`Field`] of each. That is four words if the
//! board fits 64 bits. Otherwise it is eight, of which the last is spare. An unused entry is all zeros.

use crate::{
    Bounds,
    rules::Bitboard,
    search::{fill::Fill, node::Key, word::Word},
};
use core::hint::select_unpredictable;

/// The entries in a bucket.
const WAYS: usize = 3;
/// The bits of a [`Field`].
const FIELD_BITS: usize = 19;
const FIELD: u64 = (1 << FIELD_BITS) - 1;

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
        W::read_set(self.keys, way)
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

    #[inline(always)]
    fn bucket_of<B: Bitboard>(&self, key: Key<B>) -> Option<Bucket<'a, W>> {
        self.bucket::<B>(self.fill.index(key.mixed()))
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
    pub(super) fn get<B: Bitboard>(&self, key: Key<B>) -> Bounds {
        let (Some(bucket), 1..) = (self.bucket_of(key), self.fill.used()) else {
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
                W::write_set(bucket.keys, way, key.0);
                let shift = way * FIELD_BITS;
                fields & !(FIELD << shift) | u64::from(field.0) << shift
            },
        );
    }

    /// Makes one [step](Fill::step) of growth. No other thread may use the table meanwhile.
    #[cold]
    pub(super) fn grow<B: Bitboard>(&mut self) {
        let moved = self.fill.step(self.words, bucket_words::<B>(), WAYS - 1);
        for index in moved.rev() {
            let Some(bucket) = self.bucket::<B>(index) else {
                continue;
            };
            let (keys, fields) = (
                [0, 1, 2].map(|way| bucket.key::<B>(way)),
                bucket.fields.get(),
            );
            bucket.keys.iter().for_each(|word| word.set(0));
            bucket.fields.set(0);
            for (way, key) in keys.into_iter().enumerate() {
                if key.any() {
                    self.insert(Key(key), Field::of(fields, way));
                }
            }
        }
    }
}
