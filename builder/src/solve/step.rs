//! The value of one profile, from those of its children.
//!
//! A variable is true when its stone belongs to the side to move, and a terminal is a *regret*:
//! how far the value falls short of the quickest win. So every ply is the same minimum. The value
//! is defined on every colouring, and is the true one on those that hold no line.
//!
//! The rules enter through [`Stepper::wins`] alone. In normal play the quickest win is to complete a
//! line with the next stone. In misère it is that the other side has just completed one.

use crate::{
    diagram::{
        Combiner, Diagram, Draft, NEUTRAL, Operand, PackedDiagram, Ref, Vectors, any_cube,
        with_vectors,
    },
    geometry::{Geometry, Profile},
};
use c4_reader::{Board, Values};
use std::sync::Arc;

/// Converts between values for the side to move and the regrets of one ply.
#[derive(Clone, Copy)]
pub struct Scale {
    /// The value of the quickest win.
    best: i8,
}

impl Scale {
    pub fn new(board: Board, values: Values, ply: u8) -> Self {
        let best = if values == Values::Scores {
            // In misère the last stone of the quickest win has already been dropped.
            (board.cells() + 1 + u8::from(board.rules().is_misere()) - ply) / 2
        } else {
            1
        };
        Self { best: best as i8 }
    }

    /// A scale on which `best` has no regret.
    pub fn with_best(best: i8) -> Self {
        Self { best }
    }

    pub fn regret(self, value: i8) -> Ref {
        (self.best - value) as Ref
    }

    pub fn value(self, regret: Ref) -> i8 {
        self.best - regret as i8
    }
}

/// One thread's means of solving profiles.
pub struct Stepper<'a> {
    geometry: &'a Geometry,
    values: Values,
    combiner: Combiner,
    pub draft: Draft,
}

impl<'a> Stepper<'a> {
    pub fn new(geometry: &'a Geometry, values: Values, vectors: bool) -> Self {
        let vectors = Vectors::present().find(|_| vectors);
        Self {
            geometry,
            values,
            combiner: Combiner::new(vectors),
            draft: Draft::new(vectors),
        }
    }

    pub fn scale(&self, ply: u8) -> Scale {
        Scale::new(self.geometry.board, self.values, ply)
    }

    /// The diagram that is 0 where the stones of the side to move decide the game: they have a
    /// playable threat, or in misère a line through a top stone. A probe looks up no position in
    /// which the stones of either side do.
    pub fn wins(&mut self, profile: Profile) -> Diagram {
        let cubes = if self.geometry.board.rules().is_misere() {
            self.geometry.fresh_lines(profile)
        } else {
            self.geometry.threats(profile)
        };
        any_cube(&cubes, &mut self.draft)
    }

    /// The regrets of `profile`. `fetch` gives what [`Self::pack_for_parents`] made of a canonical child.
    pub fn solve<E>(
        &mut self,
        profile: Profile,
        wins: &Diagram,
        mut fetch: impl FnMut(Profile) -> Result<Arc<PackedDiagram>, E>,
    ) -> Result<Diagram, E> {
        let geometry = self.geometry;
        let mut children = Vec::new();
        for (variable, child) in geometry.children(profile) {
            let mut diagram = fetch(geometry.canonical(child))?;
            if !geometry.is_canonical(child) {
                let mut mirrored = diagram.unpack();
                mirrored.rename(&geometry.mirrors, &mut self.draft.interner);
                diagram = Arc::new(PackedDiagram::new(&mirrored));
            }
            children.push((variable, diagram));
        }
        let wins = if geometry.board.rules().is_misere() {
            // It is the other side's line that wins for the mover.
            let mut of_other_side = wins.clone();
            of_other_side.flip();
            PackedDiagram::new(&of_other_side)
        } else {
            PackedDiagram::new(wins)
        };
        let draw = PackedDiagram::new(&Diagram::constant(self.scale(profile.ply()).regret(0)));
        let moves = children
            .iter()
            .map(|(variable, child)| Operand::new(child).given(*variable));
        let full_board = children.is_empty().then(|| Operand::new(&draw));
        let operands = [Operand::new(&wins)].into_iter().chain(moves);
        let operands = operands.chain(full_board).collect();
        let loss = self.scale(profile.ply()).regret(-1);
        let ceiling = match self.values {
            Values::Outcomes => loss,
            _ => NEUTRAL,
        };
        Ok(self.combiner.minimum(operands, ceiling, &mut self.draft))
    }

    pub fn minimum(&mut self, operands: Vec<Operand<'_>>) -> Diagram {
        self.combiner.minimum(operands, NEUTRAL, &mut self.draft)
    }

    /// The regrets of a profile of `ply` stones as the side that moved into it sees them.
    pub fn pack_for_parents(&self, regrets: &Diagram, ply: u8) -> PackedDiagram {
        let own = self.scale(ply);
        let parent = self.scale(ply.saturating_sub(1));
        // The best value for one side is the worst for the other.
        let top = parent.regret(-own.value(0));
        with_vectors(
            self.draft.interner.vectors(),
            #[inline(always)]
            || PackedDiagram::flipped(regrets, top),
        )
    }
}
