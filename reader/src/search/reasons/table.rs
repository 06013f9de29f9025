//! The table of reasons, in memory that the caller lends.
//!
//! A bucket is for one profile and one side. It holds the last three reasons, each with the score that it
//! proves for that side. It has the whole key of its profile, so a hit is never false.
//!
//! | Words of a bucket | Hold |
//! |---|---|
//! | 1 | The key |
//! | 1 | Its fields: a byte for each score, which is 0 in an unused entry; the entry to replace next; a count of the stores |
//! | 3 times 2, or 4 on a wide board | The reasons, with every bit flipped: zeros then ask for all facts, which no position has |
//!
//! A new profile takes the bucket of an old one, however long that took to fill. So the proofs that were costly
//! are also kept in buckets that no cheap one may take.

use super::facts::Facts;
use crate::{
    rules::Bitboard,
    search::{
        fill::Fill,
        method::Verdict,
        word::{LINE_WORDS, Word},
    },
};
use core::{hint::select_unpredictable, marker::PhantomData};

/// The reasons in a bucket.
const WAYS: usize = 3;

/// What is added to a score to make its byte.
const SCORE_BIAS: i32 = 64;

/// One pair of buckets in this many is for costly proofs.
const GROUP: usize = 8;

/// The table grows once it has had this many stores for each pair of buckets. A crowded table loses few
/// reasons that are needed again, and misses the processor's cache less.
const STORES_PER_PAIR: usize = 4;

/// Where a reason belongs.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// The key of the profile.
    pub key: u64,
    /// Whether it is the mover's reason, and not the other side's.
    pub of_mover: bool,
    pub is_costly: bool,
}

impl Place {
    /// That of the reasons in one bucket of a `pair`, which holds `key`.
    fn of_bucket(key: u64, pair: usize, of_mover: bool) -> Self {
        let is_costly = pair.is_multiple_of(GROUP);
        Self {
            key,
            of_mover,
            is_costly,
        }
    }
}

/// A table whose reasons all have one width. It must be cleared before it takes another board.
pub struct Reasons<'a, B, W> {
    words: &'a [W],
    /// It counts pairs of buckets: those of the two sides lie next to each other.
    pub(super) fill: Fill,
    width: PhantomData<B>,
}

impl<'a, B: Bitboard, W: Word> Reasons<'a, B, W> {
    /// The words of a set.
    const SET: usize = (B::BITS / u64::BITS) as usize;
    /// The words of a bucket, of which a wide one has two to spare.
    const BUCKET: usize = 8 * Self::SET;

    /// The bits of the fields that count the stores. The scores of a bucket seldom differ from one store to the
    /// next, so without these a thread that was held up in a look-up could miss that it has changed.
    const STORES: u64 = (1 << W::FIRST_FREE_BIT) - (1 << 32);

    /// The table in `words`, which should start a cache line. The caller keeps its `fill` between searches.
    pub fn new(words: &'a [W], fill: Fill) -> Self {
        let group = GROUP * 2 * Self::BUCKET;
        let mut table = Self {
            words: words.get(..words.len() / group * group).unwrap_or_default(),
            fill,
            width: PhantomData,
        };
        // With some buckets in use from the start, no look-up need ask whether there are any.
        if fill.used() == 0 {
            table.grow();
        }
        table
    }

