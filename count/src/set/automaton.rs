//! Sets of words of one length, as minimal automata with a layer of states for each letter.
//!
//! With two letters, that is a BDD that skips no variable. Every operation on sets is one walk over
//! the states that the operands reach together, and then one pass back that merges equal states.

use crate::{Error, alternation::DEAD};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::hash::Hash;

/// The one state after the last layer that accepts.
const ACCEPT: u32 = 1;

/// The bytes that an `IndexSet` takes for each item beside the item: a hash, and its place in a
/// table.
const SET_OVERHEAD: usize = 20;

/// No two states of a layer accept the same words, and state [`DEAD`] of each accepts none.
pub(super) struct Automaton<const LETTERS: usize> {
    /// By the player to move.
    pub starts: [u32; 2],
    pub layers: Vec<Vec<[u32; LETTERS]>>,
}

/// An automaton that is given by its transitions, so that only the states which are reached get
/// made.
pub(super) trait Transitions<const LETTERS: usize> {
    type State: Copy + Eq + Hash;

    fn layers(&self) -> usize;
    fn start(&self, to_move: usize) -> Option<Self::State>;
    /// The state after each letter, unless it can accept nothing.
    fn step(&self, layer: usize, state: Self::State) -> [Option<Self::State>; LETTERS];
    /// Whether a state after the last layer accepts.
    fn accepts(&self, _: Self::State) -> bool {
        true
    }
}

/// `Some` of any state but [`DEAD`].
pub(super) fn alive(state: u32) -> Option<u32> {
    (state != DEAD).then_some(state)
}

/// Numbers distinct items from 1.
struct Numbers<T>(IndexSet<T, FxBuildHasher>);

impl<T: Eq + Hash> Numbers<T> {
    fn new(expected: usize) -> Self {
        Self(IndexSet::with_capacity_and_hasher(expected, FxBuildHasher))
    }

    fn of(&mut self, item: Option<T>) -> u32 {
        item.map_or(DEAD, |item| self.0.insert_full(item).0 as u32 + 1)
    }
}

impl<const LETTERS: usize> Automaton<LETTERS> {
    /// The minimal automaton that has these transitions, made within `memory` bytes. `progress`
    /// hears of the states of each layer, before any are merged.
    pub fn of<R: Transitions<LETTERS>>(
        transitions: &R,
        memory: u64,
        mut progress: impl FnMut(usize, usize),
    ) -> Result<Self, Error> {
        let mut numbers = Numbers::new(2);
        let starts = [0, 1].map(|to_move| numbers.of(transitions.start(to_move)));
        let mut automaton = Self {
            starts,
            layers: Vec::new(),
        };
        for layer in 0..transitions.layers() {
            let states = Vec::from_iter(numbers.0);
            let held =
                automaton.bytes() + (states.len() * size_of::<(R::State, [u32; LETTERS])>()) as u64;
            // A set that has just doubled is there twice.
            let each = 2 * (size_of::<R::State>() + SET_OVERHEAD) as u64;
            let room = (memory.saturating_sub(held) / each).min(1 << 31) as usize;
            numbers = Numbers::new(states.len().min(room));
            let mut rows = Vec::with_capacity(states.len() + 1);
            rows.push([DEAD; LETTERS]);
            for state in states {
                rows.push(transitions.step(layer, state).map(|next| numbers.of(next)));
                if numbers.0.len() > room {
                    return Err(Error::Memory);
                }
            }
            automaton.layers.push(rows);
            progress(layer, numbers.0.len());
        }
        let end = |state| {
            if transitions.accepts(state) {
                ACCEPT
            } else {
                DEAD
            }
        };
        automaton.minimise(
            [DEAD]
                .into_iter()
                .chain(numbers.0.into_iter().map(end))
                .collect(),
        );
        Ok(automaton)
    }

    /// `merged` has the new number of each state after the last layer.
    fn minimise(&mut self, mut merged: Vec<u32>) {
        for rows in self.layers.iter_mut().rev() {
            for state in rows.as_flattened_mut() {
                *state = merged[*state as usize];
            }
            let mut numbers = Numbers::new(rows.len() / 2);
            let number =
                |row: &[u32; LETTERS]| numbers.of((*row != [DEAD; LETTERS]).then_some(*row));
            merged = rows.iter().map(number).collect();
            rows.truncate(1);
            rows.extend(numbers.0);
            rows.shrink_to_fit();
        }
        self.starts = self.starts.map(|state| merged[state as usize]);
    }

    pub fn bytes(&self) -> u64 {
        let bytes = self.layers.iter().map(|rows| size_of_val(&**rows) as u64);
        bytes.sum()
    }

    pub fn row(&self, layer: usize, state: u32) -> [u32; LETTERS] {
        self.layers[layer][state as usize]
    }

    /// The words that it accepts, from both starts.
    pub fn words(&self) -> Result<u128, Error> {
        let add = |counts: &[u128], states: &[u32]| {
            let mut counts = states.iter().map(|&state| counts[state as usize]);
            let sum = counts.try_fold(0u128, u128::checked_add);
            sum.ok_or(Error::Overflow)
        };
        let mut counts = vec![0, 1];
        for rows in self.layers.iter().rev() {
            let sums = rows.iter().map(|row| add(&counts, row));
            counts = sums.collect::<Result<_, _>>()?;
        }
        add(&counts, &self.starts)
    }
}

impl Automaton<2> {
    /// The nodes of the reduced BDD, whose first variable chooses the start. A state whose two
    /// letters lead to the same one is no node.
    pub fn nodes(&self) -> usize {
        let rows = self.layers.iter().flatten().chain([&self.starts]);
        let inner = rows.filter(|[low, high]| low != high).count();
        inner + if inner == 0 { 1 } else { 2 }
    }
}
