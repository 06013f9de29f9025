//! Null-window alpha-beta: decides whether a score reaches a target.
//!
//! A test gives a lower bound if the score reaches the target, and else an upper bound below it.
//! Only safe moves are played, so no node's mover can win at once and no node holds a four.

use super::{
    SearchError,
    bounds::Bounds,
    cache::Cache,
    node::{Node, bits},
    order::{History, Move, MoveList, Ranking},
    pairing,
    shape::Shape,
    tables::Plies,
};
use crate::{Board, Position, ProbeError, Values, table::Known};

/// Whether 7x6 gets its own copy of the search, with constant shifts and masks. Microcontrollers
/// are spared the code, and for the same reason the larger helpers are not inlined there.
const SPECIALISE: bool = cfg!(not(target_os = "none"));

/// The least [`depth`] at which the cache is used. Nearer the leaves, searching is cheaper.
const CACHE_DEPTH: i32 = 3;

/// The least depth at which every child is sought in the cache before any is searched.
const CHILD_CACHE_DEPTH: i32 = 8;

/// The least depth at which an outcome is worth a look-up. `bench/run peers --alone` shows the
/// effect of this and the search's other constants.
const OUTCOME_DEPTH: i32 = 10;

/// About how many nodes a look-up costs.
const LOOK_UP_NODES: u64 = 16;

/// Zugzwang wins late, so it seldom shows a score above this.
const PAIRING_TARGET: i32 = 3;

/// The nodes between two calls of a watcher: about a hundredth of a second.
const WATCH_NODES: u64 = 1 << 16;

/// The tables, without their types, so that the search is compiled once.
#[derive(Clone, Copy)]
pub(super) struct Oracle<'q> {
    pub look_up: &'q dyn Fn(&Position, Values) -> Result<Known, ProbeError>,
    pub plies: Plies,
    /// What the query is after.
    pub wanted: Values,
}

/// What a search keeps from one query to the next.
pub(super) struct Memory<'a> {
    pub cache: Cache<'a>,
    pub history: History,
    pub shape: Shape,
}

/// The state of one query.
pub(super) struct Tree<'q, 'a> {
    pub memory: &'q mut Memory<'a>,
    pub oracle: Oracle<'q>,
    pub nodes: u64,
    budget: u64,
    /// The number of nodes at which to look at the budget and tell the watcher.
    pause: u64,
    watcher: Option<&'q mut dyn FnMut(u64) -> bool>,
    failure: SearchError,
}

/// The search must stop. The cause waits in the tree, so that results fit in registers.
struct Halt;

/// What a look at a node's children leaves to do.
enum Expansion {
    /// Nothing: this bound answers the test.
    Decided(i32),
    /// The listed moves need a search. The others give at most this.
    Open(i32),
}

impl<'q, 'a> Tree<'q, 'a> {
    pub fn new(memory: &'q mut Memory<'a>, oracle: Oracle<'q>, budget: u64) -> Self {
        Self {
            memory,
            oracle,
            nodes: 0,
            budget,
            pause: budget,
            watcher: None,
            failure: SearchError::OutOfBudget,
        }
    }

    pub fn watch(&mut self, watcher: &'q mut dyn FnMut(u64) -> bool) {
        self.watcher = Some(watcher);
        self.pause = self.budget.min(WATCH_NODES);
    }

    /// Ends a pause, unless the budget is spent or the watcher says to stop.
    #[cold]
    fn go_on(&mut self) -> Result<(), Halt> {
        if self.nodes >= self.budget {
            return Err(self.halt(SearchError::OutOfBudget));
        }
        if let Some(watcher) = &mut self.watcher
            && !watcher(self.nodes)
        {
            return Err(self.halt(SearchError::Stopped));
        }
        self.pause = self.budget.min(self.nodes + WATCH_NODES);
        Ok(())
    }

    /// Tests a node whose mover cannot win at once.
    pub fn test(&mut self, node: &Node, target: i32) -> Result<i32, SearchError> {
        let bound = if SPECIALISE && self.memory.shape.board == Board::STANDARD {
            self.visit::<true>(node, target, false)
        } else {
            self.visit::<false>(node, target, false)
        };
        bound.map_err(|Halt| self.failure)
    }

    #[inline(always)]
    fn shape<const STANDARD: bool>(&self) -> &Shape {
        if STANDARD {
            &Shape::STANDARD
        } else {
            &self.memory.shape
        }
    }

