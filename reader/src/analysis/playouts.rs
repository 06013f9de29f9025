//! Rates moves that cannot be proven, by Monte Carlo tree search. It serves where the network does not: under
//! other rules, on very wide boards, and on chips.
//!
//! A playout is a game to the end between two players who go by the search's move order, with noise, and
//! who never overlook a threat or a win by zugzwang. So it ends as real games do, under any rules. The
//! first moves of each playout come from a tree, which grows towards the moves that have done best for each side.
//!
//! The tree stays in the caller's memory, behind two words: the random state and the number of entries. So the
//! next call goes on with it, unless something else has used that memory. `bench/guesses` shows the effect of the constants here.

use super::findings::{Findings, Rating};
use crate::{
    Bitboard, Bounds,
    search::{
        node::Node,
        order::Ranking,
        pairing,
        shape::{CellFacts, Shape},
    },
};

/// How much a move that has had few playouts is preferred to one that has done well.
const EXPLORATION: f32 = 0.5;

/// The playouts from a leaf before it gets children.
const VISITS_TO_GROW: u32 = 2;

/// In a playout, up to this much is added to the rank of each move at random.
const NOISE: u64 = 50;

/// What a move adds to its rank if zugzwang then keeps its side from losing.
const CANNOT_LOSE: i32 = 500;

/// A result for one side, in half points.
const LOSS: u32 = 0;
const DRAW: u32 = 1;
const WIN: u32 = 2;

/// One playout is run for each so many nodes of a budget that were searched in vain. On a Cortex-M0 the
/// playouts then take about as long as the search. With only a hundred or two, they pick worse moves than a
/// strategy does unaided; see `embed/firmware/off_path.py`.
const NODES_PER_PLAYOUT: u64 = 16;

/// The most playouts that a budget gets. More gain little in a small tree.
const MOST_IN_BUDGET: u64 = 1 << 14;

/// The playouts that follow a search which has used up a budget of so many `nodes`.
pub(super) fn within_budget(nodes: u64) -> u32 {
    (nodes / NODES_PER_PLAYOUT).min(MOST_IN_BUDGET) as u32
}

/// The counts of an entry stay within their bits up to this many playouts.
const MOST_PLAYOUTS: u32 = 1 << 30;

/// A move in the tree. Its results are for the side that makes it.
#[derive(Clone, Copy, Default)]
struct Entry {
    visits: u32,
    half_points: u32,
    /// The index of its first child, which the others follow.
    first_child: u32,
    children: u8,
    bit: u8,
    /// Its result is known to be at least and at most this.
    least: u8,
    most: u8,
}

impl Entry {
    fn new(bit: u32, least: u32, most: u32) -> Self {
        Self {
            bit: bit as u8,
            least: least as u8,
            most: most as u8,
            ..Self::default()
        }
    }

    #[inline(always)]
    fn unpack([counts, rest]: [u64; 2]) -> Self {
        let [.., children, bit, least, most] = rest.to_le_bytes();
        Self {
            visits: counts as u32,
            half_points: (counts >> 32) as u32,
            first_child: rest as u32,
            children,
            bit,
            least,
            most,
        }
    }

    #[inline(always)]
    fn pack(self) -> [u64; 2] {
        let join = |low: u32, high: u32| u64::from(high) << 32 | u64::from(low);
        let bytes = u32::from_le_bytes([self.children, self.bit, self.least, self.most]);
        [
            join(self.visits, self.half_points),
            join(self.first_child, bytes),
        ]
    }

    /// The same entry, once its move is proven to have these bounds.
    fn within(self, bounds: Bounds) -> Self {
        let result = |score: i32| (score.signum() + 1) as u8;
        Self {
            least: self.least.max(result(bounds.low)),
            most: self.most.min(result(bounds.high)),
            ..self
        }
    }

    fn is_solved(self) -> bool {
        self.least == self.most
    }

    fn child_indices(self) -> core::ops::Range<u32> {
        self.first_child..self.first_child + u32::from(self.children)
    }
}

struct Playouts<'a, B: Bitboard> {
    shape: Shape<'a, B>,
    entries: &'a mut [[u64; 2]],
    /// The entries in use.
    len: u32,
    random: u64,
}

impl Findings {
    /// Rates the columns, unless a search of so many `nodes` has reached the goal. The board fits `B`.
    pub(crate) fn rate_after<B: Bitboard>(&mut self, nodes: u64, memory: &mut [u64]) {
        if !self.is_proven() {
            self.play_out::<B>(memory, &mut |playouts| playouts < within_budget(nodes));
        }
    }

