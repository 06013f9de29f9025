//! Rudell's sifting: each variable in turn is tried at other depths, and left where the diagram has
//! the fewest branches.
//!
//! A trial changes nothing in the diagram. It makes new levels as the variable passes the others, and
//! those of the best trial replace the old ones. So no swap is ever undone.

use super::{
    Diagram, Interner, Level,
    reorder::{LevelSwap, branches},
};
use std::cmp::Reverse;

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Up,
    Down,
}

/// A better depth for a variable.
struct Move {
    saved: usize,
    /// The index of the first level that changes.
    first: usize,
    /// The levels from there on that change.
    levels: Vec<Level>,
}

impl Diagram {
    /// Sifts each variable once, those with the most branches first. A variable goes no further in a
    /// direction once the diagram has `slack` more branches than at its best. Afterwards the variables
    /// no longer ascend.
    pub fn sift(&mut self, slack: usize, interner: &mut Interner) {
        let mut swap = LevelSwap::default();
        let mut counts = Vec::from_iter(self.levels.iter().map(|level| branches(&level.nodes)));
        let levels = self.levels.iter().zip(&counts);
        let mut turns =
            Vec::from_iter(levels.map(|(level, &count)| (Reverse(count), level.variable)));
        turns.sort_unstable();
        for (_, variable) in turns {
            let from = self
                .levels
                .iter()
                .position(|level| level.variable == variable);
            let from = from.expect("sifting drops no level");
            let trials = [Direction::Up, Direction::Down].map(|direction| {
                self.best_move(from, direction, &counts, slack, &mut swap, interner)
            });
            if let Some(best) = trials.into_iter().flatten().max_by_key(|trial| trial.saved) {
                for (at, level) in (best.first..).zip(best.levels) {
                    counts[at] = branches(&level.nodes);
                    self.levels[at] = level;
                }
            }
        }
    }

    /// The best move of the variable on level `from` in one direction, if any saves branches.
    fn best_move(
        &self,
        from: usize,
        direction: Direction,
        counts: &[usize],
        slack: usize,
        swap: &mut LevelSwap,
        interner: &mut Interner,
    ) -> Option<Move> {
        let steps = match direction {
            Direction::Up => from,
            Direction::Down => self.levels.len() - 1 - from,
        };
        let mut moving = self.levels[from].clone();
        // The levels that it has passed, as they are afterwards, and their branches.
        let (mut passed, mut passed_count) = (Vec::new(), 0);
        let mut count_before = counts[from];
        let (mut most_saved, mut best) = (0, None);
        for step in 1..=steps {
            let at = if direction == Direction::Up {
                from - step
            } else {
                from + step
            };
            let other = &self.levels[at];
            let nodes = if direction == Direction::Up {
                let lower = swap.plan(&other.nodes, &moving.nodes, interner).to_vec();
                std::mem::swap(&mut moving.nodes, &mut swap.upper);
                lower
            } else {
                let lower = swap.plan(&moving.nodes, &other.nodes, interner);
                lower.clone_into(&mut moving.nodes);
                std::mem::take(&mut swap.upper)
            };
            passed_count += branches(&nodes);
            passed.push(Level {
                variable: other.variable,
                nodes,
            });
            count_before += counts[at];
            let count = passed_count + branches(&moving.nodes);
            if count + most_saved < count_before {
                most_saved = count_before - count;
                best = Some((step, moving.clone()));
            } else if count + most_saved > count_before + slack {
                break;
            }
        }
        let (steps, moved) = best?;
        passed.truncate(steps);
        passed.push(moved);
        let mut first = from;
        if direction == Direction::Up {
            passed.reverse();
            first -= steps;
        }
        Some(Move {
            saved: most_saved,
            first,
            levels: passed,
        })
    }
}
