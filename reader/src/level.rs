//! Strengths of play, and the chance that each gives to a move.

use crate::rules::{Bitboard, Outcome, PositionOf, Score};
use core::{fmt, str::FromStr};

/// A strength of play from 1 to 5, in tenths. The lower it is, the more often it errs, and the likeliest
/// errors are those that lose the fewest points of score. By default it is 5, which is perfect.
///
/// Every level sees a line that its own stone would complete. So it always takes a win at once, and in
/// misère it never completes a line while it has another move.
///
/// ```
/// use c4_reader::Level;
///
/// assert_eq!("2.5".parse(), Level::try_from(2.5));
/// assert!(Level::try_from(2.55).is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level {
    tenths: u8,
}

/// For each whole level, the factor in 256ths by which a move's weight shrinks for each point of score
/// that it falls short of the best. At level 3, a move that is 2 points worse is played
/// (112 / 256)² times as often as a best one. The tenths lie evenly between.
// As bytes that end in 0, they would be linked as a string, which brings all others into a chip's flash.
const FACTORS: [u16; 5] = [220, 176, 112, 40, 0];

/// The weight of a best move.
const BEST_WEIGHT: u64 = 1 << 24;

/// A move as a level sees it.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub column: u8,
    pub at_once: Outcome,
    pub score: i32,
}

impl Level {
    /// Level 5, which plays only best moves.
    pub const PERFECT: Self = Self { tenths: 50 };

    /// The level that tricky play sets its traps for.
    pub(crate) const FALLIBLE: Self = Self { tenths: 40 };

    /// The whole level with this number, if it is from 1 to 5.
    pub const fn new(number: u8) -> Option<Self> {
        Self::from_tenths(number.saturating_mul(10))
    }

    /// The level of so many tenths, if they are from 10 to 50.
    pub const fn from_tenths(tenths: u8) -> Option<Self> {
        match tenths {
            10..=50 => Some(Self { tenths }),
            _ => None,
        }
    }

    /// The column that 64 `random` bits pick, given the score of each. A player that has a seed is an
    /// [`Opponent`](crate::Opponent).
    #[doc(hidden)]
    pub fn choose<B: Bitboard>(
        self,
        position: &PositionOf<B>,
        scores: &[Option<Score>],
        random: u64,
    ) -> Option<u8> {
        let moves = (0..=u8::MAX).zip(scores).filter_map(|(column, &score)| {
            Some(Move {
                column,
                at_once: outcome_at_once(&position.play(column).ok()?),
                score: score?.get().into(),
            })
        });
        self.draw(moves, random)
    }

    /// The column that 64 `random` bits pick among the `moves`, which go from left to right.
    pub(crate) fn draw(self, moves: impl Iterator<Item = Move> + Clone, random: u64) -> Option<u8> {
        let (at_once, best) = moves.clone().map(|own| (own.at_once, own.score)).max()?;
        let factor = self.factor();
        let weighted = moves.filter(|own| own.at_once == at_once).map(|own| {
            let weight = (own.score..best).fold(BEST_WEIGHT, |weight, _| weight * factor / 2560);
            (own.column, weight)
        });
        pick(weighted, random)
    }

    /// The factor by which a move's chance shrinks for each point of score.
    pub(crate) fn ratio(self) -> f32 {
        self.factor() as f32 / 2560.0
    }

    /// Its factor in 2560ths.
    fn factor(self) -> u64 {
        let of_whole = |level: u8| FACTORS.get(usize::from(level)).map_or(0, |&f| u64::from(f));
        let (whole, part) = (self.tenths / 10, u64::from(self.tenths % 10));
        of_whole(whole - 1) * (10 - part) + of_whole(whole) * part
    }
}

/// The column that 64 `random` bits pick, each with a chance in proportion to its weight.
#[inline(always)]
pub(crate) fn pick(weighted: impl Iterator<Item = (u8, u64)> + Clone, random: u64) -> Option<u8> {
    let total: u64 = weighted.clone().map(|(_, weight)| weight).sum();
    let mut draw = random.checked_rem(total)?;
    for (column, weight) in weighted {
        if draw < weight {
            return Some(column);
        }
        draw -= weight;
    }
    None
}

/// Whether the side that moved into `child` has won or lost with that very stone. Any other move counts
/// as a draw.
pub(crate) fn outcome_at_once<B: Bitboard>(child: &PositionOf<B>) -> Outcome {
    (child.final_score()).map_or(Outcome::Draw, |score| -score.outcome())
}

impl Default for Level {
    fn default() -> Self {
        Self::PERFECT
    }
}

impl TryFrom<f32> for Level {
    type Error = LevelError;

    fn try_from(number: f32) -> Result<Self, LevelError> {
        let tenths = (number * 10.0 + 0.5) as u8;
        // A float holds most tenths only nearly.
        let is_tenth = (number * 10.0 - f32::from(tenths)).abs() < 0.001;
        (Self::from_tenths(tenths).filter(|_| is_tenth)).ok_or(LevelError)
    }
}

impl FromStr for Level {
    type Err = LevelError;

    fn from_str(text: &str) -> Result<Self, LevelError> {
        text.parse::<f32>().map_err(|_| LevelError)?.try_into()
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.tenths / 10, self.tenths % 10) {
            (whole, 0) => write!(f, "{whole}"),
            (whole, part) => write!(f, "{whole}.{part}"),
        }
    }
}

/// A number is no [`Level`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LevelError;

impl fmt::Display for LevelError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a level is from 1 to 5, in tenths, such as 3 or 2.5")
    }
}

impl core::error::Error for LevelError {}
