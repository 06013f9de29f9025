//! For each profile, the colourings that alternating play reaches when fours do not end the game.
//!
//! A diagram here is 0 on those colourings. It fixes the number of stones of each side, so every
//! path to 0 tests every variable.

use crate::{
    diagram::{Diagram, Level, NEUTRAL, Operand, Packed, TERMINALS},
    geometry::{Geometry, Profile},
    solve::Stepper,
    threads::in_order,
};
use std::{collections::HashMap, convert::Infallible};

/// The diagram of every canonical profile.
pub fn all(
    geometry: &Geometry,
    steppers: &mut [Stepper],
    mut progress: impl FnMut(u8),
) -> HashMap<Profile, Packed> {
    let mut reached = HashMap::from([(Profile(0), Packed::new(&Diagram::constant(0)))]);
    for ply in 1..=geometry.board.cells() {
        progress(ply);
        let mut layer = Vec::new();
        let step = |stepper: &mut Stepper, profile| {
            let last_moves = geometry.parents(profile).map(|(variable, parent)| {
                let mut before = reached[&geometry.canonical(parent)].unpack();
                if !geometry.is_canonical(parent) {
                    before.rename(&geometry.mirrors, &mut stepper.draft.interner);
                }
                before.flip(|terminal| terminal);
                Packed::new(&with_false(before, variable))
            });
            let last_moves: Vec<_> = last_moves.collect();
            let any = stepper.minimum(last_moves.iter().map(Operand::new).collect());
            Ok::<_, Infallible>((profile, Packed::new(&any)))
        };
        let Ok(()) = in_order(steppers, &geometry.canonical_profiles(ply), step, |entry| {
            layer.push(entry);
            Ok(true)
        });
        reached.extend(layer);
    }
    reached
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
            let last = set
                .levels
                .last_mut()
                .map(|level| level.nodes.as_flattened_mut());
            let edges = last.unwrap_or(std::slice::from_mut(&mut set.root));
            edges
                .iter_mut()
                .filter(|edge| **edge == 0)
                .for_each(|edge| *edge = TERMINALS);
            vec![[0, NEUTRAL]]
        }
    };
    set.levels.insert(at, Level { variable, nodes });
    set
}
