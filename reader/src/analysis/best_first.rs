//! A best-first search, guided by the [`Network`], in which proofs and estimates share one graph.
//!
//! Each visit goes down from the root by the rule PUCT, which weighs how well a move has done
//! against the network's liking for it and how seldom it has been tried. At the first position that is new, it
//! asks the network. On the way back each position gets the mean of its moves, weighted by their visits.
//!
//! Outcomes come from the rules, from zugzwang, and from the exact search. That gets a try at a position
//! whenever its visits have doubled, with nodes in proportion to them. A known outcome ends its branch, and
//! passes upwards as in minimax. Positions with only one safe move are passed through, and not stored.

use super::{
    graph::{Graph, MOST_VISITS, Place, Record, Slot},
    summary::{Summary, merit, narrowed, select, summarise},
};
use crate::{
    Bitboard, Bounds, Network, Outcome,
    rules::RawPosition,
    search::{method::TreeNode, node::Node, pairing, shape::Shape, word::Word},
};
use core::cmp::Reverse;
use heapless::Vec;

/// The nodes of a try at a proof, for each visit of the position.
const NODES_PER_VISIT: u64 = 128;

/// A try is made only where it stands a chance. A proof is taken to need one node with this many free cells, and
/// twice the nodes for every two more.
const CELLS_AT_NO_COST: f32 = 16.0;

/// Close positions are harder: the chance of any other than the likeliest winner counts as up to so many cells.
const CELLS_FOR_DOUBT: f32 = 12.0;

/// No outcome is ruled out.
const OPEN: Bounds = Bounds { low: -1, high: 1 };

/// Tests whether the score of a position reaches a target, within so many nodes. It gives the bound that it
/// has proven, as a [`Tester`](crate::search::tester::Tester) does.
pub type Prover<'p> = dyn FnMut(&RawPosition<u128>, i32, u64) -> Option<i32> + 'p;

/// A search. Threads may share it, if they can share its words.
pub struct BestFirst<'a, W> {
    network: Network<'a>,
    shape: Shape<'a, u128>,
    graph: Graph<'a, W>,
    root: Stop<'a, W>,
    /// Each move of the root gets at least this share of an even split of the visits.
    pub least_share: f32,
}

/// A position on the way down, with its slot. That holds whichever of it and its mirror image has the key.
struct Stop<'a, W> {
    node: Node<u128>,
    slot: Slot<'a, W>,
}

impl<'a, W: Word> BestFirst<'a, W> {
    /// The search of a position in a memory that has been [claimed](Graph::claim); `None` if that has no room for
    /// it. If the mover can win at once, that column must be [narrowed](Self::narrow) before any visit.
    pub fn new(
        network: Network<'a>,
        shape: Shape<'a, u128>,
        position: &RawPosition<u128>,
        memory: &'a [W],
    ) -> Option<Self> {
        let (node, graph) = (Node::new(position), Graph::new(memory, shape.board.width)?);
        let place = graph.find(hash(&node));
        let (Place::Found(slot) | Place::Free(slot)) = place else {
            return None;
        };
        let search = Self {
            network,
            shape,
            graph,
            root: Stop { node, slot },
            least_share: 0.0,
        };
        if matches!(place, Place::Free(_)) {
            search.expand(&node, OPEN);
        }
        Some(search)
    }

    /// The record of a move of the root, if that is safe.
    pub fn record(&self, column: u8) -> Option<Record> {
        let record = self.root.slot.column(self.turned(&self.root.node, column));
        (record.prior > 0.0).then_some(record)
    }

    /// Adds what is proven of a move of the root.
    pub fn narrow(&self, column: u8, bounds: Bounds) {
        if let Some(mut record) = self.record(column) {
            record.bounds = narrowed(record.bounds, bounds);
            record.estimate = record.estimate.within(record.bounds);
            (self.root.slot).set_column(self.turned(&self.root.node, column), record);
        }
    }

    /// The visits of all threads so far.
    pub fn visits(&self) -> u32 {
        summarise(self.root.slot).visits
    }

