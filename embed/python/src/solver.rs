//! The engine behind a Python `Solver`. Any number of threads may call it: each call borrows an
//! engine of its own from a pool, and releases the GIL.

use crate::{
    analysis::{self, Analysis, duration},
    errors::{PositionError, from_engine},
    position::{Board, Position, list, play_game},
    rows::Rows,
    sample, signals, teach,
    view::BytePerRow,
};
use c4_engine::{
    self as engine, AnyTablebase, Error, Source, Value, Values,
    batch::{AnyBatch, Batch, FULL, Options, SKIPPED},
    puzzle::{Difficulty, Puzzles},
    sample::{Method, Split},
};
use numpy::{PyArray1, PyReadwriteArrayDyn, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::{exceptions::PyValueError, prelude::*, types::PyDict};
use std::{
    num::NonZeroUsize,
    path::PathBuf,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

/// Engines that no call is using. Its lock is held only together with the GIL, so a fork never
/// finds it taken.
struct Pool<T>(Mutex<Vec<T>>);

impl<T> Pool<T> {
    fn take(&self, _: Python) -> Option<T> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).pop()
    }

    fn put(&self, _: Python, engine: T) {
        let mut idle = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        idle.push(engine);
    }
}

/// The keys of the dictionary of a sample's settings.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct SampleSettings {
    plies: (u8, u8),
    from_play: bool,
    seed: u64,
    decisive: bool,
    /// Whether the part is the test one, if there is a split.
    is_test: Option<bool>,
    with_games: bool,
}

#[pyclass(frozen, module = "c4_tablebase._native")]
pub struct Solver {
    tablebase: AnyTablebase,
    /// Is called with the nodes of a long search.
    progress: Option<Arc<Py<PyAny>>>,
    options: Options,
    solvers: Pool<Box<engine::AnySolver>>,
    batches: Pool<AnyBatch>,
}

#[pymethods]
impl Solver {
    #[new]
    fn new(
        tables: Option<Vec<PathBuf>>,
        board: Option<&Board>,
        threads: Option<NonZeroUsize>,
        memory: Option<u64>,
        time: Option<f64>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        let board = board.map(|board| board.0);
        let tablebase = match tables {
            Some(paths) => AnyTablebase::open(paths, board),
            None => AnyTablebase::find(board),
        };
        let mut options = Options::default();
        options.threads = threads.unwrap_or(options.threads);
        options.memory = memory.unwrap_or(options.memory);
        options.time_limit = time.map(duration);
        Ok(Self {
            progress: progress.map(Arc::new),
            tablebase: tablebase.map_err(from_engine)?,
            options,
            solvers: Pool(Mutex::default()),
            batches: Pool(Mutex::default()),
        })
    }

    #[getter]
    fn board(&self) -> Board {
        Board(self.tablebase.board())
    }

    fn files(&self) -> Vec<PathBuf> {
        let path = |source: &Source| match source {
            Source::File(path) => Some(path.clone()),
            _ => None,
        };
        self.tablebase.sources().filter_map(path).collect()
    }

    fn value(&self, py: Python, position: &Position, exact: bool) -> PyResult<i8> {
        let position = position.0;
        match position.final_score() {
            Some(score) if exact => Ok(score.get()),
            Some(score) => Ok(score.outcome() as i8),
            None => Ok(self
                .with_solver(py, |solver| solver.value(&position, kind(exact)))?
                .number()),
        }
    }

    fn columns(&self, py: Python, position: &Position, exact: bool) -> PyResult<Vec<Option<i8>>> {
        let position = position.0;
        if position.is_over() {
            return Ok(vec![None; position.board().width().into()]);
        }
        let values = self.with_solver(py, |solver| solver.column_values(&position, kind(exact)))?;
        Ok(values
            .iter()
            .map(|value| value.map(Value::number))
            .collect())
    }

    fn best_move(&self, py: Python, position: &Position) -> PyResult<u8> {
        self.with_solver(py, |solver| solver.best_move(&position.0))
    }

    fn best_moves(&self, py: Python, position: &Position) -> PyResult<Vec<u32>> {
        self.with_solver(py, |solver| Ok(list(&solver.best_moves(&position.0)?)))
    }

    fn best_line(&self, py: Python, position: &Position) -> PyResult<Vec<u32>> {
        self.with_solver(py, |solver| Ok(list(&solver.best_line(&position.0)?)))
    }

    fn move_at(&self, py: Python, position: &Position, level: i64, random: u64) -> PyResult<u8> {
        let level = analysis::level(level)?;
        self.with_solver(py, |solver| solver.move_at(level, &position.0, random))
    }

