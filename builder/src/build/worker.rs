//! Solves one profile: from the diagrams of its children to its own diagram and its block. The
//! result depends on the profile alone, never on the thread.

use super::store::Store;
use crate::{
    Error, Options,
    block::{self, EncodedBlock, ranked},
    census::{Reached, Tally},
    diagram::Diagram,
    geometry::{Geometry, Profile},
    solve::{Stepper, prune},
};
use std::convert::Infallible;

/// The result of one profile.
pub struct SolvedProfile {
    /// Absent if the ply is not stored.
    pub block: Option<EncodedBlock>,
    pub sums: Sums,
}

/// What is added up over profiles.
#[derive(Clone, Copy, Default)]
pub struct Sums {
    /// The nodes of the unpruned diagrams.
    pub nodes: u64,
    /// In a census, the unfinished positions of the profiles and their mirror images that the side
    /// to move wins, draws and loses.
    pub unfinished: [u64; 3],
}

impl Sums {
    pub fn add(&mut self, other: Self) {
        self.nodes += other.nodes;
        for (sum, count) in self.unfinished.iter_mut().zip(other.unfinished) {
            *sum += count;
        }
    }
}

/// What the threads share while they solve a ply.
pub struct PlyInputs<'a> {
    pub options: &'a Options,
    pub geometry: &'a Geometry,
    pub ply: u8,
    /// The children that this rank owns.
    pub children: &'a Store<'a>,
    /// The children that it has from other ranks.
    pub borrowed: &'a Store<'a>,
    /// Where the diagrams of this ply go.
    pub solved: &'a Store<'a>,
    /// Present if there is a census.
    pub reached: Option<&'a Reached>,
}

/// One thread's working memory.
pub struct Worker<'a> {
    pub stepper: Stepper<'a>,
    tally: Tally,
}

impl<'a> Worker<'a> {
    pub fn for_each_thread(geometry: &'a Geometry, options: &Options) -> Vec<Self> {
        let worker = |_| Self {
            stepper: Stepper::new(geometry, options.values, !options.portable),
            tally: Tally::new(!options.portable),
        };
        (0..options.threads.get()).map(worker).collect()
    }

    pub fn solve(&mut self, inputs: &PlyInputs, profile: Profile) -> Result<SolvedProfile, Error> {
        let wins = self.stepper.wins(profile);
        let fetch = |child| {
            if inputs.children.contains(child) {
                inputs.children.fetch(child)
            } else {
                inputs.borrowed.fetch(child)
            }
        };
        let regrets = self.stepper.solve(profile, &wins, fetch)?;
        let is_stored = inputs.options.stores(inputs.ply);
        let solved = SolvedProfile {
            block: is_stored.then(|| self.encode(inputs, profile, &regrets, &wins)),
            sums: Sums {
                nodes: regrets.size() as u64,
                unfinished: self.count_unfinished(inputs, profile, &regrets),
            },
        };
        let for_parents = self.stepper.pack_for_parents(&regrets, inputs.ply);
        inputs.solved.put(profile, for_parents, inputs.children)?;
        Ok(solved)
    }

    fn encode(
        &mut self,
        inputs: &PlyInputs,
        profile: Profile,
        regrets: &Diagram,
        wins: &Diagram,
    ) -> EncodedBlock {
        let geometry = inputs.geometry;
        let scale = self.stepper.scale(inputs.ply);
        if ranked::is_used_for(geometry.board, inputs.ply) {
            let Ok(block) = ranked::encode(geometry.board, profile, |position| {
                let mover = geometry.variables(position.stones(position.to_move()));
                Ok::<_, Infallible>(scale.value(regrets.evaluate(mover)))
            });
            return block;
        }
        let draft = &mut self.stepper.draft;
        let pruned = prune(regrets, wins, draft);
        block::diagram::encode(&pruned, &geometry.order, scale, draft.interner.vectors())
    }

    fn count_unfinished(
        &mut self,
        inputs: &PlyInputs,
        profile: Profile,
        regrets: &Diagram,
    ) -> [u64; 3] {
        let Some(reached) = inputs.reached else {
            return [0; 3];
        };
        let geometry = inputs.geometry;
        let scale = self.stepper.scale(inputs.ply);
        let is_symmetric = geometry.mirror(profile) == profile;
        let images = if is_symmetric { 1 } else { 2 };
        self.tally
            .count(geometry, profile, regrets, scale, &reached.of(profile))
            .map(|count| images * count)
    }
}