    /// Whether the outcome of the root is known.
    pub fn is_solved(&self) -> bool {
        summarise(self.root.slot).bounds.has_outcome()
    }

    /// Makes one visit, unless there is no move left to learn about.
    pub fn visit(&self, mut prover: Option<&mut Prover>) -> bool {
        // Each step has its slot, its column there, and whether the next position has the other side to move.
        let mut path = Vec::<(Slot<W>, u8, bool), 128>::new();
        let Stop { mut node, mut slot } = self.root;
        let mut next = self.select_at_root();
        if next.is_none() {
            return false;
        }
        let mut summary = loop {
            let Some((column, record)) = next else {
                break summarise(slot);
            };
            // Memory that was written over may hold any move.
            let Some((child, is_others)) = self.follow(&node, self.turned(&node, column)) else {
                break summarise(slot);
            };
            if path.push((slot, column, is_others)).is_err() {
                break summarise(slot);
            }
            let is_busy = true;
            slot.set_column(column, Record { is_busy, ..record });
            node = child;
            let known = self.without_search(&node);
            if known.has_outcome() {
                break Summary::of(Outcome::Draw.into(), known);
            }
            slot = match self.graph.find(hash(&node)) {
                Place::Found(slot) => slot,
                Place::Full if record.visits > 0 => {
                    // The network would only say the same again.
                    break Summary::of(record.estimate, record.bounds).for_other_side_if(is_others);
                }
                _ => break self.expand(&node, known),
            };
            let mut summary = summarise(slot);
            if let Some(prover) = &mut prover {
                summary = self.seek_proof(&Stop { node, slot }, summary, prover);
            }
            // Another order of moves may have taught it more than this move has asked for.
            if summary.bounds.has_outcome() || summary.visits > record.visits {
                break summary;
            }
            next = select(slot, summary, |_| true);
        };
        while let Some((slot, column, is_others)) = path.pop() {
            let (mut record, after) = (slot.column(column), summary.for_other_side_if(is_others));
            record.bounds = narrowed(record.bounds, after.bounds);
            record.estimate = after.estimate.within(record.bounds);
            (record.visits, record.is_busy) = (record.visits + 1, false);
            slot.set_column(column, record);
            summary = summarise(slot);
        }
        true
    }

    /// Passes `found` the columns that both sides are expected to play, from `column` of the root on.
    pub fn expected_line(&self, mut column: u8, mut found: impl FnMut(u8) -> bool) {
        let (board, mut node) = (self.shape.board, self.root.node);
        while let Some(cell) = self.safe_cell(&node, column).filter(|_| found(column)) {
            node = node.play(&self.shape, cell.first_bit());
            let moves = node.safe_moves(board);
            column = match self.graph.find(hash(&node)) {
                _ if moves.count() == 1 => board.column_at(moves.first_bit()),
                Place::Found(slot) => {
                    let tried = slot.moves().filter(|(_, record)| record.visits > 0);
                    match tried.max_by_key(|(_, record)| merit(record)) {
                        Some((column, _)) => self.turned(&node, column),
                        None => return,
                    }
                }
                _ => return,
            };
        }
    }

    /// Unlike other positions, the root goes on with its open moves once its own outcome is known.
    fn select_at_root(&self) -> Option<(u8, Record)> {
        let (slot, summary) = (self.root.slot, summarise(self.root.slot));
        let is_open = |record: &Record| !record.bounds.has_outcome();
        let open = slot.moves().filter(|(_, record)| is_open(record));
        let rarest =
            open.min_by_key(|(_, record)| (record.visits, Reverse(record.prior.to_bits())))?;
        let least = self.least_share * summary.visits as f32 / f32::from(self.shape.board.width);
        if summary.visits >= MOST_VISITS {
            None
        } else if rarest.1.visits as f32 <= least {
            Some(rarest)
        } else {
            select(slot, summary, |record| {
                is_open(record) || !summary.bounds.has_outcome()
            })
        }
    }

