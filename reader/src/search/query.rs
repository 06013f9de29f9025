//! One question to a search, with the tables that it may use. Every answer is made here.

use super::{
    SearchError, Tables,
    meter::Meter,
    root::Root,
    tester::{Oracle, Tester},
};
use crate::{Bitboard, Bounds, Outcome, PositionOf, ProbeError, Score, Values, rules::List};
use core::fmt;

/// The window in which only the sign of a score matters.
const WEAK: Bounds = Bounds { low: -1, high: 1 };

/// A search with the [`Tables`] for one question; see [`using`](super::SearchOf::using).
#[must_use]
pub struct Query<'q, T: ?Sized, B: Bitboard = u64> {
    pub(crate) tester: &'q mut dyn Tester<B>,
    tables: &'q T,
    pub(crate) meter: Meter<'q>,
    #[cfg(feature = "network")]
    pub(crate) network: Option<crate::Network<'q>>,
}

impl<'q, T: Tables + ?Sized, B: Bitboard> Query<'q, T, B> {
    /// For `c4-engine`, which has a tester of its own.
    #[doc(hidden)]
    pub fn new(tester: &'q mut dyn Tester<B>, tables: &'q T, budget: Option<u64>) -> Self {
        Self {
            tester,
            tables,
            meter: Meter::new(budget.unwrap_or(u64::MAX)),
            #[cfg(feature = "network")]
            network: crate::Network::DEFAULT,
        }
    }

    /// Rates what it cannot prove with this network, in place of the built-in one. With `None` it uses playouts.
    #[cfg(feature = "network")]
    pub fn guided_by(mut self, network: Option<crate::Network<'q>>) -> Self {
        self.network = network;
        self
    }

    /// Asks `is_late` every few hundred nodes. Once it returns true, a query for an exact answer ends
    /// with [`SearchError::OutOfTime`], and any other gives what it has.
    pub fn until(mut self, is_late: &'q dyn Fn() -> bool) -> Self {
        self.meter.is_late = Some(is_late);
        self
    }

    /// Tells `watcher` the nodes so far, many times a second while the search lasts. If it returns
    /// false, the query ends with [`SearchError::Stopped`].
    pub fn watched(mut self, watcher: &'q mut dyn FnMut(u64) -> bool) -> Self {
        self.meter.watcher = Some(watcher);
        self
    }

    /// As [`Search::outcome`](super::SearchOf::outcome).
    pub fn outcome(mut self, position: &PositionOf<B>) -> Result<Outcome, SearchError> {
        self.ask(position, Values::Outcomes, |root| {
            root.score(&position.raw(), WEAK).map(Score::outcome)
        })
    }

    /// As [`Search::outcome_after_pass`](super::SearchOf::outcome_after_pass).
    pub fn outcome_after_pass(self, position: &PositionOf<B>) -> Result<Outcome, SearchError> {
        let mut passed = position.raw();
        passed.mover = passed.waiter();
        let mut query = Query::new(self.tester, &(), None);
        query.meter = self.meter;
        query.ask(position, Values::Outcomes, |root| {
            Ok(-root.score(&passed, WEAK)?.outcome())
        })
    }

    /// As [`Search::score`](super::SearchOf::score).
    pub fn score(mut self, position: &PositionOf<B>) -> Result<Score, SearchError> {
        self.ask(position, Values::Scores, |root| {
            root.score(&position.raw(), Bounds::ANY)
        })
    }

    /// As [`Search::column_outcomes`](super::SearchOf::column_outcomes).
    pub fn column_outcomes(
        mut self,
        position: &PositionOf<B>,
    ) -> Result<B::ColumnList<Option<Outcome>>, SearchError> {
        self.columns(position, Values::Outcomes, WEAK, Score::outcome)
    }

    /// As [`Search::column_scores`](super::SearchOf::column_scores).
    pub fn column_scores(
        mut self,
        position: &PositionOf<B>,
    ) -> Result<B::ColumnList<Option<Score>>, SearchError> {
        self.columns(position, Values::Scores, Bounds::ANY, |score| score)
    }

    /// As [`Search::best_moves`](super::SearchOf::best_moves).
    pub fn best_moves(
        mut self,
        position: &PositionOf<B>,
    ) -> Result<B::ColumnList<u8>, SearchError> {
        let mut best = B::ColumnList::default();
        self.ask(position, Values::Scores, |root| {
            root.best_moves(&position.raw(), |column| best.add(column))
        })?;
        Ok(best)
    }

