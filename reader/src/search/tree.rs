//! Null-window alpha-beta: decides whether a score reaches a target.
//!
//! A test gives a lower bound if the score reaches the target, and else an upper bound below it.
//! Only safe moves are played, so no node's mover can win at once and no node holds a line.
//!
//! A node's test has three steps: [`Tree::enter`] it, test its moves until one reaches the target, and
//! [`Tree::leave`] it. [`Tree::visit`] does the second by recursion, which is the fastest way. A chip has too
//! little stack for that, and goes by [`walk`](super::positions::walk).

use super::{
    SearchError,
    method::{Compiler, Expansion, Method, TreeNode, Verdict, depth},
    move_list::{Move, MoveList},
    order::History,
    tester::Oracle,
};
use crate::{
    Board, Bounds, Rules,
    rules::{Bitboard, Geometry, RawPosition},
};

/// The search is compiled several times, each time with more of the board as constants. These are
/// the copies for any board, for any under the plain rules, and for plain 7x6. A copy with a greater
/// number is for the plain rules and that many rows.
pub(super) const ANY_GAME: u8 = 0;
const PLAIN_RULES: u8 = 1;
const STANDARD_BOARD: u8 = 2;

/// Whether there are more copies than the first. Microcontrollers are spared that code, and for the
/// same reason the larger helpers are not inlined there.
pub(super) const SPECIALISE: bool = cfg!(not(target_os = "none"));

/// The search must stop. The cause waits in the tree, so that results fit in registers.
pub struct Halt;

/// The verdict of a test by the method `M`, unless the search must stop.
pub type Tested<B, M> = Result<Verdict<<M as Method<B>>::Reason>, Halt>;

/// The thread that walks a tree. It decides when to stop, and how the moves of a node are tried.
pub trait Host<B: Bitboard, M: Method<B>>: Compiler + Sized {
    /// Whether boards of the common heights get their own copies of the search.
    const BY_HEIGHT: bool = false;

    /// Is called when the tree's nodes have reached its `pause`, which it must then move on.
    fn pause(tree: &mut Tree<B, M, Self>) -> Result<(), Halt>;

    /// Does what [`Tree::try_in_order`] does, in any order.
    #[inline(always)]
    fn try_moves<const COPY: u8>(
        tree: &mut Tree<B, M, Self>,
        node: &M::Node,
        list: &MoveList<B>,
        target: i32,
        losing: bool,
    ) -> Tested<B, M> {
        tree.try_in_order::<COPY>(node, list, target, losing)
    }
}

/// The state of one thread's test.
pub struct Tree<'a, B: Bitboard, M, H> {
    board: Geometry<B>,
    oracle: Oracle<'a>,
    /// The records of moves.
    pub history: History<'a, B>,
    /// The method, with its tables.
    pub method: M,
    /// The thread.
    pub host: H,
    /// The nodes that have been visited, each counted by its [cost](Method::NODE_COST).
    pub nodes: u64,
    /// The number of nodes at which the host is asked whether to go on.
    pub pause: u64,
    /// The cause of the last [`Halt`].
    pub(super) failure: SearchError,
}

/// What [`Tree::enter`] leaves to do.
pub(super) enum Visit<R> {
    /// Nothing: this answers the test.
    Decided(Verdict<R>),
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
}

impl Pending {
    /// Whether the mover is known to lose, so that the other side is known to win after any move.
    #[inline(always)]
    pub fn is_losing(&self) -> bool {
        self.bounds.high < 0
    }
}

impl<'a, B: Bitboard, M: Method<B>, H: Host<B, M>> Tree<'a, B, M, H> {
    /// A tree that has visited no node, and pauses before the first.
    pub fn new(
        board: Geometry<B>,
        oracle: Oracle<'a>,
        history: History<'a, B>,
        method: M,
        host: H,
    ) -> Self {
        Self {
            board,
            oracle,
            history,
            method,
            host,
            nodes: 0,
            pause: 0,
            failure: SearchError::OutOfBudget,
        }
    }

    /// Tests a position whose mover cannot win at once.
    pub fn test(
        &mut self,
        position: &RawPosition<B>,
        target: i32,
    ) -> Result<Verdict<M::Reason>, SearchError> {
        let (board, node) = (self.board, &self.method.root(position));
        if const { !SPECIALISE || !M::LIKES_CONSTANTS } {
            return (self.visit::<ANY_GAME>(node, target, false)).map_err(|Halt| self.failure);
        }
        let visit = if board.rules() != Rules::PLAIN {
            Self::visit::<ANY_GAME>
        } else if const { B::BITS == u64::BITS } && board == standard() {
            Self::visit::<STANDARD_BOARD>
        } else if const { H::BY_HEIGHT && B::BITS > u64::BITS } && board.width >= 4 {
            // Shifts of 128 bits gain the most from a constant length.
            match board.height {
                6 => Self::visit::<6>,
                7 => Self::visit::<7>,
                8 => Self::visit::<8>,
                _ => Self::visit::<PLAIN_RULES>,
            }
        } else {
            Self::visit::<PLAIN_RULES>
        };
        visit(self, node, target, false).map_err(|Halt| self.failure)
    }

