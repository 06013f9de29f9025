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
            tree.score(&position.raw(), WEAK).map(Score::outcome)
        })
    }

    /// As [`Search::score`].
    pub fn score(self, position: &Position) -> Result<Score, SearchError> {
        self.ask(position, Values::Scores, |tree| {
            tree.score(&position.raw(), Bounds::ANY)
        })
    }

    /// As [`Search::column_outcomes`].
    pub fn column_outcomes(self, position: &Position) -> Result<Columns<Outcome>, SearchError> {
        self.columns(position, Values::Outcomes, WEAK, Score::outcome)
    }

    /// As [`Search::column_scores`].
    pub fn column_scores(self, position: &Position) -> Result<Columns<Score>, SearchError> {
        self.columns(position, Values::Scores, Bounds::ANY, |score| score)
    }

    /// As [`Search::best_moves`].
    pub fn best_moves(self, position: &Position) -> Result<Vec<u8, MAX_WIDTH>, SearchError> {
        let mut best = Vec::new();
        self.ask(position, Values::Scores, |tree| {
            // No board is wider than the list is long.
            tree.best_moves(&position.raw(), |column| _ = best.push(column))
        })?;
        Ok(best)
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
        let mut line = Vec::new();
        self.ask(position, Values::Scores, |tree| {
            // No game is longer than the list.
            tree.best_line(&position.raw(), |column| _ = line.push(column))
        })?;
        Ok(line)
    }

    /// As [`Search::choose_move`].
    pub fn choose_move(self, position: &Position) -> Result<Choice, SearchError> {
        self.ask(position, Values::Scores, |tree| {
            tree.choose_move(&position.raw())
        })
    }

    fn columns<V>(
        self,
        position: &Position,
        wanted: Values,
        window: Bounds,
        value: fn(Score) -> V,
    ) -> Result<Columns<V>, SearchError> {
        let mut values = Columns::new();
        // No board is wider than the list is long.
        let mut found = |score: Option<Score>| _ = values.push(score.map(value));
        self.ask(position, wanted, |tree| {
            tree.columns(&position.raw(), window, &mut found)
        })?;
        Ok(values)
    }

    fn ask<A>(
        self,
        position: &Position,
        wanted: Values,
        question: impl FnOnce(&mut Tree<u64>) -> Result<A, SearchError>,
    ) -> Result<A, SearchError> {
        let (search, tables) = (self.search, self.tables);
        search.nodes = 0;
        if !tables.fit(position) {
            return Err(ProbeError::WrongBoard.into());
        }
        if position.is_over() {
            return Err(SearchError::GameOver);
        }
        let oracle = Oracle {
            look_up: &|position, wanted| tables.consult(&Position::from_raw(*position), wanted),
            plies: tables.plies(),
            wanted,
        };
        let board = position.board.geometry();
        let mut tree = Tree::new(board, &mut search.memory, oracle, search.budget);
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
