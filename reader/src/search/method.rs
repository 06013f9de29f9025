//! What a [`Tree`](super::tree::Tree) leaves to its method: how a node is carried, and what is remembered of it.
//!
//! There are two methods. [`ByPosition`](super::positions::ByPosition) remembers bounds for one position at
//! a time. [`ByReason`](super::reasons::ByReason) remembers why a bound holds, and so answers all the
//! positions for which that is true. Its nodes cost more, and it needs far fewer.

use super::{fill::Fill, move_list::MoveList, order::History};
use crate::{
    Bounds,
    rules::{Bitboard, Geometry, RawPosition},
};
use core::ops::Neg;

/// The answer to a test, for the side to move.
#[derive(Clone, Copy)]
pub struct Verdict<R> {
    /// A lower bound if it reaches the target, and else an upper one.
    pub bound: i32,
    /// Why the mover gets that much, or in the second case why the other side keeps it to that.
    pub reason: R,
}

/// What is known of why a bound holds. A method that keeps no reasons has `()`.
pub trait Reason: Copy {
    /// It asks for nothing.
    const NONE: Self;

    /// It asks for all that either does.
    fn and(self, other: Self) -> Self;
}

impl Reason for () {
    const NONE: Self = ();

    #[inline(always)]
    fn and(self, (): Self) {}
}

impl<R: Reason> Verdict<R> {
    /// That of a node before any move has been tried.
    pub const UNTRIED: Self = Self::bare(Bounds::ANY.low);

    /// A bound that needs no reason.
    #[inline(always)]
    pub const fn bare(bound: i32) -> Self {
        let reason = R::NONE;
        Self { bound, reason }
    }

    /// That of these moves and one more, when none reaches the target.
    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        Self {
            bound: self.bound.max(other.bound),
            reason: self.reason.and(other.reason),
        }
    }
}

impl<R> Neg for Verdict<R> {
    type Output = Self;

    /// The same for the other side.
    #[inline(always)]
    fn neg(self) -> Self {
        Self {
            bound: -self.bound,
            ..self
        }
    }
}

/// What a look at a node's children leaves to do.
pub enum Expansion<R> {
    /// Nothing: this answers the test.
    Decided(Verdict<R>),
    /// The listed moves need a search. The others give at most this.
    Open(i32),
}

/// A position that holds no line, as a method carries it.
pub trait TreeNode<B: Bitboard>: Copy + Send + Sync {
    /// The number of free cells.
    fn free(&self) -> i32;

    /// Its stones.
    fn position(&self, board: Geometry<B>) -> RawPosition<B>;

    /// The moves that score more than the [soonest loss](Geometry::soonest_loss).
    fn safe_moves(&self, board: Geometry<B>) -> B;
}

/// Decides which instructions the functions of a search may use.
pub trait Compiler {
    /// Runs `work` in a function of its own. The closure must be inlined to get its instructions.
    #[inline(never)]
    fn apart<T>(work: impl FnOnce() -> T) -> T {
        work()
    }
}

/// A way to search. Each call is given the board, so that one that is a constant stays one. The calls that
/// have a body do nothing unless a method needs them.
#[allow(unused_variables)]
pub trait Method<B: Bitboard> {
    /// Its positions.
    type Node: TreeNode<B>;
    /// What it knows beside a bound.
    type Reason: Reason;

    /// Whether it gains from a copy of the search in which the board is a constant.
    const LIKES_CONSTANTS: bool;

    /// What each of its nodes counts as. That goes by their time, so that a budget lasts about as long with either.
    const NODE_COST: u64;

    /// The least [`depth`] at which an outcome is worth a look-up in a tablebase. `bench/run peers --alone` shows
    /// the effect of this and the search's other constants on 7x6, and `bench/solvers` on other boards.
    const OUTCOME_DEPTH: i32;

    /// The node of a position that holds no line.
    fn root(&self, position: &RawPosition<B>) -> Self::Node;

    /// The node after a stone is dropped on the cell at `bit`, which must not complete a line.
    fn play(&self, board: Geometry<B>, node: &Self::Node, bit: u32) -> Self::Node;

    /// Tries to answer a test from the children without searching any, and else ranks the `moves`.
    fn expand<C: Compiler>(
        &self,
        board: Geometry<B>,
        history: &History<B>,
        test: (&Self::Node, i32),
        moves: B,
        list: &mut MoveList<B>,
    ) -> Expansion<Self::Reason>;

    /// How much of its table is in use.
    fn fill(&mut self) -> &mut Fill;

    /// Makes one step of its table's growth. No other thread may use the table meanwhile.
    fn grow(&mut self);

    /// The answer to a test, if the table that threads share has it.
    fn look_up(&self, node: &Self::Node, target: i32) -> Option<Verdict<Self::Reason>>;

    /// The answer for a node that is about to be expanded, if that is known. It may narrow the `bounds`.
    fn recall(
        &self,
        node: &Self::Node,
        target: i32,
        bounds: &mut Bounds,
    ) -> Option<Verdict<Self::Reason>>;

    /// The verdict of the child after a move, if it is known without playing that. The expansion of a node
    /// has seen that none of its moves is known to succeed. If there was none just now, that `may_be_known`.
    #[inline(always)]
    fn recall_child(
        &self,
        test: (&Self::Node, i32),
        bit: u32,
        may_be_known: bool,
    ) -> Option<Verdict<Self::Reason>> {
        None
    }

    /// Keeps the verdict of a node whose moves took `nodes` to search, and that had these `bounds` before.
    fn remember(
        &mut self,
        test: (&Self::Node, i32),
        verdict: Verdict<Self::Reason>,
        bounds: Bounds,
        nodes: u64,
    );

    /// May keep the verdict of a node that needed no choice among its moves.
    #[inline(always)]
    fn note(&mut self, test: (&Self::Node, i32), verdict: Verdict<Self::Reason>) {}

    /// May keep what a tablebase `knows` of a node, and gives that with what it had kept.
    #[inline(always)]
    fn learn(&mut self, node: &Self::Node, knows: Bounds) -> Bounds {
        knows
    }

    /// The reason that covers only this position, for the mover if it `succeeds` and else for the other side.
    #[inline(always)]
    fn whole_position(&self, node: &Self::Node, succeeds: bool) -> Self::Reason {
        Reason::NONE
    }

    /// Why the safe move on `bit` puts off the mover's loss for a turn.
    #[inline(always)]
    fn why_safe(&self, node: &Self::Node, bit: u32) -> Self::Reason {
        Reason::NONE
    }

    /// Why the mover cannot win at once.
    #[inline(always)]
    fn why_no_win(&self, node: &Self::Node) -> Self::Reason {
        Reason::NONE
    }

    /// Why the move on `bit` `succeeds` or fails, from the reason of its `child`.
    #[inline(always)]
    fn why_move(
        &self,
        node: &Self::Node,
        bit: u32,
        succeeds: bool,
        child: Self::Reason,
    ) -> Self::Reason {
        child
    }

    /// Why every move fails, from the reason why the `safe` ones do.
    #[inline(always)]
    fn why_all_fail(&self, node: &Self::Node, safe: Self::Reason) -> Self::Reason {
        safe
    }
}

/// About how many plies a test looks ahead: a high target needs a quick win, a low one a quick loss.
#[inline(always)]
pub fn depth(free: i32, target: i32) -> i32 {
    free - 2 * target.max(1 - target)
}
