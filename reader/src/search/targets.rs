//! The order of the null-window tests that narrow the bounds of a score to one value.

use crate::Bounds;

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

impl Bounds {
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