    /// As [`Search::best_move`](super::SearchOf::best_move).
    pub fn best_move(mut self, position: &PositionOf<B>) -> Result<u8, SearchError> {
        self.ask(position, Values::Scores, |root| {
            root.best_move(&position.raw())
        })
    }

    /// As [`Search::best_line`](super::SearchOf::best_line).
    pub fn best_line(mut self, position: &PositionOf<B>) -> Result<B::PlyList, SearchError> {
        let mut line = B::PlyList::default();
        self.ask(position, Values::Scores, |root| {
            root.best_line(&position.raw(), |column| line.add(column))
        })?;
        Ok(line)
    }

    /// One null-window test of an unfinished position, within so many more `nodes`. It gives the bound that it
    /// has proven, or `None` if the nodes or the time ran out. It is public for the trainer of the network.
    #[cfg(feature = "network")]
    #[doc(hidden)]
    pub fn test(
        &mut self,
        position: &crate::rules::RawPosition<u128>,
        target: i32,
        nodes: u64,
    ) -> Result<Option<i32>, SearchError> {
        let position = position.fit().ok_or(ProbeError::WrongBoard)?;
        // With a budget, a test stays on one thread.
        let budget = self.meter.nodes.saturating_add(nodes);
        let own = core::mem::replace(&mut self.meter.budget, budget);
        let test = |root: &mut Root<B>| root.test_unless_known(&position, target);
        let bound = self.ask(&PositionOf::from_raw(position), Values::Outcomes, test);
        self.meter.budget = own;
        match bound {
            Err(SearchError::OutOfBudget | SearchError::OutOfTime | SearchError::GameOver) => {
                Ok(None)
            }
            bound => bound.map(Some),
        }
    }

    fn columns<V>(
        &mut self,
        position: &PositionOf<B>,
        wanted: Values,
        window: Bounds,
        value: fn(Score) -> V,
    ) -> Result<B::ColumnList<Option<V>>, SearchError> {
        let mut values = B::ColumnList::default();
        let mut found = |score: Option<Score>| values.add(score.map(value));
        self.ask(position, wanted, |root| {
            root.columns(&position.raw(), window, &mut found)
        })?;
        Ok(values)
    }

    #[inline(always)]
    pub(crate) fn ask<A>(
        &mut self,
        position: &PositionOf<B>,
        wanted: Values,
        question: impl FnOnce(&mut Root<B>) -> Result<A, SearchError>,
    ) -> Result<A, SearchError> {
        run(
            self.tester,
            &self.tables,
            &mut self.meter,
            position,
            wanted,
            question,
        )
    }

    /// A query with a clock of its own, for one part of this one. Its nodes count on from these.
    pub(crate) fn part<'p>(&'p mut self, is_late: Option<&'p dyn Fn() -> bool>) -> Query<'p, T, B> {
        Query {
            tester: self.tester,
            tables: self.tables,
            meter: self.meter.part(is_late),
            #[cfg(feature = "network")]
            network: self.network,
        }
    }
}

/// Checks the position, and puts a question about it.
#[inline(always)]
fn run<A, B: Bitboard>(
    tester: &mut dyn Tester<B>,
    tables: &impl Tables,
    meter: &mut Meter,
    position: &PositionOf<B>,
    wanted: Values,
    question: impl FnOnce(&mut Root<B>) -> Result<A, SearchError>,
) -> Result<A, SearchError> {
    turn_to(tester, tables, position)?;
    let before = meter.nodes;
    let oracle = Oracle::new(tables, wanted);
    let answer = question(&mut Root {
        tester,
        oracle,
        meter,
    });
    tester.count(meter.nodes - before);
    answer
}

/// Gets the tester ready for the position, unless that is finished or does not suit the tables.
#[cfg_attr(target_os = "none", inline(never))]
fn turn_to<B: Bitboard>(
    tester: &mut dyn Tester<B>,
    tables: &dyn Tables,
    position: &PositionOf<B>,
) -> Result<(), SearchError> {
    if !tables.fit(position.board().fit()) {
        return Err(ProbeError::WrongBoard.into());
    }
    if position.is_over() {
        return Err(SearchError::GameOver);
    }
    tester.turn_to(position.board().geometry());
    Ok(())
}

impl<T: ?Sized, B: Bitboard> fmt::Debug for Query<'_, T, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Query").finish_non_exhaustive()
    }
}
