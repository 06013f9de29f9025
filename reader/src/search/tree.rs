//! Null-window alpha-beta: decides whether a score reaches a target.

use super::{SearchError, cache::Cache};
use crate::{Outcome, Position, ProbeError, table::Known};

pub(super) struct Tree<'q, 'a> {
    pub cache: &'q mut Cache<'a>,
    pub look_up: &'q dyn Fn(&Position) -> Result<Known, ProbeError>,
    pub nodes: &'q mut u64,
    pub budget: u64,
}

impl Tree<'_, '_> {
    /// A lower bound on the score if it reaches `target`, or else an upper bound below `target`.
    pub fn test(&mut self, position: &Position, target: i32) -> Result<i32, SearchError> {
        if let Some(score) = position.final_score() {
            return Ok(score.get().into());
        }
        let board = position.board;
        let free = i32::from(board.cells() - position.ply());
        let mut moves = board.playable(position.occupied);
        if moves & board.threats(position.mover) != 0 {
            return Ok((free + 1) / 2);
        }
        let danger = board.threats(position.waiter());
        if moves & danger != 0 {
            moves &= danger;
            if moves & (moves - 1) != 0 {
                return Ok(-(free / 2));
            }
        }
        moves &= !(danger >> 1);
        if moves == 0 {
            return Ok(-(free / 2));
        }
        if *self.nodes >= self.budget {
            return Err(SearchError::OutOfBudget);
        }
        *self.nodes += 1;
        let key = position.mover + position.occupied + board.bottom();
        let (mut low, mut high) = self
            .cache
            .get(key)
            .unwrap_or((-((free - 2) / 2), (free - 1) / 2));
        match (self.look_up)(position)? {
            Known::Score(score) => return Ok(score.get().into()),
            Known::Outcome(Outcome::Draw) => return Ok(0),
            Known::Outcome(Outcome::Win) => low = low.max(1),
            Known::Outcome(Outcome::Loss) => high = high.min(-1),
            Known::Nothing => {}
        }
        if low >= target {
            return Ok(low);
        }
        if high < target {
            return Ok(high);
        }
        let mut best = low;
        while moves != 0 {
            let open = super::centre_out(board).map(|column| moves & board.column(column));
            let Some(cell) = open.filter(|&cell| cell != 0).min_by_key(|&cell| {
                (!board.threats(position.mover | cell) | position.occupied).count_ones()
            }) else {
                break;
            };
            moves ^= cell;
            best = best.max(-self.test(&position.with_stone(cell), 1 - target)?);
            if best >= target {
                self.cache.put(key, best, high);
                return Ok(best);
            }
        }
        self.cache.put(key, low, best);
        Ok(best)
    }

    /// The score, clamped to `low..=high`.
    pub fn solve(
        &mut self,
        position: &Position,
        mut low: i32,
        mut high: i32,
    ) -> Result<i32, SearchError> {
        while low < high {
            let target = (low + high + 1) >> 1;
            match self.test(position, target)? {
                bound if bound >= target => low = bound.min(high),
                bound => high = bound.max(low),
            }
        }
        Ok(low)
    }
}
