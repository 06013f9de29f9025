//! What is known of a score, and the order of the null-window tests that narrow it to one value.

use crate::{
    Outcome, Score,
    rules::{Bitboard, Geometry},
    table::Known,
};
use core::ops::Neg;

/// Tests that look at most this far ahead are run first.
const SHALLOW_PLIES: i32 = 14;

/// By how many moves each of those tests looks further than the last.
const DEEPENING_STEP: i32 = 3;

/// With this many free cells or more, a test to the end of the game costs so much that it pays to look
/// further first: for every win that scores more than [`LONG_SHALLOW_SCORE`], and in smaller steps.
const LONG_CELLS: i32 = 32;
const LONG_SHALLOW_SCORE: i32 = 6;
const LONG_DEEPENING_STEP: i32 = 2;

/// With this many free cells or more, a test that looks too far costs much more than one that
/// does not. So if the winner is already known, as from a table of outcomes, they go a move at a time.
const EARLY_CELLS: i32 = 24;

/// What is proven of a score: it is at least [`low`](Self::low), and at most [`high`](Self::high).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub(crate) low: i32,
    pub(crate) high: i32,
}

impl Bounds {
    /// The least that the score can be.
    pub const fn low(self) -> Score {
        Score(self.low as i8)
    }

    /// The most that the score can be.
    pub const fn high(self) -> Score {
        Score(self.high as i8)
    }

    /// The score, if it is proven.
    pub fn score(self) -> Option<Score> {
        (self.low == self.high).then(|| self.low())
    }

    /// The outcome, if it is proven.
    pub fn outcome(self) -> Option<Outcome> {
        self.has_outcome().then(|| self.low().outcome())
    }
}

impl From<Score> for Bounds {
    /// The bounds of a score that is proven.
    fn from(score: Score) -> Self {
        Known::Score(score).into()
    }
}

impl Neg for Bounds {
    type Output = Self;

    /// The same for the other side.
    fn neg(self) -> Self {
        Self {
            low: -self.high,
            high: -self.low,
        }
    }
}

/// The steps of a search.
impl Bounds {
    /// Holds every score of a board of up to 128 cells.
    pub(crate) const ANY: Self = Self { low: -64, high: 64 };

    /// What the rules allow to a side that has `free` cells left, and cannot win with its next stone.
    #[inline(always)]
    pub(crate) fn of_rules<B: Bitboard>(board: Geometry<B>, free: i32) -> Self {
        Self {
            low: board.soonest_loss(free),
            high: -board.soonest_loss(free - 1),
        }
    }

    pub(crate) const fn exactly(score: i32) -> Self {
        Self {
            low: score,
            high: score,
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

    /// The bounds after a test of `target` has given `bound`.
    #[inline(always)]
    pub(crate) fn after_test(self, target: i32, bound: i32) -> Self {
        if bound >= target {
            Self { low: bound, ..self }
        } else {
            Self {
                high: bound,
                ..self
            }
        }
    }

    /// Whether the winner is known.
    #[inline]
    pub(crate) fn has_outcome(self) -> bool {
        self.low.signum() >= self.high.signum()
    }

    /// The next target to test with `free` cells left. It is above `low` and at most `high`.
    ///
    /// A test of a quick win or loss looks only a few plies ahead, so those come first, ever
    /// deeper. Past some depth they cost as much as any, and the tests go outwards from a draw.
    pub(crate) fn next_target(self, free: i32) -> i32 {
        let is_long = free >= LONG_CELLS;
        let shallow = if is_long {
            LONG_SHALLOW_SCORE
        } else {
            ((free - SHALLOW_PLIES) / 2).max(1)
        };
        let widest = self.high.max(-self.low);
        let knows_winner = self.low == 1 || self.high == -1;
        let step = if knows_winner && free >= EARLY_CELLS {
            1
        } else if is_long {
            LONG_DEEPENING_STEP
        } else {
            DEEPENING_STEP
        };
        let target = if widest > shallow {
            let next = (widest - step).max(shallow);
            if self.high > next { next + 1 } else { -next }
        } else {
            // The first question is whether the side that would fill the last cell wins.
            free & 1
        };
        target.max(self.low + 1).min(self.high)
    }
}

impl From<Known> for Bounds {
    fn from(known: Known) -> Self {
        match known {
            Known::Score(score) => Self::exactly(score.get().into()),
            Known::Outcome(Outcome::Win) => Self {
                low: 1,
                ..Self::ANY
            },
            Known::Outcome(Outcome::Draw) => Self::exactly(0),
            Known::Outcome(Outcome::Loss) => Self {
                high: -1,
                ..Self::ANY
            },
            Known::Nothing => Self::ANY,
        }
    }
}
