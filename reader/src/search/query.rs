//! One question to a search, with the tables that it may use. Every answer is made here.

use super::{
    Choice, MAX_PLIES, Search, SearchError, Tables,
    bounds::Bounds,
    tree::{Oracle, Tree},
};
use crate::{Columns, MAX_WIDTH, Outcome, Position, ProbeError, Score, Values};
use core::fmt;
use heapless::Vec;

/// The window in which only the sign of a score matters.
const WEAK: Bounds = Bounds { low: -1, high: 1 };

/// A [`Search`] with the [`Tables`] for one question; see [`Search::using`].
#[must_use]
pub struct Query<'q, 'a, T: ?Sized> {
    pub(super) search: &'q mut Search<'a>,
    pub(super) tables: &'q T,
    pub(super) watcher: Option<&'q mut dyn FnMut(u64) -> bool>,
}

impl<'q, T: Tables + ?Sized> Query<'q, '_, T> {
    /// Tells `watcher` the nodes so far, many times a second while the search lasts. If it returns
    /// false, the query ends with [`SearchError::Stopped`].
    pub fn watched(mut self, watcher: &'q mut dyn FnMut(u64) -> bool) -> Self {
        self.watcher = Some(watcher);
        self
    }

    /// As [`Search::outcome`].
    pub fn outcome(self, position: &Position) -> Result<Outcome, SearchError> {
        self.ask(position, Values::Outcomes, |tree| {
            tree.score(position, WEAK).map(Score::outcome)
        })
    }

    /// As [`Search::score`].
    pub fn score(self, position: &Position) -> Result<Score, SearchError> {
        self.ask(position, Values::Scores, |tree| {
            tree.score(position, Bounds::ANY)
        })
    }

    /// As [`Search::column_outcomes`].
    pub fn column_outcomes(self, position: &Position) -> Result<Columns<Outcome>, SearchError> {
        self.ask(position, Values::Outcomes, |tree| {
            tree.columns(position, WEAK, Score::outcome)
        })
    }

    /// As [`Search::column_scores`].
    pub fn column_scores(self, position: &Position) -> Result<Columns<Score>, SearchError> {
        self.ask(position, Values::Scores, |tree| {
            tree.columns(position, Bounds::ANY, |score| score)
        })
    }

    /// As [`Search::best_moves`].
    pub fn best_moves(self, position: &Position) -> Result<Vec<u8, MAX_WIDTH>, SearchError> {
        self.ask(position, Values::Scores, |tree| tree.best_moves(position))
    }

    /// As [`Search::best_move`].
    pub fn best_move(self, position: &Position) -> Result<u8, SearchError> {
        let choice = self.choose_move(position)?;
        if choice.proven {
            Ok(choice.column)
        } else {
            Err(SearchError::OutOfBudget)
        }
    }

    /// As [`Search::best_line`].
    pub fn best_line(self, position: &Position) -> Result<Vec<u8, MAX_PLIES>, SearchError> {
        self.ask(position, Values::Scores, |tree| tree.best_line(position))
    }

    /// As [`Search::choose_move`].
    pub fn choose_move(self, position: &Position) -> Result<Choice, SearchError> {
        self.ask(position, Values::Scores, |tree| tree.choose_move(position))
    }

    fn ask<A>(
        self,
        position: &Position,
        wanted: Values,
        question: impl FnOnce(&mut Tree) -> Result<A, SearchError>,
    ) -> Result<A, SearchError> {
        let (search, tables) = (self.search, self.tables);
        search.nodes = 0;
        if !tables.fit(position) {
            return Err(ProbeError::WrongBoard.into());
        }
        search.prepare(position)?;
        let oracle = Oracle {
            look_up: &|position, wanted| tables.consult(position, wanted),
            plies: tables.plies(),
            wanted,
        };
        let mut tree = Tree::new(&mut search.memory, oracle, search.budget);
        if let Some(watcher) = self.watcher {
            tree.watch(watcher);
        }
        let answer = question(&mut tree);
        search.nodes = tree.nodes;
        answer
    }
}

impl<T: ?Sized> fmt::Debug for Query<'_, '_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Query").finish_non_exhaustive()
    }
}