    fn analyse(
        &self,
        py: Python,
        position: &Position,
        goal: &str,
        exact: bool,
        time: f64,
    ) -> PyResult<Analysis> {
        let (goal, time) = (analysis::goal(goal)?, duration(time));
        self.with_solver(py, |solver| {
            solver.analyse(&position.0, goal, kind(exact), time)
        })
        .map(Analysis)
    }

    /// The fields of a `PartialReview`, in which those of each `ReviewedMove` stand for the move.
    fn review<'py>(
        &self,
        py: Python<'py>,
        columns: Vec<i64>,
        time: Option<f64>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let game = play_game(self.tablebase.board(), &columns, 0)?;
        let review = self.with_solver(py, |solver| match time {
            Some(time) => solver.review_within(game.columns(), duration(time)),
            None => solver.review(game.columns()).map(Into::into),
        })?;
        let mut moves = Vec::new();
        for reviewed in review.moves {
            let fields = PyDict::new(py);
            fields.set_item("position", Position(reviewed.position))?;
            fields.set_item("column", reviewed.column)?;
            fields.set_item("score", reviewed.score.get())?;
            fields.set_item("best_score", reviewed.best_score.get())?;
            fields.set_item("verdict", reviewed.verdict.to_string())?;
            fields.set_item("best", reviewed.best)?;
            fields.set_item("held_by", list(&reviewed.held_by))?;
            moves.push(fields);
        }
        let fields = PyDict::new(py);
        fields.set_item("moves", moves)?;
        fields.set_item("unjudged", review.unjudged)?;
        fields.set_item("end", Position(review.end))?;
        fields.set_item("end_score", review.end_score.map(|score| score.get()))?;
        fields.set_item("proven", review.proven)?;
        Ok(fields)
    }

    fn explain<'py>(
        &self,
        py: Python<'py>,
        position: &Position,
        column: Option<u8>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let why = self.with_solver(py, |solver| match column {
            Some(column) => solver.explain_move(&position.0, column),
            None => solver.explain(&position.0),
        })?;
        teach::explanation(py, &why)
    }

    fn puzzles<'py>(
        &self,
        py: Python<'py>,
        count: usize,
        difficulty: Option<u8>,
        seed: u64,
    ) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let mut puzzles = Puzzles::new(seed, difficulty.and_then(Difficulty::new));
        let next = |_| {
            py.check_signals()?;
            teach::puzzle(py, &self.with_solver(py, |solver| puzzles.next(solver))?)
        };
        (0..count).map(next).collect()
    }

    /// Fills four numbers of `out` for each row; see [`teach::fill_decisions`].
    fn fill_decisions(
        &self,
        rows: &Bound<PyAny>,
        mut out: PyReadwriteArrayDyn<i8>,
    ) -> PyResult<()> {
        let py = rows.py();
        let rows = Rows::new(rows)?;
        if out.shape() != [rows.len(), 4] {
            return Err(PyValueError::new_err("the output has the wrong shape"));
        }
        let (numbers, _) = out.as_slice_mut()?.as_chunks_mut();
        let watcher = self.watcher();
        let filled = self.with_batch(py, |batch| {
            batch.set_watcher(watcher);
            teach::fill_decisions(batch, numbers, |row| rows.position(row))
        });
        signals::raised().map_or_else(|| filled.map_err(from_engine), Err)
    }

    /// The cells and the games of `count` positions; see [`sample::draw`].
    fn sample<'py>(
        &self,
        py: Python<'py>,
        count: usize,
        settings: SampleSettings,
    ) -> PyResult<[Bound<'py, PyArray1<i8>>; 2]> {
        let mut options = engine::sample::Options::default();
        options.plies = Some(settings.plies.0..=settings.plies.1);
        options.seed = settings.seed;
        options.decisive = settings.decisive;
        options.split =
            (settings.is_test).map(|is_test| if is_test { Split::Test } else { Split::Train });
        options.threads = self.options.threads;
        if settings.from_play {
            options.method = Method::Play;
        }
        self.board().narrow("a sample")?;
        let tablebase = self.tablebase.fit().expect("the board fits 64 bits");
        let mut batch = Batch::with_options(tablebase, self.options.clone());
        batch.set_watcher(self.watcher());
        let drawn = py.detach(|| sample::draw(&mut batch, count, &options, settings.with_games));
        Ok(drawn
            .map_err(from_engine)?
            .map(|numbers| PyArray1::from_vec(py, numbers)))
    }

    /// Fills `out` with a value for each row or, if it has two axes, for each column of each row.
    /// With `after`, it is the value of that column alone, which is `FULL` if the column is; a
    /// finished game has none.
    ///
    /// What has no value gets `SKIPPED`. But if `first_row` is given, a row of an array that is no
    /// position is an error, which numbers the rows from there.
    fn fill(
        &self,
        rows: &Bound<PyAny>,
        mut out: PyReadwriteArrayDyn<i8>,
        exact: bool,
        after: Option<&Bound<PyUntypedArray>>,
        first_row: Option<usize>,
    ) -> PyResult<()> {
        let py = rows.py();
        let board = self.tablebase.board();
        let rows = Rows::new(rows)?;
        let after = after
            .map(|array| BytePerRow::new(array, rows.len()))
            .transpose()?;
        let by_column = out.shape() == [rows.len(), board.width().into()];
        if !by_column && out.shape() != [rows.len()] {
            return Err(PyValueError::new_err("the output has the wrong shape"));
        }
        let numbers = out.as_slice_mut()?;

        let bad_row = Arc::new(AtomicUsize::new(usize::MAX));
        let position = |row| {
            let position = rows.position(row);
            if position.is_none() && first_row.is_some() {
                bad_row.fetch_min(row, Relaxed);
            }
            position
        };
        let mut no_signal = self.watcher();
        let seen = bad_row.clone();
        let filled = self.with_batch(py, |batch| {
            batch.set_watcher(move |nodes| seen.load(Relaxed) == usize::MAX && no_signal(nodes));
            if let Some(columns) = &after {
                fill_moves(batch, numbers, kind(exact), position, columns)
            } else if by_column {
                batch.fill_column_values(numbers, kind(exact), position)
            } else {
                batch.fill_values(numbers, kind(exact), position)
            }
        });

        if let Some(raised) = signals::raised() {
            return Err(raised);
        }
        // Another thread may have been stopped short of an earlier bad row.
        let bad_row = bad_row.load(Relaxed);
        if let Some(first_row) = first_row
            && bad_row != usize::MAX
            && let Some((row, cause)) = (0..=bad_row).find_map(|row| Some((row, rows.error(row)?)))
        {
            return Err(PositionError::new_err((cause, first_row + row)));
        }
        filled.map_err(from_engine)
    }
}

