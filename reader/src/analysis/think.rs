//! The queries that may be cut short: first the proof, and then ratings for what it leaves open.

#[cfg(feature = "network")]
use super::guided::{self, Crew};
use super::{Analysis, Choice, findings::Findings, playouts};
use crate::{
    Bitboard, PositionOf, ProbeError, Query, SearchError, SearchOf, Storage, Table, Tables, Values,
    search::root::Root,
};
#[cfg(feature = "network")]
use core::cell::{Cell, RefCell};
use core::time::Duration;

/// The playouts between two calls of a watcher, and the same in visits of the network's search.
const WATCH_PLAYOUTS: u32 = 1 << 12;
#[cfg(feature = "network")]
const WATCH_VISITS: u32 = 1 << 9;

/// A question ends a twentieth of its time early, or this much if that is less, so that its answer
/// arrives within the time.
const MARGIN: Duration = Duration::from_millis(1);

/// The time of a question.
struct Clock<'c> {
    time: Duration,
    elapsed: &'c dyn Fn() -> Duration,
    until: Option<&'c dyn Fn() -> bool>,
}

impl Clock<'_> {
    /// Whether no more than `left` is left.
    fn is_down_to(&self, left: Duration) -> bool {
        let end = self.time.saturating_sub(MARGIN.min(self.time / 20));
        (self.elapsed)() >= end.saturating_sub(left) || self.until.is_some_and(|is_late| is_late())
    }

    /// The part of the time that is kept for ratings. They gain less and less from more of it, so a long time
    /// goes nearly all to the proof.
    fn for_ratings(&self) -> Duration {
        let share = Duration::from_millis(300).saturating_add(self.time / 10);
        share.min(self.time / 5 * 2).min(Duration::from_secs(2))
    }
}

