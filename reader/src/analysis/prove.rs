//! Narrows the bounds of an analysis, in an order that suits being stopped at any time.
//!
//! There are two kinds of work. One seeks the position's value and its best move. The other seeks the
//! value of each column, whose first tests find the moves that soon lose. They take turns, and each turn
//! is as long as all the earlier turns of that work together. So whatever is cheap gets proven early,
//! and a test that is cut short loses little, since the transposition table keeps what it has found.

use super::{
    Analysis, Goal,
    findings::{Column, Findings},
};
use crate::{
    Bitboard, ProbeError, QueryOf, SearchError, Tables, Values, rules::RawPosition,
    search::root::Root,
};
use core::time::Duration;

/// The nodes of a first turn.
const FIRST_TURN: u64 = 2048;

/// The value gets this many nodes for each that the columns get, unless they are the goal.
const VALUE_SHARE: u64 = 3;

/// The playouts between two looks at the clock.
const CLOCK_PLAYOUTS: u32 = 16;
/// The playouts between two calls of a watcher.
const WATCH_PLAYOUTS: u32 = 1 << 12;

/// A test of one move, by its index in [`Findings::columns`].
struct Step {
    index: usize,
    target: i32,
}

impl<T: Tables + ?Sized, B: Bitboard> QueryOf<'_, '_, T, B> {
    /// Works on `analysis` until its goal is reached or `time` is up. If the goal is out of reach, the
    /// last [part](Analysis::playout_time) of the time goes to [playouts](Analysis::play_out), whose tree is kept
    /// in `memory`. `elapsed` tells the time since the question was asked.
    ///
    /// Running out of time or budget is no error here, and neither is a finished game.
    pub fn analyse(
        mut self,
        analysis: &mut Analysis,
        time: Duration,
        elapsed: &dyn Fn() -> Duration,
        memory: &mut [u64],
    ) -> Result<(), SearchError> {
        let findings: &mut Findings<u128> = &mut analysis.findings;
        self.analyse_findings(findings, time, elapsed, memory)
    }

    /// The same, for the C library.
    #[doc(hidden)]
    pub fn analyse_findings(
        &mut self,
        analysis: &mut Findings<impl Bitboard>,
        time: Duration,
        elapsed: &dyn Fn() -> Duration,
        memory: &mut [u64],
    ) -> Result<(), SearchError> {
        let playout_time = Analysis::playout_time(time);
        self.prove_until(analysis, &|| elapsed() >= time.saturating_sub(playout_time))?;
        if analysis.is_proven() {
            return Ok(());
        }
        // A budget may have ended the proof early.
        let end = time.min(elapsed().saturating_add(playout_time));
        let mut is_stopped = false;
        analysis.play_out(memory, &mut |playouts| {
            if (playouts + 1).is_multiple_of(WATCH_PLAYOUTS) {
                is_stopped = !self.meter.watch();
            }
            let is_late = (playouts + 1).is_multiple_of(CLOCK_PLAYOUTS) && elapsed() >= end;
            !is_stopped && !is_late
        });
        if is_stopped {
            return Err(SearchError::Stopped);
        }
        Ok(())
    }

    /// Narrows the bounds of `analysis` until its goal is reached, or the budget or the
    /// [time](Self::until) runs out, which is no error. A later call goes on from there.
    pub fn prove(mut self, analysis: &mut Analysis) -> Result<(), SearchError> {
        let findings: &mut Findings<u128> = &mut analysis.findings;
        self.prove_and_count(findings).map(drop)
    }

    /// The same, and gives the nodes that it took.
    pub(crate) fn prove_and_count(
        &mut self,
        analysis: &mut Findings<impl Bitboard>,
    ) -> Result<u64, SearchError> {
        let is_late = self.meter.is_late.unwrap_or(&|| false);
        self.prove_until(analysis, is_late)?;
        Ok(self.meter.nodes)
    }

    fn prove_until(
        &mut self,
        analysis: &mut Findings<impl Bitboard>,
        is_late: &dyn Fn() -> bool,
    ) -> Result<(), SearchError> {
        let position = analysis.position.fit().ok_or(ProbeError::WrongBoard)?;
        let values = analysis.values;
        let prove = |root: &mut Root<B>| analysis.prove(root, &position.raw());
        match self.run_until(&position, values, is_late, prove) {
            Err(SearchError::OutOfBudget | SearchError::OutOfTime | SearchError::GameOver) => {
                Ok(())
            }
            result => result,
        }
    }
}

impl<Own: Bitboard> Findings<Own> {
    fn prove<B: Bitboard>(
        &mut self,
        root: &mut Root<B>,
        position: &RawPosition<B>,
    ) -> Result<(), SearchError> {
        self.look_up(root, position)?;
        while !self.is_proven() {
            let for_value = self.step_for_value()?.filter(|_| self.is_turn_of_value());
            let is_for_value = for_value.is_some();
            let step = for_value.or_else(|| self.step_for_column());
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
            root.meter.turn_ends = start.saturating_add(FIRST_TURN.max(*spent));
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

    /// Adds what the tables say.
    #[inline(never)]
    fn look_up<B: Bitboard>(
        &mut self,
        root: &Root<B>,
        position: &RawPosition<B>,
    ) -> Result<(), SearchError> {
        self.bounds = self.bounds.and(root.known(position)?);
        for column in &mut self.columns {
            let cell = position.playable() & position.board.column(column.number);
            column.bounds = column.bounds.and(-root.known(&position.with_stone(cell))?);
        }
        self.check()
    }

    /// Passes on what is new, and fails if a damaged table has made any bounds cross.
    fn check(&mut self) -> Result<(), SearchError> {
        self.tighten();
        let mut all = self.columns.iter().map(|c| c.bounds).chain([self.bounds]);
        all.all(|bounds| bounds.low <= bounds.high)
            .then_some(())
            .ok_or(SearchError::Inconsistent)
    }

    fn is_turn_of_value(&self) -> bool {
        let of_columns: u64 = self.columns.iter().map(|column| column.spent).sum();
        let share = if self.goal == Goal::Columns {
            1
        } else {
            VALUE_SHARE
        };
        self.spent <= of_columns.saturating_mul(share) || self.step_for_column().is_none()
    }

    /// The next test towards the value and the best moves, unless those are proven.
    #[inline(never)]
    fn step_for_value(&self) -> Result<Option<Step>, SearchError> {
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
            self.bounds.next_target(self.position.raw().free())
        };
        let is_open = |column: &Column| column.bounds.decide(target).is_none();
        match self.columns.iter().position(is_open) {
            Some(index) => Ok(Some(Step { index, target })),
            None if is_settled => Ok(None),
            None => Err(SearchError::Inconsistent),
        }
    }

    /// The next test of the unsettled column that has had the fewest nodes.
    fn step_for_column(&self) -> Option<Step> {
        let columns = self.columns.iter().enumerate();
        let open = columns.filter(|(_, column)| self.as_asked(column.bounds).score().is_none());
        let (index, column) = open.min_by_key(|(_, column)| column.spent)?;
        let reply = (-column.bounds).next_target(self.position.raw().free() - 1);
        let target = 1 - reply;
        Some(Step { index, target })
    }
}