    /// The board, with all that this `COPY` of the search knows as constants.
    #[inline(always)]
    pub fn board<const COPY: u8>(&self) -> Geometry<B> {
        let plain = Geometry {
            rules: Rules::PLAIN,
            ..self.board
        };
        match COPY {
            ANY_GAME => self.board,
            PLAIN_RULES => plain,
            STANDARD_BOARD => standard(),
            height => Geometry {
                height,
                width: plain.width.max(4),
                ..plain
            },
        }
    }

    /// The columns of the board.
    #[inline(always)]
    pub fn width(&self) -> u8 {
        self.board.width
    }

    /// Tests a node. `winning` says that the mover is known to win, which saves asking the table.
    #[inline(always)]
    pub(super) fn visit<const COPY: u8>(
        &mut self,
        node: &M::Node,
        target: i32,
        winning: bool,
    ) -> Tested<B, M> {
        H::apart(
            #[inline(always)]
            move || {
                let mut list = MoveList::new();
                match self.enter::<COPY>(node, target, winning, &mut list)? {
                    Visit::Decided(verdict) => Ok(verdict),
                    Visit::Forced { bit, losing } => {
                        let only = self.try_move::<COPY>(node, bit, target, losing, true)?;
                        let verdict = self.complete(node, target, only);
                        self.method.note((node, target), verdict);
                        Ok(verdict)
                    }
                    Visit::Open(mut pending) => {
                        let losing = pending.is_losing();
                        let tried = H::try_moves::<COPY>(self, node, &list, target, losing)?;
                        pending.best = pending.best.max(tried.bound);
                        Ok(self.leave(node, target, &pending, tried.reason))
                    }
                }
            },
        )
    }

    /// Begins the test of a node. If moves must be searched, they are put in the empty `list`.
    #[inline(always)]
    pub(super) fn enter<const COPY: u8>(
        &mut self,
        node: &M::Node,
        target: i32,
        winning: bool,
        list: &mut MoveList<B>,
    ) -> Result<Visit<M::Reason>, Halt> {
        let (board, free) = (self.board::<COPY>(), node.free());
        let moves = node.safe_moves(board);
        if moves.is_empty() {
            let lost = Verdict::bare(board.soonest_loss(free));
            return Ok(Visit::Decided(self.complete(node, target, lost)));
        }
        // A safe move puts off the loss for a turn.
        let lost_next_turn = board.soonest_loss(free - 2);
        let mut bounds = Bounds {
            low: if winning { 1 } else { lost_next_turn },
            ..Bounds::of_rules(board, free)
        };
        if let Some(bound) = bounds.decide(target) {
            let reason = match (bound >= target, winning) {
                (true, true) => self.method.whole_position(node, true),
                (true, false) => self.method.why_safe(node, moves.first_bit()),
                (false, _) => self.method.why_no_win(node),
            };
            return Ok(Visit::Decided(Verdict { bound, reason }));
        }
        self.count()?;

        let ply = (i32::from(board.cells()) - free) as u32;
        // A board with 64 plies or more has no table.
        let has_ply = |plies: u64| (plies & u64::cell(ply)).any();
        if has_ply(self.oracle.plies.scores)
            && let Some(verdict) = self.consult(node, target, &mut bounds)?
        {
            return Ok(Visit::Decided(verdict));
        }
        if !moves.has_several() {
            let (bit, losing) = (moves.first_bit(), bounds.high < 0);
            return Ok(Visit::Forced { bit, losing });
        }
        if let Some(verdict) = self.method.recall(node, target, &mut bounds) {
            return Ok(Visit::Decided(verdict));
        }

        let start = self.nodes;
        let best = match self.expand::<COPY>(node, moves, target, list) {
            Expansion::Decided(verdict) => {
                self.method.note((node, target), verdict);
                return Ok(Visit::Decided(verdict));
            }
            Expansion::Open(bound) => bound,
        };
        // An outcome costs more than all of the above, and may not end the test, so it comes last.
        if has_ply(self.oracle.plies.stored)
            && depth(free, target) >= M::OUTCOME_DEPTH
            && !bounds.has_outcome()
            && let Some(verdict) = self.consult(node, target, &mut bounds)?
        {
            return Ok(Visit::Decided(verdict));
        }
        Ok(Visit::Open(Pending {
            bounds,
            best: best.max(bounds.low),
            start,
        }))
    }

