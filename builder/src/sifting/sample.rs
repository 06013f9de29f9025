//! Rudell's sifting, for many diagrams at once: a square is tried in every place of the order, and
//! left where all the diagrams together are smallest.
//!
//! An order that shrinks the solved diagrams can swell the stored ones, which are pruned. Pruning
//! is too slow to repeat for every place. So the solved nodes propose a few places, and the stored
//! nodes are counted only for those.

use super::cones::SampleProfile;
use crate::{
    Order,
    diagram::{Diagram, Draft, Interner},
    solve::prune,
    threads::map,
};

/// The most places that are proposed for one square. Each is at most half as far away as the last.
const TRIES: usize = 3;

/// The nodes of some diagrams in one order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NodeCounts {
    /// Those that a build solves, which its time and memory follow.
    pub solved: u64,
    /// Those that a table stores, which its size follows.
    pub stored: u64,
}

impl NodeCounts {
    /// The product of the counts, so that saving 1% of either is worth the same.
    fn cost(self) -> u128 {
        u128::from(self.solved) * u128::from(self.stored)
    }
}

/// Diagrams that all have one order. Its methods work on a thread for each of `drafts`.
pub struct Sample {
    pub order: Order,
    pub nodes: NodeCounts,
    profiles: Vec<SampleProfile>,
}

impl Sample {
    pub fn new(order: Order, profiles: Vec<SampleProfile>, drafts: &mut [Draft]) -> Self {
        let stored = map(drafts, &Vec::from_iter(&profiles), |draft, profile| {
            prune(&profile.regrets, &profile.wins, draft).branches() as u64
        });
        let nodes = NodeCounts {
            solved: profiles.iter().map(|p| p.regrets.size() as u64).sum(),
            stored: stored.into_iter().sum(),
        };
        Self {
            order,
            nodes,
            profiles,
        }
    }

    /// The same diagrams in another order.
    pub fn reordered(&self, order: Order, drafts: &mut [Draft]) -> Self {
        let names = self.order.names_in(&order);
        let profiles = map(drafts, &Vec::from_iter(&self.profiles), |draft, profile| {
            let mut profile = profile.clone();
            profile.regrets.rename(&names, &mut draft.interner);
            profile.wins.rename(&names, &mut draft.interner);
            profile
        });
        Self::new(order, profiles, drafts)
    }

    /// Moves the square that is at `from` to a better place, if it finds one.
    pub fn sift(&mut self, from: usize, drafts: &mut [Draft]) {
        let sizes = map(drafts, &Vec::from_iter(&self.profiles), |draft, profile| {
            sizes_by_place(&profile.regrets, &self.order, from, &mut draft.interner)
        });
        let total = |to: usize| sizes.iter().map(|sizes| sizes[to]).sum::<u64>();
        let mut reach = usize::MAX;
        for _ in 0..TRIES {
            let places = (0..self.order.squares().len()).filter(|to| to.abs_diff(from) <= reach);
            let best = places.min_by_key(|&to| (total(to), to.abs_diff(from)));
            let Some(to) = best.filter(|&to| to != from) else {
                return;
            };
            let moved = self.reordered(self.order.moved(from, to), drafts);
            if moved.nodes.cost() < self.nodes.cost() {
                *self = moved;
                return;
            }
            reach = to.abs_diff(from) / 2;
        }
    }
}

/// The nodes of a diagram for each place that the square at `from` could have.
fn sizes_by_place(
    diagram: &Diagram,
    order: &Order,
    from: usize,
    interner: &mut Interner,
) -> Vec<u64> {
    let places = order.squares().len();
    let mut sizes = vec![diagram.size() as u64; places];
    let upwards = Vec::from_iter((0..from).rev());
    let downwards = Vec::from_iter(from + 1..places);
    for way in [upwards, downwards] {
        let mut moved = diagram.clone();
        let mut before = order.clone();
        for to in way {
            let after = order.moved(from, to);
            moved.rename(&before.names_in(&after), interner);
            sizes[to] = moved.size() as u64;
            before = after;
        }
    }
    sizes
}