    /// As [`Analysis::play_out`](super::Analysis::play_out), on a board that fits `B`.
    pub(super) fn play_out<B: Bitboard>(
        &mut self,
        memory: &mut [u64],
        goes_on: &mut dyn FnMut(u32) -> bool,
    ) {
        if B::BITS == u64::BITS || self.position.raw().fit::<u64>().is_some() {
            self.play_out_in::<u64>(memory, goes_on);
        } else {
            self.play_out_in::<B>(memory, goes_on);
        }
    }

    #[inline(never)]
    fn play_out_in<B: Bitboard>(
        &mut self,
        memory: &mut [u64],
        goes_on: &mut dyn FnMut(u32) -> bool,
    ) -> Option<()> {
        // A move that wins at once is proven, and the tree has no room for a finished game.
        if self.columns.is_empty() || (self.bounds.score().is_some() && self.first_best().is_some())
        {
            return None;
        }
        let position = &self.position.raw().fit::<B>()?;
        let mut facts = CellFacts::default();
        facts.describe(position.board);
        let root = Node::new(position);
        let safe = root.safe_moves(position.board);
        let (header, entries) = memory.as_chunks_mut().0.split_first_mut()?;
        let stamp = |[random, len]: [u64; 2]| (random ^ len ^ position.occupied.mixed()) | 1;
        let mut tree = Playouts {
            shape: facts.shape(position.board)?,
            entries,
            len: header[1] as u32,
            random: header[0],
        };
        if self.tree_stamp != stamp(*header) || header[1] > tree.entries.len() as u64 {
            (*header, tree.len, tree.random) = ([0; 2], 0, root.key().mixed() | 1);
            for bit in core::iter::once(0).chain(safe.bits()) {
                tree.push(Entry::new(bit, LOSS, WIN))?;
            }
        }

        // The root has an entry for each safe move, but its children are only the contenders, which
        // come first. The proof may have changed them since the last call.
        let mut top = Entry {
            first_child: 1,
            visits: tree.get(0).visits,
            ..Entry::new(0, LOSS, WIN)
        };
        for column in self.contenders() {
            let cells = position.board.column(column.number);
            let is_own = |&index: &u32| (cells & B::cell(tree.get(index).bit.into())).any();
            if let Some(index) = (1..=safe.count()).find(is_own) {
                top.children += 1;
                let entry = tree.get(index).within(column.bounds);
                tree.set(index, tree.get(top.children.into()));
                tree.set(top.children.into(), entry);
            }
        }
        tree.set(0, top);

        let mut playouts = 0;
        let is_open =
            |top: Entry| top.children > 0 && !top.is_solved() && top.visits < MOST_PLAYOUTS;
        while is_open(tree.get(0)) && goes_on(playouts) {
            tree.descend(&root);
            playouts += 1;
        }
        *header = [tree.random, tree.len.into()];
        self.tree_stamp = stamp(*header);
        // If another analysis has had the memory meanwhile, the earlier ratings may rest on more playouts.
        let earlier = self.contenders().map(|c| c.rating.merit % MOST_PLAYOUTS);
        if tree.get(0).visits < earlier.sum() {
            return Some(());
        }
        for entry in top.child_indices().map(|index| tree.get(index)) {
            let number = position.board.column_at(entry.bit.into());
            let column = self
                .columns
                .iter_mut()
                .find(|column| column.number == number)?;
            column.rating = rating(entry);
        }
        Some(())
    }
}

/// A move that the tree has shown to win comes first, and one that it has shown to lose comes last.
fn rating(entry: Entry) -> Rating {
    let mean = (entry.half_points + DRAW) as f32 / (entry.visits + 1) as f32;
    let class = if entry.is_solved() {
        entry.least.into()
    } else {
        DRAW
    };
    Rating {
        merit: class * MOST_PLAYOUTS + entry.visits,
        result: mean.max(entry.least.into()).min(entry.most.into()) - 1.0,
        #[cfg(feature = "network")]
        estimate: None,
    }
}

