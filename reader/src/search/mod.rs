//! Search for what a table leaves out: distances, plies that are not stored, or everything.
//!
//! This file and `query` are the public face. `root` turns each query into null-window tests, and gives
//! them to a `tester`: `alone` here, or that of `c4-engine`. Either runs them in a `tree`, by a `method`:
//! `reasons` or `positions`, as `division` decides. `docs/method.md` says which shortcut holds under which rules.

mod alone;
pub(crate) mod division;
mod error;
pub(crate) mod fill;
pub(crate) mod meter;
pub(crate) mod method;
pub(crate) mod move_list;
pub(crate) mod node;
pub(crate) mod order;
pub(crate) mod pairing;
pub(crate) mod positions;
mod query;
pub(crate) mod reasons;
pub(crate) mod root;
pub(crate) mod shape;
mod tables;
mod targets;
pub(crate) mod tester;
pub(crate) mod tree;
pub(crate) mod word;

pub use error::SearchError;
pub use query::Query;
pub use tables::Tables;

use crate::{Bitboard, Outcome, PositionOf, Score, Storage, Table};
use alone::Alone;
use core::fmt;

/// No game on a [`Board`](crate::Board) is longer than this many plies.
pub const MAX_PLIES: usize = 63;

/// The most columns of the boards that people play on. What has room for each column, and lies on a chip's
/// stack, comes in a size for these and one for any board.
pub(crate) const USUAL_WIDTH: usize = 9;

/// A search on any [`Board`](crate::Board).
pub type Search<'a> = SearchOf<'a, u64>;

/// A search on any [`AnyBoard`](crate::AnyBoard). One that does not fit 64 bits has no table, for
/// which `()` stands.
///
/// ```
/// use c4_reader::{AnyPosition, AnySearch};
///
/// let position = AnyPosition::from_moves("8x8".parse()?, "4455")?;
/// let mut memory = [0; 4096];
/// assert_eq!(AnySearch::new(&mut memory).using(&()).score(&position)?.get(), 29);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type AnySearch<'a> = SearchOf<'a, u128>;

/// An alpha-beta search on borrowed memory, which uses whatever a [`Table`] holds.
///
/// Scores in the table end the search, outcomes prune it, and plies left out are searched. With
/// [`Table::empty`] it solves unaided. What one query learns speeds up the next, and a search may
/// go from table to table and from board to board.
///
/// Values are for the side to move, and columns count from 0. Every query fails with
/// [`SearchError::GameOver`] on a finished game.
///
/// ```
/// use c4_reader::{Board, Position, Search, Table};
///
/// let table = Table::empty(Board::STANDARD);
/// let position = Position::from_moves(Board::STANDARD, "4455")?;
/// let mut memory = [0; 4096];
/// let mut search = Search::new(&mut memory);
///
/// let score = search.score(&table, &position)?;
/// assert_eq!((score.get(), score.plies_to_end(&position)), (18, 3));
/// assert_eq!(search.best_moves(&table, &position)?, [2, 5]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct SearchOf<'a, B: Bitboard> {
    tester: Alone<'a, B>,
    budget: Option<u64>,
}

impl<'a, B: Bitboard> SearchOf<'a, B> {
    /// A search with no budget, which keeps what it proves in `memory`.
    ///
    /// The memory may have any length, 0 included, and any contents. It is taken into use
    /// as it is needed, so a short search touches little of it. On a chip it also holds the path
    /// from the root, which is 3 KiB on 7x6 and goes on the stack only if it does not fit.
    pub fn new(memory: &'a mut [u64]) -> Self {
        Self {
            tester: Alone::new(memory),
            budget: None,
        }
    }

    /// Limits each later query to this many nodes; `None` lifts the limit.
    ///
    /// ```
    /// use c4_reader::{Board, Position, Search, SearchError, Table};
    ///
    /// let mut search = Search::new(&mut []);
    /// search.set_budget(Some(1000));
    /// let score = search.score(&Table::empty(Board::STANDARD), &Position::new(Board::STANDARD));
    /// assert_eq!((score, search.nodes()), (Err(SearchError::OutOfBudget), 1000));
    /// ```
    pub fn set_budget(&mut self, nodes: Option<u64>) {
        self.budget = nodes;
    }

    /// The nodes that the last query visited. It is 0 if look-ups alone gave the answer. In a long search with
    /// 64 KiB or more, a position takes four times as long, and counts as four nodes.
    pub fn nodes(&self) -> u64 {
        self.tester.nodes
    }

