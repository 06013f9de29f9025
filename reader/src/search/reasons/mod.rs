//! Search by reasons: a proof is remembered by the [`Facts`] that it has used, and so serves every position of
//! the same profile that has them. `docs/method.md` has a picture, and says why that is sound.
//!
//! | File | Job |
//! |---|---|
//! | This one | How the reason of a node follows from those of its children |
//! | `facts`, `chart` | What a reason is made of |
//! | `table` | Where reasons are kept |
//! | `expand`, `survey`, `order` | What is tried before a node's moves are searched, and in which order those are |
//! | `pairing` | Reasons that need no search |
//! | `misere` | What differs under that rule |
//! | `claim` | What a stored reason says, for tests to check |

pub(crate) mod chart;
pub(crate) mod claim;
mod expand;
mod facts;
mod misere;
mod order;
mod pairing;
mod survey;
pub(crate) mod table;

use super::{
    fill::Fill,
    method::{Compiler, Expansion, Method, Reason, Verdict, depth},
    move_list::MoveList,
    order::History,
    word::Word,
};
use crate::{
    Bounds,
    rules::{Bitboard, Geometry, RawPosition},
};
use chart::{Chart, salted};
use core::ops::Neg;
use facts::{FactNode, Facts};
use table::{Place, Reasons};

/// A proof of this many nodes is costly. It is stored for the mirror image too.
const COSTLY_NODES: u64 = 256;

/// The least [`depth`] at which costly proofs also have a place of their own. A look there misses the
/// processor's cache, which only a large subtree repays.
const COSTLY_DEPTH: i32 = 20;

/// The method, with its tables.
pub struct ByReason<'a, B: Bitboard, W> {
    /// The lines of the board.
    pub chart: Chart<'a, B>,
    /// The reasons.
    pub table: Reasons<'a, B, W>,
}

impl<B: Bitboard, W: Word> Method<B> for ByReason<'_, B, W> {
    type Node = FactNode<B>;
    type Reason = Facts<B>;

    const LIKES_CONSTANTS: bool = false;
    const NODE_COST: u64 = 4;
    const OUTCOME_DEPTH: i32 = 15;

    fn root(&self, position: &RawPosition<B>) -> FactNode<B> {
        FactNode::new(&self.chart, position)
    }

    #[inline(always)]
    fn play(&self, _: Geometry<B>, node: &FactNode<B>, bit: u32) -> FactNode<B> {
        node.play(&self.chart, bit, node.threats_after(&self.chart, bit))
    }

    #[inline(always)]
    fn expand<C: Compiler>(
        &self,
        _: Geometry<B>,
        history: &History<B>,
        test: (&FactNode<B>, i32),
        moves: B,
        list: &mut MoveList<B>,
    ) -> Expansion<Facts<B>> {
        let verdict = if self.is_misere() {
            C::apart(
                #[inline(always)]
                move || self.look_ahead_in_misere(history, test, moves, list),
            )
        } else {
            self.look_ahead::<C>(history, test, moves, list)
        };
        verdict.map_or(Expansion::Open(Bounds::ANY.low), Expansion::Decided)
    }

    #[inline(always)]
    fn fill(&mut self) -> &mut Fill {
        &mut self.table.fill
    }

    fn grow(&mut self) {
        self.table.grow();
    }

    fn look_up(&self, node: &FactNode<B>, target: i32) -> Option<Verdict<Facts<B>>> {
        (self.stored(node, target, false)).or_else(|| self.stored(node, target, true))
    }

    #[inline(always)]
    fn recall(&self, node: &FactNode<B>, target: i32, _: &mut Bounds) -> Option<Verdict<Facts<B>>> {
        // Its parent has sought it among the others.
        if depth(node.free, target) < COSTLY_DEPTH {
            return None;
        }
        self.stored(node, target, true)
    }

    #[inline(always)]
    fn recall_child(
        &self,
        (node, target): (&FactNode<B>, i32),
        bit: u32,
        may_be_known: bool,
    ) -> Option<Verdict<Facts<B>>> {
        if may_be_known && let Some(success) = self.stored_success(node, target, bit) {
            return Some(-success);
        }
        let facts = self.facts_after(node, bit, false);
        (self.table).get(self.place_after(node, bit, false), facts, 1 - target)
    }

    #[inline(always)]
    fn remember(
        &mut self,
        test: (&FactNode<B>, i32),
        verdict: Verdict<Facts<B>>,
        _: Bounds,
        nodes: u64,
    ) {
        self.note(test, verdict);
        if nodes >= COSTLY_NODES {
            self.remember_costly(test, verdict);
        }
    }

    #[inline(always)]
    fn note(&mut self, (node, target): (&FactNode<B>, i32), verdict: Verdict<Facts<B>>) {
        let (of_mover, score) = side_and_score(verdict, target);
        let place = place(node.key, node.stones(), of_mover, false);
        self.table.put(place, verdict.reason, score);
    }

    #[inline(always)]
    fn whole_position(&self, node: &FactNode<B>, succeeds: bool) -> Facts<B> {
        if succeeds != self.is_misere() {
            node.mover
        } else {
            node.waiter
        }
    }

    #[inline(always)]
    fn why_safe(&self, node: &FactNode<B>, bit: u32) -> Facts<B> {
        if self.is_misere() {
            return node.filled_by(&self.chart, B::cell(bit));
        }
        let child = node.play(&self.chart, bit, node.threats);
        self.why_no_win(&child).without(self.chart.facts(bit))
    }

    #[inline(always)]
    fn why_no_win(&self, node: &FactNode<B>) -> Facts<B> {
        if self.is_misere() {
            return Reason::NONE;
        }
        // With the spare bits of full columns, the loop always has the same length.
        node.filled_by(&self.chart, node.occupied + self.chart.board.bottom)
    }

    #[inline(always)]
    fn why_move(&self, node: &FactNode<B>, bit: u32, succeeds: bool, child: Facts<B>) -> Facts<B> {
        match (succeeds, self.is_misere()) {
            // The reason is made of the mover's facts, and the move itself brings some.
            (true, false) | (false, true) => child.without(self.chart.facts(bit)),
            (true, true) => child.and(self.why_safe(node, bit)),
            (false, false) => child,
        }
    }

    #[inline(always)]
    fn why_all_fail(&self, node: &FactNode<B>, safe: Facts<B>) -> Facts<B> {
        if self.is_misere() {
            return self.why_all_lose(node, safe);
        }
        let playable = self.chart.board.playable(node.occupied);
        let urgent = playable & node.dangers;
        // One threat rules out all moves but the block. A second, or one above the block, rules that out too.
        let threats = if urgent.has_several() {
            urgent ^ urgent.without_first().without_first()
        } else if urgent.any() {
            urgent | urgent << 1 & node.dangers
        } else {
            playable << 1 & node.dangers
        };
        let stones = node.support(&self.chart, threats, node.mover, safe.stones);
        Facts { stones, ..safe }.and(self.why_no_win(node))
    }
}

