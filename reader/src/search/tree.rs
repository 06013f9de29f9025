//! Null-window alpha-beta: decides whether a score reaches a target.
//!
//! A test gives a lower bound if the score reaches the target, and else an upper bound below it.
//! Only safe moves are played, so no node's mover can win at once and no node holds a line.

use super::{
    SearchError,
    bounds::Bounds,
    cache::{Cache, Cached},
    move_list::{Move, MoveList},
    node::Node,
    order::{History, Ranking},
    pairing,
    shape::{CellFacts, Shape},
    tables::Plies,
};
use crate::{
    Board, ProbeError, Rules, Values,
    rules::{Geometry, RawPosition},
    table::Known,
};

/// Whether the commonest games get copies of the search in which they are constants.
/// Microcontrollers are spared that code, and for the same reason the larger helpers are not
/// inlined there.
const SPECIALISE: bool = cfg!(not(target_os = "none"));

/// The copies of the search: for any board, for any under the plain rules, and for plain 7x6.
const ANY_GAME: u8 = 0;
const PLAIN_RULES: u8 = 1;
const STANDARD_BOARD: u8 = 2;

/// The least [`depth`] at which the cache is used. Nearer the leaves, searching is cheaper.
const CACHE_DEPTH: i32 = 3;

/// The least depth at which every child is sought in the cache before any is searched.
const CHILD_CACHE_DEPTH: i32 = 8;

/// The least depth at which an outcome is worth a look-up. `bench/run peers --alone` shows the
/// effect of this and the search's other constants.
const OUTCOME_DEPTH: i32 = 10;

/// About how many nodes a look-up costs.
const LOOK_UP_NODES: u64 = 16;

/// Zugzwang wins late, so it seldom shows a score above this, except in misère.
const PAIRING_TARGET: i32 = 3;

/// The nodes between two calls of a watcher: about a hundredth of a second.
const WATCH_NODES: u64 = 1 << 16;

/// What the rules and the tables say of a position that holds no line.
type LookUp<'q, B> = &'q dyn Fn(&RawPosition<B>, Values) -> Result<Known, ProbeError>;

/// The tables, without their types, so that the search is compiled once.
#[derive(Clone, Copy)]
pub(super) struct Oracle<'q, B> {
    pub look_up: LookUp<'q, B>,
    pub plies: Plies,
    /// What the query is after.
    pub wanted: Values,
}

/// What a search keeps from one query to the next.
pub(super) struct Memory<'a, B: Cached> {
    /// The board that the rest is about, if there has been a query.
    board: Option<Geometry<B>>,
    facts: CellFacts<B>,
    cache: Cache<'a, B>,
    history: History<B>,
}

impl<'a, B: Cached> Memory<'a, B> {
    pub fn new(words: &'a mut [u64]) -> Self {
        Self {
            board: None,
            facts: CellFacts::empty(),
            cache: Cache::new(words),
            history: History::new(),
        }
    }

    /// Forgets what has been learnt.
    pub fn clear(&mut self) {
        self.cache.clear();
        self.history = History::new();
    }

    /// Gets ready for `board`. Nothing that was learnt under another size or other rules is kept.
    #[inline(never)]
    fn turn_to(&mut self, board: Geometry<B>) {
        if self.board != Some(board) {
            self.board = Some(board);
            self.facts.describe(board);
            self.clear();
        }
    }
}

/// The state of one query.
pub(super) struct Tree<'q, 'a, B: Cached> {
    board: Geometry<B>,
    memory: &'q mut Memory<'a, B>,
    pub oracle: Oracle<'q, B>,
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

impl<'q, 'a, B: Cached> Tree<'q, 'a, B> {
    pub fn new(
        board: Geometry<B>,
        memory: &'q mut Memory<'a, B>,
        oracle: Oracle<'q, B>,
        budget: u64,
    ) -> Self {
        memory.turn_to(board);
        Self {
            board,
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
    pub fn test(&mut self, node: &Node<B>, target: i32) -> Result<i32, SearchError> {
        let bound = if !SPECIALISE || self.board.rules() != Rules::PLAIN {
            self.visit::<ANY_GAME>(node, target, false)
        } else if B::BITS == u64::BITS && self.board == standard() {
            self.visit::<STANDARD_BOARD>(node, target, false)
        } else {
            self.visit::<PLAIN_RULES>(node, target, false)
        };
        bound.map_err(|Halt| self.failure)
    }

    /// The board and its facts.
    pub fn any_shape(&self) -> Shape<'_, B> {
        self.shape::<ANY_GAME>()
    }

    /// The same, with all that this `COPY` of the search knows as constants.
    #[inline(always)]
    fn shape<const COPY: u8>(&self) -> Shape<'_, B> {
        let board = match COPY {
            STANDARD_BOARD => standard(),
            PLAIN_RULES => Geometry {
                rules: Rules::PLAIN,
                ..self.board
            },
            _ => self.board,
        };
        let facts = &self.memory.facts;
        Shape { board, facts }
    }

