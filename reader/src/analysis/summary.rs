//! What the records of one position in the graph add up to: its worth, and the move that gets the next visit.

use super::graph::{MOST_VISITS, Record, Slot};
use crate::{Bounds, Estimate, Outcome, Values, search::word::Word};

/// How much a move that the network likes, and that has had few visits, is preferred to one that has done well.
const EXPLORATION: f32 = 0.8;

/// A move that has had no visit is taken to have so many points less than its position.
const DOUBT_OF_UNTRIED: f32 = 0.1;

/// What a position is worth to the side to move.
#[derive(Clone, Copy)]
pub struct Summary {
    pub estimate: Estimate,
    pub bounds: Bounds,
    /// Its own, and those of its moves.
    pub visits: u32,
}

impl Summary {
    pub fn of(estimate: Estimate, bounds: Bounds) -> Self {
        Self {
            estimate: estimate.within(bounds),
            bounds,
            visits: 1,
        }
    }

    pub fn for_other_side_if(self, is_others: bool) -> Self {
        if !is_others {
            return self;
        }
        Self {
            estimate: -self.estimate,
            bounds: -self.bounds,
            ..self
        }
    }
}

/// The greater, the likelier a move is the best: a known win comes first, a known loss last, and the others go
/// by their visits, and then by their points.
pub fn merit(record: &Record) -> u32 {
    let class = match record.bounds.outcome() {
        Some(Outcome::Win) => 2,
        Some(Outcome::Loss) => 0,
        _ => 1,
    };
    (class * (MOST_VISITS + 1) + record.visits) << 8
        | u32::from((record.estimate.points() * 255.0) as u8)
}

/// A position is worth the mean of the network's estimate and those of its moves, but for moves that are lost.
pub fn summarise<W: Word>(slot: Slot<W>) -> Summary {
    let own = slot.own();
    let (mut win, mut loss, mut weight) = (own.estimate.win(), own.estimate.loss(), 1.0);
    let (mut best, mut visits) = (Bounds::exactly(-1), 1);
    for (_, record) in slot.moves() {
        best.low = best.low.max(record.bounds.low);
        best.high = best.high.max(record.bounds.high);
        visits += record.visits;
        if record.bounds.high >= 0 {
            let count = record.visits as f32;
            win += count * record.estimate.win();
            loss += count * record.estimate.loss();
            weight += count;
        }
    }
    let bounds = narrowed(own.bounds, best);
    Summary {
        estimate: Estimate::new(win / weight, loss / weight).within(bounds),
        bounds,
        visits,
    }
}

/// The move that gets the next visit, among those that are not lost and that `may_be_tried`.
pub fn select<W: Word>(
    slot: Slot<W>,
    summary: Summary,
    may_be_tried: impl Fn(&Record) -> bool,
) -> Option<(u8, Record)> {
    let curiosity = EXPLORATION * libm::sqrtf(summary.visits as f32);
    let untried = summary.estimate.points() - DOUBT_OF_UNTRIED;
    let (mut best, mut best_worth) = (None, f32::MIN);
    for (column, record) in slot.moves() {
        let points = match record.visits {
            0 if !record.bounds.has_outcome() => untried,
            _ => record.estimate.points(),
        };
        // Another thread's visit counts as a loss until it is back, which spreads the threads out.
        let penalty = if record.is_busy { points } else { 0.0 };
        let worth = points + (curiosity * record.prior - penalty) / (record.visits + 1) as f32;
        if worth > best_worth && record.bounds.high >= 0 && may_be_tried(&record) {
            (best, best_worth) = (Some((column, record)), worth);
        }
    }
    best
}

/// The signs that both allow. If a clash of hashes or threads has made them disagree, the `new` ones stand.
pub fn narrowed(old: Bounds, new: Bounds) -> Bounds {
    let new = new.of_kind(Values::Outcomes);
    let both = old.and(new);
    if both.are_crossed() { new } else { both }
}
