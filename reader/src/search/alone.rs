//! The tester of a [`Search`](super::Search): one thread, on memory that the caller lends.

use super::{
    SearchError,
    cache::{self, Cache, Fill},
    meter::Meter,
    node::Node,
    order::{History, Records},
    shape::CellFacts,
    tester::{Oracle, SCRATCH_WORDS, Tester},
    tree::{Halt, Host, Tree},
    walk,
};
use crate::rules::{Bitboard, Geometry, RawPosition};
use core::cell::Cell;

/// Whether stack is scarce, so that a test keeps its path in the lent memory.
const WALKS: bool = cfg!(target_os = "none");

/// What a search keeps from one query to the next.
pub(super) struct Alone<'a, B: Bitboard> {
    /// The board that the rest is about, if there has been a query.
    board: Option<Geometry<B>>,
    facts: CellFacts<B>,
    history: B::PerCell<Records>,
    /// The lent memory: the scratch, in which a test keeps its path, and then the cache.
    words: &'a mut [u64],
    scratch_words: usize,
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
            scratch_words: 0,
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
        oracle: &Oracle,
        meter: &mut Meter,
    ) -> Result<i32, SearchError> {
        let root = &mut Node::new(position);
        let history = Narrow::first_cells_mut(self.history.as_mut());
        let both = self.facts.shape(position.board).zip(history);
        let (shape, history) = both.ok_or(SearchError::Inconsistent)?;
        let parts = self.words.split_at_mut_checked(self.scratch_words);
        let (path, words) = parts.unwrap_or_default();
        let cache = Cache {
            words: Cell::from_mut(words).as_slice_of_cells(),
            fill: self.fill,
        };
        let mut tree = Tree::new(shape, *oracle, History(history), cache, meter);
        tree.nodes = tree.host.nodes;
        let bound = if WALKS {
            walk::visit(&mut tree, root, target, false, path).map_err(|Halt| tree.failure)
        } else {
            tree.test(root, target)
        };
        (tree.host.nodes, self.fill) = (tree.nodes, tree.cache.fill);
        bound
    }
}

impl<B: Bitboard> Tester<B> for Alone<'_, B> {
    fn turn_to(&mut self, board: Geometry<B>) {
        if self.board != Some(board) {
            self.board = Some(board);
            self.facts.describe(board);
            if WALKS {
                let wanted = walk::path_words(board).max(SCRATCH_WORDS);
                self.scratch_words = if wanted <= self.words.len() {
                    wanted
                } else {
                    0
                };
            }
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
        oracle: &Oracle,
        meter: &mut Meter,
    ) -> Result<i32, SearchError> {
        match position.fit::<u64>() {
            Some(narrow) if B::BITS > u64::BITS => self.test_in(&narrow, target, oracle, meter),
            _ => self.test_in(position, target, oracle, meter),
        }
    }

    fn scratch(&mut self) -> &mut [u64] {
        self.words.get_mut(..self.scratch_words).unwrap_or_default()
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
