//! Null-window alpha-beta: decides whether a score reaches a target.
//!
//! A test gives a lower bound if the score reaches the target, and else an upper bound below it.
//! Only safe moves are played, so no node's mover can win at once and no node holds a line.
//!
//! A node's test has three steps: [`Tree::enter`] it, test its moves until one reaches the target, and
//! [`Tree::leave`] it. [`Tree::visit`] does the second by recursion, which is the fastest way. A chip has too
//! little stack for that, and goes by [`walk`](super::walk).

use super::{
    SearchError,
    cache::{Cache, Word},
    move_list::{Move, MoveList},
    node::{Key, Node},
    order::{History, Ranking},
    pairing,
    recent::Recent,
    shape::Shape,
    tester::Oracle,
};
use crate::{
    Board, Bounds, Rules,
    rules::{Bitboard, Geometry},
};

/// The search is compiled several times, each time with more of the board as constants. These are
/// the copies for any board, for any under the plain rules, and for plain 7x6. A copy with a greater
/// number is for the plain rules and that many rows.
pub(super) const ANY_GAME: u8 = 0;
const PLAIN_RULES: u8 = 1;
const STANDARD_BOARD: u8 = 2;

/// Whether there are more copies than the first. Microcontrollers are spared that code, and for the
/// same reason the larger helpers are not inlined there.
const SPECIALISE: bool = cfg!(not(target_os = "none"));

/// The least [`depth`] at which the cache is used. Nearer the leaves, searching is cheaper.
const CACHE_DEPTH: i32 = 2;

/// The least depth at which the large table is used, if there is a [`Recent`] one for the others.
pub const FAR_DEPTH: i32 = 12;

/// The least depth at which an outcome is worth a look-up. `bench/run peers --alone` shows the
/// effect of this and the search's other constants on 7x6, and `bench/solvers` on other boards.
const OUTCOME_DEPTH: i32 = 10;

/// About how many nodes a look-up costs.
const LOOK_UP_NODES: u64 = 16;

/// Zugzwang wins late, so it seldom shows a score above this, except in misère.
const PAIRING_TARGET: i32 = 6;

/// The search must stop. The cause waits in the tree, so that results fit in registers.
pub struct Halt;

/// The thread that walks a tree. It decides when to stop, and how the moves of a node are tried. The
/// recursion goes through it too, so that it can compile the search for more instructions.
pub trait Host<B: Bitboard>: Sized {
    /// A word of its transposition table.
    type Word: Word;

    /// Whether boards of the common heights get their own copies of the search.
    const BY_HEIGHT: bool = false;

    /// Whether it gives its trees a [`Recent`] table. If not, they use the large one at every depth.
    const HAS_RECENT: bool = false;

    /// Is called when the tree's nodes have reached its `pause`, which it must then move on.
    fn pause(tree: &mut Tree<B, Self>) -> Result<(), Halt>;

    /// Calls [`Tree::visit`].
    fn visit<const COPY: u8>(
        tree: &mut Tree<B, Self>,
        node: &Node<B>,
        target: i32,
        winning: bool,
    ) -> Result<i32, Halt> {
        tree.visit::<COPY>(node, target, winning)
    }

    /// Calls [`Tree::expand`]. It is not inlined, so that the many values of that function take no
    /// room in the recursion's frames.
    #[inline(never)]
    fn expand<const COPY: u8>(
        tree: &Tree<B, Self>,
        node: &Node<B>,
        moves: B,
        target: i32,
        list: &mut MoveList<B>,
    ) -> Expansion {
        tree.expand::<COPY>(node, moves, target, list)
    }

    /// Does what [`Tree::try_in_order`] does, in any order.
    #[inline(always)]
    fn try_moves<const COPY: u8>(
        tree: &mut Tree<B, Self>,
        node: &Node<B>,
        list: &MoveList<B>,
        target: i32,
        losing: bool,
    ) -> Result<i32, Halt> {
        tree.try_in_order::<COPY>(node, list, target, losing)
    }
}

/// The state of one thread's test.
pub struct Tree<'a, B: Bitboard, H: Host<B>> {
    shape: Shape<'a, B>,
    oracle: Oracle<'a>,
    /// The records of moves.
    pub history: History<'a, B>,
    /// The transposition table.
    pub cache: Cache<'a, H::Word>,
    /// The table for the nodes near the leaves.
    pub recent: Recent<'a>,
    /// The thread.
    pub host: H,
    /// The nodes that have been visited.
    pub nodes: u64,
    /// The number of nodes at which the host is asked whether to go on.
    pub pause: u64,
    /// The cause of the last [`Halt`].
    pub(super) failure: SearchError,
}

