//! Moves beside the best one: how a move is judged, and how a weaker player picks one.

use crate::{Position, Score};
use core::fmt;

/// How a move compares with the best one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// No move scores more.
    Best,
    /// The same outcome for a lower score: a later win, or a sooner loss.
    Slower,
    /// A worse outcome.
    Mistake,
}

impl Verdict {
    /// Judges a move that is worth `score`, where the best move is worth `best`.
    pub fn of(score: Score, best: Score) -> Self {
        if score >= best {
            Self::Best
        } else if score.outcome() == best.outcome() {
            Self::Slower
        } else {
            Self::Mistake
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Best => "best",
            Self::Slower => "slower",
            Self::Mistake => "mistake",
        })
    }
}

/// A strength of play from 1 to 5. The lower it is, the more often it errs, and the likeliest
/// errors are those that lose the fewest points of score.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(u8);

/// For each level, in 256ths: how much less likely a move is for each point that it falls short.
const ODDS: [u64; 5] = [220, 176, 112, 40, 0];

impl Level {
    /// Level 5, which plays only best moves.
    pub const PERFECT: Self = Self(5);

    /// The level with this number, if it is from 1 to 5.
    pub const fn new(number: u8) -> Option<Self> {
        match number {
            1..=5 => Some(Self(number)),
            _ => None,
        }
    }

    /// The number, from 1 to 5.
    pub const fn get(self) -> u8 {
        self.0
    }

    /// The column to play, given the [score of each](crate::Search::column_scores) and 64 random
    /// bits; `None` if all are full. Every level completes four when it can.
    pub fn choose(self, position: &Position, scores: &[Option<Score>], random: u64) -> Option<u8> {
        let best = *scores.iter().flatten().max()?;
        let wins_now = best == Score::win(position.board().cells(), position.ply());
        let level = if wins_now { Self::PERFECT } else { self };
        let odds = *ODDS.get(usize::from(level.0 - 1))?;
        let weight = |score: &Option<Score>| match score {
            Some(score) => (score.0..best.0).fold(1 << 24, |weight, _| weight * odds / 256),
            None => 0,
        };
        let total: u64 = scores.iter().map(weight).sum();
        let mut draw = random.checked_rem(total)?;
        for (column, weight) in (0..=u8::MAX).zip(scores.iter().map(weight)) {
            if draw < weight {
                return Some(column);
            }
            draw -= weight;
        }
        None
    }
}