    /// Counts a node, and pauses where that is due.
    #[inline(always)]
    fn count(&mut self) -> Result<(), Halt> {
        if M::NODE_COST > 1 && self.nodes + M::NODE_COST <= self.pause {
            self.nodes += M::NODE_COST;
            return Ok(());
        }
        for _ in 0..M::NODE_COST {
            if self.nodes >= self.pause {
                H::pause(self)?;
            }
            self.nodes += 1;
        }
        Ok(())
    }

    /// It is a function of its own, so that its many values take no room in the recursion's frames.
    #[inline(always)]
    fn expand<const COPY: u8>(
        &self,
        node: &M::Node,
        moves: B,
        target: i32,
        list: &mut MoveList<B>,
    ) -> Expansion<M::Reason> {
        H::apart(
            #[inline(always)]
            move || {
                let (board, test) = (self.board::<COPY>(), (node, target));
                (self.method).expand::<H>(board, &self.history, test, moves, list)
            },
        )
    }

    /// Ends the test of a node whose safe moves have been tried, with their `reason`.
    #[inline(always)]
    pub(super) fn leave(
        &mut self,
        node: &M::Node,
        target: i32,
        pending: &Pending,
        reason: M::Reason,
    ) -> Verdict<M::Reason> {
        let (bound, nodes) = (pending.best, self.nodes - pending.start);
        let verdict = self.complete(node, target, Verdict { bound, reason });
        (self.method).remember((node, target), verdict, pending.bounds, nodes);
        verdict
    }

    /// The verdict of a node, from that of its safe moves.
    #[inline(always)]
    fn complete(
        &self,
        node: &M::Node,
        target: i32,
        mut verdict: Verdict<M::Reason>,
    ) -> Verdict<M::Reason> {
        if verdict.bound < target {
            verdict.reason = self.method.why_all_fail(node, verdict.reason);
        }
        verdict
    }

    /// Tests the move on `bit`, for the side that makes it. `losing` says that it is known to lose, and
    /// `may_be_known` is for [`Method::recall_child`].
    #[inline(always)]
    pub fn try_move<const COPY: u8>(
        &mut self,
        node: &M::Node,
        bit: u32,
        target: i32,
        losing: bool,
        may_be_known: bool,
    ) -> Tested<B, M> {
        let child = match self.method.recall_child((node, target), bit, may_be_known) {
            Some(verdict) => verdict,
            None => {
                let child = self.method.play(self.board::<COPY>(), node, bit);
                self.visit::<COPY>(&child, 1 - target, losing)?
            }
        };
        let bound = -child.bound;
        let reason = (self.method).why_move(node, bit, bound >= target, child.reason);
        Ok(Verdict { bound, reason })
    }

    /// Tests the listed moves until one reaches the target. Gives its verdict, or else that of them all.
    #[inline(always)]
    pub fn try_in_order<const COPY: u8>(
        &mut self,
        node: &M::Node,
        list: &MoveList<B>,
        target: i32,
        losing: bool,
    ) -> Tested<B, M> {
        let (mut all, mut last, mut failed) = (Verdict::UNTRIED, Move::START, B::EMPTY);
        while let Some(next) = list.after(last, self.board::<COPY>().width) {
            let verdict = self.try_move::<COPY>(node, next.bit(), target, losing, false)?;
            if verdict.bound >= target {
                self.history.record(node.free(), next.bit(), failed);
                return Ok(verdict);
            }
            failed |= B::cell(next.bit());
            (all, last) = (all.and(verdict), next);
        }
        Ok(all)
    }

    /// Narrows `bounds` by the table, at a ply that it stores. Gives a verdict if that answers the test.
    #[inline(always)]
    fn consult(
        &mut self,
        node: &M::Node,
        target: i32,
        bounds: &mut Bounds,
    ) -> Result<Option<Verdict<M::Reason>>, Halt> {
        *bounds = self.narrow(node, *bounds)?;
        Ok(bounds.decide(target).map(|bound| {
            let reason = self.method.whole_position(node, bound >= target);
            let verdict = Verdict { bound, reason };
            self.method.note((node, target), verdict);
            verdict
        }))
    }

    #[inline(never)]
    fn narrow(&mut self, node: &M::Node, bounds: Bounds) -> Result<Bounds, Halt> {
        let known = self.oracle.look_up(&node.position(self.board));
        let bounds = bounds.and(known.map_err(|error| self.halt(error.into()))?);
        let bounds = self.method.learn(node, bounds);
        if bounds.are_crossed() {
            return Err(self.halt(SearchError::Inconsistent));
        }
        Ok(bounds)
    }

    /// Stops the test, which then fails with `cause`.
    pub fn halt(&mut self, cause: SearchError) -> Halt {
        self.failure = cause;
        Halt
    }
}

/// The plain 7x6 board.
#[inline(always)]
fn standard<B: Bitboard>() -> Geometry<B> {
    Board::STANDARD.geometry().cast()
}
