//! The reader's questions, together with all that they need: the tables, the memory, threads and a clock.

use crate::{
    error::Error,
    file::CheckedFile,
    instructions::Instructions,
    search::{Memory, Searcher},
    tablebase::TablebaseOf,
    value::Value,
};
use c4_machine::Room;
use c4_reader::{
    Analysis, Bitboard, Board, BoardOf, Choice, Goal, Level, Outcome, PositionOf, QueryOf, Score,
    SearchError, Table, Values, internal::List,
};
use std::{
    fmt,
    num::NonZeroUsize,
    time::{Duration, Instant},
};

/// The playouts of an analysis get an eighth as much memory as the search, within these bytes. The
/// most is enough for a million of them.
const PLAYOUT_BYTES: (u64, u64) = (1 << 16, 16 << 20);

/// More bytes of memory than this, 64 TiB, are a mistake. They are refused, and not fitted to a cap.
const MOST_BYTES: u64 = 1 << 46;

type Query<'q, B> = QueryOf<'q, 'q, [Table<CheckedFile>], B>;

/// Is told the nodes searched so far, and says whether to go on.
pub(crate) type Watcher = Box<dyn FnMut(u64) -> bool + Send>;

/// A solver for a [`Board`].
pub type Solver = SolverOf<u64>;

/// A solver for an [`AnyBoard`](crate::AnyBoard), such as 8x8.
///
/// ```
/// use c4_engine::{AnyPosition, AnySolver, AnyTablebase, Goal, Values};
/// use std::time::Duration;
///
/// let mut solver = AnySolver::on(AnyTablebase::new("8x8".parse()?));
/// let position = AnyPosition::from_moves(solver.board(), "45")?;
/// let time = Duration::from_millis(100);
/// let analysis = solver.analyse(&position, Goal::BestMove, Values::Scores, time)?;
/// assert_eq!(analysis.choice().map(|choice| choice.proven), Some(false));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type AnySolver = SolverOf<u128>;

/// Answers any position of one board: from its [tables](TablebaseOf), and by search where those have
/// nothing. It is a [`Solver`] or an [`AnySolver`].
///
/// It borrows nothing and is `Send`. To ask from several threads, make one for each from clones of one
/// tablebase. A question about a finished game gives [`Error::GameOver`].
pub struct SolverOf<B: Bitboard> {
    tablebase: TablebaseOf<B>,
    searcher: Searcher<B>,
    playout_words: usize,
    budget: Option<u64>,
    time_limit: Option<Duration>,
    watcher: Option<Watcher>,
    /// A question is stopped once [`nodes`](Self::nodes) pass this.
    last_node: Option<u64>,
}

impl<B: Bitboard> SolverOf<B> {
    /// The most bytes that a search uses, unless [told otherwise](Self::with_memory).
    pub const DEFAULT_MEMORY: u64 = 128 << 20;

    /// A solver for 7x6, on the built-in opening table.
    pub fn new() -> Self {
        let tablebase = TablebaseOf::new(Board::STANDARD).fit();
        Self::on(tablebase.expect("7x6 fits every bitboard"))
    }

    /// A solver on these tables.
    pub fn on(tablebase: TablebaseOf<B>) -> Self {
        Self::with_memory(tablebase, Self::DEFAULT_MEMORY).expect("the default memory")
    }

    /// A solver whose search uses at most `bytes`, and 512 KiB for each thread. The size changes the time and never an answer,
    /// and pages cost nothing until a search needs them. Under `ulimit` or in a control group, it takes
    /// as much as fits.
    pub fn with_memory(tablebase: TablebaseOf<B>, bytes: u64) -> Result<Self, Error> {
        if bytes > MOST_BYTES {
            return Err(Error::Memory(bytes));
        }
        let bytes = bytes.min(Room::now().memory());
        let memory = Memory::new(bytes).ok_or(Error::Memory(bytes))?;
        Ok(Self {
            searcher: Searcher::new(tablebase.clone(), memory),
            tablebase,
            playout_words: (bytes / 8).clamp(PLAYOUT_BYTES.0, PLAYOUT_BYTES.1) as usize / 8,
            budget: None,
            time_limit: None,
            watcher: None,
            last_node: None,
        })
    }

    /// The board that it solves.
    pub fn board(&self) -> BoardOf<B> {
        self.tablebase.board()
    }