    /// `winning` says that the mover is known to win, which saves asking the table.
    fn visit<const STANDARD: bool>(
        &mut self,
        node: &Node,
        target: i32,
        winning: bool,
    ) -> Result<i32, Halt> {
        let board = self.shape::<STANDARD>().board;
        let moves = node.safe_moves(board);
        if moves == 0 {
            return Ok(-(node.free / 2));
        }
        let mut bounds = Bounds {
            low: if winning { 1 } else { -((node.free - 2) / 2) },
            high: (node.free - 1) / 2,
        };
        if let Some(bound) = bounds.decide(target) {
            return Ok(bound);
        }
        if self.nodes >= self.pause {
            self.go_on()?;
        }
        self.nodes += 1;

        let depth = depth(node, target);
        let ply = i32::from(board.cells()) - node.free;
        if self.oracle.plies.scores >> ply & 1 != 0 {
            bounds = self.consult(node, bounds)?;
            if let Some(bound) = bounds.decide(target) {
                return Ok(bound);
            }
        }
        if moves & (moves - 1) == 0 {
            let losing = bounds.high < 0;
            let child = node.play(self.shape::<STANDARD>(), moves.trailing_zeros());
            return Ok(-self.visit::<STANDARD>(&child, 1 - target, losing)?);
        }
        let cached = depth >= CACHE_DEPTH;
        if cached {
            bounds = bounds.and(self.memory.cache.get(node.key()));
            if let Some(bound) = bounds.decide(target) {
                return Ok(bound);
            }
        }

        let start = self.nodes;
        let mut list = MoveList::default();
        let mut best = match self.expand::<STANDARD>(node, moves, target, &mut list) {
            Expansion::Decided(bound) => return Ok(bound),
            Expansion::Open(bound) => bound.max(bounds.low),
        };
        // An outcome costs more than all of the above, and may not end the test, so it comes last.
        let has_outcomes = self.oracle.plies.stored >> ply & 1 != 0;
        if has_outcomes && depth >= OUTCOME_DEPTH && !bounds.has_outcome() {
            bounds = self.consult(node, bounds)?;
            if let Some(bound) = bounds.decide(target) {
                return Ok(bound);
            }
            best = best.max(bounds.low);
        }
        let losing = bounds.high < 0;
        let mut last = Move::START;
        let mut failed = 0;
        while let Some(next) = list.after(last, board.width()) {
            let child = node.play(self.shape::<STANDARD>(), next.bit());
            best = best.max(-self.visit::<STANDARD>(&child, 1 - target, losing)?);
            if best >= target {
                self.memory.history.record(node, next.bit(), failed);
                break;
            }
            failed |= 1 << next.bit();
            last = next;
        }
        if cached {
            self.memory.cache.put(
                node.key(),
                bounds.after_test(target, best),
                self.nodes - start,
            );
        }
        Ok(best)
    }

    /// Tries to answer a test from the children without searching any, and else lists the moves.
    /// It is kept out of line so that its many values take no room in the recursion's frames.
    #[inline(never)]
    fn expand<const STANDARD: bool>(
        &self,
        node: &Node,
        moves: u64,
        target: i32,
        list: &mut MoveList,
    ) -> Expansion {
        let (shape, cache) = (self.shape::<STANDARD>(), &self.memory.cache);
        let wins_next_turn = |child: &Node| child.safe_moves(shape.board) == 0;
        let (next_turn, later) = ((node.free - 1) / 2, (node.free - 3) / 2);
        if later < target {
            let wins = bits(moves).any(|bit| wins_next_turn(&node.play(shape, bit)));
            return Expansion::Decided(if wins { next_turn } else { later });
        }

        let ranking = Ranking::new(shape, node, target > 0);
        for (slot, bit) in bits(moves).enumerate() {
            let child = node.play(shape, bit);
            if wins_next_turn(&child) {
                return Expansion::Decided(next_turn);
            }
            if target <= PAIRING_TARGET
                && let Some(ceiling) = pairing::ceiling(shape, &child)
                && -ceiling >= target
            {
                return Expansion::Decided(-ceiling);
            }
            let record = self.memory.history.get(node, bit);
            list.set(slot, bit, ranking.rank(shape, bit, &child, record));
        }

        let mut best = Bounds::ANY.low;
        if depth(node, target) >= CHILD_CACHE_DEPTH {
            cache.prefetch(bits(moves).map(|bit| node.key_after(shape, bit)));
            for (slot, bit) in bits(moves).enumerate() {
                if let Some(bound) = cache.get(node.key_after(shape, bit)).decide(1 - target) {
                    best = best.max(-bound);
                    if best >= target {
                        return Expansion::Decided(best);
                    }
                    list.remove(slot);
                }
            }
        }
        Expansion::Open(best)
    }

    /// Narrows `bounds` by the table, at a ply that it stores.
    #[inline(never)]
    fn consult(&mut self, node: &Node, bounds: Bounds) -> Result<Bounds, Halt> {
        let bounds = bounds.and(self.memory.cache.get(node.key()));
        let position = node.position(self.memory.shape.board);
        let known = (self.oracle.look_up)(&position, self.oracle.wanted);
        let bounds = bounds.and(known.map_err(|error| self.halt(error.into()))?.into());
        if bounds.low > bounds.high {
            return Err(self.halt(SearchError::Inconsistent));
        }
        self.memory.cache.put(node.key(), bounds, LOOK_UP_NODES);
        Ok(bounds)
    }

    fn halt(&mut self, cause: SearchError) -> Halt {
        self.failure = cause;
        Halt
    }
}

/// About how many plies a test looks ahead: a high target needs a quick win, a low one a quick loss.
#[inline(always)]
fn depth(node: &Node, target: i32) -> i32 {
    node.free - 2 * target.max(1 - target)
}