impl Solver {
    fn watcher(&self) -> impl FnMut(u64) -> bool + Send + use<> {
        signals::watcher_with(self.progress.clone())
    }

    /// Runs `question` without the GIL, on a solver from the pool.
    fn with_solver<T: Send>(
        &self,
        py: Python,
        question: impl FnOnce(&mut engine::AnySolver) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let mut solver = match self.solvers.take(py) {
            Some(solver) => solver,
            None => {
                let solver =
                    engine::AnySolver::with_memory(self.tablebase.clone(), self.options.memory);
                let mut solver = Box::new(solver.map_err(from_engine)?);
                solver.set_watcher(self.watcher());
                solver.set_threads(self.options.threads);
                solver.set_time_limit(self.options.time_limit);
                solver
            }
        };
        let answer = py.detach(|| question(&mut solver));
        self.solvers.put(py, solver);
        answer.map_err(from_engine)
    }

    fn with_batch<T: Send>(&self, py: Python, work: impl FnOnce(&mut AnyBatch) -> T + Send) -> T {
        let new_batch = || AnyBatch::with_options(self.tablebase.clone(), self.options.clone());
        let mut batch = self.batches.take(py).unwrap_or_else(new_batch);
        let result = py.detach(|| work(&mut batch));
        self.batches.put(py, batch);
        result
    }
}

/// Fills `numbers` with the value of one column of each position, for the side that drops there.
fn fill_moves(
    batch: &mut AnyBatch,
    numbers: &mut [i8],
    values: Values,
    position: impl Fn(usize) -> Option<engine::AnyPosition> + Sync,
    columns: &BytePerRow,
) -> Result<(), Error> {
    batch.fill_values(numbers, values, |row| {
        position(row)?.play(columns.get(row) as u8).ok()
    })?;
    for (row, number) in numbers.iter_mut().enumerate() {
        if *number != SKIPPED {
            *number = -*number;
        } else if position(row).is_some_and(|position| !position.is_over()) {
            *number = FULL;
        }
    }
    Ok(())
}

fn kind(exact: bool) -> Values {
    if exact {
        Values::Scores
    } else {
        Values::Outcomes
    }
}
