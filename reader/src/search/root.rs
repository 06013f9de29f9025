//! Exact scores and best moves, put together from null-window tests. These need no list of the columns,
//! so they suit a chip and a single look-up. An [`Analysis`](crate::Analysis) makes the same tests, in an
//! order that suits being stopped.

use super::{
    SearchError,
    meter::Meter,
    move_list::MoveList,
    order,
    tester::{Oracle, Tester},
};
use crate::{
    Bounds, Score,
    rules::{Bitboard, RawPosition},
};

/// A query that is under way.
pub(crate) struct Root<'r, 'q, B: Bitboard> {
    pub tester: &'r mut dyn Tester<B>,
    pub oracle: Oracle<'r>,
    pub meter: &'r mut Meter<'q>,
}

impl<B: Bitboard> Root<'_, '_, B> {
    fn test(&mut self, position: &RawPosition<B>, target: i32) -> Result<i32, SearchError> {
        self.tester.test(position, target, &self.oracle, self.meter)
    }

    /// What the rules and one look-up say of any position. Unless that is exact, the mover cannot
    /// win at once.
    pub fn known(&self, position: &RawPosition<B>) -> Result<Bounds, SearchError> {
        if let Some(score) = position.final_score() {
            return Ok(score.into());
        }
        let known = self.oracle.look_up(position)?;
        if known.low == known.high {
            return Ok(known);
        }
        let bounds = known.and(Bounds::of_rules(position.board, position.free()));
        if bounds.are_crossed() {
            return Err(SearchError::Inconsistent);
        }
        Ok(bounds)
    }

    /// The score, or the nearest end of `window` if it lies outside.
    pub fn score(
        &mut self,
        position: &RawPosition<B>,
        window: Bounds,
    ) -> Result<Score, SearchError> {
        let mut bounds = self.known(position)?.and(window);
        while bounds.low < bounds.high {
            let target = bounds.next_target(position.free());
            bounds = bounds.after_test(target, self.test(position, target)?);
        }
        Ok(Score(bounds.low.min(window.high) as i8))
    }

    /// Passes `found` the score of each column within `window`, or `None` if it is full.
    pub fn columns(
        &mut self,
        position: &RawPosition<B>,
        window: Bounds,
        found: &mut dyn FnMut(Option<Score>),
    ) -> Result<(), SearchError> {
        for column in 0..position.board.width {
            let cell = position.playable() & position.board.column(column);
            let child = cell.any().then(|| position.with_stone(cell));
            let score = child.map(|child| self.score(&child, window)).transpose()?;
            found(score.map(|score| -score));
        }
        Ok(())
    }

    /// Passes `found` each column that has the best score, from the left.
    pub fn best_moves(
        &mut self,
        position: &RawPosition<B>,
        mut found: impl FnMut(u8),
    ) -> Result<(), SearchError> {
        let score = self.score(position, Bounds::ANY)?.get().into();
        let mut result = Err(SearchError::Inconsistent);
        for bit in position.playable().bits() {
            if self.test_move(position, bit, score)? >= score {
                found(position.board.column_at(bit));
                result = Ok(());
            }
        }
        result
    }

    /// Passes `found` each column of a perfect game from here.
    pub fn best_line(
        &mut self,
        position: &RawPosition<B>,
        mut found: impl FnMut(u8),
    ) -> Result<(), SearchError> {
        let mut score = self.score(position, Bounds::ANY)?;
        let mut position = *position;
        while position.final_score().is_none() {
            let candidates = self.candidates(&position);
            let bit = self.move_keeping(&position, &candidates, score.get().into())?;
            found(position.board.column_at(bit));
            (position, score) = (position.with_stone(B::cell(bit)), -score);
        }
        Ok(())
    }

    /// The first of the candidates that has the best score.
    pub fn best_move(&mut self, position: &RawPosition<B>) -> Result<u8, SearchError> {
        let candidates = self.candidates(position);
        let mut sorted = candidates.sorted(position.board.width);
        let bit = match (sorted.next(), sorted.next()) {
            (Some(only), None) => only,
            _ => {
                let score = self.score(position, Bounds::ANY)?;
                self.move_keeping(position, &candidates, score.get().into())?
            }
        };
        Ok(position.board.column_at(bit))
    }

    /// Tests the score of a move, for the side that makes it.
    pub fn test_move(
        &mut self,
        position: &RawPosition<B>,
        bit: u32,
        target: i32,
    ) -> Result<i32, SearchError> {
        Ok(-self.test_unless_known(&position.with_stone(B::cell(bit)), 1 - target)?)
    }

    /// Tests the score of any position.
    #[inline(always)]
    pub fn test_unless_known(
        &mut self,
        position: &RawPosition<B>,
        target: i32,
    ) -> Result<i32, SearchError> {
        match self.known(position)?.decide(target) {
            Some(bound) => Ok(bound),
            None => self.test(position, target),
        }
    }

    /// The first of the [candidates](order::candidates) that keeps the position's `score`.
    fn move_keeping(
        &mut self,
        position: &RawPosition<B>,
        candidates: &MoveList<B>,
        score: i32,
    ) -> Result<u32, SearchError> {
        for bit in candidates.sorted(position.board.width) {
            if self.test_move(position, bit, score)? >= score {
                return Ok(bit);
            }
        }
        Err(SearchError::Inconsistent)
    }

    /// Finds the same move as [`move_keeping`](Self::move_keeping), but holds the best one known
    /// in `choice` all along, for when the budget runs out.
    pub fn improve(
        &mut self,
        position: &RawPosition<B>,
        choice: &mut u32,
    ) -> Result<(), SearchError> {
        let candidates = self.candidates(position);
        let sorted = || candidates.sorted(position.board.width);
        *choice = sorted().next().unwrap_or_default();
        if sorted().count() == 1 {
            return Ok(());
        }
        let mut bounds = self.known(position)?;
        let mut held = self.move_keeping(position, &candidates, bounds.low)?;
        *choice = held;
        while bounds.low < bounds.high {
            let target = bounds.next_target(position.free());
            let mut best = bounds.low;
            // Those before the held move have failed a lower target.
            for bit in sorted().skip_while(move |&bit| bit != held) {
                // Once the choice is shown to lose, a move that may not is the better bet.
                let lost = bit != held && target <= 0;
                if lost && self.test_move(position, bit, bounds.low)? >= bounds.low {
                    *choice = bit;
                }
                best = best.max(self.test_move(position, bit, target)?);
                if best >= target {
                    held = bit;
                    break;
                }
            }
            *choice = held;
            bounds = bounds.after_test(target, best);
        }
        Ok(())
    }

    fn candidates(&self, position: &RawPosition<B>) -> MoveList<B> {
        let shape = self.tester.facts().shape(position.board);
        shape.map_or_else(MoveList::new, |shape| order::candidates(&shape, position))
    }
}
