//! What differs in misère, where stones are a burden. A side's reason is made of the *other* side's facts: the
//! stones that would complete a line of that side's, and those that keep it from completing one itself.

use super::{
    ByReason,
    chart::Set,
    facts::{FactNode, Facts},
};
use crate::{
    rules::Bitboard,
    search::{
        method::{Reason, Verdict},
        move_list::MoveList,
        node::safe_moves,
        order::{History, MisereMove},
        pairing::MiserePairs,
        word::Word,
    },
};

impl<B: Bitboard, W: Word> ByReason<'_, B, W> {
    /// Gives the node's verdict, or else ranks its `moves` in `list`.
    #[inline(always)]
    pub(super) fn look_ahead_in_misere(
        &self,
        history: &History<B>,
        (node, target): (&FactNode<B>, i32),
        moves: B,
        list: &mut MoveList<B>,
    ) -> Option<Verdict<Facts<B>>> {
        let (chart, board) = (&self.chart, self.chart.board);
        let own_rows = if node.free % 2 == 1 {
            chart.upper_rows
        } else {
            !chart.upper_rows
        };
        for bit in moves.bits() {
            self.table.prefetch(chart.key_after(node.key, bit));
        }
        for bit in moves.bits() {
            let (cell, made) = (B::cell(bit), node.threats_after(chart, bit));
            let (occupied, shut) = (node.occupied | cell, node.dangers & !cell);
            let replies = safe_moves(board, occupied, shut, made);
            if replies.is_empty() {
                let reason = self.why_all_lose(&node.play(chart, bit, made), Reason::NONE);
                let bound = -board.soonest_loss(node.free - 1);
                return Some(self.by_move(node, bit, Verdict { bound, reason }));
            }
            if let Some(pairs) = MiserePairs::new(board, chart.upper_rows, occupied, shut)
                && let Some(verdict) = self.follow_up(&node.play(chart, bit, made), pairs, target)
            {
                return Some(self.by_move(node, bit, verdict));
            }
            let traits = MisereMove {
                cell,
                lines: chart.lines_at(bit),
                record: history.get(node.free, bit),
                threats: [node.threats, made],
                dangers: node.dangers,
                replies,
                own_rows,
            };
            list.set(chart.column(bit), bit, traits.rank(target > 0));
        }
        self.recall_success(node, target, moves)
    }

    /// Why the moves that complete a line lose, added to the reason why the `safe` ones fail.
    #[inline(always)]
    pub(super) fn why_all_lose(&self, node: &FactNode<B>, safe: Facts<B>) -> Facts<B> {
        let threats = self.chart.board.playable(node.occupied) & node.threats;
        let stones = node.support(&self.chart, threats, node.waiter, safe.stones);
        Facts { stones, ..safe }
    }

    /// The score that the side which is not to move gets by these pairs, if that reaches `target`, and why.
    #[inline(always)]
    fn follow_up(
        &self,
        node: &FactNode<B>,
        pairs: MiserePairs<B>,
        target: i32,
    ) -> Option<Verdict<Facts<B>>> {
        let (chart, board) = (&self.chart, self.chart.board);
        if board.has_line(node.waiter.stones & node.occupied | pairs.upper) {
            return None;
        }
        let mut stones = node.support(chart, pairs.ends, node.waiter, B::EMPTY);
        let mut bound = -board.soonest_loss(pairs.shut.count() as i32);
        let (at_upper, at_lower) = (
            chart.union(pairs.upper, Set::Through),
            chart.union(pairs.lower, Set::Through),
        );
        if bound < target {
            // The lower cells all go to the mover.
            let lines = at_lower & !at_upper & !node.waiter.lines;
            if target > 1 || lines.is_empty() {
                return None;
            }
            (bound, stones) = (1, chart.get(lines.first_bit(), Set::Cells) & node.occupied);
        }
        let reason = Facts {
            stones: stones | pairs.upper & board.playable(node.occupied) & chart.tops,
            lines: at_upper & !at_lower & !chart.union(pairs.shut, Set::Through),
        };
        Some(Verdict { bound, reason })
    }
}
