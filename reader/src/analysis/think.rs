//! The queries that may be cut short: first the proof, and then playouts for what it leaves open.

use super::{Analysis, Choice, findings::Findings, playouts};
use crate::{
    Bitboard, PositionOf, ProbeError, Query, SearchError, SearchOf, Storage, Table, Tables, Values,
    search::root::Root,
};
use core::time::Duration;

/// The playouts between two calls of a watcher.
const WATCH_PLAYOUTS: u32 = 1 << 12;

/// A question ends a twentieth of its time early, or this much if that is less, so that its answer
/// arrives within the time.
const MARGIN: Duration = Duration::from_millis(1);

impl<T: Tables + ?Sized, B: Bitboard> Query<'_, T, B> {
    /// Works on `analysis` until its goal is reached, or the budget or the `time` runs out. Neither is an
    /// error here, and nor is a finished game. Another call goes on where this one stopped, so a game can
    /// spread its thinking over frames.
    ///
    /// If the goal is out of reach, the last [part](Analysis::playout_time) of the time goes to
    /// [playouts](Analysis::play_out), whose tree is kept in `memory`. Within a budget their number
    /// follows from the nodes, so that every run gives the same move.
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

    /// The same, for the C library.
    #[doc(hidden)]
    pub fn analyse_findings(
        &mut self,
        findings: &mut Findings,
        time: Duration,
        elapsed: &dyn Fn() -> Duration,
        memory: &mut [u64],
    ) -> Result<(), SearchError> {
        let (until, end) = (
            self.meter.is_late,
            time.saturating_sub(MARGIN.min(time / 20)),
        );
        let is_past = |moment| elapsed() >= moment || until.is_some_and(|is_late| is_late());
        let playout_time = Analysis::playout_time(time);
        let is_late = || is_past(end.saturating_sub(playout_time));
        let is_timed = time != Duration::MAX;
        let mut proof = self.part(if is_timed { Some(&is_late) } else { until });
        self.meter.nodes = proof.prove_and_count(findings)?;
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
            !is_stopped && playouts < most && !is_past(end)
        });
        if is_stopped {
            return Err(SearchError::Stopped);
        }
        Ok(())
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
