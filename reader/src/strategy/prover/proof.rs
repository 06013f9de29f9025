//! One proof: can the mover reach a goal? A depth-first search of yes-or-no questions.
//!
//! Which nodes a proof visits below a position depends on that position alone, and the memo loses
//! nothing. So the proof for a later position is a part of the proof for an earlier one, and never
//! needs more nodes or more memory.

use super::{
    Goal,
    memo::Memo,
    node::{Keys, Node, is_single, pop},
    rank::{Geometry, Order, open_twos, rank},
    zugzwang::follower_reaches,
};

/// The nodes or the memory ran out.
pub(super) struct Spent;

/// A horizon that no game reaches.
pub(super) const UNLIMITED: u8 = u8::MAX;

/// With `STANDARD`, the board is 7x6, and its shifts and masks are constants.
pub(super) struct Proof<'a, const STANDARD: bool> {
    pub geometry: &'a Geometry,
    pub memo: Memo<'a>,
    pub nodes_left: u32,
}

impl<const STANDARD: bool> Proof<'_, STANDARD> {
    #[inline(always)]
    fn geometry(&self) -> &Geometry {
        if STANDARD {
            &Geometry::STANDARD
        } else {
            self.geometry
        }
    }

    /// The bit of a move that reaches `goal`. The mover cannot win at once, and has a safe move.
    ///
    /// Only a four within `horizon` plies counts, for either side. Unless that is [`UNLIMITED`],
    /// the memo is not used.
    pub fn find(
        &mut self,
        node: &Node,
        keys: Keys,
        goal: Goal,
        horizon: u8,
    ) -> Result<Option<u32>, Spent> {
        let board = self.geometry().board;
        let safe = node.safe_cells(board);
        let remembered = horizon == UNLIMITED && !is_single(safe);
        if remembered && let Some(reached) = self.memo.get(keys.least()) {
            // The memo is empty at the root, which alone needs the move.
            return Ok(reached.then_some(0));
        }
        self.nodes_left = self.nodes_left.checked_sub(1).ok_or(Spent)?;

        let mut order = Order::new(keys.is_flipped());
        let at_sight = self.survey(node, safe, goal, horizon, &mut order);
        // A win that is not in sight takes five plies, and a loss after a safe move takes four.
        let plies = horizon.min(node.free);
        if at_sight || (goal == Goal::Draw && plies < 4) {
            return Ok(order.pop());
        }
        if goal == Goal::Win && plies < 5 {
            return Ok(None);
        }

        let next_horizon = horizon - u8::from(horizon != UNLIMITED);
        let mut found = None;
        while let Some(bit) = order.pop() {
            let child = node.after(board, 1 << bit);
            let keys = keys.after(board, node, bit);
            if self.find(&child, keys, !goal, next_horizon)?.is_none() {
                found = Some(bit);
                break;
            }
        }
        if remembered {
            self.memo.put(keys.least(), found.is_some()).ok_or(Spent)?;
        }
        Ok(found)
    }

    /// Lists the `safe` moves in `order`, and says whether the best reaches the goal at sight.
    /// It is kept out of line so that its many values take no room in the recursion's frames.
    #[inline(never)]
    pub fn survey(
        &self,
        node: &Node,
        mut safe: u64,
        goal: Goal,
        horizon: u8,
        order: &mut Order,
    ) -> bool {
        // Above every rank.
        const SURE: u16 = 1022;
        const WINS_NEXT_TURN: u16 = 1023;

        let geometry = self.geometry();
        let twos = open_twos(geometry.board, node);
        // Zugzwang wins late, so it says nothing of a win within a horizon.
        let zugzwang = goal == Goal::Draw || horizon == UNLIMITED;
        let mut at_sight = false;
        while let Some(cell) = pop(&mut safe) {
            let child = node.after(geometry.board, cell);
            let rank = if child.safe_cells(geometry.board) == 0 {
                WINS_NEXT_TURN
            } else if zugzwang && follower_reaches(geometry, &child, goal) {
                SURE
            } else {
                rank(geometry, node, &child, twos, goal)
            };
            at_sight |= rank >= SURE;
            order.push(cell, rank);
        }
        at_sight
    }
}
