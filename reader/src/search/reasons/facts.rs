//! The facts of one side, and a position as this method carries it.

use super::chart::{Chart, Set};
use crate::{
    rules::{Bitboard, Geometry, RawPosition},
    search::{
        method::{Reason, TreeNode},
        node::safe_moves,
    },
};

use core::hint::select_unpredictable;

/// What one side's stones do for it. A reason is a part of these: the part that a proof has used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Facts<B> {
    /// The cells that it holds. A free cell here says that it has a stone on the vertical line that ends there.
    pub(super) stones: B,
    /// The rows and diagonals on which it has a stone, and which the other side can never complete.
    pub(super) lines: B,
}

impl<B: Bitboard> Reason for Facts<B> {
    const NONE: Self = Self {
        stones: B::EMPTY,
        lines: B::EMPTY,
    };

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self {
            stones: self.stones | other.stones,
            lines: self.lines | other.lines,
        }
    }
}

impl<B: Bitboard> Facts<B> {
    #[inline(always)]
    pub(super) fn without(self, other: Self) -> Self {
        Self {
            stones: self.stones & !other.stones,
            lines: self.lines & !other.lines,
        }
    }

    /// Whether all of these are among `facts`.
    #[inline(always)]
    pub(super) fn are_among(self, facts: Self) -> bool {
        let missing = self.without(facts);
        (missing.stones | missing.lines).is_empty()
    }

    /// The same after the other side has taken the cell at `bit`.
    #[inline(always)]
    pub(super) fn after_reply(self, bit: u32) -> Self {
        Self {
            stones: self.stones & !B::cell(bit),
            ..self
        }
    }
}

/// A position that holds no line, with the facts of both sides.
#[derive(Clone, Copy)]
pub struct FactNode<B> {
    pub(super) mover: Facts<B>,
    pub(super) waiter: Facts<B>,
    /// The lines that have at most one free cell, at most two, and at most three.
    pub(super) lacking: [B; 3],
    pub(super) occupied: B,
    /// The free cells on which the mover would complete a line.
    pub(super) threats: B,
    /// The same for the other side.
    pub(super) dangers: B,
    /// The key of its profile.
    pub(super) key: u64,
    pub(super) free: i32,
}

impl<B: Bitboard> FactNode<B> {
    pub(super) fn new(chart: &Chart<B>, position: &RawPosition<B>) -> Self {
        let (board, occupied) = (position.board, position.occupied);
        let facts = |stones: B| Facts {
            stones: stones | chart.union(stones, Set::Stack) & !occupied,
            lines: chart.union(stones, Set::Through),
        };
        let (mover, waiter) = (facts(position.mover), facts(position.waiter()));
        let mut lacking = [B::EMPTY; 3];
        for line in (mover.lines | waiter.lines).bits() {
            let free = (chart.get(line, Set::Cells) & !occupied).count() as usize;
            for lines in lacking.iter_mut().skip(free.saturating_sub(1)) {
                *lines |= B::cell(line);
            }
        }
        Self {
            mover,
            waiter,
            lacking,
            occupied,
            threats: board.threats(position.mover) & !occupied,
            dangers: board.threats(position.waiter()) & !occupied,
            key: chart.key_of(occupied),
            free: position.free(),
        }
    }

    /// The stones of the side to move.
    #[inline(always)]
    pub(super) fn stones(&self) -> B {
        self.mover.stones & self.occupied
    }

    /// The lines on which a stone would make a threat for the mover, or has made one.
    #[inline(always)]
    pub(super) fn promising(&self) -> B {
        self.lacking[1] & !self.waiter.lines
    }

    /// The mover's threats after it has dropped a stone on the cell at `bit`.
    #[inline(always)]
    pub(super) fn threats_after(&self, chart: &Chart<B>, bit: u32) -> B {
        let cell = B::cell(bit);
        let lines = chart.get(bit, Set::Through) & self.promising();
        // There is seldom more than one, and taking that without a loop spares a branch.
        let first = select_unpredictable(
            lines.any(),
            chart.get(lines.first_bit(), Set::Cells),
            B::EMPTY,
        );
        let cells = first | chart.union(lines.without_first(), Set::Cells);
        let on_top = (chart.stack_makers(self.stones()) & cell) << 1 & chart.tops;
        (self.threats | on_top | cells) & !(self.occupied | cell)
    }

    /// The node after a stone is dropped on the cell at `bit`, which gives the mover these `threats`.
    #[inline(always)]
    pub(super) fn play(&self, chart: &Chart<B>, bit: u32, threats: B) -> Self {
        let (cell, new) = (B::cell(bit), chart.facts(bit));
        let [one, two, three] = self.lacking;
        let four = self.mover.lines | self.waiter.lines | chart.if_four;
        Self {
            mover: self.waiter.after_reply(bit),
            waiter: self.mover.and(new),
            lacking: [
                one | two & new.lines,
                two | three & new.lines,
                three | four & new.lines,
            ],
            occupied: self.occupied | cell,
            threats: self.dangers & !cell,
            dangers: threats,
            key: chart.key_after(self.key, bit),
            free: self.free - 1,
        }
    }

    /// The lines that a stone on one of these playable `cells` would fill.
    #[inline(always)]
    pub(super) fn filled_by(&self, chart: &Chart<B>, cells: B) -> Facts<B> {
        Facts {
            stones: cells & chart.tops,
            lines: chart.union(cells, Set::Through) & self.lacking[0],
        }
    }

    /// Adds to `stones` those behind each of these `threats`, against a side that has the facts `other`. Of
    /// several lines to one cell, it takes the one that adds the fewest.
    #[inline(always)]
    pub(super) fn support(
        &self,
        chart: &Chart<B>,
        threats: B,
        other: Facts<B>,
        mut stones: B,
    ) -> B {
        for bit in threats.bits() {
            let lines = chart.get(bit, Set::Through) & self.lacking[0] & !other.lines;
            let behind = |line| chart.get(line, Set::Cells) & self.occupied & !stones;
            let mut fewest = behind(lines.first_bit());
            if lines.is_empty() {
                let below = u32::from(chart.board.rules().line_length()) - 1;
                fewest = B::cell(bit) - B::cell(bit - below);
            }
            for line in lines.without_first().bits() {
                if behind(line).count() < fewest.count() {
                    fewest = behind(line);
                }
            }
            stones |= fewest;
        }
        stones
    }
}

impl<B: Bitboard> TreeNode<B> for FactNode<B> {
    #[inline(always)]
    fn free(&self) -> i32 {
        self.free
    }

    #[inline(always)]
    fn position(&self, board: Geometry<B>) -> RawPosition<B> {
        RawPosition {
            board,
            mover: self.stones(),
            occupied: self.occupied,
        }
    }

    #[inline(always)]
    fn safe_moves(&self, board: Geometry<B>) -> B {
        safe_moves(board, self.occupied, self.threats, self.dangers)
    }
}
