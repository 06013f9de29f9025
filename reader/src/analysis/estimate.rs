//! Chances, for what is not proven.

use crate::{AnyPosition, Bounds, Outcome};
use core::ops::Neg;

/// The chances of a win, a draw and a loss, which add up to 1. It is no value: nothing in it is proven.
///
/// They are the chances of how the game ends if this engine plays both sides from here.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    win: f32,
    loss: f32,
}

/// The share of an estimate that is spread over all outcomes which may be, so that none looks certain.
const DOUBT: f32 = 0.02;

/// A search's mean has poor moves in it, and so is less sure than games turn out. Each chance is raised to this
/// power, which was fitted to the engine's own games; the example `chances` of `train` tests the result.
const SHARPNESS: f32 = 1.6;

impl Estimate {
    pub(crate) const fn new(win: f32, loss: f32) -> Self {
        Self { win, loss }
    }

    pub(super) fn to_bytes(self) -> [u8; 2] {
        let win = (self.win * 255.0 + 0.5) as u8;
        [win, ((self.loss * 255.0 + 0.5) as u8).min(u8::MAX - win)]
    }

    pub(super) fn from_bytes([win, loss]: [u8; 2]) -> Self {
        Self::new(f32::from(win) / 255.0, f32::from(loss) / 255.0)
    }

    /// The chance of a win.
    pub const fn win(self) -> f32 {
        self.win
    }

    /// The chance of a draw.
    pub const fn draw(self) -> f32 {
        (1.0 - self.win - self.loss).max(0.0)
    }

    /// The chance of a loss.
    pub const fn loss(self) -> f32 {
        self.loss
    }

    /// The points to expect, where a win has 1 and a draw a half.
    pub const fn points(self) -> f32 {
        (1.0 + self.win - self.loss) / 2.0
    }

    /// The chances of a win, a draw and a loss in whole percent, which add up to 100. More digits would be noise.
    pub fn percent(self) -> [u8; 3] {
        let round = |chance: f32| (chance * 100.0 + 0.5) as u8;
        let win = round(self.win).min(100);
        let loss = round(self.loss).min(100 - win);
        [win, 100 - win - loss, loss]
    }

    /// The same once `bounds` are proven. The chance of an outcome that they rule out goes to the nearest.
    pub(crate) fn within(self, bounds: Bounds) -> Self {
        match bounds.outcome() {
            Some(outcome) => outcome.into(),
            None if bounds.low >= 0 => Self { loss: 0.0, ..self },
            None if bounds.high <= 0 => Self { win: 0.0, ..self },
            None => self,
        }
    }

    /// What a user is told of a search's mean, unless the `bounds` prove the outcome.
    pub(crate) fn as_told(self, bounds: Bounds) -> Option<Self> {
        if bounds.has_outcome() {
            return None;
        }
        let even = match (bounds.high > 0, bounds.low < 0) {
            (true, true) => Self::new(1.0 / 3.0, 1.0 / 3.0),
            _ => Self::new(0.5, 0.5).within(bounds),
        };
        let blend = |own: f32, even: f32| (1.0 - DOUBT) * own + DOUBT * even;
        let mean = self.within(bounds);
        let [win, draw, loss] =
            [mean.win, mean.draw(), mean.loss].map(|chance| libm::powf(chance, SHARPNESS));
        let own = Self::new(win / (win + draw + loss), loss / (win + draw + loss));

        Some(Self::new(
            blend(own.win, even.win),
            blend(own.loss, even.loss),
        ))
    }
}

// No chance is ever NaN.
impl Eq for Estimate {}

impl From<Outcome> for Estimate {
    /// Certainty.
    fn from(outcome: Outcome) -> Self {
        let chance = |of| f32::from(u8::from(outcome == of));
        Self::new(chance(Outcome::Win), chance(Outcome::Loss))
    }
}

impl Neg for Estimate {
    type Output = Self;

    /// The same for the other side.
    fn neg(self) -> Self {
        Self::new(self.loss, self.win)
    }
}

/// A move that seems to have been a mistake; see [`Analysis::doubt`](super::Analysis::doubt). It is not proven one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Doubt {
    /// The position in which it was made.
    pub position: AnyPosition,
    /// Its column.
    pub column: u8,
    /// The column that seems best.
    pub better: u8,
    /// The chances of the side that made it, after the better move.
    pub before: Estimate,
    /// Its chances after the move.
    pub after: Estimate,
}

impl Doubt {
    /// A move that costs fewer [points](Estimate::points) than this is within the noise of a short search.
    pub(super) const LEAST_FALL: f64 = 0.2;

    /// The number of the move in its game, from 1.
    pub const fn number(&self) -> u8 {
        self.position.ply() + 1
    }

    /// The [points](Estimate::points) that it seems to have cost, in hundredths and up to 1.
    pub fn fall(&self) -> f64 {
        let hundredths = (self.before.points() - self.after.points()) * 100.0;
        f64::from((hundredths + 0.5) as u8) / 100.0
    }
}
