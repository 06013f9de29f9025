//! The move of a perfect or a weaker player, within a time or without one.

use crate::{AnyPosition, AnySolver, Bounds, Error, Goal, Level, Values};
use std::time::Duration;

/// A move, and what is known of it.
pub struct Move {
    pub column: u8,
    /// Whether it is the best. For a level, whether the values that it was chosen by are proven, and
    /// for a strategy whether it keeps the outcome.
    pub proven: bool,
    pub searched: bool,
    /// What a search with a time has proven of the position.
    pub bounds: Option<Bounds>,
}

impl Move {
    /// The best move, or that of a `player`: a level, and its random bits.
    pub fn find(
        solver: &mut AnySolver,
        position: &AnyPosition,
        player: Option<(Level, u64)>,
        time: Option<Duration>,
    ) -> Result<Self, Error> {
        let nodes = solver.nodes();
        let (column, proven, bounds) = match (time, player) {
            (None, None) => (solver.best_move(position)?, true, None),
            (None, Some((level, random))) => (solver.move_at(level, position, random)?, true, None),
            (Some(time), None) => {
                let analysis = solver.analyse(position, Goal::BestMove, Values::Scores, time)?;
                let choice = analysis.choice().ok_or(Error::GameOver)?;
                (choice.column, choice.proven, Some(analysis.bounds()))
            }
            (Some(time), Some((level, random))) => {
                let goal = match level {
                    Level::PERFECT => Goal::BestMoves,
                    _ => Goal::Columns,
                };
                let analysis = solver.analyse(position, goal, Values::Scores, time)?;
                let column = analysis.move_at(level, random).ok_or(Error::GameOver)?;
                let proven = analysis.is_proven() || analysis.is_best(column);
                (column, proven, Some(analysis.bounds()))
            }
        };
        Ok(Self {
            column,
            proven,
            searched: solver.nodes() > nodes,
            bounds,
        })
    }
}
