//! The order in which the prover tries moves. It depends on the position and the goal alone.
//!
//! The weights are part of format version 1. They are those of the general search when the format
//! was fixed, less its history, and are never tuned again.

use super::{Goal, node::Node};
use crate::{Board, MAX_WIDTH};

/// A board, with what is worked out once for it.
#[derive(Clone, Copy)]
pub(super) struct Geometry {
    pub board: Board,
    /// The top row and every second row below it.
    pub upper_rows: u64,
    /// For each cell's bit, how many lines of four pass through it.
    lines: [u8; 64],
}

impl Geometry {
    pub const STANDARD: Self = Self::new(Board::STANDARD);

    pub const fn new(board: Board) -> Self {
        let height = board.height() as u32;
        let steps = [1, height, height + 1, height + 2];
        let mut lines = [0; 64];
        // Each number stands for a first cell and a direction.
        let mut number = 0;
        while number < 64 * steps.len() {
            let (first, step) = (number as u32 / 4, steps[number % 4]);
            let mut on_board = 0;
            while on_board < 4 && board.all().unbounded_shr(first + on_board * step) & 1 != 0 {
                on_board += 1;
            }
            let mut cell = 0;
            while on_board == 4 && cell < 4 {
                lines[(first + cell * step) as usize % 64] += 1;
                cell += 1;
            }
            number += 1;
        }
        let upper_cells = 0xaaaa_aaaa_aaaa_aaaa_u64.unbounded_shr(64 - height);
        Self {
            board,
            upper_rows: upper_cells * board.bottom(),
            lines,
        }
    }
}

/// What each trait of a move adds to its rank, for a mover that needs a win and one that needs a
/// draw. `docs/format.md` defines the traits.
const LINE: [i32; 2] = [7, 2];
const FORCING: [i32; 2] = [50, 90];
const THREAT: [i32; 2] = [28, 16];
const TWO_THREATS: [i32; 2] = [20, 24];
const THREAT_ON_OWN_ROW: [i32; 2] = [2, 8];
const NEAR_THREAT: [i32; 2] = [6, 12];
const UNDER_THREAT: [i32; 2] = [-60, -8];
const UNDER_OPEN_TWO: [i32; 2] = [-28, 0];
const UNDER_OWN_ROW: [i32; 2] = [4, 0];
const TOP_ROW: [i32; 2] = [4, 8];

/// Keeps every rank above 0.
const BASE: i32 = 100;

/// The moves of one node, with their ranks.
pub(super) struct Order {
    /// Each is a rank above six bits that break ties and name the cell. No two are equal.
    entries: [u16; MAX_WIDTH],
    len: u8,
    /// What turns a cell's bit into those six bits, and back.
    tie_break: u8,
}

impl Order {
    /// No moves yet. Of equals the leftmost comes first, or the rightmost if `flipped`.
    #[inline(always)]
    pub fn new(flipped: bool) -> Self {
        Self {
            entries: [0; MAX_WIDTH],
            len: 0,
            tie_break: if flipped { 0 } else { 63 },
        }
    }

    #[inline(always)]
    pub fn push(&mut self, cell: u64, rank: u16) {
        let entry = rank << 6 | (cell.trailing_zeros() as u16 ^ u16::from(self.tie_break));
        self.entries[usize::from(self.len) % MAX_WIDTH] = entry;
        self.len += 1;
    }

    /// The bit of the best move's cell.
    #[inline(always)]
    pub fn best(&self) -> Option<u32> {
        self.moves().iter().max().map(|&entry| self.bit(entry))
    }

    /// For each move, how many come before it, and the bit of its cell.
    #[inline(always)]
    pub fn places<const STANDARD: bool>(&self) -> impl ExactSizeIterator<Item = (usize, u32)> {
        // Eight entries are one vector, where there are vectors. An unused one is 0.
        let is_vector = STANDARD && cfg!(not(target_os = "none"));
        let all = if is_vector {
            &self.entries[..8]
        } else {
            self.moves()
        };
        self.moves().iter().map(move |&entry| {
            let better: u16 = all.iter().map(|&other| u16::from(other > entry)).sum();
            (better.into(), self.bit(entry))
        })
    }

    #[inline(always)]
    fn moves(&self) -> &[u16] {
        self.entries.get(..self.len.into()).unwrap_or_default()
    }

    #[inline(always)]
    fn bit(&self, entry: u16) -> u32 {
        u32::from((entry as u8 ^ self.tie_break) % 64)
    }
}

/// The free cells of each row or diagonal of four that has two or more of the mover's stones, and
/// none of the other side's.
#[inline(always)]
pub(super) fn open_twos(board: Board, node: &Node) -> u64 {
    if board.width() < 4 {
        return 0;
    }
    let usable = board.all() & !(node.mover ^ node.occupied);
    let mut cells = 0;
    for step in board.height()..board.height() + 3 {
        let [a, b, c, d] = [0, 1, 2, 3].map(|n| node.mover >> (n * step));
        let two_stones = (a & b) | (c & d) | ((a | b) & (c | d));
        let pairs = usable & usable >> step;
        let firsts = two_stones & pairs & pairs >> (2 * step);
        cells |= firsts | firsts << step | firsts << (2 * step) | firsts << (3 * step);
    }
    cells & !node.occupied
}

/// The rank of the move on `cell`, which leads from `node` to `child`. Greater is better.
#[inline(always)]
pub(super) fn rank(geometry: &Geometry, node: &Node, child: &Node, twos: u64, goal: Goal) -> u16 {
    let cell = child.occupied ^ node.occupied;
    let playable = geometry.board.playable(child.occupied);
    let own_rows = if node.free % 2 == 1 {
        geometry.upper_rows
    } else {
        !geometry.upper_rows
    };
    // A threat just above one of the other side's is seldom reached.
    let made = child.their_threats & !node.own_threats & !(child.own_threats << 1);
    let lasting = made & !playable;
    let above = cell << 1;

    let any = |cells: u64, weights: [i32; 2]| i32::from(cells != 0) * weights[goal as usize];
    let lines = geometry.lines[cell.trailing_zeros() as usize % 64];
    let rank = BASE
        + i32::from(lines) * LINE[goal as usize]
        + any(made & playable, FORCING)
        + any(lasting, THREAT)
        + any(lasting & lasting.wrapping_sub(1), TWO_THREATS)
        + any(lasting & own_rows, THREAT_ON_OWN_ROW)
        + any(lasting & playable << 1, NEAR_THREAT)
        + any(above & node.own_threats, UNDER_THREAT)
        + any(above & twos, UNDER_OPEN_TWO)
        + any(above & own_rows, UNDER_OWN_ROW)
        + any(above & !geometry.board.all(), TOP_ROW);
    rank as u16
}
