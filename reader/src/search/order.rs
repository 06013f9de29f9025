//! The order in which moves are tried. It changes the work, never a value.
//!
//! The weights were fitted to node counts on random 7x6 positions.

use super::{
    node::{Node, bits},
    shape::Shape,
};
use crate::{Board, MAX_WIDTH};

/// Moves with their ranks. Each entry is a rank above the six bits that name a cell, and 0 is none.
///
/// Taking the greatest entry anew each time has no branch to mispredict, unlike a sort, and most
/// nodes want only the first.
#[derive(Default)]
pub(super) struct MoveList([i16; MAX_WIDTH]);

/// An entry of a [`MoveList`].
#[derive(Clone, Copy)]
pub(super) struct Move(i16);

impl Move {
    /// Comes before every move.
    pub const START: Self = Self(i16::MAX);

    /// The bit of the cell.
    #[inline(always)]
    pub fn bit(self) -> u32 {
        self.0 as u32 % 64
    }
}

impl MoveList {
    #[inline(always)]
    pub fn set(&mut self, slot: usize, bit: u32, rank: i32) {
        // Keeps every entry above 0 and below `Move::START`.
        self.0[slot % MAX_WIDTH] = ((rank + 200).clamp(1, 510) << 6) as i16 | bit as i16;
    }

    #[inline(always)]
    pub fn remove(&mut self, slot: usize) {
        self.0[slot % MAX_WIDTH] = 0;
    }

    /// The best move after `last`, on a board of `width` columns.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn after(&self, last: Move, width: u8) -> Option<Move> {
        let entries = self.0.iter().take(usize::from(width).next_multiple_of(8));
        let next = entries.fold(0, |next, &entry| {
            next.max(if entry < last.0 { entry } else { 0 })
        });
        (next != 0).then_some(Move(next))
    }
}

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

/// Ranks the moves of one node.
pub(super) struct Ranking {
    weights: &'static Weights,
    /// The cells that zugzwang tends to give to the mover.
    own_rows: u64,
    /// The cells on which the mover would make a threat.
    threat_makers: u64,
    threats: u64,
}

impl Ranking {
    #[inline(always)]
    pub fn new(shape: &Shape, node: &Node, attacking: bool) -> Self {
        Self {
            weights: if attacking { &ATTACK } else { &DEFENCE },
            own_rows: if node.free % 2 == 1 {
                shape.upper_rows
            } else {
                !shape.upper_rows
            },
            threat_makers: threat_makers(shape.board, node.mover, node.occupied),
            threats: node.threats,
        }
    }

    /// How promising the move on `bit` is, which leads to `child` and has a `record` in the history.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn rank(&self, shape: &Shape, bit: u32, child: &Node, record: i16) -> i32 {
        let weights = self.weights;
        let above = 2 << (bit % 64);
        let playable = shape.board.playable(child.occupied);
        // A threat just above one of the other side's is seldom reached.
        let made = child.dangers & !self.threats & !(child.threats << 1);
        let lasting = made & !playable;
        let any = |cells: u64, weight: i32| weight * i32::from(cells != 0);
        weights.line * i32::from(shape.lines(bit))
            + ((weights.history * i32::from(record)) >> History::PERFECT.ilog2())
            + any(lasting, weights.threat)
            + any(lasting & lasting.wrapping_sub(1), weights.second_threat)
            + any(lasting & self.own_rows, weights.threat_on_own_row)
            + any(lasting & playable << 1, weights.near_threat)
            + any(made & playable, weights.forcing)
            + any(above & self.threat_makers, weights.under_threat_maker)
            + any(above & self.threats, weights.under_threat)
            + any(above & self.own_rows, weights.on_other_row)
            + any(above & !shape.board.all(), weights.on_top_row)
    }
}

/// The free cells of every sideways line that holds two of `stones` and nothing else.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
fn threat_makers(board: Board, stones: u64, occupied: u64) -> u64 {
    if board.width() < 4 {
        return 0;
    }
    let open = stones | (board.all() & !occupied);
    let mut cells = 0;
    for step in board.height()..board.height() + 3 {
        let open_pairs = open & open >> step;
        let (both, either) = (stones & stones >> step, stones | stones >> step);
        let two = both | both >> (2 * step) | (either & either >> (2 * step));
        let starts = two & open_pairs & open_pairs >> (2 * step);
        let halves = starts | starts << step;
        cells |= halves | halves << (2 * step);
    }
    cells & !occupied
}

/// For each side and cell, how often a move there has lately succeeded after others had failed.
pub(super) struct History([[i16; 64]; 2]);

impl History {
    pub const EMPTY: Self = Self([[0; 64]; 2]);
    const PERFECT: i16 = 1024;

    /// The record of a move, from `-PERFECT` to `PERFECT`.
    #[inline(always)]
    pub fn get(&self, node: &Node, bit: u32) -> i16 {
        self.0[node.free as usize % 2][bit as usize % 64]
    }

    /// Notes that the move on `bit` reached the target after those on the `failed` cells did not.
    #[inline(always)]
    pub fn record(&mut self, node: &Node, bit: u32, failed: u64) {
        if failed != 0 {
            let records = &mut self.0[node.free as usize % 2];
            let mut pull = |bit: u32, towards: i16| {
                let record = &mut records[bit as usize % 64];
                *record += (towards - *record) >> 3;
            };
            pull(bit, Self::PERFECT);
            bits(failed).for_each(|bit| pull(bit, -Self::PERFECT));
        }
    }
}
