//! One profile's way from its children to its block.

use super::store::Store;
use crate::{
    Error, Options,
    block::{self, ranked, sealed},
    census::Tally,
    diagram::Packed,
    geometry::{Geometry, Profile},
    solve::{Stepper, prune},
};
use std::{collections::HashMap, convert::Infallible};

/// What came of one profile.
pub struct Solved {
    /// The sealed block and its nodes, if the ply is stored.
    pub block: Option<(Vec<u8>, u64)>,
    /// The nodes of the unpruned diagram.
    pub nodes: u64,
    /// In a census, the unfinished positions of the profile and its mirror image that the side to
    /// move wins, draws and loses.
    pub unfinished: [u64; 3],
}

/// What the threads share while they solve a ply.
pub struct Ply<'a> {
    pub options: &'a Options,
    pub geometry: &'a Geometry,
    pub ply: u8,
    pub children: &'a Store<'a>,
    pub solved: &'a Store<'a>,
    /// What alternating play reaches; empty unless there is a census.
    pub reached: &'a HashMap<Profile, Packed>,
}

impl Ply<'_> {
    pub fn solve(
        &self,
        stepper: &mut Stepper,
        tally: &mut Tally,
        profile: Profile,
    ) -> Result<Solved, Error> {
        let (geometry, board, scale) =
            (self.geometry, self.geometry.board, stepper.scale(self.ply));
        let wins = stepper.wins(profile);
        let regrets = stepper.solve(profile, &wins, |child| self.children.fetch(child))?;
        let block = self.options.layout.stores(board, self.ply).then(|| {
            if ranked::suits(board, self.ply) {
                let Ok(block) = ranked::encode(board, profile, |position| {
                    let mover = geometry.variables(position.stones(position.to_move()));
                    Ok::<_, Infallible>(scale.value(regrets.evaluate(mover)))
                });
                return (block, 0);
            }
            let mut pruned = prune(&regrets, &wins, &mut stepper.draft);
            pruned.shrink(&mut stepper.draft.interner);
            block::diagram::encode(&pruned, &geometry.order, scale)
        });
        let unfinished = self.reached.get(&profile).map_or([0; 3], |reached| {
            let images = if geometry.mirror(profile) == profile {
                1
            } else {
                2
            };
            tally
                .count(geometry, profile, (&regrets, scale), &reached.unpack())
                .map(|count| images * count)
        });
        let nodes = regrets.size() as u64;
        self.solved
            .put(profile, stepper.hand_up(regrets, self.ply))?;
        Ok(Solved {
            block: block.map(|(bytes, nodes)| (sealed(bytes), nodes)),
            nodes,
            unfinished,
        })
    }
}