impl<B: Bitboard, W: Word> ByReason<'_, B, W> {
    #[inline(always)]
    fn is_misere(&self) -> bool {
        self.chart.board.rules().is_misere()
    }

    /// The facts after the move on `bit` that a reason may use to say that it `succeeds`, or else that it fails.
    #[inline(always)]
    fn facts_after(&self, node: &FactNode<B>, bit: u32, succeeds: bool) -> Facts<B> {
        if succeeds != self.is_misere() {
            node.mover.and(self.chart.facts(bit))
        } else {
            node.waiter.after_reply(bit)
        }
    }

    /// The verdict of a node whose move on `bit` reaches the target, from what the child gives the mover.
    #[inline(always)]
    fn by_move(&self, node: &FactNode<B>, bit: u32, child: Verdict<Facts<B>>) -> Verdict<Facts<B>> {
        let reason = self.why_move(node, bit, true, child.reason);
        Verdict { reason, ..child }
    }

    /// Where the reasons are why the move on `bit` `succeeds`, or else why it fails.
    #[inline(always)]
    fn place_after(&self, node: &FactNode<B>, bit: u32, succeeds: bool) -> Place {
        place(
            self.chart.key_after(node.key, bit),
            B::EMPTY,
            !succeeds,
            false,
        )
    }

    /// What the table says that the child after a move gives the mover, if that reaches the target.
    #[inline(always)]
    fn stored_success(
        &self,
        node: &FactNode<B>,
        target: i32,
        bit: u32,
    ) -> Option<Verdict<Facts<B>>> {
        let facts = self.facts_after(node, bit, true);
        (self.table).get(self.place_after(node, bit, true), facts, target)
    }

    /// The node's verdict, if the table knows that one of its `moves` reaches the target.
    #[inline(always)]
    fn recall_success(
        &self,
        node: &FactNode<B>,
        target: i32,
        moves: B,
    ) -> Option<Verdict<Facts<B>>> {
        for bit in moves.bits() {
            if let Some(child) = self.stored_success(node, target, bit) {
                return Some(self.by_move(node, bit, child));
            }
        }
        None
    }

    /// The node's verdict, if the table has it among the costly ones or among the others.
    #[inline(always)]
    fn stored(
        &self,
        node: &FactNode<B>,
        target: i32,
        is_costly: bool,
    ) -> Option<Verdict<Facts<B>>> {
        let get = |of_mover, target| {
            let place = place(node.key, node.stones(), of_mover, is_costly);
            (self.table).get(place, self.whole_position(node, of_mover), target)
        };
        get(true, target).or_else(|| get(false, 1 - target).map(Neg::neg))
    }

    #[inline(never)]
    fn remember_costly(&mut self, (node, target): (&FactNode<B>, i32), verdict: Verdict<Facts<B>>) {
        let (chart, (of_mover, score)) = (self.chart, side_and_score(verdict, target));
        let key = chart.key_of(chart.board.mirror(node.occupied));
        let (stones, image) = (
            chart.board.mirror(node.stones()),
            chart.mirror(verdict.reason),
        );
        self.table
            .put(place(key, stones, of_mover, false), image, score);
        if depth(node.free, target) >= COSTLY_DEPTH {
            self.table
                .put(place(key, stones, of_mover, true), image, score);
            let own = place(node.key, node.stones(), of_mover, true);
            self.table.put(own, verdict.reason, score);
        }
    }
}

/// Where a reason of a position belongs, which has the profile of this `key` and these `stones` of the mover.
/// Costly reasons are too many for one bucket of each profile, so the stones pick one of several.
#[inline(always)]
fn place<B: Bitboard>(key: u64, stones: B, of_mover: bool, is_costly: bool) -> Place {
    Place {
        key: if is_costly { salted(key, stones) } else { key },
        of_mover,
        is_costly,
    }
}

/// Whether a verdict's reason is the mover's, and the least score that it proves for its side.
#[inline(always)]
fn side_and_score<R>(verdict: Verdict<R>, target: i32) -> (bool, i32) {
    if verdict.bound >= target {
        (true, verdict.bound)
    } else {
        (false, -verdict.bound)
    }
}