impl<T: Tables + ?Sized, B: Bitboard> Query<'_, T, B> {
    /// Works on `analysis` until its goal is reached, or the budget or the `time` runs out. Neither is an
    /// error here, and nor is a finished game. Another call goes on where this one stopped, so a game can
    /// spread its thinking over frames.
    ///
    /// If the goal is out of reach, the last two fifths of the time, or less of a long one, go to
    /// [rating the columns](Analysis::play_out), with a tree that is kept in `memory`. Within a budget the
    /// steps of that follow from the nodes, so that every run gives the same move.
    ///
    /// `elapsed` tells the time since this call began. With a `time` of [`Duration::MAX`] it may stand still.
    pub fn analyse(
        mut self,
        analysis: &mut Analysis,
        time: Duration,
        elapsed: &dyn Fn() -> Duration,
        memory: &mut [u64],
    ) -> Result<(), SearchError> {
        self.analyse_findings(&mut analysis.findings, time, elapsed, memory)
    }

    /// The same, for `c4-engine`, which has threads.
    #[cfg(feature = "network")]
    #[doc(hidden)]
    pub fn analyse_with(
        mut self,
        crew: &impl Crew,
        analysis: &mut Analysis,
        time: Duration,
        elapsed: &dyn Fn() -> Duration,
        memory: &mut [u64],
    ) -> Result<(), SearchError> {
        let until = self.meter.is_late;
        self.prove_and_rate(
            crew,
            &mut analysis.findings,
            &Clock {
                time,
                elapsed,
                until,
            },
            memory,
        )
    }

    /// The same, for the C library.
    #[doc(hidden)]
    pub fn analyse_findings(
        &mut self,
        findings: &mut Findings,
        time: Duration,
        elapsed: &dyn Fn() -> Duration,
        memory: &mut [u64],
    ) -> Result<(), SearchError> {
        let until = self.meter.is_late;
        let clock = &Clock {
            time,
            elapsed,
            until,
        };
        #[cfg(feature = "network")]
        return self.prove_and_rate(&(), findings, clock, memory);
        #[cfg(not(feature = "network"))]
        self.prove_and_play_out(findings, clock, memory)
    }

    /// Proves until only `left` is left of the time.
    fn prove_until(
        &mut self,
        findings: &mut Findings,
        clock: &Clock,
        left: Duration,
    ) -> Result<(), SearchError> {
        let is_late = || clock.is_down_to(left);
        let is_timed = clock.time != Duration::MAX;
        let mut proof = self.part(if is_timed {
            Some(&is_late)
        } else {
            clock.until
        });
        self.meter.nodes = proof.prove_and_count(findings)?;
        Ok(())
    }

    fn prove_and_play_out(
        &mut self,
        findings: &mut Findings,
        clock: &Clock,
        memory: &mut [u64],
    ) -> Result<(), SearchError> {
        self.prove_until(findings, clock, clock.for_ratings())?;
        if findings.is_proven() {
            return Ok(());
        }
        let most = if self.meter.has_budget() {
            playouts::within_budget(self.meter.nodes)
        } else {
            u32::MAX
        };
        let mut is_stopped = false;
        findings.play_out::<B>(memory, &mut |playouts| {
            is_stopped = (playouts + 1).is_multiple_of(WATCH_PLAYOUTS) && !self.meter.watch();
            !is_stopped && playouts < most && !clock.is_down_to(Duration::ZERO)
        });
        if is_stopped {
            return Err(SearchError::Stopped);
        }
        Ok(())
    }

    /// With the network, if that knows the board.
    #[cfg(feature = "network")]
    fn prove_and_rate(
        &mut self,
        crew: &impl Crew,
        findings: &mut Findings,
        clock: &Clock,
        memory: &mut [u64],
    ) -> Result<(), SearchError> {
        let Some(network) = findings.known_to(self.network) else {
            return self.prove_and_play_out(findings, clock, memory);
        };
        self.prove_until(findings, clock, clock.for_ratings())?;
        if findings.is_proven() {
            return Ok(());
        }
        // A budget has no nodes left for proofs.
        let has_budget = self.meter.has_budget();
        let most = if has_budget {
            guided::within_budget(self.meter.nodes)
        } else {
            u32::MAX
        };
        let is_late = || clock.is_down_to(Duration::ZERO);
        let (query, failure) = (RefCell::new(self.part(Some(&is_late))), Cell::new(None));
        let mut prover = |position: &_, target, nodes| {
            let bound = query.borrow_mut().test(position, target, nodes);
            bound.inspect_err(|&error| failure.set(Some(error))).ok()?
        };
        let prover = (!has_budget).then_some(&mut prover as &mut _);
        findings.rate_by_network((network, crew), memory, prover, &mut |visits| {
            if (visits + 1).is_multiple_of(WATCH_VISITS) && !query.borrow_mut().meter.watch() {
                failure.set(Some(SearchError::Stopped));
            }
            failure.get().is_none() && visits < most && !is_late()
        });
        self.meter.nodes = query.into_inner().meter.nodes;
        failure.get().map_or(Ok(()), Err)?;
        findings.check()?;
        // Time is left if there was nothing to estimate, or the graph has come to know the outcome.
        if has_budget || is_late() {
            return Ok(());
        }
        self.prove_until(findings, clock, Duration::ZERO)
    }

    /// The proof alone: narrows the bounds of `analysis` until its goal is reached, or the budget or the
    /// [time](Self::until) runs out, which is no error. A later call goes on from there.
    pub fn prove(mut self, analysis: &mut Analysis) -> Result<(), SearchError> {
        self.prove_and_count(&mut analysis.findings).map(drop)
    }

    /// As [`Search::choose_move`](SearchOf::choose_move).
    pub fn choose_move(mut self, position: &PositionOf<B>) -> Result<Choice, SearchError> {
        // A list of the columns would cost a chip a third more stack, so this takes no `Analysis`.
        let mut bit = 0;
        let improve = |root: &mut Root<B>| root.improve(&position.raw(), &mut bit);
        let proven = match self.ask(position, Values::Scores, improve) {
            Ok(()) => true,
            Err(SearchError::OutOfBudget | SearchError::OutOfTime) => false,
            Err(error) => return Err(error),
        };
        let column = position.board().geometry().column_at(bit);
        Ok(Choice { column, proven })
    }

    /// As [`prove`](Self::prove), and gives the nodes that it took.
    pub(crate) fn prove_and_count(&mut self, findings: &mut Findings) -> Result<u64, SearchError> {
        let position = findings.position.fit().ok_or(ProbeError::WrongBoard)?;
        let values = findings.values;
        let prove = |root: &mut Root<B>| findings.prove(root, &position.raw());
        match self.ask(&position, values, prove) {
            Ok(())
            | Err(SearchError::OutOfBudget | SearchError::OutOfTime | SearchError::GameOver) => {
                Ok(self.meter.nodes)
            }
            Err(error) => Err(error),
        }
    }
}

impl<B: Bitboard> SearchOf<'_, B> {
    /// The best move that the budget can find, with no playouts. Running out of budget is no error here.
    ///
    /// Even a budget of 0 takes a win that is on the board, avoids a loss on the next move if it
    /// can, and keeps the outcome if the table stores every ply.
    ///
    /// ```
    /// # use c4_reader::{Board, Position, Search, Table};
    /// # let table = Table::empty(Board::STANDARD);
    /// let mut memory = [0; 4096];
    /// let mut search = Search::new(&mut memory);
    /// search.set_budget(Some(10_000));
    /// let choice = search.choose_move(&table, &Position::new(Board::STANDARD))?;
    /// assert_eq!((choice.column, choice.proven), (3, false));
    /// # Ok::<(), c4_reader::SearchError>(())
    /// ```
    pub fn choose_move<S: Storage>(
        &mut self,
        table: &Table<S>,
        position: &PositionOf<B>,
    ) -> Result<Choice, SearchError> {
        self.using(table).choose_move(position)
    }
}