    /// Its tables.
    pub fn tablebase(&self) -> &TablebaseOf<B> {
        &self.tablebase
    }

    /// Lets a search that lasts over a millisecond use this many threads, where it starts with one. They
    /// share the memory, and change no value and no best move. None outlives a question. Under a cap on
    /// memory, it uses as many as fit.
    pub fn set_threads(&mut self, threads: NonZeroUsize) {
        self.set_fitted_threads(Room::now().threads(threads));
    }

    /// The same, for a caller that has shared out the room itself.
    pub(crate) fn set_fitted_threads(&mut self, threads: NonZeroUsize) {
        self.searcher.set_threads(threads);
    }

    pub(crate) fn set_instructions(&mut self, instructions: Instructions) {
        self.searcher.instructions = instructions;
    }

    /// Limits each later question to this many nodes; `None` lifts the limit. Within a budget a search
    /// has one thread, so that every run gets equally far.
    pub fn set_budget(&mut self, nodes: Option<u64>) {
        self.budget = nodes;
    }

    /// Limits each later question to this time, after which it ends with [`Error::OutOfTime`]; `None`
    /// lifts the limit. [`choose_move`](Self::choose_move) then gives the best move so far, though
    /// [`analyse`](Self::analyse), which has a time of its own, finds a better one.
    pub fn set_time_limit(&mut self, time: Option<Duration>) {
        self.time_limit = time;
    }

    pub(crate) fn time_limit(&self) -> Option<Duration> {
        self.time_limit
    }

    /// Tells `watcher` the nodes of the current question, many times a second while a search lasts.
    /// If it returns false, the question ends with [`Error::Stopped`].
    pub fn set_watcher(&mut self, watcher: impl FnMut(u64) -> bool + Send + 'static) {
        self.watcher = Some(Box::new(watcher));
    }

    /// The nodes that all questions so far have searched. Look-ups alone add none.
    pub fn nodes(&self) -> u64 {
        self.searcher.nodes
    }

    /// Runs `questions`, but gives `None` soon after [`nodes`](Self::nodes) pass `last_node`. Unlike a
    /// budget, this leaves a search its threads.
    pub(crate) fn until_node<T>(
        &mut self,
        last_node: u64,
        questions: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        self.last_node = Some(last_node);
        let answer = questions(self);
        self.last_node = None;
        match answer {
            Err(Error::Stopped) if self.nodes() > last_node => Ok(None),
            answer => answer.map(Some),
        }
    }

    /// Forgets what earlier searches learnt. Answers never need this.
    pub fn clear(&mut self) {
        self.searcher.clear();
    }

    /// Whether the side to move wins, draws or loses.
    pub fn outcome(&mut self, position: &PositionOf<B>) -> Result<Outcome, Error> {
        self.ask(position, |query| query.outcome(position))
    }

    /// The exact score for the side to move.
    pub fn score(&mut self, position: &PositionOf<B>) -> Result<Score, Error> {
        self.ask(position, |query| query.score(position))
    }

    /// The outcome or the score, as `values` says.
    pub fn value(&mut self, position: &PositionOf<B>, values: Values) -> Result<Value, Error> {
        match values {
            Values::Outcomes => self.outcome(position).map(Value::Outcome),
            _ => self.score(position).map(Value::Score),
        }
    }

    /// For each column, the outcome for the side that drops there; `None` if it is full.
    pub fn column_outcomes(
        &mut self,
        position: &PositionOf<B>,
    ) -> Result<B::ColumnList<Option<Outcome>>, Error> {
        self.ask(position, |query| query.column_outcomes(position))
    }

    /// For each column, the score for the side that drops there; `None` if it is full.
    pub fn column_scores(
        &mut self,
        position: &PositionOf<B>,
    ) -> Result<B::ColumnList<Option<Score>>, Error> {
        self.ask(position, |query| query.column_scores(position))
    }

    /// The outcome or the score of each column, as `values` says.
    pub fn column_values(
        &mut self,
        position: &PositionOf<B>,
        values: Values,
    ) -> Result<B::ColumnList<Option<Value>>, Error> {
        if values == Values::Outcomes {
            let outcomes = self.column_outcomes(position)?;
            Ok(List::of(outcomes.iter().map(|o| o.map(Value::Outcome))))
        } else {
            let scores = self.column_scores(position)?;
            Ok(List::of(scores.iter().map(|s| s.map(Value::Score))))
        }
    }

