//! The tester of a [`Search`](super::Search): one thread, on memory that the caller lends.

use super::{
    SearchError,
    division::{Division, Width},
    fill::Fill,
    meter::Meter,
    method::{Compiler, Method},
    node::Node,
    order::{History, Records},
    positions::{
        ByPosition,
        cache::{self, Cache},
        recent::Recent,
        walk,
    },
    reasons::{ByReason, chart::Chart, table::Reasons},
    shape::CellFacts,
    tester::{Oracle, SCRATCH_WORDS, Tester},
    tree::{Halt, Host, Tree},
};
use crate::rules::{Bitboard, Geometry, RawPosition};
use core::cell::Cell;

/// Whether stack and flash are scarce. A test then goes by positions, and keeps its path in the lent memory.
const IS_CHIP: bool = cfg!(target_os = "none");

/// What a search keeps from one query to the next.
pub(super) struct Alone<'a, B: Bitboard> {
    /// The board that the rest is about, if there has been a query.
    board: Option<Geometry<B>>,
    facts: CellFacts<B>,
    history: B::PerCell<Records>,
    /// The lent memory. On a chip it is the scratch, in which a test keeps its path, and then the positions.
    /// Elsewhere it is the positions, and then the chart and the reasons.
    words: &'a mut [u64],
    scratch_words: usize,
    fill: Fill,
    /// A chip has none.
    reasons: [ForReasons; !IS_CHIP as usize],
    /// Those of the last query.
    pub nodes: u64,
}

/// What a search keeps for its tests by reasons.
#[derive(Clone, Copy, Default)]
struct ForReasons {
    division: Division,
    fill: Fill,
    has_chart: bool,
}

impl<'a, B: Bitboard> Alone<'a, B> {
    /// Whether it may go by reasons. The web's small module is spared their code, which would delay the page's
    /// first answer by more than they save on 7x6 past the opening table.
    const HAS_REASONS: bool =
        !IS_CHIP && (B::BITS > u64::BITS || cfg!(not(target_family = "wasm")));

    pub fn new(memory: &'a mut [u64]) -> Self {
        Self {
            board: None,
            facts: CellFacts::default(),
            history: B::per_cell(Records::default()),
            words: cache::aligned::<B>(memory),
            scratch_words: 0,
            fill: Fill::default(),
            reasons: [ForReasons::default(); _],
            nodes: 0,
        }
    }

    /// Forgets what has been learnt.
    pub fn clear(&mut self) {
        self.fill = Fill::default();
        self.history.as_mut().fill(Records::default());
        for reasons in &mut self.reasons {
            reasons.fill = Fill::default();
        }
    }

    /// Runs a test by positions, in an integer that is no wider than `B`.
    fn by_positions<Narrow: Bitboard>(
        &mut self,
        position: &RawPosition<Narrow>,
        target: i32,
        oracle: &Oracle,
        meter: &mut Meter,
    ) -> Result<i32, SearchError> {
        let history = Narrow::first_cells_mut(self.history.as_mut());
        let both = self.facts.shape(position.board).zip(history);
        let (shape, history) = both.ok_or(SearchError::Inconsistent)?;
        let words = match self.reasons.first() {
            Some(reasons) if Self::HAS_REASONS => self.words.get_mut(..reasons.division.positions),
            _ => Some(&mut *self.words),
        };
        let parts = words.and_then(|words| words.split_at_mut_checked(self.scratch_words));
        let (path, words) = parts.unwrap_or_default();
        let method = ByPosition::<_, _, false> {
            shape,
            cache: Cache {
                words: Cell::from_mut(words).as_slice_of_cells(),
                fill: self.fill,
            },
            recent: Recent(&mut []),
        };
        let mut tree = Tree::new(position.board, *oracle, History(history), method, meter);
        tree.nodes = tree.host.nodes;
        let bound = if IS_CHIP {
            let root = &mut Node::new(position);
            walk::visit(&mut tree, root, target, false, path).map_err(|Halt| tree.failure)
        } else {
            tree.test(position, target).map(|verdict| verdict.bound)
        };
        (tree.host.nodes, self.fill) = (tree.nodes, tree.method.cache.fill);
        bound
    }

