//! The order in which moves are tried. It changes the work, never a value.
//!
//! The weights were fitted to node counts on random positions; `bench/run peers --alone` shows the
//! effect of a change on 7x6. Among equally good moves, `best_move` gives the first in this order.

use super::{move_list::MoveList, node::Node, shape::Shape};
use crate::rules::{Bitboard, RawPosition};

/// What each trait of a move adds to its rank.
struct Weights {
    /// For each line through the cell.
    line: i32,
    /// It makes a threat that is not yet playable.
    threat: i32,
    /// It makes two of those.
    second_threat: i32,
    /// One is on a row that zugzwang tends to give to the mover.
    threat_on_own_row: i32,
    /// One is just above a playable cell, which denies that cell to the other side.
    near_threat: i32,
    /// It makes a threat that must be blocked at once.
    forcing: i32,
    /// It lets the other side take a cell on which the mover would make a threat.
    under_threat_maker: i32,
    /// It lets the other side block a threat.
    under_threat: i32,
    /// It takes a row that zugzwang tends to give to the other side.
    on_other_row: i32,
    /// It fills a column.
    on_top_row: i32,
    /// For a perfect record in the [`History`].
    history: i32,
}

/// For the side that needs a win.
const ATTACK: Weights = Weights {
    line: 7,
    threat: 28,
    second_threat: 20,
    threat_on_own_row: 2,
    near_threat: 6,
    forcing: 50,
    under_threat_maker: -28,
    under_threat: -60,
    on_other_row: 4,
    on_top_row: 4,
    history: 48,
};

/// For the side that needs to hold out.
const DEFENCE: Weights = Weights {
    line: 2,
    threat: 16,
    second_threat: 24,
    threat_on_own_row: 8,
    near_threat: 12,
    forcing: 90,
    under_threat_maker: 0,
    under_threat: -8,
    on_other_row: 0,
    on_top_row: 8,
    history: 8,
};

/// For both sides of a playout. A threat that is blocked at once, or given away, is a move in hand lost.
const PLAYOUT: Weights = Weights {
    forcing: -10,
    under_threat: -120,
    ..ATTACK
};

/// In misère a threat is a cell that its side can no longer play, so the mover avoids making them,
/// and keeps those of the other side as moves in hand.
struct MisereWeights {
    /// For each line through the cell.
    line: i32,
    /// For each threat that the move makes.
    threat: i32,
    /// It takes a cell that only the mover can play.
    on_danger: i32,
    /// It opens such a cell.
    under_danger: i32,
    /// It opens a cell that only the other side can play.
    under_threat: i32,
    /// It takes a row that zugzwang tends to give to the mover.
    on_own_row: i32,
    /// For each move that the other side then has.
    reply: i32,
    /// For a perfect record in the [`History`].
    history: i32,
}

const MISERE_ATTACK: MisereWeights = MisereWeights {
    line: -5,
    threat: -6,
    on_danger: -16,
    under_danger: 20,
    under_threat: 4,
    on_own_row: 58,
    reply: -10,
    history: 64,
};

const MISERE_DEFENCE: MisereWeights = MisereWeights {
    line: -5,
    threat: -6,
    on_danger: -40,
    under_danger: 20,
    under_threat: -20,
    on_own_row: 2,
    reply: -26,
    history: 16,
};

/// Ranks the moves of one node.
pub(crate) struct Ranking<B> {
    weights: &'static Weights,
    attacking: bool,
    /// The cells that zugzwang tends to give to the mover.
    own_rows: B,
    /// The cells on which the mover would make a threat along a row or a diagonal.
    pub threat_makers: B,
    threats: B,
    dangers: B,
}

impl<B: Bitboard> Ranking<B> {
    #[inline(always)]
    pub fn new(shape: &Shape<B>, node: &Node<B>, attacking: bool) -> Self {
        Self {
            weights: if attacking { &ATTACK } else { &DEFENCE },
            attacking,
            own_rows: if node.free % 2 == 1 {
                shape.upper_rows
            } else {
                !shape.upper_rows
            },
            threat_makers: shape.board.threat_makers(node.mover, node.occupied),
            threats: node.threats,
            dangers: node.dangers,
        }
    }

    /// The same for a move of a playout.
    #[inline(always)]
    pub fn for_playouts(shape: &Shape<B>, node: &Node<B>) -> Self {
        Self {
            weights: &PLAYOUT,
            ..Self::new(shape, node, true)
        }
    }