impl<B: Bitboard> Playouts<'_, B> {
    #[inline(always)]
    fn get(&self, index: u32) -> Entry {
        Entry::unpack(
            self.entries
                .get(index as usize)
                .copied()
                .unwrap_or_default(),
        )
    }

    #[inline(always)]
    fn set(&mut self, index: u32, entry: Entry) {
        if let Some(words) = self.entries.get_mut(index as usize) {
            *words = entry.pack();
        }
    }

    fn push(&mut self, entry: Entry) -> Option<()> {
        *self.entries.get_mut(self.len as usize)? = entry.pack();
        self.len = self.len.checked_add(1)?;
        Some(())
    }

    /// Goes down the tree, plays a game from there, and counts its result on the way back.
    fn descend(&mut self, root: &Node<B>) {
        let mut path = heapless::Vec::<u32, 128>::new();
        let (mut index, mut node) = (0, *root);
        let mut result = loop {
            // No game is longer than the list.
            let _ = path.push(index);
            let mut entry = self.get(index);
            if entry.children == 0 && !entry.is_solved() && entry.visits >= VISITS_TO_GROW {
                self.grow(&mut entry, &node);
            }
            let next = (entry.children > 0).then(|| self.select(&mut entry));
            self.set(index, entry);
            match next {
                _ if entry.is_solved() => break entry.least.into(),
                Some(child) => index = child,
                None => break WIN - self.play_to_end(node),
            }
            // Memory that was written over may hold any move.
            let bit = self.get(index).bit.into();
            if (node.safe_moves(self.shape.board) & B::cell(bit)).is_empty() {
                break DRAW;
            }
            node = node.play(&self.shape, bit);
        };
        for &index in path.iter().rev() {
            let mut entry = self.get(index);
            result = result.max(entry.least.into()).min(entry.most.into());
            entry.visits += 1;
            entry.half_points += result;
            self.set(index, entry);
            result = WIN - result;
        }
    }

    /// Gives a leaf its children if there is room, and notes what the rules and zugzwang say of it.
    fn grow(&mut self, entry: &mut Entry, node: &Node<B>) {
        let moves = node.safe_moves(self.shape.board);
        let ceiling = if moves.is_empty() {
            Some(self.shape.board.soonest_loss(node.free))
        } else {
            pairing::ceiling(&self.shape, node)
        };
        if let Some(ceiling) = ceiling {
            entry.least = entry.least.max((1 - ceiling.signum()) as u8);
        }
        if moves.is_empty() {
            entry.most = entry.least;
        } else if self.entries.len() - self.len as usize >= moves.count() as usize {
            (entry.first_child, entry.children) = (self.len, moves.count() as u8);
            for bit in moves.bits() {
                self.push(Entry::new(bit, LOSS, WIN));
            }
        }
    }

    /// The child that gets the next playout. It also passes up what is known of the children.
    #[inline(always)]
    fn select(&self, parent: &mut Entry) -> u32 {
        let curiosity = EXPLORATION * (parent.visits + 1).isqrt() as f32;
        let (mut best, mut best_worth) = (parent.first_child, f32::MIN);
        let (mut least, mut most) = (0, 0);
        for index in parent.child_indices() {
            let child = self.get(index);
            (least, most) = (least.max(child.least), most.max(child.most));
            let mean = ((child.half_points + DRAW) as f32 + curiosity) / (child.visits + 1) as f32;
            let worth = if child.is_solved() {
                child.least.into()
            } else {
                mean
            };
            if worth > best_worth {
                (best, best_worth) = (index, worth);
            }
        }
        parent.least = parent.least.max(WIN as u8 - most);
        parent.most = parent.most.min(WIN as u8 - least);
        best
    }

    /// The result of a playout, for the side to move.
    fn play_to_end(&mut self, start: Node<B>) -> u32 {
        let mut node = start;
        let result = loop {
            let moves = node.safe_moves(self.shape.board);
            if moves.is_empty() {
                break if node.free == 0 { DRAW } else { LOSS };
            }
            match self.play_one(&node, moves) {
                Some(child) => node = child,
                None => break WIN,
            }
        };
        let is_own_turn = (start.free - node.free) % 2 == 0;
        if is_own_turn { result } else { WIN - result }
    }

    /// The node after a move of a playout, or `None` if one of the `moves` is seen to win.
    #[inline(always)]
    fn play_one(&mut self, node: &Node<B>, moves: B) -> Option<Node<B>> {
        let shape = &self.shape;
        if !moves.has_several() {
            return Some(node.play(shape, moves.first_bit()));
        }
        let ranking = Ranking::for_playouts(shape, node);
        let (mut best, mut best_rank) = (*node, i32::MIN);
        for bit in moves.bits() {
            let child = node.play(shape, bit);
            let ceiling = pairing::ceiling(shape, &child);
            if child.safe_moves(shape.board).is_empty() || ceiling.is_some_and(|score| score < 0) {
                return None;
            }
            self.random = self
                .random
                .wrapping_mul(0xd134_2543_de82_ef95)
                .wrapping_add(1);
            let noise = (((self.random >> 32) * NOISE) >> 32) as i32;
            let safety = if ceiling.is_some() { CANNOT_LOSE } else { 0 };
            let rank = ranking.rank(shape, bit, &child, 0) + noise + safety;
            if rank > best_rank {
                (best, best_rank) = (child, rank);
            }
        }
        Some(best)
    }
}
