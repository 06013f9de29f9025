//! The values of many positions at once, on many threads.
//!
//! ```
//! use c4_engine::{Board, Position, Tablebase, Values, batch::Batch};
//!
//! let games = ["4453", "2267445153374"];
//! let positions = games.map(|game| Position::from_moves(Board::STANDARD, game).unwrap());
//! let mut batch = Batch::new(Tablebase::new(Board::STANDARD));
//! let values = batch.values(&positions, Values::Scores)?;
//! assert_eq!([values[0].low().get(), values[1].low().get()], [-2, -7]);
//! # Ok::<(), c4_engine::Error>(())
//! ```
//!
//! The work goes in rounds of a bounded size, so memory does not grow with the input. In a round,
//! the threads first look up all that the tables store, and then share out the searches for the rest.

mod dispatch;
mod look_up;
mod rounds;
mod task;
mod threads;

pub use task::{FULL, SKIPPED};

use crate::{Bounds, Error, Limits, Options, Pool, Position, Score, Tablebase, Values};
use rounds::Rounds;
use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering::Relaxed},
};
use task::{Subject, Task};

/// Answers many positions of one board, as a [`Solver`](crate::Solver) does one, but several
/// times as fast.
///
/// A finished game is no error here: its value is its [final score](Position::final_score), and it
/// has no column to play. Look-ups are fastest with 100,000 positions or more for each thread. No
/// thread outlives a call, and what searches have learnt is kept for the next.
#[derive(Debug)]
pub struct Batch {
    tablebase: Tablebase,
    pool: Arc<Pool>,
    limits: Limits,
    nodes: AtomicU64,
}

impl Batch {
    /// A batch on these tables, with the default options.
    pub fn new(tablebase: Tablebase) -> Self {
        Self::with_options(tablebase, &Options::default())
    }

    /// A batch on these tables. Memory is taken only once a thread has to search.
    pub fn with_options(tablebase: Tablebase, options: &Options) -> Self {
        Self::with_pool(tablebase, Pool::new(options, options.threads).into())
    }

    /// A batch that borrows its solvers from a pool, and has its options. It costs nothing to make.
    pub fn with_pool(tablebase: Tablebase, pool: Arc<Pool>) -> Self {
        Self {
            tablebase,
            pool,
            limits: Limits::default(),
            nodes: AtomicU64::new(0),
        }
    }

    /// Its tables.
    pub fn tablebase(&self) -> &Tablebase {
        &self.tablebase
    }

    /// Limits each search, past which the call ends with an error. Their `stop` is asked on the thread that
    /// made the call, and is told the nodes of the longest search so far.
    pub fn set_limits(&mut self, limits: impl Into<Limits>) {
        self.limits = limits.into();
    }

    /// The nodes that all calls so far have searched. Look-ups alone add none.
    pub fn nodes(&self) -> u64 {
        self.nodes.load(Relaxed)
    }

    /// The outcome or the score of each position, as `values` says.
    pub fn values(&mut self, positions: &[Position], values: Values) -> Result<Vec<Bounds>, Error> {
        let mut numbers = vec![0; positions.len()];
        self.fill_values(&mut numbers, values, |row| Some(positions[row]))?;
        Ok(numbers.iter().map(|&n| value(n, values)).collect())
    }

    /// For each position, the value of each column for the side that drops there; `None` if it
    /// cannot be played.
    pub fn column_values(
        &mut self,
        positions: &[Position],
        values: Values,
    ) -> Result<Vec<Vec<Option<Bounds>>>, Error> {
        let width = usize::from(self.tablebase().board().width());
        let mut numbers = vec![0; positions.len() * width];
        self.fill_column_values(&mut numbers, values, |row| Some(positions[row]))?;
        let column = |&n: &i8| (n != FULL).then(|| value(n, values));
        let rows = numbers.chunks(width);
        Ok(rows.map(|row| row.iter().map(column).collect()).collect())
    }

    /// Like [`values`](Self::values), but with no list of positions: `numbers[row]` becomes the
    /// [number](Bounds::number) of `position(row)`, or [`SKIPPED`] if that is `None`.
    ///
    /// `position` may be asked about a row more than once. After an error, `numbers` mean nothing.
    pub fn fill_values(
        &mut self,
        numbers: &mut [i8],
        values: Values,
        position: impl Fn(usize) -> Option<Position> + Sync,
    ) -> Result<(), Error> {
        self.fill(numbers, Subject::Position, values, position)
    }

    /// Like [`fill_values`](Self::fill_values), but a row has a number for each column, which is
    /// [`FULL`] if it cannot be played.
    ///
    /// # Panics
    ///
    /// If the length of `numbers` is no multiple of the board's width.
    pub fn fill_column_values(
        &mut self,
        numbers: &mut [i8],
        values: Values,
        position: impl Fn(usize) -> Option<Position> + Sync,
    ) -> Result<(), Error> {
        self.fill(numbers, Subject::Columns, values, position)
    }

    fn fill(
        &mut self,
        numbers: &mut [i8],
        subject: Subject,
        values: Values,
        position: impl Fn(usize) -> Option<Position> + Sync,
    ) -> Result<(), Error> {
        let task = Task {
            board: self.tablebase.board(),
            subject,
            values,
            position: &position,
        };
        assert!(
            numbers.len().is_multiple_of(task.row_len()),
            "each row needs a number for each column"
        );
        let rounds = Rounds {
            task: &task,
            tablebase: &self.tablebase,
            pool: &self.pool,
            limits: &self.limits,
            nodes: &self.nodes,
        };
        rounds.run(numbers)
    }
}

/// The value that a number of the output stands for.
fn value(number: i8, values: Values) -> Bounds {
    let score = Score::new(number);
    match values {
        Values::Outcomes => score.outcome().into(),
        _ => score.into(),
    }
}