    #[inline(always)]
    fn bucket(&self, pair: usize, of_mover: bool) -> Option<Bucket<'a, B, W>> {
        let start = (2 * pair + usize::from(of_mover)) * Self::BUCKET;
        let ([key, fields], reasons) =
            (self.words.get(start..start + Self::BUCKET)?).split_first_chunk()?;
        Some(Bucket {
            key,
            fields,
            reasons,
            width: PhantomData,
        })
    }

    #[inline(always)]
    fn pair(&self, key: u64, is_costly: bool) -> usize {
        let pair = self.fill.index(key);
        if is_costly {
            pair / GROUP * GROUP
        } else {
            pair + usize::from(pair.is_multiple_of(GROUP))
        }
    }

    #[inline(always)]
    fn bucket_at(&self, place: Place) -> Option<Bucket<'a, B, W>> {
        self.bucket(self.pair(place.key, place.is_costly), place.of_mover)
    }

    /// Starts to load both sides' buckets of the cheap proofs for a profile.
    #[inline(always)]
    pub(super) fn prefetch(&self, key: u64) {
        let start = 2 * self.pair(key, false) * Self::BUCKET;
        if let Some(pair) = self.words.get(start..start + 2 * Self::BUCKET) {
            pair.iter().step_by(LINE_WORDS).for_each(W::prefetch);
        }
    }

    /// A reason among these `facts` that proves at least `target`, with the score that it proves.
    #[inline(always)]
    pub(super) fn get(
        &self,
        place: Place,
        facts: Facts<B>,
        target: i32,
    ) -> Option<Verdict<Facts<B>>> {
        let bucket = self.bucket_at(place)?;
        bucket.fields.read_bucket(
            #[inline(always)]
            |fields| {
                // The first part of this is seldom true, so it is seldom mispredicted.
                let is_hit = |way| {
                    bucket.reason(way).are_among(facts)
                        && bucket.key.get() == place.key
                        && score(fields, way) >= target
                };
                for way in 0..WAYS {
                    if is_hit(way) {
                        return Some(Verdict {
                            bound: score(fields, way),
                            reason: bucket.reason(way),
                        });
                    }
                }
                None
            },
        )?
    }

    /// Stores a `reason` that proves `score`.
    #[inline(always)]
    pub(super) fn put(&mut self, place: Place, reason: Facts<B>, score: i32) {
        if self.fill.room == 0 {
            self.grow();
        }
        self.fill.room -= 1;
        self.insert(place, reason, score);
    }

    #[inline(always)]
    fn insert(&self, place: Place, reason: Facts<B>, score: i32) {
        let Some(bucket) = self.bucket_at(place) else {
            return;
        };
        bucket.fields.write_bucket(
            #[inline(always)]
            |fields| {
                let is_own = bucket.key.get() == place.key;
                let kept = select_unpredictable(is_own, fields as u32, 0);
                let way = (kept as usize >> 24).min(WAYS - 1);
                bucket.key.set(place.key);
                bucket.set_reason(way, reason);
                let scores = kept & 0xff_ffff & !(0xff << (8 * way));
                let scores = scores | ((score + SCORE_BIAS) as u32) << (8 * way);
                let next = select_unpredictable(way + 1 == WAYS, 0, way as u32 + 1);
                let stores = fields.wrapping_add(1 << 32) & Self::STORES;
                (fields >> W::FIRST_FREE_BIT << W::FIRST_FREE_BIT)
                    | stores
                    | u64::from(scores | next << 24)
            },
        );
    }

    /// Makes one [step](Fill::step) of growth. No other thread may use the table meanwhile.
    #[cold]
    pub(super) fn grow(&mut self) {
        let moved = (self.fill).step(self.words, 2 * Self::BUCKET, STORES_PER_PAIR);
        for pair in moved.rev() {
            for of_mover in [false, true] {
                let Some(bucket) = self.bucket(pair, of_mover) else {
                    continue;
                };
                let (key, fields) = (bucket.key.get(), bucket.fields.get());
                let reasons: [_; WAYS] = core::array::from_fn(|way| bucket.reason(way));
                bucket.fields.set(0);
                let place = Place::of_bucket(key, pair, of_mover);
                for (way, reason) in reasons.into_iter().enumerate() {
                    if score(fields, way) > -SCORE_BIAS {
                        self.insert(place, reason, score(fields, way));
                    }
                }
            }
        }
    }

    /// Passes each stored reason to `visit`, with the score that it proves.
    pub(super) fn for_each(&self, mut visit: impl FnMut(Place, Facts<B>, i32)) {
        for index in 0..2 * self.fill.used() {
            let (pair, of_mover) = (index / 2, index % 2 == 1);
            let Some(bucket) = self.bucket(pair, of_mover) else {
                return;
            };
            let place = Place::of_bucket(bucket.key.get(), pair, of_mover);
            for way in 0..WAYS {
                let score = score(bucket.fields.get(), way);
                if score > -SCORE_BIAS {
                    visit(place, bucket.reason(way), score);
                }
            }
        }
    }
}

/// The score of an entry. That of an unused one is below every target.
#[inline(always)]
fn score(fields: u64, way: usize) -> i32 {
    i32::from((fields >> (8 * way)) as u8) - SCORE_BIAS
}

/// The words of one bucket.
struct Bucket<'a, B, W> {
    key: &'a W,
    fields: &'a W,
    reasons: &'a [W],
    width: PhantomData<B>,
}

impl<B: Bitboard, W: Word> Bucket<'_, B, W> {
    #[inline(always)]
    fn reason(&self, way: usize) -> Facts<B> {
        Facts {
            stones: !W::read_set::<B>(self.reasons, 2 * way),
            lines: !W::read_set::<B>(self.reasons, 2 * way + 1),
        }
    }

    #[inline(always)]
    fn set_reason(&self, way: usize, reason: Facts<B>) {
        W::write_set(self.reasons, 2 * way, !reason.stones);
        W::write_set(self.reasons, 2 * way + 1, !reason.lines);
    }
}