    /// The column of a slot for that of its `node`, and the other way round.
    fn turned(&self, node: &Node<u128>, column: u8) -> u8 {
        if node.is_mirrored() {
            (self.shape.board.width - 1).wrapping_sub(column)
        } else {
            column
        }
    }

    fn safe_cell(&self, node: &Node<u128>, column: u8) -> Option<u128> {
        let board = self.shape.board;
        let cell = (column < board.width).then(|| node.safe_moves(board) & board.column(column));
        cell.filter(|cell| cell.any())
    }

    /// Plays a column, and then every move that is forced. It also says whether the other side is then to move.
    fn follow(&self, start: &Node<u128>, column: u8) -> Option<(Node<u128>, bool)> {
        let (mut node, mut moves) = (*start, self.safe_cell(start, column)?);
        while moves.count() == 1 {
            node = node.play(&self.shape, moves.first_bit());
            moves = node.safe_moves(self.shape.board);
        }
        Some((node, (start.free - node.free) % 2 == 1))
    }

    /// What the rules and zugzwang say.
    fn without_search(&self, node: &Node<u128>) -> Bounds {
        if node.safe_moves(self.shape.board).is_empty() {
            return Bounds::exactly(self.shape.board.soonest_loss(node.free).signum());
        }
        let high = pairing::ceiling(&self.shape, node).map_or(1, i32::signum);
        Bounds { high, ..OPEN }
    }

    /// Asks the network about a new position, and stores what it says if there is room.
    fn expand(&self, node: &Node<u128>, bounds: Bounds) -> Summary {
        let (board, mut moves) = (self.shape.board, node.safe_moves(self.shape.board));
        let mut position = node.position(board);
        if node.is_mirrored() {
            position.mover = board.mirror(position.mover);
            position.occupied = board.mirror(position.occupied);
            moves = board.mirror(moves);
        }
        let evaluation = self.network.evaluate(&position, moves);
        // Another thread may have taken the place meanwhile.
        if let Place::Free(slot) = self.graph.find(hash(node)) {
            slot.set_own(Record::new(evaluation.estimate, bounds, 1.0));
            for (column, prior) in (0..board.width).zip(evaluation.priors) {
                let is_safe = (moves & board.column(column)).any();
                let prior = if is_safe {
                    prior.max(f32::EPSILON)
                } else {
                    0.0
                };
                slot.set_column(column, Record::new(evaluation.estimate, OPEN, prior));
            }
            self.graph.publish(slot, hash(node));
        }
        Summary::of(evaluation.estimate, bounds)
    }

    /// Gives the exact search a try at the likeliest outcome, if it is due one and stands a chance.
    fn seek_proof(&self, stop: &Stop<W>, summary: Summary, prover: &mut Prover) -> Summary {
        let (estimate, bounds, visits) = (summary.estimate, summary.bounds, summary.visits);
        let mut own = stop.slot.own();
        if bounds.has_outcome() || visits < 2 * own.visits {
            return summary;
        }
        let nodes = NODES_PER_VISIT * u64::from(visits);
        let doubt = 1.0 - estimate.win().max(estimate.loss());
        let reach = CELLS_AT_NO_COST + 2.0 * nodes.max(1).ilog2() as f32 - CELLS_FOR_DOUBT * doubt;
        if stop.node.free as f32 > reach {
            return summary;
        }
        let seeks_win = bounds.low == 0 || (bounds.high == 1 && estimate.win() > estimate.loss());
        let target = i32::from(seeks_win);
        own.visits = visits;
        if let Some(bound) = prover(&stop.node.position(self.shape.board), target, nodes) {
            own.bounds = narrowed(own.bounds, Bounds::ANY.after_test(target, bound));
        }
        stop.slot.set_own(own);
        summarise(stop.slot)
    }
}

/// A number in which each bit depends on all of the position, and which its mirror image has too.
fn hash(node: &Node<u128>) -> u64 {
    let once = node.key().mixed();
    let twice = (once ^ once >> 32).mixed();
    twice ^ twice >> 32
}
