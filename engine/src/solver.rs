//! The reader's search together with all that it borrows: the tables and the memory.

use crate::{error::Error, file::CheckedFile, tablebase::Tablebase, value::Value};
use c4_reader::{
    Board, Choice, Columns, Level, Outcome, Position, Query, Score, Search, SearchError, Table,
    Values,
};
use self_cell::{MutBorrow, self_cell};
use std::fmt;

self_cell!(
    struct OwnedSearch {
        owner: MutBorrow<Vec<u64>>,
        #[not_covariant]
        dependent: Search,
    }
);

/// Is told the nodes searched so far, and says whether to go on.
pub(crate) type Watcher = Box<dyn FnMut(u64) -> bool + Send>;

/// Answers any position of one board: from its [`Tablebase`], and by search where that has nothing.
///
/// It borrows nothing and is `Send`. For several threads, make one for each from clones of one
/// tablebase. Every question about a finished game gives [`Error::GameOver`].
pub struct Solver {
    tablebase: Tablebase,
    search: OwnedSearch,
    watcher: Option<Watcher>,
    nodes: u64,
}

impl Solver {
    /// The most bytes that a search uses, unless [told otherwise](Self::with_memory).
    pub const DEFAULT_MEMORY: u64 = 128 << 20;

    /// A solver for 7x6, on the built-in opening table.
    pub fn new() -> Self {
        Self::on(Tablebase::new(Board::STANDARD))
    }

    /// A solver on these tables.
    pub fn on(tablebase: Tablebase) -> Self {
        Self::from_parts(tablebase, vec![0; Self::DEFAULT_MEMORY as usize / 8])
    }

    /// A solver whose search uses at most `bytes`. The size changes the time and never an answer,
    /// and pages cost nothing until a search needs them.
    pub fn with_memory(tablebase: Tablebase, bytes: u64) -> Result<Self, Error> {
        let words = usize::try_from(bytes / 8).map_err(|_| Error::Memory(bytes))?;
        let memory = bytemuck::try_zeroed_vec(words).map_err(|()| Error::Memory(bytes))?;
        Ok(Self::from_parts(tablebase, memory))
    }

    fn from_parts(tablebase: Tablebase, memory: Vec<u64>) -> Self {
        let memory = MutBorrow::new(memory);
        Self {
            tablebase,
            search: OwnedSearch::new(memory, |memory| Search::new(memory.borrow_mut())),
            watcher: None,
            nodes: 0,
        }
    }

    /// The board that it solves.
    pub fn board(&self) -> Board {
        self.tablebase.board()
    }

    /// Its tables.
    pub fn tablebase(&self) -> &Tablebase {
        &self.tablebase
    }

    /// Limits each later question to this many nodes; `None` lifts the limit.
    pub fn set_budget(&mut self, nodes: Option<u64>) {
        self.search
            .with_dependent_mut(|_, search| search.set_budget(nodes));
    }

    /// Tells `watcher` the nodes of the current question, many times a second while a search lasts.
    /// If it returns false, the question ends with [`Error::Stopped`].
    pub fn set_watcher(&mut self, watcher: impl FnMut(u64) -> bool + Send + 'static) {
        self.watcher = Some(Box::new(watcher));
    }

    /// The nodes that all questions so far have searched. Look-ups alone add none.
    pub fn nodes(&self) -> u64 {
        self.nodes
    }

    /// Forgets what earlier searches learnt. Answers never need this.
    pub fn clear(&mut self) {
        self.search.with_dependent_mut(|_, search| search.clear());
    }

    /// Whether the side to move wins, draws or loses.
    pub fn outcome(&mut self, position: &Position) -> Result<Outcome, Error> {
        self.ask(position, |query| query.outcome(position))
    }

    /// The exact score for the side to move.
    pub fn score(&mut self, position: &Position) -> Result<Score, Error> {
        self.ask(position, |query| query.score(position))
    }

    /// The outcome or the score, as `values` says.
    pub fn value(&mut self, position: &Position, values: Values) -> Result<Value, Error> {
        match values {
            Values::Outcomes => self.outcome(position).map(Value::Outcome),
            _ => self.score(position).map(Value::Score),
        }
    }

    /// For each column, the outcome for the side that drops there; `None` if it is full.
    pub fn column_outcomes(&mut self, position: &Position) -> Result<Columns<Outcome>, Error> {
        self.ask(position, |query| query.column_outcomes(position))
    }

    /// For each column, the score for the side that drops there; `None` if it is full.
    pub fn column_scores(&mut self, position: &Position) -> Result<Columns<Score>, Error> {
        self.ask(position, |query| query.column_scores(position))
    }

    /// The outcome or the score of each column, as `values` says.
    pub fn column_values(
        &mut self,
        position: &Position,
        values: Values,
    ) -> Result<Columns<Value>, Error> {
        if values == Values::Outcomes {
            let outcomes = self.column_outcomes(position)?;
            Ok(outcomes.iter().map(|o| o.map(Value::Outcome)).collect())
        } else {
            let scores = self.column_scores(position)?;
            Ok(scores.iter().map(|s| s.map(Value::Score)).collect())
        }
    }

    /// The column of the fastest win or the slowest loss. Among equals, the choice depends on the
    /// position alone.
    pub fn best_move(&mut self, position: &Position) -> Result<u8, Error> {
        self.ask(position, |query| query.best_move(position))
    }

    /// Every column with the best score, from left to right.
    pub fn best_moves(&mut self, position: &Position) -> Result<Vec<u8>, Error> {
        self.ask(position, |query| Ok(query.best_moves(position)?.to_vec()))
    }

    /// The columns of a perfect game from here to its end.
    pub fn best_line(&mut self, position: &Position) -> Result<Vec<u8>, Error> {
        self.ask(position, |query| Ok(query.best_line(position)?.to_vec()))
    }

    /// The best move that the [budget](Self::set_budget) can find, and whether it is proven best.
    pub fn choose_move(&mut self, position: &Position) -> Result<Choice, Error> {
        self.ask(position, |query| query.choose_move(position))
    }

    /// The move of a player of this level. The same `random` bits give the same move.
    pub fn move_at(&mut self, level: Level, position: &Position, random: u64) -> Result<u8, Error> {
        let scores = self.column_scores(position)?;
        let column = level.choose(position, &scores, random);
        column.ok_or(Error::GameOver)
    }

    /// Like [`query`](Self::query), but checks the board, and names the table at fault in an error.
    fn ask<T>(
        &mut self,
        position: &Position,
        question: impl FnOnce(Query<[Table<CheckedFile>]>) -> Result<T, SearchError>,
    ) -> Result<T, Error> {
        // With no table, the search itself would take any board.
        if position.board() != self.board() {
            return Err(Error::WrongBoard {
                position: position.board(),
                solver: self.board(),
            });
        }
        let answer = self.query(question);
        answer.map_err(|error| self.tablebase.explain(error, position.board()))
    }

    /// Puts a question about a position on the solver's board to the reader's search.
    pub(crate) fn query<T>(
        &mut self,
        question: impl FnOnce(Query<[Table<CheckedFile>]>) -> Result<T, SearchError>,
    ) -> Result<T, SearchError> {
        self.search.with_dependent_mut(|_, search| {
            let mut query = search.using(self.tablebase.tables());
            if let Some(watcher) = &mut self.watcher {
                query = query.watched(watcher);
            }
            let answer = question(query);
            self.nodes += search.nodes();
            answer
        })
    }
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver")
            .field("tablebase", &self.tablebase)
            .finish_non_exhaustive()
    }
}
