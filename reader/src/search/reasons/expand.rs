//! The look at a node's children that comes before any is searched. From the cheapest answer to the dearest, it
//! tries: a win on the next turn, a pairing for the other side, a child in the table, and a pairing for the mover.

use super::{
    ByReason,
    chart::MOST_COLUMNS,
    facts::{FactNode, Facts},
    order::{Ranking, listed},
    pairing,
    survey::Survey,
};
use crate::{
    rules::Bitboard,
    search::{
        method::{Compiler, Method, Reason, Verdict},
        move_list::MoveList,
        node::safe_moves,
        order::History,
        pairing::MOST_SCORE,
        word::Word,
    },
};

impl<B: Bitboard, W: Word> ByReason<'_, B, W> {
    /// Gives the node's verdict, or else ranks its `moves` in `list`.
    #[inline(always)]
    pub(super) fn look_ahead<C: Compiler>(
        &self,
        history: &History<B>,
        (node, target): (&FactNode<B>, i32),
        moves: B,
        list: &mut MoveList<B>,
    ) -> Option<Verdict<Facts<B>>> {
        let (chart, board) = (&self.chart, self.chart.board);
        for bit in moves.bits() {
            self.table.prefetch(chart.key_after(node.key, bit));
        }
        let survey = Survey::new(chart, node);

        // Most moves neither make a threat nor make one playable, and those take much less work.
        let sharp =
            moves & (survey.threat_makers | chart.stack_makers(node.stones()) | node.threats >> 1);
        let mut threats = [node.threats; MOST_COLUMNS];
        for bit in sharp.bits() {
            let made = node.threats_after(chart, bit);
            if safe_moves(board, node.occupied | B::cell(bit), node.dangers, made).is_empty() {
                let reason = self.why_all_fail(&node.play(chart, bit, made), Reason::NONE);
                let bound = -board.soonest_loss(node.free - 1);
                return Some(self.by_move(node, bit, Verdict { bound, reason }));
            }
            threats[chart.column(bit)] = made;
        }

        let fills_last = node.free % 2 == 1;
        let held = if target > 1 {
            pairing::for_long_enough::<B, C>(chart, node, 1 - target)
        } else if 1 - target <= MOST_SCORE
            && (!fills_last || (node.dangers & !chart.upper_rows).any())
            && (survey.prospect(node.waiter, node.mover, node.dangers, !fills_last))
                .is_promising(1 - target)
        {
            pairing::to_the_end::<B, C>(chart, node, 1 - target)
        } else {
            None
        };
        if let Some(verdict) = held {
            return Some(-verdict);
        }

        if let Some(verdict) = self.recall_success(node, target, moves) {
            return Some(verdict);
        }

        if target <= MOST_SCORE {
            let prospect = survey.prospect(node.mover, node.waiter, node.threats, fills_last);
            for bit in (if prospect.may_reach(target) {
                moves
            } else {
                sharp
            })
            .bits()
            {
                let made = threats[chart.column(bit)];
                if survey.is_promising_after(&prospect, target, bit, made & !node.threats)
                    && let Some(verdict) =
                        pairing::to_the_end::<B, C>(chart, &node.play(chart, bit, made), target)
                {
                    return Some(self.by_move(node, bit, verdict));
                }
            }
        }

        let ranking = Ranking::new(chart, node, &survey, target > 0);
        let mut of_threats = [0; MOST_COLUMNS];
        for bit in sharp.bits() {
            of_threats[chart.column(bit)] =
                ranking.of_threats(bit, threats[chart.column(bit)]) as i16;
        }
        for bit in moves.bits() {
            let column = chart.column(bit);
            let rank =
                ranking.of_cell(bit, history.get(node.free, bit)) + i32::from(of_threats[column]);
            list.set(column, bit, listed(rank));
        }
        None
    }
}
