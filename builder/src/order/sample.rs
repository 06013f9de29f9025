//! Diagrams from the heavy plies of a board that is too large to solve for the purpose.
//!
//! A profile needs only its **cone**: the profiles that can follow it. Where some columns are nearly
//! full, that is a tiny part of the board. Such jagged profiles are also most of all profiles.

use crate::{
    diagram::{Diagram, Packed},
    geometry::{Geometry, Profile},
    solve::Stepper,
};
use fastrand::Rng;
use rustc_hash::FxHashMap;
use std::{collections::BTreeSet, convert::Infallible, ops::RangeInclusive, sync::Arc};

/// The shares of a full board between which most of a build's nodes lie.
const HEAVY: RangeInclusive<f64> = 0.52..=0.75;

/// The most profiles in a cone, where the board has such a cone among its heavy plies.
const CONE: u64 = 1000;

/// The plies of a cone, from its tip, that each give one diagram.
const PLIES: usize = 5;

/// What is known of one profile.
#[derive(Clone)]
pub struct Solved {
    pub regrets: Diagram,
    pub wins: Diagram,
}

/// A random profile of the heavy plies, with a small cone.
pub fn tip(geometry: &Geometry, rng: &mut Rng) -> Profile {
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
        // The limits give way, so that every board has a tip.
        if (HEAVY.contains(&share) || tries > 100_000) && cone <= CONE + tries / 10 {
            return geometry.canonical(profile);
        }
    }
    unreachable!("a full board has a cone of one")
}

/// The diagrams of `tip` and of a few random profiles just after it.
pub fn diagrams(geometry: &Geometry, stepper: &mut Stepper, tip: Profile) -> Vec<Solved> {
    let mut plies = vec![BTreeSet::from([tip])];
    while let Some(last) = plies.last().filter(|last| !last.is_empty()) {
        let children = last.iter().flat_map(|&profile| geometry.children(profile));
        plies.push(
            children
                .map(|(_, child)| geometry.canonical(child))
                .collect(),
        );
    }
    plies.pop();

    let mut rng = Rng::with_seed(tip.0);
    let mut chosen = Vec::new();
    let mut children = FxHashMap::default();
    for (depth, profiles) in plies.into_iter().enumerate().rev() {
        let choice = rng.u32(..profiles.len() as u32);
        let mut solved = FxHashMap::default();
        for (number, profile) in (0..).zip(profiles) {
            let wins = stepper.wins(profile);
            let fetch = |child| Ok::<Arc<Packed>, Infallible>(Arc::clone(&children[&child]));
            let Ok(regrets) = stepper.solve(profile, &wins, fetch);
            solved.insert(profile, Arc::new(stepper.hand_up(&regrets, profile.ply())));
            if depth < PLIES && number == choice {
                chosen.push(Solved { regrets, wins });
            }
        }
        children = solved;
    }
    chosen
}
