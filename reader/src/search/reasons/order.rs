//! The order in which this method tries moves. It changes the work, never a value.
//!
//! The weights were fitted to node counts on random positions of six boards. They need not agree with those of
//! [the other method](crate::search::order), since a move that leaves a small reason is worth more here.

use super::{
    chart::{Chart, Set},
    facts::FactNode,
    survey::Survey,
};
use crate::{rules::Bitboard, search::order::of_record};
use core::hint::select_unpredictable;

/// What each trait of a move adds to its rank, in quarters.
struct Weights {
    /// For each line through the cell.
    line: i32,
    /// For each of those that only the mover has begun.
    own_line: i32,
    /// For each that only the other side has.
    other_line: i32,
    /// For each on which that side could make a threat.
    other_pair: i32,
    /// For each that is open to the mover, and whose free cells zugzwang tends to give to it.
    own_rows_line: i32,
    /// The same for the other side.
    other_rows_line: i32,
    /// For each line through the cell above that is open to the other side.
    line_above: i32,
    /// It makes a threat that is not yet playable.
    threat: i32,
    /// It makes two of those.
    second_threat: i32,
    /// One is on a row that zugzwang tends to give to the mover.
    threat_on_own_row: i32,
    /// One is just above a playable cell.
    near_threat: i32,
    /// It makes a threat that must be blocked at once.
    forcing: i32,
    /// It lets the other side take a cell on which the mover would make a threat.
    under_threat_maker: i32,
    /// It lets the other side block a threat.
    under_threat: i32,
    /// It leaves the cell under a threat to the other side.
    two_under_threat: i32,
    /// It fills a column.
    on_top_row: i32,
    /// For a perfect record in the history.
    history: i32,
}

/// For the side that needs a win.
const ATTACK: Weights = Weights {
    line: 22,
    own_line: 15,
    other_line: 7,
    other_pair: 10,
    own_rows_line: 24,
    other_rows_line: 18,
    line_above: 6,
    threat: 136,
    second_threat: 80,
    threat_on_own_row: 48,
    near_threat: 64,
    forcing: 350,
    under_threat_maker: -56,
    under_threat: -300,
    two_under_threat: 40,
    on_top_row: 44,
    history: 208,
};

/// For the side that needs to hold out.
const DEFENCE: Weights = Weights {
    line: 18,
    own_line: 12,
    other_line: 9,
    other_pair: 9,
    own_rows_line: 6,
    other_rows_line: 4,
    line_above: 6,
    threat: 80,
    second_threat: 110,
    threat_on_own_row: 80,
    near_threat: 72,
    forcing: 350,
    under_threat_maker: -16,
    under_threat: -120,
    two_under_threat: 40,
    on_top_row: 96,
    history: 144,
};

/// Ranks the moves of one node.
pub(super) struct Ranking<'a, B: Bitboard> {
    chart: &'a Chart<'a, B>,
    node: &'a FactNode<B>,
    weights: &'static Weights,
    /// The cells that zugzwang tends to give to the mover.
    own_rows: B,
    /// The lines that [`Weights::own_rows_line`] counts.
    own_rows_lines: B,
    other_rows_lines: B,
}

impl<'a, B: Bitboard> Ranking<'a, B> {
    #[inline(always)]
    pub fn new(
        chart: &'a Chart<'a, B>,
        node: &'a FactNode<B>,
        survey: &Survey<B>,
        attacking: bool,
    ) -> Self {
        let (own_rows, own, other) = if node.free % 2 == 1 {
            (chart.upper_rows, survey.lower, survey.claimed)
        } else {
            (!chart.upper_rows, survey.claimed, survey.lower)
        };
        Self {
            chart,
            node,
            weights: if attacking { &ATTACK } else { &DEFENCE },
            own_rows,
            own_rows_lines: !own & !node.waiter.lines,
            other_rows_lines: !other & !node.mover.lines,
        }
    }

    /// How promising the move on `bit` is, with a `record` in the history, leaving aside the threats that it makes.
    #[inline(always)]
    pub fn of_cell(&self, bit: u32, record: i16) -> i32 {
        let (chart, node, weights) = (self.chart, self.node, self.weights);
        let (lines, next) = (
            chart.get(bit, Set::Through),
            chart.get(bit + 1, Set::Through),
        );
        let (own, other) = (node.mover.lines, node.waiter.lines);
        let (above, count) = (B::cell(bit) << 1, |lines: B| lines.count() as i32);
        weights.line * chart.lines_at(bit)
            + weights.own_line * count(lines & own & !other)
            + weights.other_line * count(lines & other & !own)
            + weights.other_pair * count(lines & other & !own & node.lacking[1])
            + weights.own_rows_line * count(lines & self.own_rows_lines)
            + weights.other_rows_line * count(lines & self.other_rows_lines)
            + weights.line_above * count(next & !own)
            + of_record(record, weights.history)
            + if_any(next & node.promising(), weights.under_threat_maker)
            + if_any(above << 1 & node.threats, weights.two_under_threat)
            + if_any(above & !chart.board.all(), weights.on_top_row)
    }

    /// What to add to that, if the mover then has these `threats`.
    #[inline(always)]
    pub fn of_threats(&self, bit: u32, threats: B) -> i32 {
        let (node, weights, cell) = (self.node, self.weights, B::cell(bit));
        let playable = self.chart.board.playable(node.occupied | cell);
        // A threat just above one of the other side's is seldom reached.
        let made = threats & !node.threats & !(node.dangers << 1);
        let lasting = made & !playable;
        if_any(lasting, weights.threat)
            + if_any(lasting.without_first(), weights.second_threat)
            + if_any(lasting & self.own_rows, weights.threat_on_own_row)
            + if_any(lasting & playable << 1, weights.near_threat)
            + if_any(made & playable, weights.forcing)
            + if_any(cell << 1 & node.threats, weights.under_threat)
    }
}

/// `weight` if there are any `cells`. Without the hint, the compiler makes a branch of it.
#[inline(always)]
fn if_any(cells: impl Bitboard, weight: i32) -> i32 {
    select_unpredictable(cells.any(), weight, 0)
}

/// The rank in a list of moves for a sum of weights, which is nearly always above 0.
#[inline(always)]
pub(super) fn listed(quarters: i32) -> i32 {
    (quarters >> 2) - 100
}
