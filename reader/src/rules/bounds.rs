//! What is proven of a score. Tables, searches, reviews and batches all answer in this one form.

use super::{Bitboard, Geometry, Outcome, Score, Values};
use core::ops::Neg;

/// What is proven of a score: it is at least [`low`](Self::low), and at most [`high`](Self::high).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub(crate) low: i32,
    pub(crate) high: i32,
}

impl Bounds {
    /// Nothing is proven. They hold every score of every board.
    pub const ANY: Self = Self { low: -64, high: 64 };

    /// The least that the score can be.
    pub const fn low(self) -> Score {
        Score(self.low as i8)
    }

    /// The most that the score can be.
    pub const fn high(self) -> Score {
        Score(self.high as i8)
    }

    /// The score, if it is proven.
    #[inline]
    pub fn score(self) -> Option<Score> {
        (self.low == self.high).then(|| self.low())
    }

    /// The outcome, if it is proven.
    #[inline]
    pub fn outcome(self) -> Option<Outcome> {
        self.has_outcome().then(|| self.low().outcome())
    }

    /// The `wanted` value, if it is proven: the score, or -1, 0 or 1 for the outcome.
    #[inline(always)]
    pub fn number(self, wanted: Values) -> Option<i8> {
        self.of_kind(wanted).score().map(Score::get)
    }

    /// The bound that shows whether the score reaches `target`, if either does.
    #[doc(hidden)]
    #[inline(always)]
    pub fn decide(self, target: i32) -> Option<i32> {
        if self.low >= target {
            Some(self.low)
        } else {
            (self.high < target).then_some(self.high)
        }
    }

    pub(crate) const fn exactly(score: i32) -> Self {
        Self {
            low: score,
            high: score,
        }
    }

    /// What the rules allow to a side that has `free` cells left, and cannot win with its next stone.
    #[inline(always)]
    pub(crate) fn of_rules<B: Bitboard>(board: Geometry<B>, free: i32) -> Self {
        Self {
            low: board.soonest_loss(free),
            high: -board.soonest_loss(free - 1),
        }
    }

    /// The bounds themselves, or only their signs if outcomes are `wanted`.
    #[inline(always)]
    pub(crate) fn of_kind(self, wanted: Values) -> Self {
        match wanted {
            Values::Scores => self,
            Values::Outcomes => Self {
                low: self.low.signum(),
                high: self.high.signum(),
            },
        }
    }

    /// What both say.
    #[inline(always)]
    pub(crate) fn and(self, other: Self) -> Self {
        Self {
            low: self.low.max(other.low),
            high: self.high.min(other.high),
        }
    }

    /// Whether no score lies within them, which only a damaged table can bring about.
    #[inline(always)]
    pub(crate) fn are_crossed(self) -> bool {
        self.low > self.high
    }

    /// Whether the winner is known.
    #[inline]
    pub(crate) fn has_outcome(self) -> bool {
        self.low.signum() >= self.high.signum()
    }
}

impl From<Score> for Bounds {
    #[inline]
    fn from(score: Score) -> Self {
        Self::exactly(score.get().into())
    }
}

impl From<Outcome> for Bounds {
    #[inline]
    fn from(outcome: Outcome) -> Self {
        let sign = outcome as i32;
        let far = sign * Self::ANY.high;
        Self {
            low: sign.min(far),
            high: sign.max(far),
        }
    }
}

impl Neg for Bounds {
    type Output = Self;

    /// The same for the other side.
    #[inline]
    fn neg(self) -> Self {
        Self {
            low: -self.high,
            high: -self.low,
        }
    }
}
