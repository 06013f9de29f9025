//! Which of the positions that are drawn a sample keeps.

use super::shuffle::Random;
use crate::{Error, batch::Batch, reachable::key};
use c4_reader::{Columns, Position, Values, notation::Game, puzzle};

/// One position in this many is in [`Split::Test`].
const TEST_SHARE: u64 = 10;

/// One of two parts of all positions. A position and its mirror image are in the same part, whatever the
/// seed, the method or the release.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Split {
    /// Nine tenths.
    Train,
    /// A tenth.
    Test,
}

impl Split {
    /// The part that a position is in.
    fn of(position: &Position) -> Self {
        let key = key(position).min(key(&position.mirrored()));
        match Random::new(key, 0).next() % TEST_SHARE {
            0 => Self::Test,
            _ => Self::Train,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Filter {
    pub split: Option<Split>,
    pub decisive: bool,
}

impl Filter {
    /// The tests that need no values.
    pub fn may_keep(self, position: &Position) -> bool {
        self.split.is_none_or(|split| split == Split::of(position))
            && (!self.decisive || puzzle::is_quiet(position))
    }

    /// For each game that passed those, whether it passes the others.
    pub fn keeps(self, games: &[Game], batch: &mut Batch) -> Result<Vec<bool>, Error> {
        if !self.decisive {
            return Ok(vec![true; games.len()]);
        }
        let positions = Vec::from_iter(games.iter().map(|game| game.position().to_any()));
        let values = batch.column_values(&positions, Values::Outcomes)?;
        let is_decisive = positions.iter().zip(values).map(|(position, values)| {
            let outcomes = values
                .iter()
                .map(|value| value.and_then(|value| value.outcome()));
            puzzle::is_decisive(position, &outcomes.collect::<Columns<_>>())
        });
        Ok(is_decisive.collect())
    }
}