    /// `winning` says that the mover is known to win, which saves asking the table.
    fn visit<const COPY: u8>(
        &mut self,
        node: &Node<B>,
        target: i32,
        winning: bool,
    ) -> Result<i32, Halt> {
        let board = self.shape::<COPY>().board;
        let moves = node.safe_moves(board);
        if moves.is_empty() {
            return Ok(board.soonest_loss(node.free));
        }
        // A safe move puts off the loss for a turn.
        let lost_next_turn = board.soonest_loss(node.free - 2);
        let mut bounds = Bounds {
            low: if winning { 1 } else { lost_next_turn },
            ..Bounds::of_rules(board, node.free)
        };
        if let Some(bound) = bounds.decide(target) {
            return Ok(bound);
        }
        if self.nodes >= self.pause {
            self.go_on()?;
        }
        self.nodes += 1;

        let depth = depth(node, target);
        let ply = (i32::from(board.cells()) - node.free) as u32;
        let has_ply = |plies: u64| (B::from_u64(plies) & B::cell(ply)).any();
        if has_ply(self.oracle.plies.scores) {
            bounds = self.consult(node, bounds)?;
            if let Some(bound) = bounds.decide(target) {
                return Ok(bound);
            }
        }
        if !moves.has_several() {
            let losing = bounds.high < 0;
            let child = node.play(&self.shape::<COPY>(), moves.first_bit());
            return Ok(-self.visit::<COPY>(&child, 1 - target, losing)?);
        }
        let cached = depth >= CACHE_DEPTH;
        if cached {
            bounds = bounds.and(self.memory.cache.get(node.key()));
            if let Some(bound) = bounds.decide(target) {
                return Ok(bound);
            }
        }

        let start = self.nodes;
        let mut list = MoveList::new();
        let mut best = match self.expand::<COPY>(node, moves, target, &mut list) {
            Expansion::Decided(bound) => return Ok(bound),
            Expansion::Open(bound) => bound.max(bounds.low),
        };
        // An outcome costs more than all of the above, and may not end the test, so it comes last.
        let has_outcomes = has_ply(self.oracle.plies.stored);
        if has_outcomes && depth >= OUTCOME_DEPTH && !bounds.has_outcome() {
            bounds = self.consult(node, bounds)?;
            if let Some(bound) = bounds.decide(target) {
                return Ok(bound);
            }
            best = best.max(bounds.low);
        }
        let losing = bounds.high < 0;
        let mut last = Move::START;
        let mut failed = B::EMPTY;
        while let Some(next) = list.after(last, board.width) {
            let child = node.play(&self.shape::<COPY>(), next.bit());
            best = best.max(-self.visit::<COPY>(&child, 1 - target, losing)?);
            if best >= target {
                self.memory.history.record(node, next.bit(), failed);
                break;
            }
            failed |= B::cell(next.bit());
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
    fn expand<const COPY: u8>(
        &self,
        node: &Node<B>,
        moves: B,
        target: i32,
        list: &mut MoveList<B>,
    ) -> Expansion {
        let (shape, cache) = (&self.shape::<COPY>(), &self.memory.cache);
        let wins_next_turn = |child: &Node<B>| child.safe_moves(shape.board).is_empty();
        let next_turn = -shape.board.soonest_loss(node.free - 1);
        let later = -shape.board.soonest_loss(node.free - 3);
        if later < target {
            let wins = moves
                .bits()
                .any(|bit| wins_next_turn(&node.play(shape, bit)));
            return Expansion::Decided(if wins { next_turn } else { later });
        }

        let ranking = Ranking::new(shape, node, target > 0);
        for (slot, bit) in moves.bits().enumerate() {
            let child = node.play(shape, bit);
            if wins_next_turn(&child) {
                return Expansion::Decided(next_turn);
            }
            if (target <= PAIRING_TARGET || shape.board.rules().is_misere())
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
            cache.prefetch(moves.bits().map(|bit| node.key_after(shape, bit)));
            for (slot, bit) in moves.bits().enumerate() {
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
    fn consult(&mut self, node: &Node<B>, bounds: Bounds) -> Result<Bounds, Halt> {
        let bounds = bounds.and(self.memory.cache.get(node.key()));
        let position = node.position(self.board);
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
fn depth<B>(node: &Node<B>, target: i32) -> i32 {
    node.free - 2 * target.max(1 - target)
}

/// The plain 7x6 board.
#[inline(always)]
fn standard<B: Cached>() -> Geometry<B> {
    let board = Board::STANDARD.geometry();
    Geometry {
        width: board.width,
        height: board.height,
        rules: board.rules,
        bottom: B::from_u64(board.bottom),
    }
}
