//! A whole small board in memory, unpruned: the reference that tables are tested against.

use crate::{
    Error, Options,
    diagram::Diagram,
    estimate,
    geometry::{Geometry, Profile},
    solve::{Scale, Stepper},
};
use c4_reader::{Board, Player, Position, Values};
use std::{collections::HashMap, convert::Infallible, sync::Arc};

/// The unpruned diagram of every profile of a board.
///
/// ```
/// use c4_builder::Solution;
/// use c4_reader::{Board, Position, Values};
/// let board = Board::new(4, 4)?;
/// let solution = Solution::new(board, Values::Scores)?;
/// assert_eq!(solution.value(&Position::new(board)), Some(0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Solution {
    geometry: Geometry,
    values: Values,
    regrets: HashMap<Profile, Diagram>,
}

impl Solution {
    /// Solves a board on one thread, unless its diagrams would not fit in memory.
    pub fn new(board: Board, values: Values) -> Result<Self, Error> {
        Self::with_options(&Options {
            values,
            ..Options::new(board)
        })
    }

    /// As [`new`](Self::new), heeding the `board`, `values`, `order`, `memory` and `portable` of
    /// `options`.
    pub fn with_options(options: &Options) -> Result<Self, Error> {
        estimate::fit_in_memory(options, true)?;
        let Options {
            board,
            values,
            portable,
            ..
        } = *options;
        let geometry = options.geometry()?;
        let mut regrets = HashMap::new();
        let mut stepper = Stepper::new(&geometry, values, !portable);
        let mut children = HashMap::new();
        for ply in (0..=board.cells()).rev() {
            let mut solved = HashMap::new();
            for profile in geometry.canonical_profiles(ply) {
                let wins = stepper.wins(profile);
                let fetch = |child| Ok::<_, Infallible>(Arc::clone(&children[&child]));
                let Ok(diagram) = stepper.solve(profile, &wins, fetch);
                solved.insert(profile, Arc::new(stepper.pack_for_parents(&diagram, ply)));
                regrets.insert(profile, diagram);
            }
            children = solved;
        }
        Ok(Self {
            geometry,
            values,
            regrets,
        })
    }

    /// The nodes of all diagrams.
    pub fn nodes(&self) -> u64 {
        self.regrets
            .values()
            .map(|diagram| diagram.size() as u64)
            .sum()
    }

    /// The score for the side to move, or its sign if only outcomes were solved; `None` if the game
    /// is over or on another board.
    pub fn value(&self, position: &Position) -> Option<i8> {
        if position.board() != self.geometry.board || position.is_over() {
            return None;
        }
        [*position, position.mirrored()]
            .iter()
            .find_map(|position| {
                let profile =
                    Profile(position.stones(Player::First) | position.stones(Player::Second));
                let mover = self.geometry.variables(position.stones(position.to_move()));
                let scale = Scale::new(position.board(), self.values, position.ply());
                Some(scale.value(self.regrets.get(&profile)?.evaluate(mover)))
            })
    }
}
