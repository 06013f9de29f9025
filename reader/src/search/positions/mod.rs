//! Search by positions: a transposition table holds the bounds of one position in each entry.
//!
//! Its nodes are the cheapest, so it takes the tests that look only a few plies ahead. It also takes all
//! others where there is no room for reasons, as on a chip. [`Division`](super::division::Division) decides.

pub(crate) mod cache;
pub(crate) mod recent;
pub(super) mod walk;

use super::{
    fill::Fill,
    method::{Compiler, Expansion, Method, Verdict, depth},
    move_list::MoveList,
    node::{Key, Node},
    order::{History, Ranking},
    pairing,
    shape::Shape,
    tree::SPECIALISE,
    word::Word,
};
use crate::{
    Bounds,
    rules::{Bitboard, Geometry, RawPosition},
};
use cache::Cache;
use recent::Recent;

/// The least [`depth`] at which the cache is used. Nearer the leaves, searching is cheaper.
const CACHE_DEPTH: i32 = 2;

/// The least depth at which the large table is used, if there is a [`Recent`] one for the others.
pub const FAR_DEPTH: i32 = 12;

/// About how many nodes a look-up in a tablebase costs.
const LOOK_UP_NODES: u64 = 16;

/// The method, with its tables. Without `HAS_RECENT` it uses the large one at every depth.
pub struct ByPosition<'a, B: Bitboard, W, const HAS_RECENT: bool> {
    /// The facts of the board.
    pub shape: Shape<'a, B>,
    /// The transposition table.
    pub cache: Cache<'a, W>,
    /// The table for the nodes near the leaves.
    pub recent: Recent<'a>,
}

impl<B: Bitboard, W: Word, const HAS_RECENT: bool> Method<B> for ByPosition<'_, B, W, HAS_RECENT> {
    type Node = Node<B>;
    type Reason = ();

    const LIKES_CONSTANTS: bool = true;
    const NODE_COST: u64 = 1;
    const OUTCOME_DEPTH: i32 = 10;

    #[inline(always)]
    fn root(&self, position: &RawPosition<B>) -> Node<B> {
        Node::new(position)
    }

    #[inline(always)]
    fn play(&self, board: Geometry<B>, node: &Node<B>, bit: u32) -> Node<B> {
        node.play(&self.shape.with_board(board), bit)
    }

    #[inline(always)]
    fn expand<C: Compiler>(
        &self,
        board: Geometry<B>,
        history: &History<B>,
        (node, target): (&Node<B>, i32),
        moves: B,
        list: &mut MoveList<B>,
    ) -> Expansion<()> {
        let shape = &self.shape.with_board(board);
        // Every child that the cache may hold is sought there before any is searched.
        let child_depth = depth(node.free, target) - 1;
        let seeks_children = child_depth >= CACHE_DEPTH;
        if seeks_children && !Self::is_near(child_depth) {
            for bit in moves.bits() {
                self.cache.prefetch(node.key_after(shape, bit));
            }
        }
        if let Some(bound) = list_moves(shape, history, node, moves, target, list) {
            return Expansion::Decided(Verdict::bare(bound));
        }
        let mut best = Bounds::ANY.low;
        if seeks_children {
            for slot in 0..moves.count() as usize {
                let stored = self.stored(node.key_after(shape, list.bit_in(slot)), child_depth);
                if let Some(bound) = stored.decide(1 - target) {
                    best = best.max(-bound);
                    if best >= target {
                        return Expansion::Decided(Verdict::bare(best));
                    }
                    list.remove(slot);
                }
            }
        }
        Expansion::Open(best)
    }

    #[inline(always)]
    fn fill(&mut self) -> &mut Fill {
        &mut self.cache.fill
    }

    fn grow(&mut self) {
        self.cache.grow::<B>();
    }

    fn look_up(&self, node: &Node<B>, target: i32) -> Option<Verdict<()>> {
        self.cache.get(node.key()).decide(target).map(Verdict::bare)
    }

    #[inline(always)]
    fn recall(&self, node: &Node<B>, target: i32, bounds: &mut Bounds) -> Option<Verdict<()>> {
        let depth = depth(node.free, target);
        if depth < CACHE_DEPTH {
            return None;
        }
        *bounds = bounds.and(self.stored(node.key(), depth));
        bounds.decide(target).map(Verdict::bare)
    }

    #[inline(always)]
    fn remember(
        &mut self,
        (node, target): (&Node<B>, i32),
        verdict: Verdict<()>,
        bounds: Bounds,
        nodes: u64,
    ) {
        let depth = depth(node.free, target);
        if depth >= CACHE_DEPTH {
            let bounds = bounds.after_test(target, verdict.bound);
            if Self::is_near(depth) {
                self.recent.put(node.key(), bounds);
            } else {
                self.cache.put(node.key(), bounds, nodes);
            }
        }
    }

    #[inline(always)]
    fn learn(&mut self, node: &Node<B>, knows: Bounds) -> Bounds {
        let bounds = knows.and(self.cache.get(node.key()));
        if !bounds.are_crossed() {
            self.cache.put(node.key(), bounds, LOOK_UP_NODES);
        }
        bounds
    }
}

impl<B: Bitboard, W: Word, const HAS_RECENT: bool> ByPosition<'_, B, W, HAS_RECENT> {
    /// Whether the nodes of this depth are kept in the table of recent ones.
    #[inline(always)]
    fn is_near(depth: i32) -> bool {
        HAS_RECENT && depth < FAR_DEPTH
    }

    /// The bounds that earlier tests have left for a node.
    #[inline(always)]
    fn stored(&self, key: Key<B>, depth: i32) -> Bounds {
        if Self::is_near(depth) {
            self.recent.get(key)
        } else {
            self.cache.get(key)
        }
    }
}

/// Ranks the moves into the first slots of `list`, unless the rules or zugzwang answer the test.
#[inline(always)]
fn list_moves<B: Bitboard>(
    shape: &Shape<B>,
    history: &History<B>,
    node: &Node<B>,
    moves: B,
    target: i32,
    list: &mut MoveList<B>,
) -> Option<i32> {
    let board = shape.board;
    let next_turn = -board.soonest_loss(node.free - 1);
    let later = -board.soonest_loss(node.free - 3);
    let ranking = Ranking::new(shape, node, target > 0);
    let pairs = target <= pairing::MOST_SCORE || board.rules().is_misere();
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
                let record = history.get(node.free, bit);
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
