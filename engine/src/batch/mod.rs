//! The values of many positions at once, on many threads.
//!
//! ```
//! use c4_engine::{Board, Position, Tablebase, Values, batch::Batch};
//!
//! let games = ["4453", "2267445153374"];
//! let positions = games.map(|game| Position::from_moves(Board::STANDARD, game).unwrap());
//! let mut batch = Batch::new(Tablebase::new(Board::STANDARD));
//! let values = batch.values(&positions, Values::Scores)?;
//! assert_eq!([values[0].number(), values[1].number()], [-2, -7]);
//! # Ok::<(), c4_engine::Error>(())
//! ```
//!
//! The work goes in rounds of a bounded size, so memory does not grow with the input. In a round,
//! the threads first look up all that the tables store, and then share out the searches for the rest.

mod dispatch;
mod look_up;
mod options;
mod pool;
mod task;
mod threads;

pub use crate::instructions::Instructions;
pub use options::Options;
pub use task::{FULL, SKIPPED};

use crate::{error::Error, tablebase::TablebaseOf, value::Value};
use c4_reader::{Bitboard, PositionOf, Score, Values, internal::List};
use pool::WorkerPool;
use std::fmt;
use task::{Subject, Task};

/// A batch on a [`Board`](crate::Board).
pub type Batch = BatchOf<u64>;

/// A batch on an [`AnyBoard`](crate::AnyBoard).
pub type AnyBatch = BatchOf<u128>;

/// Answers many positions of one board, as a [`Solver`](crate::Solver) does one, but several
/// times as fast.
///
/// A finished game is no error here: its value is its [final score](PositionOf::final_score), and it
/// has no column to play. Look-ups are fastest with 100,000 positions or more for each thread. No
/// thread outlives a call, and what searches have learnt is kept for the next.
pub struct BatchOf<B> {
    tablebase: TablebaseOf<B>,
    pool: WorkerPool,
}

impl<B: Bitboard> BatchOf<B> {
    /// A batch on these tables, with the default options.
    pub fn new(tablebase: TablebaseOf<B>) -> Self {
        Self::with_options(tablebase, Options::default())
    }

    /// A batch on these tables. Memory is taken only once a thread has to search.
    pub fn with_options(tablebase: TablebaseOf<B>, options: Options) -> Self {
        Self {
            pool: WorkerPool::new(tablebase.to_any(), options),
            tablebase,
        }
    }

    /// Its tables.
    pub fn tablebase(&self) -> &TablebaseOf<B> {
        &self.tablebase
    }

    /// Calls `watcher` many times a second while a call lasts, on the thread that made the call,
    /// with the nodes of the longest search so far. If it returns false, the call ends with
    /// [`Error::Stopped`].
    pub fn set_watcher(&mut self, watcher: impl FnMut(u64) -> bool + Send + 'static) {
        self.pool.set_watcher(Box::new(watcher));
    }

    /// The nodes that all calls so far have searched. Look-ups alone add none.
    pub fn nodes(&self) -> u64 {
        self.pool.nodes()
    }

    /// The outcome or the score of each position, as `values` says.
    pub fn values(
        &mut self,
        positions: &[PositionOf<B>],
        values: Values,
    ) -> Result<Vec<Value>, Error> {
        let mut numbers = vec![0; positions.len()];
        self.fill_values(&mut numbers, values, |row| Some(positions[row]))?;
        Ok(numbers.iter().map(|&n| value(n, values)).collect())
    }

    /// For each position, the value of each column for the side that drops there; `None` if it
    /// cannot be played.
    pub fn column_values(
        &mut self,
        positions: &[PositionOf<B>],
        values: Values,
    ) -> Result<Vec<B::ColumnList<Option<Value>>>, Error> {
        let width = usize::from(self.tablebase().board().width());
        let mut numbers = vec![0; positions.len() * width];
        self.fill_column_values(&mut numbers, values, |row| Some(positions[row]))?;
        let column = |&n: &i8| (n != FULL).then(|| value(n, values));
        let rows = numbers.chunks(width);
        Ok(rows.map(|row| List::of(row.iter().map(column))).collect())
    }

    /// Like [`values`](Self::values), but with no list of positions: `numbers[row]` becomes the
    /// [number](Value::number) of `position(row)`, or [`SKIPPED`] if that is `None`.
    ///
    /// `position` may be asked about a row more than once. After an error, `numbers` mean nothing.
    pub fn fill_values(
        &mut self,
        numbers: &mut [i8],
        values: Values,
        position: impl Fn(usize) -> Option<PositionOf<B>> + Sync,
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
        position: impl Fn(usize) -> Option<PositionOf<B>> + Sync,
    ) -> Result<(), Error> {
        self.fill(numbers, Subject::Columns, values, position)
    }

    fn fill(
        &mut self,
        numbers: &mut [i8],
        subject: Subject,
        values: Values,
        position: impl Fn(usize) -> Option<PositionOf<B>> + Sync,
    ) -> Result<(), Error> {
        let task = Task {
            board: self.tablebase.board().to_any(),
            subject,
            values,
            position: &|row| position(row).map(|position| position.to_any()),
        };
        assert!(
            numbers.len().is_multiple_of(task.row_len()),
            "each row needs a number for each column"
        );
        self.pool.run(&task, numbers)
    }
}

impl<B: Bitboard> fmt::Debug for BatchOf<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batch")
            .field("tablebase", self.tablebase())
            .finish_non_exhaustive()
    }
}

/// The value that a number of the output stands for.
fn value(number: i8, values: Values) -> Value {
    let score = Score::new(number);
    match values {
        Values::Outcomes => Value::Outcome(score.outcome()),
        _ => Value::Score(score),
    }
}