    /// Runs a test by reasons, in an integer that holds the board's lines. It may be wider than `B`.
    fn by_reasons<Lines: Bitboard>(
        &mut self,
        position: &RawPosition<Lines>,
        target: i32,
        oracle: &Oracle,
        meter: &mut Meter,
    ) -> Option<Result<i32, SearchError>> {
        let (state, board) = (self.reasons.first_mut()?, position.board);
        let words = self.words.get_mut(state.division.positions..)?;
        let (chart, words) = words.split_at_mut_checked(Chart::<Lines>::WORDS)?;
        if !core::mem::replace(&mut state.has_chart, true) {
            Chart::draw(board, chart);
        }
        let words = Cell::from_mut(cache::aligned::<u128>(words)).as_slice_of_cells();

        let method = ByReason {
            chart: Chart::new(board, chart)?,
            table: Reasons::new(words, state.fill),
        };
        let mut history = Lines::per_cell(Records::default());
        copy(self.history.as_ref(), history.as_mut());
        let mut tree = Tree::new(board, *oracle, History(&mut history), method, meter);
        tree.nodes = tree.host.nodes;
        let verdict = tree.test(position, target);
        (tree.host.nodes, state.fill) = (tree.nodes, *tree.method.fill());
        copy(history.as_ref(), self.history.as_mut());
        Some(verdict.map(|verdict| verdict.bound))
    }
}

/// Copies the records of the cells that both have.
fn copy(from: &[Records], to: &mut [Records]) {
    to.iter_mut().zip(from).for_each(|(to, from)| *to = *from);
}

impl<B: Bitboard> Tester<B> for Alone<'_, B> {
    fn turn_to(&mut self, board: Geometry<B>) {
        if self.board != Some(board) {
            self.board = Some(board);
            self.facts.describe(board);
            if IS_CHIP {
                let wanted = walk::path_words(board).max(SCRATCH_WORDS);
                self.scratch_words = if wanted <= self.words.len() {
                    wanted
                } else {
                    0
                };
            }
            for reasons in self.reasons.iter_mut().filter(|_| Self::HAS_REASONS) {
                reasons.division = Division::new(board, self.words.len());
                reasons.has_chart = false;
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
        if const { Self::HAS_REASONS } {
            let division = self.reasons.first().map(|reasons| reasons.division);
            let found = match division.and_then(|division| division.reasons_for(position, target)) {
                Some(Width::Narrow) => {
                    self.by_reasons(&position.cast::<u64>(), target, oracle, meter)
                }
                Some(Width::Wide) => {
                    self.by_reasons(&position.cast::<u128>(), target, oracle, meter)
                }
                None => None,
            };
            if let Some(found) = found {
                return found;
            }
        }
        match position.fit::<u64>() {
            Some(narrow) if B::BITS > u64::BITS => {
                self.by_positions(&narrow, target, oracle, meter)
            }
            _ => self.by_positions(position, target, oracle, meter),
        }
    }

    fn scratch(&mut self) -> &mut [u64] {
        self.words.get_mut(..self.scratch_words).unwrap_or_default()
    }

    fn count(&mut self, nodes: u64) {
        self.nodes += nodes;
    }
}

impl Compiler for &mut Meter<'_> {}

impl<B: Bitboard, M: Method<B>> Host<B, M> for &mut Meter<'_> {
    #[cold]
    fn pause(tree: &mut Tree<B, M, Self>) -> Result<(), Halt> {
        let next = tree.host.check(tree.nodes);
        tree.pause = next.map_err(|cause| tree.halt(cause))?;
        Ok(())
    }
}
