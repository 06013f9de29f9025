//! How a move is judged against the best one, and how a weaker player picks a move.

use crate::rules::{Bitboard, List, Outcome, PositionOf, Score};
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

/// For each level, the factor in 256ths by which a move's weight shrinks for each point of score
/// that it falls short of the best. At level 3, a move that is 2 points worse is played
/// (112 / 256)² times as often as a best one.
const FACTORS: [u64; 5] = [220, 176, 112, 40, 0];

/// The weight of a best move. A column is drawn with a chance in proportion to its weight.
const BEST_WEIGHT: u64 = 1 << 24;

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
    /// bits; `None` if all are full.
    ///
    /// Every level sees a line that its own stone would complete. So it always takes a win at once,
    /// and in misère it never completes a line while it has another move.
    pub fn choose<B: Bitboard>(
        self,
        position: &PositionOf<B>,
        scores: &[Option<Score>],
        random: u64,
    ) -> Option<u8> {
        let candidates = candidates(position, scores);
        let best = candidates.iter().map(|&(_, score)| score).max()?;
        let factor = *FACTORS.get(usize::from(self.0 - 1))?;
        let weighted = candidates.iter().map(|&(column, score)| {
            let points_short = score.get()..best.get();
            let weight = points_short.fold(BEST_WEIGHT, |weight, _| weight * factor / 256);
            (column, weight)
        });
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
}

/// The columns that a level chooses among, with their scores: those that win at once, or else those
/// that do not lose at once, or else all.
fn candidates<B: Bitboard>(
    position: &PositionOf<B>,
    scores: &[Option<Score>],
) -> B::ColumnList<(u8, Score)> {
    let mut candidates = B::ColumnList::default();
    let mut best_at_once = Outcome::Loss;
    for (column, &score) in (0..position.board().width()).zip(scores) {
        let Some(score) = score else { continue };
        let at_once = outcome_at_once(position, column);
        if at_once > best_at_once {
            best_at_once = at_once;
            candidates = Default::default();
        }
        if at_once == best_at_once {
            candidates.add((column, score));
        }
    }
    candidates
}

/// Whether the side to move wins or loses with the very stone that it drops in `column`. Any other
/// move counts as a draw.
fn outcome_at_once<B: Bitboard>(position: &PositionOf<B>, column: u8) -> Outcome {
    let after = position.play(column).ok();
    let final_score = after.and_then(|after| after.final_score());
    final_score.map_or(Outcome::Draw, |score| -score.outcome())
}
