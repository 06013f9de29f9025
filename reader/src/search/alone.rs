//! The tester of a [`Search`](super::Search): one thread, on memory that the caller lends.

use super::{
    SearchError,
    cache::{self, Cache, Fill},
    meter::Meter,
    node::Node,
    order::{History, Records},
    shape::CellFacts,
    tester::{Oracle, Tester},
    tree::{Halt, Host, Tree},
};
use crate::rules::{Bitboard, Geometry, RawPosition};
use core::cell::Cell;

/// What a search keeps from one query to the next.
pub(super) struct Alone<'a, B: Bitboard> {
    /// The board that the rest is about, if there has been a query.
    board: Option<Geometry<B>>,
    facts: CellFacts<B>,
    history: B::PerCell<Records>,
    words: &'a mut [u64],
    fill: Fill,
    /// Those of the last query.
    pub nodes: u64,
}

impl<'a, B: Bitboard> Alone<'a, B> {
    pub fn new(memory: &'a mut [u64]) -> Self {
        Self {
            board: None,
            facts: CellFacts::default(),
            history: B::per_cell(Records::default()),
            words: cache::aligned::<B>(memory),
            fill: Fill::default(),
            nodes: 0,
        }
    }

    /// Forgets what has been learnt.
    pub fn clear(&mut self) {
        self.fill = Fill::default();
        self.history.as_mut().fill(Records::default());
    }

    /// Runs a test in an integer that is no wider than `B`.
    fn test_in<Narrow: Bitboard>(
        &mut self,
        position: &RawPosition<Narrow>,
        target: i32,
        oracle: Oracle,
        meter: &mut Meter,
    ) -> Result<i32, SearchError> {
        let history = Narrow::first_cells_mut(self.history.as_mut());
        let both = self.facts.shape(position.board).zip(history);
        let (shape, history) = both.ok_or(SearchError::Inconsistent)?;
        let cache = Cache {
            words: Cell::from_mut(&mut *self.words).as_slice_of_cells(),
            fill: self.fill,
        };
        let mut tree = Tree::new(shape, oracle, History(history), cache, meter);
        tree.nodes = tree.host.nodes;
        let bound = tree.test(&Node::new(position), target);
        (tree.host.nodes, self.fill) = (tree.nodes, tree.cache.fill);
        bound
    }
}

impl<B: Bitboard> Tester<B> for Alone<'_, B> {
    fn turn_to(&mut self, board: Geometry<B>) {
        if self.board != Some(board) {
            self.board = Some(board);
            self.facts.describe(board);
            self.clear();
        }
    }

    fn facts(&self) -> &CellFacts<B> {
        &self.facts
    }

    fn test(
        &mut self,
        position: &RawPosition<B>,
        target: i32,
        oracle: Oracle,
        meter: &mut Meter,
    ) -> Result<i32, SearchError> {
        match position.fit::<u64>() {
            Some(narrow) => self.test_in(&narrow, target, oracle, meter),
            None => self.test_in(position, target, oracle, meter),
        }
    }

    fn count(&mut self, nodes: u64) {
        self.nodes += nodes;
    }
}

impl<B: Bitboard> Host<B> for &mut Meter<'_> {
    type Word = Cell<u64>;

    #[cold]
    fn pause(tree: &mut Tree<B, Self>) -> Result<(), Halt> {
        let next = tree.host.check(tree.nodes);
        tree.pause = next.map_err(|cause| tree.halt(cause))?;
        Ok(())
    }
}
