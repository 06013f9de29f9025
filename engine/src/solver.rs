//! The reader's questions, together with all that they need: the tables, the memory, threads and a clock.

use crate::{
    Analysis, Board, Bounds, Choice, Error, Goal, Level, Limits, Opponent, Outcome, Position,
    Score, Tablebase, Values,
    exact::Exact,
    file::CheckedFile,
    limits::time_left,
    search::{Memory, Searcher},
};
use c4_machine::Room;
use c4_reader::{SearchError, Table};
use std::{
    fmt, mem,
    num::NonZeroUsize,
    time::{Duration, Instant},
};

/// The tree of an analysis gets an eighth as much memory as the search, within these bytes. The most is enough
/// for all that one thread does in the 2 s that it may get.
const TREE_BYTES: (u64, u64) = (1 << 16, 16 << 20);

/// More bytes of memory than this, 64 TiB, are a mistake. They are refused, and not fitted to a cap.
const MOST_BYTES: u64 = 1 << 46;

type Query<'q> = c4_reader::Query<'q, [Table<CheckedFile>], u128>;

/// Answers any position of one board: from its [tables](Tablebase), and by search where those have nothing.
///
/// [`analyse`](Self::analyse) is the question that has all others in it. The short calls, such as
/// [`score`](Self::score), give an exact answer or an error. They spare the analysis its list of columns,
/// which would take longer than a look-up.
///
/// A solver borrows nothing and is `Send`. To ask from several threads, use a [`Pool`](crate::Pool).
pub struct Solver {
    tablebase: Tablebase,
    pub(crate) searcher: Searcher,
    /// The tree of the last analysis. It is empty until one has limits.
    tree: Vec<u64>,
    tree_words: usize,
    /// Those of the last search for a trap. They are empty until there is one.
    trap_notes: Vec<u64>,
    pub(crate) limits: Limits,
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
        Self::with_memory(tablebase, Self::DEFAULT_MEMORY).expect("the default memory")
    }

    /// A solver whose search uses at most `bytes`, 512 KiB for each thread, and up to 16 MiB for estimates.
    /// The size changes the time and never a value, and pages cost nothing until a search needs them.
    /// Under `ulimit` or in a control group, it takes as much as fits.
    pub fn with_memory(tablebase: Tablebase, bytes: u64) -> Result<Self, Error> {
        if bytes > MOST_BYTES {
            return Err(Error::Memory(bytes));
        }
        let bytes = bytes.min(Room::now().memory());
        let memory = Memory::new(bytes).ok_or(Error::Memory(bytes))?;
        Ok(Self {
            searcher: Searcher::new(tablebase.clone(), memory),
            tablebase,
            tree: Vec::new(),
            tree_words: (bytes / 8).clamp(TREE_BYTES.0, TREE_BYTES.1) as usize / 8,
            trap_notes: Vec::new(),
            limits: Limits::default(),
        })
    }

    /// The board that it solves.
    pub fn board(&self) -> Board {
        self.tablebase().board()
    }

    /// Its tables.
    pub fn tablebase(&self) -> &Tablebase {
        &self.tablebase
    }

    /// Lets a search that lasts over a millisecond use this many threads, where it starts with one. They
    /// share the memory, and change no value and no best move. None outlives a question. Under a cap on
    /// memory, it uses as many as fit.
    pub fn set_threads(&mut self, threads: NonZeroUsize) {
        self.searcher.set_threads(Room::now().threads(threads));
    }

    /// Limits each later question, wherever that has no limit of its own. A short call that reaches a
    /// limit ends with [`Error::OutOfBudget`] or [`Error::OutOfTime`].
    pub fn set_limits(&mut self, limits: impl Into<Limits>) {
        self.limits = limits.into();
    }

    /// Changes only the time of those limits.
    pub fn set_time_limit(&mut self, time: Option<Duration>) {
        self.limits.time = time;
    }

    /// The nodes that all questions so far have searched. Look-ups alone add none.
    pub fn nodes(&self) -> u64 {
        self.searcher.nodes
    }

    /// Forgets what earlier searches learnt. Values never need this.
    pub fn clear(&mut self) {
        self.searcher.clear();
        self.trap_notes.clear();
    }

    /// What can be proven of `goal` within the `limits`, and a good move if that is not all. Running out
    /// of time or nodes is no error here, and neither is a finished game.
    ///
    /// ```
    /// use c4_engine::{Goal, Position, Solver, Tablebase, Values};
    /// use std::time::Duration;
    ///
    /// let mut solver = Solver::on(Tablebase::new("8x8".parse()?));
    /// let position = Position::from_moves(solver.board(), "45")?;
    /// let time = Duration::from_millis(10);
    /// let analysis = solver.analyse(&position, Goal::BestMove, Values::Scores, time)?;
    /// assert_eq!(analysis.choice().map(|choice| choice.proven), Some(false));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn analyse(
        &mut self,
        position: &Position,
        goal: Goal,
        values: Values,
        limits: impl Into<Limits>,
    ) -> Result<Analysis, Error> {
        let mut analysis = Analysis::new(*position, goal, values);
        self.think(&mut analysis, limits)?;
        Ok(analysis)
    }

    /// Lets an opponent think within the `limits`, from where it stopped, and says whether it has thought enough.
    ///
    /// ```
    /// use c4_engine::{Opponent, Position, Solver, Tablebase};
    /// use std::time::Duration;
    ///
    /// let mut solver = Solver::on(Tablebase::new("9x7".parse()?));
    /// let mut opponent = Opponent::new("3.5".parse()?, 7);
    /// let position = Position::from_moves(solver.board(), "55")?;
    /// for _frame in 0..5 {
    ///     solver.ponder(&mut opponent, &position, Duration::from_millis(2))?;
    /// }
    /// position.play(opponent.play(&position).unwrap().column)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ponder(
        &mut self,
        opponent: &mut Opponent,
        position: &Position,
        limits: impl Into<Limits>,
    ) -> Result<bool, Error> {
        self.within(limits.into(), |solver| {
            let (deadline, analysis) = (solver.limits.deadline(), opponent.analysis(position));
            solver.think(analysis, None)?;
            let is_proven = analysis.is_proven();
            if !is_proven || !opponent.is_tricky() {
                return Ok(is_proven);
            }
            let mut notes = mem::take(&mut solver.trap_notes);
            notes.resize(Opponent::TRAP_NOTES, 0);
            // Going through the notes does not count as time, or a short frame would never get past them.
            let sought = solver.within(time_left(deadline).into(), |solver| {
                opponent.seek_trap(position, &mut Exact::new(solver), &mut notes)
            });
            solver.trap_notes = notes;
            match sought {
                Ok(()) => Ok(true),
                Err(SearchError::OutOfTime | SearchError::OutOfBudget) => Ok(false),
                Err(error) => Err(solver.tablebase().explain(error)),
            }
        })
    }

    /// Goes on with an analysis from where it stopped. After an error it is as it was.
    pub fn think(
        &mut self,
        analysis: &mut Analysis,
        limits: impl Into<Limits>,
    ) -> Result<(), Error> {
        let began = Instant::now();
        self.check_board(&analysis.position())?;
        self.within(limits.into(), |solver| {
            let Limits { nodes, time, .. } = solver.limits;
            let mut tree = mem::take(&mut solver.tree);
            if tree.is_empty() && (nodes.is_some() || time.is_some()) {
                tree = vec![0; solver.tree_words];
            }
            // A file that changes is noticed only at the end, and may have given wrong bounds by then.
            let mut draft = analysis.clone();
            let time = time.unwrap_or(Duration::MAX);
            let crew = solver.searcher.crew(nodes.is_some());
            let done = solver.query(None, |query| {
                query.analyse_with(&crew, &mut draft, time, &|| began.elapsed(), &mut tree)
            });
            solver.tree = tree;
            done.map_err(|error| solver.tablebase().explain(error))?;
            *analysis = draft;
            Ok(())
        })
    }

    /// Lets an opponent think within the `limits`, and gives its move.
    pub fn play(
        &mut self,
        opponent: &mut Opponent,
        position: &Position,
        limits: impl Into<Limits>,
    ) -> Result<Choice, Error> {
        self.ponder(opponent, position, limits)?;
        opponent.play(position).ok_or(Error::GameOver)
    }

    /// The first move of an [`Opponent`] of this level and seed.
    pub fn move_at(&mut self, level: Level, position: &Position, seed: u64) -> Result<u8, Error> {
        let choice = self.play(&mut Opponent::new(level, seed), position, None)?;
        Ok(choice.column)
    }

    /// The best move that the solver's limits find, and whether it is proven best.
    pub fn choose_move(&mut self, position: &Position) -> Result<Choice, Error> {
        let analysis = self.analyse(position, Goal::BestMove, Values::Scores, None)?;
        analysis.choice().ok_or(Error::GameOver)
    }

    /// Whether the side to move wins, draws or loses.
    pub fn outcome(&mut self, position: &Position) -> Result<Outcome, Error> {
        self.ask(position, |query| query.outcome(position))
    }

    /// The exact score for the side to move.
    pub fn score(&mut self, position: &Position) -> Result<Score, Error> {
        self.ask(position, |query| query.score(position))
    }

    /// For each column, the outcome for the side that drops there; `None` if it is full.
    pub fn column_outcomes(&mut self, position: &Position) -> Result<Vec<Option<Outcome>>, Error> {
        self.ask(position, |query| {
            Ok(query.column_outcomes(position)?.to_vec())
        })
    }

    /// For each column, the score for the side that drops there; `None` if it is full.
    pub fn column_scores(&mut self, position: &Position) -> Result<Vec<Option<Score>>, Error> {
        self.ask(position, |query| {
            Ok(query.column_scores(position)?.to_vec())
        })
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

    /// The outcome or the score, as `values` says. The calls above give [`Error::GameOver`] for a finished
    /// game; this one gives its final score.
    pub fn value(&mut self, position: &Position, values: Values) -> Result<Bounds, Error> {
        let found = match values {
            Values::Outcomes => self.outcome(position).map(Bounds::from),
            _ => self.score(position).map(Bounds::from),
        };
        match found {
            Err(Error::GameOver) => position
                .final_score()
                .map(Bounds::from)
                .ok_or(Error::GameOver),
            found => found,
        }
    }

    /// Runs `questions` under these limits, and under the solver's own where they have none.
    pub(crate) fn within<T>(
        &mut self,
        limits: Limits,
        questions: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let limits = limits.or(&self.limits);
        let own = mem::replace(&mut self.limits, limits);
        let answer = questions(self);
        self.limits = own;
        answer
    }

    /// Like [`query`](Self::query), but checks the board, and names the table at fault in an error.
    fn ask<T>(
        &mut self,
        position: &Position,
        question: impl FnOnce(Query) -> Result<T, SearchError>,
    ) -> Result<T, Error> {
        self.check_board(position)?;
        let answer = self.query(self.limits.deadline(), question);
        answer.map_err(|error| self.tablebase().explain(error))
    }

    pub(crate) fn check_board(&self, position: &Position) -> Result<(), Error> {
        self.tablebase().check_board(position)
    }

    pub(crate) fn check_move(&self, position: &Position, column: u8) -> Result<(), Error> {
        self.check_board(position)?;
        let number = usize::from(position.ply()) + 1;
        (position.play(column).map(drop)).map_err(|cause| Error::Move { number, cause })
    }

    /// Puts a question about a position on the solver's board to the reader's search. It has the solver's
    /// limits, but a `deadline` of its own.
    pub(crate) fn query<T>(
        &mut self,
        deadline: Option<Instant>,
        question: impl FnOnce(Query) -> Result<T, SearchError>,
    ) -> Result<T, SearchError> {
        let is_late = || deadline.is_some_and(|deadline| Instant::now() >= deadline);
        let mut goes_on = |nodes| !self.limits.stop.as_ref().is_some_and(|stop| stop(nodes));
        let mut query = Query::new(
            &mut self.searcher,
            self.tablebase.tables(),
            self.limits.nodes,
        );
        if deadline.is_some() {
            query = query.until(&is_late);
        }
        self.tablebase
            .read(|| question(query.watched(&mut goes_on)))?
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
            .field("tablebase", self.tablebase())
            .finish_non_exhaustive()
    }
}
