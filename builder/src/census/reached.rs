//! For each profile, the colourings that alternating play reaches when lines do not end the game.
//!
//! A diagram here is 0 on those colourings. It fixes the number of stones of each side, so every
//! path to 0 tests every variable.

use crate::{
    diagram::{Diagram, Level, NEUTRAL, Operand, PackedDiagram, TERMINALS},
    geometry::{Geometry, Profile},
    solve::Stepper,
    threads::in_order,
};
use std::{collections::HashMap, convert::Infallible};

/// The diagram of every canonical profile. They are most of a census's memory, so they are compressed.
pub struct Reached(HashMap<Profile, Box<[u8]>>);

fn compressed(diagram: &Diagram) -> Box<[u8]> {
    PackedDiagram::new(diagram).compress().as_slice().into()
}

impl Reached {
    /// Works forwards from the empty board, on a thread for each of `steppers`.
    pub fn new(
        geometry: &Geometry,
        mut steppers: Vec<&mut Stepper>,
        mut progress: impl FnMut(u8),
    ) -> Self {
        let empty_board = compressed(&Diagram::constant(0));
        let mut reached = Self(HashMap::from([(Profile(0), empty_board)]));
        for ply in 1..=geometry.board.cells() {
            progress(ply);
            let profiles = geometry.canonical_profiles(ply);
            let mut diagrams = Vec::new();
            let Ok(()) = in_order(
                &mut steppers,
                &profiles,
                |stepper, profile| Ok::<_, Infallible>(reached.step(geometry, stepper, profile)),
                |diagram| {
                    diagrams.push(diagram);
                },
            );
            reached.0.extend(profiles.into_iter().zip(diagrams));
        }
        reached
    }

    pub fn of(&self, canonical: Profile) -> Diagram {
        PackedDiagram::decompress(&self.0[&canonical]).unpack()
    }

    /// For each top stone of a profile, its variable and the colourings that it reaches as the last
    /// move.
    pub fn by_last_move(
        &self,
        geometry: &Geometry,
        stepper: &mut Stepper,
        profile: Profile,
    ) -> Vec<(u8, Diagram)> {
        let after = |(variable, parent)| {
            let mut before = self.of(geometry.canonical(parent));
            if !geometry.is_canonical(parent) {
                before.rename(&geometry.mirrors, &mut stepper.draft.interner);
            }
            before.flip();
            (variable, with_false(before, variable))
        };
        geometry.parents(profile).map(after).collect()
    }

    /// The diagram of a profile: the union of what each last move reaches.
    fn step(&self, geometry: &Geometry, stepper: &mut Stepper, profile: Profile) -> Box<[u8]> {
        let last_moves = self.by_last_move(geometry, stepper, profile);
        let sets = Vec::from_iter(last_moves.iter().map(|(_, set)| PackedDiagram::new(set)));
        compressed(&stepper.minimum(sets.iter().map(Operand::new).collect()))
    }
}

/// The same set with one more variable, which must be false.
fn with_false(mut set: Diagram, variable: u8) -> Diagram {
    let at = set
        .levels
        .partition_point(|level| level.variable < variable);
    let nodes = match set.levels.get(at) {
        Some(below) => (TERMINALS..)
            .take(below.nodes.len())
            .map(|edge| [edge, NEUTRAL])
            .collect(),
        None => {
            let edges = match set.levels.last_mut() {
                Some(level) => level.nodes.as_flattened_mut(),
                None => std::slice::from_mut(&mut set.root),
            };
            for edge in edges.iter_mut().filter(|edge| **edge == 0) {
                *edge = TERMINALS;
            }
            vec![[0, NEUTRAL]]
        }
    };
    set.levels.insert(at, Level { variable, nodes });
    set
}
