//! The proofs that one move takes, in their order, and how they share the budget.

use super::{
    Finding, Goal, Prover,
    memo::Memo,
    node::{Keys, Node, is_single},
    proof::{Proof, Question, Spent, UNLIMITED},
    rank::Order,
};
use crate::{Outcome, Position};

/// A win within this many plies is sought first, so that the player does not dally.
const QUICK_WIN: u8 = 5;

/// With nothing to keep or nothing proven, the player at least avoids a loss within this many.
const QUICK_LOSS: u8 = 6;

/// Each of those two searches gets this fraction of the budget.
const QUICK_FRACTION: u32 = 32;

/// The position in which a move is wanted.
pub(super) struct Root<'a> {
    prover: &'a Prover,
    memory: &'a mut [u64],
    node: Node,
    keys: Keys,
    nodes: u32,
}

impl<'a> Root<'a> {
    pub fn new(prover: &'a Prover, position: &Position, memory: &'a mut [u64]) -> Self {
        Self {
            prover,
            memory,
            node: Node::new(position),
            keys: Keys::new(position),
            nodes: 0,
        }
    }

    pub fn examine(&mut self) -> Finding {
        let board = self.prover.board();
        let playable = board.playable(self.node.occupied);
        let wins = playable & self.node.own_threats;
        let safe = self.node.safe_cells(board);
        if wins != 0 {
            self.proven(self.first_of(wins), Some(Outcome::Win))
        } else if safe == 0 {
            // A block at least looks like resistance.
            let blocks = playable & self.node.their_threats;
            let cells = if blocks == 0 { playable } else { blocks };
            self.proven(self.first_of(cells), Some(Outcome::Loss))
        } else if is_single(safe) {
            self.proven(safe.trailing_zeros(), None)
        } else {
            self.search(safe)
        }
    }

    fn search(&mut self, safe: u64) -> Finding {
        let budget = self.prover.limits.nodes();
        let quick = budget / QUICK_FRACTION;
        if let Ok(Some(bit)) = self.prove(Goal::Win, QUICK_WIN, quick) {
            return self.proven(bit, Some(Outcome::Win));
        }
        // A fixed share, whatever the first search took: a later position must get no less.
        let lost = match self.prove(Goal::Win, UNLIMITED, budget - 2 * quick) {
            Ok(Some(bit)) => return self.proven(bit, Some(Outcome::Win)),
            Ok(None) => match self.prove(Goal::Draw, UNLIMITED, budget - quick - self.nodes) {
                Ok(Some(bit)) => return self.proven(bit, Some(Outcome::Draw)),
                Ok(None) => true,
                Err(Spent) => false,
            },
            Err(Spent) => false,
        };
        let bit = match self.prove(Goal::Draw, QUICK_LOSS, quick) {
            Ok(Some(bit)) => bit,
            Ok(None) | Err(Spent) => self.best_at_sight(safe),
        };
        Finding {
            proven: lost,
            ..self.proven(bit, lost.then_some(Outcome::Loss))
        }
    }

    fn proof(&mut self, nodes: u32) -> Proof<'_> {
        // A node adds at most one answer, so further words would only take time to wipe.
        let words = self.memory.len().min(2 * nodes as usize + 2);
        Proof {
            geometry: &self.prover.geometry,
            memo: Memo::new(&mut self.memory[..words]),
            nodes_left: nodes,
        }
    }

    fn prove(&mut self, goal: Goal, horizon: u8, nodes: u32) -> Result<Option<u32>, Spent> {
        let question = Question {
            node: self.node,
            keys: self.keys,
            goal,
            horizon,
        };
        let mut proof = self.proof(nodes);
        let found = proof.find(&question);
        let used = nodes - proof.nodes_left;
        self.nodes += used;
        found
    }

    /// The bit of the move that a defender would try first.
    #[inline(never)]
    fn best_at_sight(&mut self, safe: u64) -> u32 {
        let node = self.node;
        let mut order = Order::new(self.keys.is_flipped());
        self.proof(0)
            .survey::<false>(&node, safe, Goal::Draw, UNLIMITED, &mut order);
        order.best().unwrap_or(safe.trailing_zeros())
    }

    /// The bit of the leftmost of `cells`, in the image of the position that has the lesser key.
    fn first_of(&self, cells: u64) -> u32 {
        if self.keys.is_flipped() {
            63 - cells.leading_zeros()
        } else {
            cells.trailing_zeros()
        }
    }

    fn proven(&self, bit: u32, outcome: Option<Outcome>) -> Finding {
        Finding {
            column: (bit / (u32::from(self.prover.board().height()) + 1)) as u8,
            proven: true,
            outcome,
            nodes: self.nodes,
        }
    }
}
