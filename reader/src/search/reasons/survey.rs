//! One look along the columns of a node, which tells where a [pairing](super::pairing) is worth a try. Nothing
//! here need be exact: it changes the work, never a value.

use super::{
    chart::{Chart, Set},
    facts::{FactNode, Facts},
};
use crate::rules::Bitboard;
use core::hint::select_unpredictable;

/// Where the free cells of each line lie.
pub(super) struct Survey<'a, B: Bitboard> {
    chart: &'a Chart<'a, B>,
    node: &'a FactNode<B>,
    playable: B,
    /// The lines that have a free cell.
    unfinished: B,
    /// Those with one on an upper row that is not playable, which the side that fills the last cell can claim.
    pub claimed: B,
    /// Those with two such.
    claimed_twice: B,
    /// Those with a free cell on a lower row.
    pub lower: B,
    /// Those that a base pair or an inverse might refute.
    pairable: B,
    /// The playable cells on which the mover would make a threat along a row or a diagonal.
    pub threat_makers: B,
}

/// What stands between one side and a pairing.
pub(super) struct Prospect<B> {
    /// The other side's lines that only a claim could refute.
    problems: B,
    /// The lines that its claims refute, unless it cannot follow up.
    refuted: Option<B>,
    /// Whether its claims might bring it a line.
    may_win: bool,
}

impl<'a, B: Bitboard> Survey<'a, B> {
    #[inline(always)]
    pub fn new(chart: &'a Chart<'a, B>, node: &'a FactNode<B>) -> Self {
        let promising = node.promising();
        let [mut claimed, mut claimed_twice, mut lower] = [B::EMPTY; 3];
        let [mut low_down, mut pairable, mut threat_makers] = [B::EMPTY; 3];
        // With the spare bits of full columns, the loop always has the same length.
        for bit in (node.occupied + chart.board.bottom).bits() {
            claimed_twice |= claimed & chart.get(bit, Set::UpperAbove);
            claimed |= chart.get(bit, Set::UpperAbove);
            lower |= chart.get(bit, Set::Lower);
            pairable |= low_down & chart.get(bit, Set::Pairable);
            low_down |= chart.get(bit, Set::Pairable);
            let makes_threat = (chart.get(bit, Set::Through) & promising).any();
            threat_makers |= B::from_u64(makes_threat.into()) << bit;
        }
        Self {
            chart,
            node,
            playable: chart.board.playable(node.occupied),
            unfinished: claimed | lower | low_down,
            claimed,
            claimed_twice,
            lower,
            pairable,
            threat_makers,
        }
    }

    /// The prospect of the side that has the facts `own` and these `threats`, and that `fills_last` or not.
    #[inline(always)]
    pub fn prospect(
        &self,
        own: Facts<B>,
        other: Facts<B>,
        threats: B,
        fills_last: bool,
    ) -> Prospect<B> {
        let (chart, threats) = (self.chart, threats & !self.playable);
        let (upper, lower) = (threats & chart.upper_rows, threats & !chart.upper_rows);
        let own_lines = self.unfinished & !self.lower & !other.lines;
        let mut problems =
            self.unfinished & !own.lines & !self.pairable & !chart.union(upper, Set::Above);
        for line in own_lines.bits() {
            // What comes after two of its free cells may come after all.
            let free = chart.get(line, Set::Cells) & !self.node.occupied;
            let others = select_unpredictable(free.has_several(), free.without_first(), free);
            problems &= !(chart.get(free.first_bit(), Set::Above)
                & chart.get(others.first_bit(), Set::Above));
        }
        let refuted = if fills_last {
            Some(self.claimed)
        } else if lower.any() {
            Some(self.claimed_under(lower))
        } else {
            None
        };
        Prospect {
            problems,
            refuted,
            may_win: !fills_last || (upper | own_lines).any(),
        }
    }

    /// The lines that claims refute, if the column of the first of these `threats` is paired from there down.
    #[inline(always)]
    fn claimed_under(&self, threats: B) -> B {
        let (chart, threat) = (self.chart, threats.first_bit());
        let base = (chart.board.column_around(B::cell(threat)) & self.playable).first_bit();
        let elsewhere = self.claimed_twice | self.claimed & !chart.get(base, Set::UpperAbove);
        elsewhere | chart.get(base, Set::LowerAbove) | chart.get(threat, Set::Above)
    }

    /// Whether the mover might follow up after the move on `bit`, which makes the `new` threats.
    #[inline(always)]
    pub fn is_promising_after(
        &self,
        prospect: &Prospect<B>,
        target: i32,
        bit: u32,
        new: B,
    ) -> bool {
        let chart = self.chart;
        let new = new & !self.playable & !(B::cell(bit) << 1);
        let mut refuted = match prospect.refuted {
            Some(refuted) if new.any() || prospect.may_reach(target) => refuted,
            None if (new & !chart.upper_rows).any() => self.claimed_under(new & !chart.upper_rows),
            _ => return false,
        };
        refuted |= chart.union(new & chart.upper_rows, Set::Above);
        refuted &= self.claimed_twice | !chart.get(bit, Set::Unclaimed);
        (prospect.problems & !refuted & !chart.get(bit, Set::Through)).is_empty()
    }
}

impl<B: Bitboard> Prospect<B> {
    /// Whether following up could reach `target` with no new threat.
    #[inline(always)]
    pub fn may_reach(&self, target: i32) -> bool {
        self.refuted.is_some() && (target <= 0 || self.may_win)
    }

    /// Whether it might do so as the position stands.
    #[inline(always)]
    pub fn is_promising(&self, target: i32) -> bool {
        self.may_reach(target) && (self.problems & !self.refuted.unwrap_or_default()).is_empty()
    }
}