/// What a look at a node's children leaves to do.
pub enum Expansion {
    /// Nothing: this bound answers the test.
    Decided(i32),
    /// The listed moves need a search. The others give at most this.
    Open(i32),
}

/// What [`Tree::enter`] leaves to do.
pub(super) enum Visit {
    /// Nothing: this bound answers the test.
    Decided(i32),
    /// The only move needs a search. Its bound answers the test.
    Forced {
        /// The bit of its cell.
        bit: u32,
        /// As [`Pending::is_losing`].
        losing: bool,
    },
    /// The listed moves need a search.
    Open(Pending),
}

/// What is known of a node while its moves are tried.
#[derive(Clone, Copy)]
pub(super) struct Pending {
    pub bounds: Bounds,
    /// The greatest bound of its moves so far. Whoever tries them raises it.
    pub best: i32,
    /// The tree's nodes when it was entered.
    pub start: u64,
    /// Its [`depth`].
    pub depth: i32,
}

impl Pending {
    /// Whether the mover is known to lose, so that the other side is known to win after any move.
    #[inline(always)]
    pub fn is_losing(&self) -> bool {
        self.bounds.high < 0
    }
}

impl<'a, B: Bitboard, H: Host<B>> Tree<'a, B, H> {
    /// A tree that has visited no node, and pauses before the first.
    pub fn new(
        shape: Shape<'a, B>,
        oracle: Oracle<'a>,
        history: History<'a, B>,
        cache: Cache<'a, H::Word>,
        host: H,
    ) -> Self {
        Self {
            shape,
            oracle,
            history,
            cache,
            recent: Recent(&mut []),
            host,
            nodes: 0,
            pause: 0,
            failure: SearchError::OutOfBudget,
        }
    }

    /// Tests a node whose mover cannot win at once.
    pub fn test(&mut self, node: &Node<B>, target: i32) -> Result<i32, SearchError> {
        let board = self.shape.board;
        let visit = if !SPECIALISE || board.rules() != Rules::PLAIN {
            H::visit::<ANY_GAME>
        } else if const { B::BITS == u64::BITS } && board == standard() {
            H::visit::<STANDARD_BOARD>
        } else if const { H::BY_HEIGHT && B::BITS > u64::BITS } && board.width >= 4 {
            // Shifts of 128 bits gain the most from a constant length.
            match board.height {
                6 => H::visit::<6>,
                7 => H::visit::<7>,
                8 => H::visit::<8>,
                _ => H::visit::<PLAIN_RULES>,
            }
        } else {
            H::visit::<PLAIN_RULES>
        };
        visit(self, node, target, false).map_err(|Halt| self.failure)
    }

