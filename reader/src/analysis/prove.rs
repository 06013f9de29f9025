//! Narrows the bounds of an analysis, in an order that suits being stopped at any time.
//!
//! There are two kinds of work. One seeks the position's value and its best move. The other seeks the
//! value of each column, whose first tests find the moves that soon lose. They take turns, and each turn
//! is as long as all the earlier turns of that work together. So whatever is cheap gets proven early,
//! and a test that is cut short loses little, since the transposition table keeps what it has found.
//! A query with no limit will not be stopped, so it does only the work that its goal needs.

use super::findings::{Column, Findings};
use crate::{Bitboard, Goal, SearchError, Values, rules::RawPosition, search::root::Root};

/// The nodes of a first turn.
const FIRST_TURN: u64 = 2048;

/// The value gets this many nodes for each that the columns get, unless they are the goal.
const VALUE_SHARE: u64 = 3;

/// A test of one move, by its index in [`Findings::columns`].
struct Step {
    index: usize,
    target: i32,
}

impl Findings {
    pub(super) fn prove<B: Bitboard>(
        &mut self,
        root: &mut Root<B>,
        position: &RawPosition<B>,
    ) -> Result<(), SearchError> {
        let (takes_turns, free) = (root.meter.is_limited(), position.free());
        self.bounds = self.bounds.and(root.known(position)?);
        if takes_turns || !self.is_proven() {
            self.look_up_columns(root, position)?;
        }
        self.check()?;
        while !self.is_proven() {
            let is_turn = |_: &Step| self.is_turn_of_value(takes_turns, free);
            let for_value = self.step_for_value(position)?.filter(is_turn);
            let is_for_value = for_value.is_some();
            let step = for_value.or_else(|| self.step_for_column(free));
            let Step { index, target } = step.ok_or(SearchError::Inconsistent)?;
            let column = self
                .columns
                .get_mut(index)
                .ok_or(SearchError::Inconsistent)?;
            let spent = if is_for_value {
                &mut self.spent
            } else {
                &mut column.spent
            };

            let start = root.meter.nodes;
            if takes_turns {
                root.meter.turn_ends = start.saturating_add(FIRST_TURN.max(*spent));
            }
            let bit = (position.playable() & position.board.column(column.number)).first_bit();
            let result = root.test_move(position, bit, target);
            *spent += root.meter.nodes - start;
            match result {
                Ok(bound) => column.bounds = column.bounds.after_test(target, bound),
                Err(SearchError::OutOfBudget) if root.meter.nodes < root.meter.budget => {}
                Err(error) => return Err(error),
            }
            self.check()?;
        }
        Ok(())
    }

    /// Adds what the tables say of each move.
    #[inline(never)]
    fn look_up_columns<B: Bitboard>(
        &mut self,
        root: &Root<B>,
        position: &RawPosition<B>,
    ) -> Result<(), SearchError> {
        for column in &mut self.columns {
            let cell = position.playable() & position.board.column(column.number);
            column.bounds = column.bounds.and(-root.known(&position.with_stone(cell))?);
        }
        Ok(())
    }

    /// Passes on what is new, and fails if a damaged table has made any bounds cross.
    #[inline]
    pub(super) fn check(&mut self) -> Result<(), SearchError> {
        self.tighten();
        let mut all = self.columns.iter().map(|c| c.bounds).chain([self.bounds]);
        all.all(|bounds| !bounds.are_crossed())
            .then_some(())
            .ok_or(SearchError::Inconsistent)
    }

    #[inline]
    fn is_turn_of_value(&self, takes_turns: bool, free: i32) -> bool {
        if !takes_turns {
            return self.goal != Goal::Columns;
        }
        let of_columns: u64 = self.columns.iter().map(|column| column.spent).sum();
        let share = if self.goal == Goal::Columns {
            1
        } else {
            VALUE_SHARE
        };
        self.spent <= of_columns.saturating_mul(share) || self.step_for_column(free).is_none()
    }

    /// The next test towards the value and the best moves, unless those are proven.
    #[inline(never)]
    fn step_for_value<B: Bitboard>(
        &self,
        position: &RawPosition<B>,
    ) -> Result<Option<Step>, SearchError> {
        let asked = self.as_asked(self.bounds);
        // The least score of a best move, as far as is known.
        let floor = match self.values {
            Values::Outcomes if asked.low < 0 => i32::MIN,
            _ => asked.low,
        };
        let is_held = self.columns.iter().any(|column| column.bounds.low >= floor);
        let is_settled = asked.low == asked.high;
        // A table may tell the value and not which move has it.
        let target = if is_settled || !is_held {
            floor
        } else {
            self.bounds.next_target(position.free())
        };
        let is_open = |column: &Column| column.bounds.decide(target).is_none();
        match self.columns.iter().position(is_open) {
            Some(index) => Ok(Some(Step { index, target })),
            None if is_settled => Ok(None),
            None => Err(SearchError::Inconsistent),
        }
    }

    /// The next test of the unsettled column that has had the fewest nodes.
    #[inline]
    fn step_for_column(&self, free: i32) -> Option<Step> {
        let columns = self.columns.iter().enumerate();
        let open = columns.filter(|(_, column)| self.as_asked(column.bounds).score().is_none());
        let (index, column) = open.min_by_key(|(_, column)| column.spent)?;
        let reply = (-column.bounds).next_target(free - 1);
        let target = 1 - reply;
        Some(Step { index, target })
    }
}
