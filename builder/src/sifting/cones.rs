//! Sample diagrams from the largest plies of a board, without solving the whole board.
//!
//! To solve a profile takes only its **cone**: the profiles that can follow it. The profile itself
//! is the cone's *root*. Where some columns are nearly full, the cone is a tiny part of the board,
//! and most profiles have such columns.

use super::budget::Budget;
use crate::{
    Error,
    diagram::{Diagram, PackedDiagram},
    geometry::{Geometry, Profile},
    solve::Stepper,
};
use fastrand::Rng;
use rustc_hash::FxHashMap;
use std::{collections::BTreeSet, convert::Infallible, ops::RangeInclusive, sync::Arc};

/// The shares of a full board between which most of a build's nodes lie.
const HEAVY: RangeInclusive<f64> = 0.52..=0.75;

/// The most profiles in a cone. The limit grows slowly while no such cone is found.
const MOST_IN_CONE: u64 = 1000;

/// After this many random profiles, one outside the heavy plies is accepted too.
const MOST_TRIES: u64 = 100_000;

/// The number of plies of a cone, from its root on, that each give one diagram to the sample.
const SAMPLED_PLIES: usize = 5;

/// The diagrams of one profile that pruning needs.
#[derive(Clone)]
pub struct SampleProfile {
    pub regrets: Diagram,
    pub wins: Diagram,
}

/// A random profile of the heavy plies, with a small cone.
pub fn random_root(geometry: &Geometry, rng: &mut Rng) -> Profile {
    let board = geometry.board;
    for tries in 0.. {
        let mut profile = Profile(0);
        let mut cone = 1u64;
        for column in 0..board.width() {
            let height = rng.u8(..=board.height());
            cone = cone.saturating_mul(u64::from(board.height() - height + 1));
            for row in 0..height {
                profile.0 |= board.bit(column, row);
            }
        }
        let share = f64::from(profile.ply()) / f64::from(board.cells());
        // The limits are relaxed with time, so that this ends on every board.
        if (HEAVY.contains(&share) || tries > MOST_TRIES) && cone <= MOST_IN_CONE + tries / 10 {
            return geometry.canonical(profile);
        }
    }
    unreachable!("a full board has a cone of one")
}

/// The diagrams of `root` and of a few random profiles just after it.
pub fn diagrams(
    geometry: &Geometry,
    stepper: &mut Stepper,
    root: Profile,
    budget: &Budget,
) -> Result<Vec<SampleProfile>, Error> {
    let mut plies = vec![BTreeSet::from([root])];
    while let Some(last) = plies.last().filter(|last| !last.is_empty()) {
        let children = last.iter().flat_map(|&profile| geometry.children(profile));
        plies.push(
            children
                .map(|(_, child)| geometry.canonical(child))
                .collect(),
        );
    }
    plies.pop();

    let mut rng = Rng::with_seed(root.0);
    let mut chosen = Vec::new();
    let mut children = FxHashMap::default();
    for (depth, profiles) in plies.into_iter().enumerate().rev() {
        let choice = rng.u32(..profiles.len() as u32);
        let mut solved = FxHashMap::default();
        for (number, profile) in (0..).zip(profiles) {
            let wins = stepper.wins(profile);
            let fetch = |child| Ok::<Arc<PackedDiagram>, Infallible>(Arc::clone(&children[&child]));
            let Ok(regrets) = stepper.solve(profile, &wins, fetch);
            let packed = stepper.pack_for_parents(&regrets, profile.ply());
            budget.take(regrets.size(), packed.bytes())?;
            solved.insert(profile, Arc::new(packed));
            if depth < SAMPLED_PLIES && number == choice {
                budget.take_for_sample(regrets.size())?;
                chosen.push(SampleProfile { regrets, wins });
            }
        }
        budget.give_back(bytes_of(&children));
        children = solved;
    }
    budget.give_back(bytes_of(&children));
    Ok(chosen)
}

fn bytes_of(ply: &FxHashMap<Profile, Arc<PackedDiagram>>) -> u64 {
    ply.values().map(|diagram| diagram.bytes()).sum()
}