    /// The column of the fastest win or the slowest loss. Among equals, the choice depends on the
    /// position alone.
    pub fn best_move(&mut self, position: &PositionOf<B>) -> Result<u8, Error> {
        self.ask(position, |query| query.best_move(position))
    }

    /// Every column with the best score, from left to right.
    pub fn best_moves(&mut self, position: &PositionOf<B>) -> Result<Vec<u8>, Error> {
        self.ask(position, |query| Ok(query.best_moves(position)?.to_vec()))
    }

    /// The columns of a perfect game from here to its end.
    pub fn best_line(&mut self, position: &PositionOf<B>) -> Result<Vec<u8>, Error> {
        self.ask(position, |query| Ok(query.best_line(position)?.to_vec()))
    }

    /// The best move that the [budget](Self::set_budget) can find, and whether it is proven best.
    pub fn choose_move(&mut self, position: &PositionOf<B>) -> Result<Choice, Error> {
        self.ask(position, |query| query.choose_move(position))
    }

    /// The move of a player of this level. The same `random` bits give the same move.
    pub fn move_at(
        &mut self,
        level: Level,
        position: &PositionOf<B>,
        random: u64,
    ) -> Result<u8, Error> {
        let scores = self.column_scores(position)?;
        let column = level.choose(position, &scores, random);
        column.ok_or(Error::GameOver)
    }

    /// What can be proven of `goal` within `time`, and a good move if that is not all. Running out of
    /// time is no error here, and neither is a finished game. An analysis that is not proven takes up
    /// to 16 MiB beside the search's memory.
    pub fn analyse(
        &mut self,
        position: &PositionOf<B>,
        goal: Goal,
        values: Values,
        time: Duration,
    ) -> Result<Analysis, Error> {
        let began = Instant::now();
        self.check_board(position)?;
        let mut analysis = Analysis::new(position.to_any(), goal, values);
        let mut memory = vec![0; self.playout_words];
        let elapsed = || began.elapsed();
        let done = self.query(None, |query| {
            query.analyse(&mut analysis, time, &elapsed, &mut memory)
        });
        done.map_err(|error| self.tablebase.explain(error))?;
        Ok(analysis)
    }

    /// Like [`query`](Self::query), but checks the board, and names the table at fault in an error.
    fn ask<T>(
        &mut self,
        position: &PositionOf<B>,
        question: impl FnOnce(Query<B>) -> Result<T, SearchError>,
    ) -> Result<T, Error> {
        self.check_board(position)?;
        let answer = self.query(self.time_limit.and_then(deadline), question);
        answer.map_err(|error| self.tablebase.explain(error))
    }

    pub(crate) fn check_board(&self, position: &PositionOf<B>) -> Result<(), Error> {
        if position.board() != self.board() {
            return Err(Error::wrong_board(
                position.board().to_any(),
                self.board().to_any(),
            ));
        }
        Ok(())
    }

    /// Puts a question about a position on the solver's board to the reader's search.
    pub(crate) fn query<T>(
        &mut self,
        deadline: Option<Instant>,
        question: impl FnOnce(Query<B>) -> Result<T, SearchError>,
    ) -> Result<T, SearchError> {
        let is_late = || deadline.is_some_and(|deadline| Instant::now() >= deadline);
        let left = self.last_node.map(|last| last.checked_sub(self.nodes()));
        let left = left
            .map(|left| left.ok_or(SearchError::Stopped))
            .transpose()?;
        let is_watched = self.watcher.is_some() || left.is_some();
        let mut goes_on = |nodes| {
            left.is_none_or(|left| nodes <= left)
                && self.watcher.as_mut().is_none_or(|watcher| watcher(nodes))
        };
        let query = QueryOf::new(&mut self.searcher, self.tablebase.tables(), self.budget);
        let query = query.until(&is_late);
        let query = if is_watched {
            query.watched(&mut goes_on)
        } else {
            query
        };
        self.tablebase.read(|| question(query))?
    }
}

/// The moment at which `time` from now is up, unless that is too far off to tell.
pub(crate) fn deadline(time: Duration) -> Option<Instant> {
    Instant::now().checked_add(time)
}

impl<B: Bitboard> Default for SolverOf<B> {
    fn default() -> Self {
        Self::new()
    }
}

impl<B: Bitboard> fmt::Debug for SolverOf<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver")
            .field("tablebase", &self.tablebase)
            .finish_non_exhaustive()
    }
}
