//! What a position is worth to the side to move: an outcome, or a score that also says how soon.

use super::player::Player;
use core::{fmt, ops::Neg};

/// The kind of values that a table holds, or that a question asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Values {
    /// Win, draw or loss.
    Outcomes = 1,
    /// Exact scores.
    Scores = 2,
}

/// The result of perfect play for the side to move, ordered from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Outcome {
    /// The opponent wins.
    Loss = -1,
    /// The board fills with no line.
    Draw = 0,
    /// The side to move wins.
    Win = 1,
}

impl Outcome {
    /// The side that wins, if this is the outcome for `player`.
    pub const fn winner(self, player: Player) -> Option<Player> {
        match self {
            Self::Win => Some(player),
            Self::Draw => None,
            Self::Loss => Some(player.opponent()),
        }
    }
}

impl Neg for Outcome {
    type Output = Self;

    fn neg(self) -> Self {
        Score(-(self as i8)).outcome()
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Loss => "loss",
            Self::Draw => "draw",
            Self::Win => "win",
        })
    }
}

/// The exact value for the side to move; greater is better.
///
/// A draw is 0. A win is `(cells + 1 - n) / 2`, rounded down, where `n` stones lie on the board
/// before the last move of the game. A loss is the opponent's win, negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Score(pub(crate) i8);

impl Score {
    /// The score with this number, for one that was stored or sent as [`get`](Self::get) gave it.
    pub const fn new(score: i8) -> Self {
        Self(score)
    }

    /// The score of a win whose last stone is dropped on `stones` others, among `cells` cells.
    #[inline]
    pub(crate) const fn win(cells: u8, stones: u8) -> Self {
        Self(((cells + 1).saturating_sub(stones) / 2) as i8)
    }

    /// The score as a number.
    pub const fn get(self) -> i8 {
        self.0
    }

    /// The sign of the score.
    pub const fn outcome(self) -> Outcome {
        match self.0 {
            ..0 => Outcome::Loss,
            0 => Outcome::Draw,
            1.. => Outcome::Win,
        }
    }
}

impl Neg for Score {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0.wrapping_neg())
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