    /// Forgets what earlier queries learnt, in constant time.
    ///
    /// Answers never need this, unless an earlier query trusted a damaged table.
    pub fn clear(&mut self) {
        self.tester.clear();
    }

    /// A query on several tables at once. The first that stores what is wanted answers, and the
    /// others fill in what it lacks, so an opening table of scores and a full one of outcomes add up.
    ///
    /// ```
    /// use c4_reader::{Board, Position, Search, Table};
    ///
    /// # let (opening, outcomes) = (Table::empty(Board::STANDARD), Table::empty(Board::STANDARD));
    /// let position = Position::from_moves(Board::STANDARD, "4455")?;
    /// let mut memory = [0; 4096];
    /// let mut search = Search::new(&mut memory);
    /// assert_eq!(search.using(&(&outcomes, &opening)).score(&position)?.get(), 18);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn using<'q, T: Tables + ?Sized>(&'q mut self, tables: &'q T) -> Query<'q, T, B> {
        self.tester.nodes = 0;
        Query::new(&mut self.tester, tables, self.budget)
    }

    /// Whether the side to move wins, draws or loses.
    pub fn outcome<S: Storage>(
        &mut self,
        table: &Table<S>,
        position: &PositionOf<B>,
    ) -> Result<Outcome, SearchError> {
        self.using(table).outcome(position)
    }

    /// The outcome for the side to move, if it could let the other side move first this once. It uses
    /// no table, since none holds a position with such stone counts.
    pub fn outcome_after_pass(&mut self, position: &PositionOf<B>) -> Result<Outcome, SearchError> {
        self.using(&()).outcome_after_pass(position)
    }

    /// The exact score for the side to move.
    pub fn score<S: Storage>(
        &mut self,
        table: &Table<S>,
        position: &PositionOf<B>,
    ) -> Result<Score, SearchError> {
        self.using(table).score(position)
    }

    /// For each column, the outcome for the side that drops there; `None` if it is full.
    pub fn column_outcomes<S: Storage>(
        &mut self,
        table: &Table<S>,
        position: &PositionOf<B>,
    ) -> Result<B::ColumnList<Option<Outcome>>, SearchError> {
        self.using(table).column_outcomes(position)
    }

    /// For each column, the score for the side that drops there; `None` if it is full.
    ///
    /// ```
    /// # use c4_reader::{Board, Position, Search, Table};
    /// # let mut memory = vec![0; 1 << 20];
    /// # let mut search = Search::new(&mut memory);
    /// let position = Position::from_moves(Board::STANDARD, "226744515337")?;
    /// let scores = search.column_scores(&Table::empty(Board::STANDARD), &position)?;
    /// let scores: Vec<i8> = scores.iter().flatten().map(|score| score.get()).collect();
    /// assert_eq!(scores, [-1, 0, -1, 7, 6, -2, 0]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn column_scores<S: Storage>(
        &mut self,
        table: &Table<S>,
        position: &PositionOf<B>,
    ) -> Result<B::ColumnList<Option<Score>>, SearchError> {
        self.using(table).column_scores(position)
    }

    /// Every column with the best score, from left to right.
    pub fn best_moves<S: Storage>(
        &mut self,
        table: &Table<S>,
        position: &PositionOf<B>,
    ) -> Result<B::ColumnList<u8>, SearchError> {
        self.using(table).best_moves(position)
    }

    /// A column with the best score: the fastest win or the slowest loss. Among equals, the choice
    /// depends on the position alone.
    pub fn best_move<S: Storage>(
        &mut self,
        table: &Table<S>,
        position: &PositionOf<B>,
    ) -> Result<u8, SearchError> {
        self.using(table).best_move(position)
    }

    /// The columns of a perfect game from here to its end, each as [`best_move`](Self::best_move)
    /// gives it.
    ///
    /// ```
    /// # use c4_reader::{Board, Position, Search, Table};
    /// # let table = Table::empty(Board::STANDARD);
    /// let position = Position::from_moves(Board::STANDARD, "4455")?;
    /// let line = Search::new(&mut []).best_line(&table, &position)?;
    /// assert_eq!(line.len(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn best_line<S: Storage>(
        &mut self,
        table: &Table<S>,
        position: &PositionOf<B>,
    ) -> Result<B::PlyList, SearchError> {
        self.using(table).best_line(position)
    }
}

impl<B: Bitboard> fmt::Debug for SearchOf<'_, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search")
            .field("nodes", &self.nodes())
            .finish_non_exhaustive()
    }
}
