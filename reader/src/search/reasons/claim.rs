//! The stored reasons, spelled out in cells. Tests check them against exact tables.

use super::{ByReason, chart::Set};
use crate::{Bounds, rules::Bitboard, search::word::Word};

/// What a reason says: the mover's score is within `bounds` in every position that has these `occupied` cells,
/// and in which one side has all the `stones` and a stone on each of the `lines`.
#[derive(Debug)]
pub struct Claim<'a, B> {
    /// The profile.
    pub occupied: B,
    /// One of them says nothing.
    pub bounds: Bounds,
    /// Whether that side is the mover.
    pub of_mover: bool,
    /// Cells of the profile.
    pub stones: B,
    /// The cells of each line.
    pub lines: &'a [B],
}

impl<B: Bitboard, W: Word> ByReason<'_, B, W> {
    /// Passes `visit` each reason in the table.
    pub fn for_each_claim(&self, mut visit: impl FnMut(Claim<B>)) {
        let (chart, length) = (
            &self.chart,
            u32::from(self.chart.board.rules().line_length()),
        );
        self.table.for_each(|place, reason, score| {
            let occupied = chart.profile_of(place.key);
            let sideways = reason.lines.bits().map(|line| chart.get(line, Set::Cells));
            let tops = (reason.stones & !occupied).bits();
            let vertical = tops.map(|top| (B::cell(top) << 1) - B::cell(top + 1 - length));
            let lines: heapless::Vec<B, 256> = sideways.chain(vertical).collect();
            let at_least = Bounds {
                low: score,
                ..Bounds::ANY
            };
            visit(Claim {
                occupied,
                bounds: if place.of_mover { at_least } else { -at_least },
                of_mover: place.of_mover != self.is_misere(),
                stones: reason.stones & occupied,
                lines: &lines,
            });
        });
    }
}