    /// How promising the move on `bit` is, which leads to `child` and has a `record` in the history.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn rank(&self, shape: &Shape<B>, bit: u32, child: &Node<B>, record: i16) -> i32 {
        if shape.board.rules().is_misere() {
            let traits = MisereMove {
                cell: B::cell(bit),
                lines: shape.lines(bit).into(),
                record,
                threats: [self.threats, child.dangers],
                dangers: self.dangers,
                replies: child.safe_moves(shape.board),
                own_rows: self.own_rows,
            };
            return traits.rank(self.attacking);
        }
        let weights = self.weights;
        let above = B::cell(bit) << 1;
        let playable = shape.board.playable(child.occupied);
        // A threat just above one of the other side's is seldom reached.
        let made = child.dangers & !self.threats & !(child.threats << 1);
        let lasting = made & !playable;
        weights.line * i32::from(shape.lines(bit))
            + of_record(record, weights.history)
            + if_any(lasting, weights.threat)
            + if_any(lasting.without_first(), weights.second_threat)
            + if_any(lasting & self.own_rows, weights.threat_on_own_row)
            + if_any(lasting & playable << 1, weights.near_threat)
            + if_any(made & playable, weights.forcing)
            + if_any(above & self.threat_makers, weights.under_threat_maker)
            + if_any(above & self.threats, weights.under_threat)
            + if_any(above & self.own_rows, weights.on_other_row)
            + if_any(above & !shape.board.all(), weights.on_top_row)
    }
}

/// What the rank of a move in misère depends on.
pub(super) struct MisereMove<B> {
    pub cell: B,
    /// How many lines pass through the cell.
    pub lines: i32,
    /// Its record in the [`History`].
    pub record: i16,
    /// The mover's threats, before it and after.
    pub threats: [B; 2],
    /// Those of the other side, before it.
    pub dangers: B,
    /// The safe moves after it.
    pub replies: B,
    /// The cells that zugzwang tends to give to the mover.
    pub own_rows: B,
}

impl<B: Bitboard> MisereMove<B> {
    #[inline(always)]
    pub fn rank(&self, attacking: bool) -> i32 {
        let weights = if attacking {
            &MISERE_ATTACK
        } else {
            &MISERE_DEFENCE
        };
        let (cell, [before, after]) = (self.cell, self.threats);
        weights.line * self.lines
            + of_record(self.record, weights.history)
            + weights.threat * (after & !before).count() as i32
            + weights.reply * self.replies.count() as i32
            + if_any(cell & self.dangers, weights.on_danger)
            + if_any(cell << 1 & self.dangers, weights.under_danger)
            + if_any(cell << 1 & after, weights.under_threat)
            + if_any(cell & self.own_rows, weights.on_own_row)
    }
}

/// The moves that are worth a look at the root. Their order depends on the position alone, so the
/// best move is the same with any tables, memory and threads.
pub(crate) fn candidates<B: Bitboard>(shape: &Shape<B>, position: &RawPosition<B>) -> MoveList<B> {
    let node = Node::new(position);
    let (playable, safe) = (position.playable(), node.safe_moves(shape.board));
    let preferred = if shape.board.rules().is_misere() {
        [safe; 3]
    } else {
        // If every move loses at once, a block at least looks like resistance.
        [playable & node.threats, safe, playable & node.dangers]
    };
    let moves = preferred.into_iter().find(|moves| moves.any());
    let (ranking, mut list) = (Ranking::new(shape, &node, true), MoveList::new());
    for (slot, bit) in moves.unwrap_or(playable).bits().enumerate() {
        let rank = ranking.rank(shape, bit, &node.play(shape, bit), 0);
        list.set(slot, bit, rank);
    }
    list
}

/// `weight` if there are any `cells`, with no branch.
#[inline(always)]
fn if_any(cells: impl Bitboard, weight: i32) -> i32 {
    weight * i32::from(cells.any())
}

/// The share of `weight` that a `record` in the history earns.
#[inline(always)]
pub(super) fn of_record(record: i16, weight: i32) -> i32 {
    (weight * i32::from(record)) >> PERFECT_RECORD.ilog2()
}

/// The record of a move that always succeeds.
const PERFECT_RECORD: i16 = 1024;

/// A cell's record for each side: how often a move there has lately succeeded after others had
/// failed. It is from `-PERFECT_RECORD` to `PERFECT_RECORD`, and starts at 0.
pub type Records = [i16; 2];

/// The [`Records`] of each cell.
pub struct History<'a, B: Bitboard>(pub &'a mut B::PerCell<Records>);

impl<B: Bitboard> History<'_, B> {
    /// The record of a move, in a node with so many `free` cells.
    #[inline(always)]
    pub(super) fn get(&self, free: i32, bit: u32) -> i16 {
        let records = self.0.as_ref().get((bit % B::BITS) as usize);
        records.map_or(0, |records| records[free as usize % 2])
    }

    /// Notes that the move on `bit` reached the target after those on the `failed` cells did not.
    #[inline(always)]
    pub fn record(&mut self, free: i32, bit: u32, failed: B) {
        if failed.any() {
            let mut pull = |bit: u32, towards: i16| {
                if let Some(records) = self.0.as_mut().get_mut((bit % B::BITS) as usize) {
                    let record = &mut records[free as usize % 2];
                    *record += (towards - *record) >> 3;
                }
            };
            pull(bit, PERFECT_RECORD);
            failed.bits().for_each(|bit| pull(bit, -PERFECT_RECORD));
        }
    }
}
