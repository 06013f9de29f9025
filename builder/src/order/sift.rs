//! Rudell's sifting, for many diagrams at once: a square is tried in every place of the order, and
//! left where all the diagrams together are smallest.

use super::Order;
use crate::{
    diagram::{Diagram, Interner},
    threads::map,
};

/// Diagrams that all have one order.
pub struct Sample {
    pub order: Order,
    pub diagrams: Vec<Diagram>,
}

impl Sample {
    pub fn nodes(&self) -> u64 {
        self.diagrams.iter().map(|d| d.size() as u64).sum()
    }

    /// Brings the diagrams into another order, on a thread for each of `interners`.
    pub fn reorder(&mut self, order: Order, interners: &mut [Interner]) {
        let names = self.order.names_in(&order);
        let diagrams = Vec::from_iter(&self.diagrams);
        self.diagrams = map(interners, &diagrams, |interner, diagram| {
            let mut diagram = diagram.clone();
            diagram.rename(&names, interner);
            diagram
        });
        self.order = order;
    }

    /// Moves the square that is at `from` to its best place.
    pub fn sift(&mut self, from: usize, interners: &mut [Interner]) {
        let diagrams = Vec::from_iter(&self.diagrams);
        let sizes = map(interners, &diagrams, |interner, diagram| {
            sizes_by_place(diagram, &self.order, from, interner)
        });
        let total = |to: usize| sizes.iter().map(|sizes| sizes[to]).sum::<u64>();
        let places = 0..self.order.squares.len();
        let best = places.min_by_key(|&to| (total(to), to.abs_diff(from)));
        if let Some(to) = best.filter(|&to| to != from) {
            self.reorder(self.order.moved(from, to), interners);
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
    let places = order.squares.len();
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
