//! A set of positions in the Boolean variables of each [`Encoding`](crate::Encoding), by columns.

use super::automaton::{Automaton, Transitions, alive};
use crate::alternation::{DEAD, EMPTY};

/// Two variables a cell: it holds a stone of the first player, and it holds one of the second.
pub(super) struct Standard<'a>(pub &'a Automaton<3>);

impl Transitions<2> for Standard<'_> {
    /// Before a cell, the set's state twice. Within it, the state for each value of the second
    /// variable.
    type State = [u32; 2];

    fn layers(&self) -> usize {
        2 * self.0.layers.len()
    }

    fn start(&self, to_move: usize) -> Option<Self::State> {
        alive(self.0.starts[to_move]).map(|state| [state; 2])
    }

    fn step(&self, layer: usize, states: Self::State) -> [Option<Self::State>; 2] {
        let next = if layer.is_multiple_of(2) {
            let [first, second, empty] = self.0.row(layer / 2, states[0]);
            [[empty, second], [first, DEAD]]
        } else {
            states.map(|state| [state; 2])
        };
        next.map(|states| (states != [DEAD; 2]).then_some(states))
    }
}

/// A variable for each cell of a column and one above: true for a stone of the first player and
/// for the lowest free place, and false for the rest.
pub(super) struct Compressed<'a> {
    pub set: &'a Automaton<3>,
    pub height: usize,
}

impl Transitions<2> for Compressed<'_> {
    /// Only the column's end tells which true variable was the free place. So these are the set's
    /// state if all so far were stones, and its state if the last true one was that place.
    type State = [u32; 2];

    fn layers(&self) -> usize {
        self.set.layers.len() / self.height * (self.height + 1)
    }

    fn start(&self, to_move: usize) -> Option<Self::State> {
        alive(self.set.starts[to_move]).map(|state| [state, DEAD])
    }

    fn step(&self, layer: usize, [filled, topped]: Self::State) -> [Option<Self::State>; 2] {
        let column = layer / (self.height + 1);
        let next = if layer % (self.height + 1) == self.height {
            [[topped, DEAD], [filled, DEAD]]
        } else {
            let cell = layer - column;
            let [first, second, empty] = self.set.row(cell, filled);
            [[second, self.set.row(cell, topped)[EMPTY]], [first, empty]]
        };
        next.map(|states| (states != [DEAD; 2]).then_some(states))
    }
}
