//! One proof: can the mover reach a goal? A depth-first search of yes-or-no questions.
//!
//! Which nodes a proof visits below a position depends on that position alone, and the memo loses
//! nothing. So the proof for a later position is a part of the proof for an earlier one, and never
//! needs more nodes or more memory.

use super::{
    Goal,
    memo::Memo,
    node::{Keys, Node, is_single, pop},
    path::{ANY_LEN, Move, Path, STANDARD_LEN, USUAL_LEN},
    rank::{Geometry, Order, open_twos, rank},
    zugzwang::follower_reaches,
};
use crate::{Board, search::USUAL_WIDTH};

/// The nodes or the memory ran out.
pub(super) struct Spent;

/// A horizon that no game reaches.
pub(super) const UNLIMITED: u8 = u8::MAX;

/// Can the mover of `node` reach `goal`? It cannot win at once, and has a safe move.
#[derive(Clone, Copy)]
pub(super) struct Question {
    pub node: Node,
    pub keys: Keys,
    pub goal: Goal,
    /// Only a four within so many plies counts, for either side.
    pub horizon: u8,
}

impl Question {
    /// The other side's question after a move.
    #[inline(always)]
    fn after<const STANDARD: bool>(&self, board: Board, played: Move) -> Self {
        Self {
            node: self.node.after::<STANDARD>(board, 1 << played.bit()),
            keys: self.keys.after(board, &self.node, played.bit()),
            goal: !self.goal,
            horizon: self.horizon - u8::from(self.horizon != UNLIMITED),
        }
    }

    /// The question that led to this one by a move.
    #[inline(always)]
    fn before<const STANDARD: bool>(&self, board: Board, played: Move) -> Self {
        let node = self
            .node
            .before::<STANDARD>(board, 1 << played.bit(), played.blocks());
        Self {
            node,
            keys: self.keys.before(board, &node, played.bit()),
            goal: !self.goal,
            horizon: self.horizon + u8::from(self.horizon != UNLIMITED),
        }
    }

    /// Whether its answer belongs in the memo, if these are its `safe` moves.
    #[inline(always)]
    fn is_remembered(&self, safe: u64) -> bool {
        self.horizon == UNLIMITED && !is_single(safe)
    }
}

/// What a look at a position shows.
enum Look {
    /// The bit of a move that reaches the goal, or that none does. Below the root, any bit stands for it.
    Answered(Option<u32>),
    /// Its moves must be tried, and are now on the path.
    Opened,
}

/// In a method with `STANDARD`, the board is 7x6, and its shifts and masks are constants.
pub(super) struct Proof<'a> {
    pub geometry: &'a Geometry,
    pub memo: Memo<'a>,
    pub nodes_left: u32,
}

impl Proof<'_> {
    #[inline(always)]
    fn geometry<const STANDARD: bool>(&self) -> &Geometry {
        if STANDARD {
            &Geometry::STANDARD
        } else {
            self.geometry
        }
    }

    /// The bit of a move that reaches the goal of the `root` question.
    pub fn find(&mut self, root: &Question) -> Result<Option<u32>, Spent> {
        let board = self.geometry.board;
        if board == Board::STANDARD {
            self.find_on_7x6(root)
        } else if usize::from(board.width()) <= USUAL_WIDTH {
            self.find_with_room::<USUAL_LEN>(root)
        } else {
            self.find_with_room::<ANY_LEN>(root)
        }
    }

    // These have frames of their own, so that the stack holds a path of one length only.
    #[inline(never)]
    fn find_on_7x6(&mut self, root: &Question) -> Result<Option<u32>, Spent> {
        self.find_on::<true>(root, [0; STANDARD_LEN])
    }

    #[inline(never)]
    fn find_with_room<const LEN: usize>(&mut self, root: &Question) -> Result<Option<u32>, Spent> {
        self.find_on_any(root, &mut [0; LEN])
    }

    #[inline(never)]
    fn find_on_any(&mut self, root: &Question, room: &mut [u8]) -> Result<Option<u32>, Spent> {
        self.find_on::<false>(root, room)
    }

    #[inline(always)]
    fn find_on<const STANDARD: bool>(
        &mut self,
        root: &Question,
        room: impl AsRef<[u8]> + AsMut<[u8]>,
    ) -> Result<Option<u32>, Spent> {
        let board = self.geometry::<STANDARD>().board;
        let mut path = Path::new(room);
        // The question of the deepest position on the path.
        let mut open = *root;
        let mut next = *root;
        loop {
            match self.look::<STANDARD>(&next, &mut path)? {
                Look::Opened => open = next,
                // Each answer may settle the position before it too.
                Look::Answered(mut reply) => loop {
                    let Some(tried) = path.current() else {
                        return Ok(reply);
                    };
                    if reply.is_some() && !tried.is_last() {
                        path.advance();
                        break;
                    }
                    reply = reply.is_none().then_some(tried.bit());
                    if open.is_remembered(open.node.safe_cells(board)) {
                        (self.memo.put(open.keys.least(), reply.is_some())).ok_or(Spent)?;
                    }
                    path.close();
                    if let Some(played) = path.current() {
                        open = open.before::<STANDARD>(board, played);
                    }
                },
            }
            next = open.after::<STANDARD>(board, path.current().ok_or(Spent)?);
        }
    }

    /// Answers a question from the memo or at sight, and else puts its moves on the path.
    #[inline(always)]
    fn look<const STANDARD: bool>(
        &mut self,
        question: &Question,
        path: &mut Path<impl AsRef<[u8]> + AsMut<[u8]>>,
    ) -> Result<Look, Spent> {
        let Question {
            ref node,
            keys,
            goal,
            horizon,
        } = *question;
        let safe = node.safe_cells(self.geometry::<STANDARD>().board);
        if question.is_remembered(safe)
            && let Some(reached) = self.memo.get(keys.least())
        {
            // The memo is empty at the root.
            return Ok(Look::Answered(reached.then_some(0)));
        }
        self.nodes_left = self.nodes_left.checked_sub(1).ok_or(Spent)?;

        let mut order = Order::new(keys.is_flipped());
        let at_sight = self.survey::<STANDARD>(node, safe, goal, horizon, &mut order);
        // A win that is not in sight takes five plies, and a loss after a safe move takes four.
        let plies = horizon.min(node.free);
        if at_sight || (goal == Goal::Draw && plies < 4) {
            let bit = if path.current().is_none() {
                order.best()
            } else {
                Some(0)
            };
            return Ok(Look::Answered(bit));
        }
        if goal == Goal::Win && plies < 5 {
            return Ok(Look::Answered(None));
        }
        path.open::<STANDARD>(&order, safe & node.their_threats != 0);
        Ok(Look::Opened)
    }

    /// Lists the `safe` moves in `order`, and says whether the best reaches the goal at sight.
    #[inline(never)]
    pub fn survey<const STANDARD: bool>(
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

        let geometry = self.geometry::<STANDARD>();
        let twos = open_twos(geometry.board, node);
        // Zugzwang wins late, so it says nothing of a win within a horizon.
        let zugzwang = goal == Goal::Draw || horizon == UNLIMITED;
        let mut at_sight = false;
        while let Some(cell) = pop(&mut safe) {
            let child = node.after::<STANDARD>(geometry.board, cell);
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