    /// The board and its facts, with all that this `COPY` of the search knows as constants.
    #[inline(always)]
    pub fn shape<const COPY: u8>(&self) -> Shape<'a, B> {
        let plain = Geometry {
            rules: Rules::PLAIN,
            ..self.shape.board
        };
        self.shape.with_board(match COPY {
            ANY_GAME => self.shape.board,
            PLAIN_RULES => plain,
            STANDARD_BOARD => standard(),
            height => Geometry {
                height,
                width: plain.width.max(4),
                ..plain
            },
        })
    }

    /// Tests a node. `winning` says that the mover is known to win, which saves asking the table.
    #[inline(always)]
    pub fn visit<const COPY: u8>(
        &mut self,
        node: &Node<B>,
        target: i32,
        winning: bool,
    ) -> Result<i32, Halt> {
        let mut list = MoveList::new();
        match self.enter::<COPY>(node, target, winning, &mut list)? {
            Visit::Decided(bound) => Ok(bound),
            Visit::Forced { bit, losing } => self.try_move::<COPY>(node, bit, target, losing),
            Visit::Open(mut pending) => {
                let best = H::try_moves::<COPY>(self, node, &list, target, pending.is_losing())?;
                pending.best = pending.best.max(best);
                Ok(self.leave(node, target, &pending))
            }
        }
    }

    /// Begins the test of a node. If moves must be searched, they are put in the empty `list`.
    #[inline(always)]
    pub(super) fn enter<const COPY: u8>(
        &mut self,
        node: &Node<B>,
        target: i32,
        winning: bool,
        list: &mut MoveList<B>,
    ) -> Result<Visit, Halt> {
        let board = self.shape::<COPY>().board;
        let moves = node.safe_moves(board);
        if moves.is_empty() {
            return Ok(Visit::Decided(board.soonest_loss(node.free)));
        }
        // A safe move puts off the loss for a turn.
        let lost_next_turn = board.soonest_loss(node.free - 2);
        let mut bounds = Bounds {
            low: if winning { 1 } else { lost_next_turn },
            ..Bounds::of_rules(board, node.free)
        };
        if let Some(bound) = bounds.decide(target) {
            return Ok(Visit::Decided(bound));
        }
        if self.nodes >= self.pause {
            H::pause(self)?;
        }
        self.nodes += 1;

        let depth = depth(node, target);
        let ply = (i32::from(board.cells()) - node.free) as u32;
        // Only boards of 64 bits have tables.
        let has_ply = |plies: u64| B::BITS == u64::BITS && (plies & u64::cell(ply)).any();
        if has_ply(self.oracle.plies.scores) {
            bounds = self.consult(node, bounds)?;
            if let Some(bound) = bounds.decide(target) {
                return Ok(Visit::Decided(bound));
            }
        }
        if !moves.has_several() {
            let (bit, losing) = (moves.first_bit(), bounds.high < 0);
            return Ok(Visit::Forced { bit, losing });
        }
        if depth >= CACHE_DEPTH {
            bounds = bounds.and(self.stored(node.key(), depth));
            if let Some(bound) = bounds.decide(target) {
                return Ok(Visit::Decided(bound));
            }
        }

        let start = self.nodes;
        let best = match H::expand::<COPY>(self, node, moves, target, list) {
            Expansion::Decided(bound) => return Ok(Visit::Decided(bound)),
            Expansion::Open(bound) => bound,
        };
        // An outcome costs more than all of the above, and may not end the test, so it comes last.
        let has_outcomes = has_ply(self.oracle.plies.stored);
        if has_outcomes && depth >= OUTCOME_DEPTH && !bounds.has_outcome() {
            bounds = self.consult(node, bounds)?;
            if let Some(bound) = bounds.decide(target) {
                return Ok(Visit::Decided(bound));
            }
        }
        Ok(Visit::Open(Pending {
            bounds,
            best: best.max(bounds.low),
            start,
            depth,
        }))
    }

    /// Ends the test of a node whose moves have been tried, and gives its bound.
    #[inline(always)]
    pub(super) fn leave(&mut self, node: &Node<B>, target: i32, pending: &Pending) -> i32 {
        if pending.depth >= CACHE_DEPTH {
            let bounds = pending.bounds.after_test(target, pending.best);
            if self.is_near(pending.depth) {
                self.recent.put(node.key(), bounds);
            } else {
                self.cache
                    .put(node.key(), bounds, self.nodes - pending.start);
            }
        }
        pending.best
    }

    /// Whether the nodes of this depth are kept in the table of recent ones.
    #[inline(always)]
    fn is_near(&self, depth: i32) -> bool {
        H::HAS_RECENT && depth < FAR_DEPTH
    }

    /// The bounds that earlier tests have left for a node.
    #[inline(always)]
    fn stored(&self, key: Key<B>, depth: i32) -> Bounds {
        if self.is_near(depth) {
            self.recent.get(key)
        } else {
            self.cache.get(key)
        }
    }

    /// Tests the move on `bit`, for the side that makes it. `losing` says that it is known to lose.
    #[inline(always)]
    pub fn try_move<const COPY: u8>(
        &mut self,
        node: &Node<B>,
        bit: u32,
        target: i32,
        losing: bool,
    ) -> Result<i32, Halt> {
        let child = node.play(&self.shape::<COPY>(), bit);
        Ok(-H::visit::<COPY>(self, &child, 1 - target, losing)?)
    }

    /// Tests the listed moves until one reaches the target, and gives the best of their bounds.
    #[inline(always)]
    pub fn try_in_order<const COPY: u8>(
        &mut self,
        node: &Node<B>,
        list: &MoveList<B>,
        target: i32,
        losing: bool,
    ) -> Result<i32, Halt> {
        let (mut best, mut last, mut failed) = (Bounds::ANY.low, Move::START, B::EMPTY);
        while let Some(next) = list.after(last, self.width::<COPY>()) {
            best = best.max(self.try_move::<COPY>(node, next.bit(), target, losing)?);
            if best >= target {
                self.history.record(node, next.bit(), failed);
                break;
            }
            failed |= B::cell(next.bit());
            last = next;
        }
        Ok(best)
    }

    /// The columns of the board.
    #[inline(always)]
    pub fn width<const COPY: u8>(&self) -> u8 {
        self.shape::<COPY>().board.width
    }

    /// Tries to answer a test from the children without searching any, and else lists the moves.
    #[inline(always)]
    pub fn expand<const COPY: u8>(
        &self,
        node: &Node<B>,
        moves: B,
        target: i32,
        list: &mut MoveList<B>,
    ) -> Expansion {
        let shape = &self.shape::<COPY>();
        // Every child that the cache may hold is sought there before any is searched.
        let child_depth = depth(node, target) - 1;
        let seeks_children = child_depth >= CACHE_DEPTH;
        if seeks_children && !self.is_near(child_depth) {
            for bit in moves.bits() {
                self.cache.prefetch(node.key_after(shape, bit));
            }
        }
        if let Some(bound) = self.list_moves(shape, node, moves, target, list) {
            return Expansion::Decided(bound);
        }
        let mut best = Bounds::ANY.low;
        if seeks_children {
            for slot in 0..moves.count() as usize {
                let stored = self.stored(node.key_after(shape, list.bit_in(slot)), child_depth);
                if let Some(bound) = stored.decide(1 - target) {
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

    /// Ranks the moves into the first slots of `list`, unless the rules or zugzwang answer the test.
    #[inline(always)]
    fn list_moves(
        &self,
        shape: &Shape<B>,
        node: &Node<B>,
        moves: B,
        target: i32,
        list: &mut MoveList<B>,
    ) -> Option<i32> {
        let board = shape.board;
        let next_turn = -board.soonest_loss(node.free - 1);
        let later = -board.soonest_loss(node.free - 3);
        let ranking = Ranking::new(shape, node, target > 0);
        let pairs = target <= PAIRING_TARGET || board.rules().is_misere();
        let mut slot = 0;
        macro_rules! look_at {
            ($moves:expr, $play:ident, $pairs:expr) => {
                for bit in $moves.bits() {
                    let child = node.$play(shape, bit);
                    if child.safe_moves(board).is_empty() {
                        return Some(next_turn);
                    }
                    if later < target {
                        continue;
                    }
                    if $pairs
                        && let Some(ceiling) = pairing::ceiling(shape, &child)
                        && -ceiling >= target
                    {
                        return Some(-ceiling);
                    }
                    let record = self.history.get(node, bit);
                    list.set(slot, bit, ranking.rank(shape, bit, &child, record));
                    slot += 1;
                }
            };
        }
        if SPECIALISE {
            // Most moves make no threat, and those take much less work.
            let makers = ranking.threat_makers | board.stack_makers(node.mover);
            look_at!(moves & makers, play, pairs);
            let pairs = pairs && pairing::may_follow_up(shape, node);
            look_at!(moves & !makers, play_quietly, pairs);
        } else {
            look_at!(moves, play, pairs);
        }
        (later < target).then_some(later)
    }

    /// Narrows `bounds` by the table, at a ply that it stores.
    #[inline(never)]
    fn consult(&mut self, node: &Node<B>, bounds: Bounds) -> Result<Bounds, Halt> {
        let bounds = bounds.and(self.cache.get(node.key()));
        let known = self.oracle.look_up(&node.position(self.shape.board));
        let bounds = bounds.and(known.map_err(|error| self.halt(error.into()))?);
        if bounds.are_crossed() {
            return Err(self.halt(SearchError::Inconsistent));
        }
        self.cache.put(node.key(), bounds, LOOK_UP_NODES);
        Ok(bounds)
    }

    /// Stops the test, which then fails with `cause`.
    pub fn halt(&mut self, cause: SearchError) -> Halt {
        self.failure = cause;
        Halt
    }
}

/// About how many plies a test looks ahead: a high target needs a quick win, a low one a quick loss.
#[inline(always)]
pub fn depth<B>(node: &Node<B>, target: i32) -> i32 {
    node.free - 2 * target.max(1 - target)
}

/// The plain 7x6 board.
#[inline(always)]
fn standard<B: Bitboard>() -> Geometry<B> {
    Board::STANDARD.geometry().cast()
}
