//! The engine behind a Python `Solver`. Any number of threads may call it: each call releases the
//! GIL, and borrows what it needs from the engine's pool.

use crate::{
    errors::from_engine,
    position::{Board, Position, list, play_game},
    results,
    rows::{self, Piece},
    sample, signals,
    view::BytePerRow,
};
use c4_engine::{
    self as engine, Error, Goal, Grade, Level, Limits, Options, Player, Pool, Score, Source,
    Tablebase, Values,
    batch::Batch,
    puzzle::{Difficulty, Puzzles},
};
use numpy::{PyArray1, PyReadwriteArrayDyn, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::{exceptions::PyValueError, prelude::*};
use std::{num::NonZeroUsize, path::PathBuf, sync::Arc, time::Duration};

/// The threads that can search at once; further ones wait. A slot costs a few bytes until it is used.
const SLOTS: NonZeroUsize = NonZeroUsize::new(1024).unwrap();

#[pyclass(module = "c4_tablebase._native")]
pub struct Opponent(engine::Opponent);

#[pymethods]
impl Opponent {
    #[new]
    fn new(level: Option<f32>, tricky: bool, seed: u64) -> PyResult<Self> {
        if tricky {
            let refusal = "tricky play never errs, so it has no level; drop one of the two";
            return match level {
                Some(_) => Err(PyValueError::new_err(refusal)),
                None => Ok(Self(engine::Opponent::tricky(seed))),
            };
        }
        let of_number = |number| {
            let refuse = |cause| PyValueError::new_err(format!("{cause}; got {number}"));
            Level::try_from(number).map_err(refuse)
        };
        let level = level.map(of_number).transpose()?.unwrap_or_default();
        Ok(Self(engine::Opponent::new(level, seed)))
    }
}

#[pyclass(module = "c4_tablebase._native")]
pub struct Drill(engine::Drill);

#[pymethods]
impl Drill {
    #[getter]
    fn position(&self) -> Position {
        Position(self.0.position())
    }

    #[getter]
    fn side(&self) -> u8 {
        self.0.side() as u8
    }

    #[getter]
    fn outcome(&self) -> i8 {
        self.0.outcome() as i8
    }

    #[getter]
    fn moves(&self) -> Vec<u32> {
        list(self.0.moves())
    }
}

#[pyclass(frozen, module = "c4_tablebase._native")]
pub struct Solver {
    tablebase: Tablebase,
    pool: Arc<Pool>,
    /// Those of every call, which may bring a time of its own.
    limits: Limits,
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
            Some(paths) => Tablebase::open(paths, board),
            None => Tablebase::find(board),
        };
        let mut options = Options::default();
        options.threads = threads.unwrap_or(options.threads);
        options.memory = memory.unwrap_or(options.memory);
        Ok(Self {
            tablebase: tablebase.map_err(from_engine)?,
            pool: Pool::new(&options, SLOTS).into(),
            limits: Limits {
                stop: Some(signals::stop(progress)),
                ..duration(time).into()
            },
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
        let bounds = self.ask(py, |solver| solver.value(&position.0, kind(exact)))?;
        Ok(bounds.number(kind(exact)).expect("`value` proves it"))
    }

    fn column_scores(&self, py: Python, position: &Position) -> PyResult<Vec<Option<i8>>> {
        let scores = self.ask(py, |solver| solver.column_scores(&position.0))?;
        Ok(scores.iter().map(|own| own.map(Score::get)).collect())
    }

    fn column_outcomes(&self, py: Python, position: &Position) -> PyResult<Vec<Option<i8>>> {
        let outcomes = self.ask(py, |solver| solver.column_outcomes(&position.0))?;
        Ok(outcomes.iter().map(|own| own.map(|o| o as i8)).collect())
    }

    fn best_move(&self, py: Python, position: &Position) -> PyResult<u8> {
        self.ask(py, |solver| solver.best_move(&position.0))
    }

    fn best_moves(&self, py: Python, position: &Position) -> PyResult<Vec<u32>> {
        self.ask(py, |solver| Ok(list(&solver.best_moves(&position.0)?)))
    }

    fn best_line(&self, py: Python, position: &Position) -> PyResult<Vec<u32>> {
        self.ask(py, |solver| Ok(list(&solver.best_line(&position.0)?)))
    }

    /// Gives whether the opponent has thought enough.
    fn think(
        &self,
        py: Python,
        opponent: &mut Opponent,
        position: &Position,
        time: Option<f64>,
    ) -> PyResult<bool> {
        let (opponent, time) = (&mut opponent.0, duration(time));
        self.ask(py, |solver| solver.ponder(opponent, &position.0, time))
    }

    fn play(
        &self,
        py: Python,
        opponent: &mut Opponent,
        position: &Position,
        time: Option<f64>,
    ) -> PyResult<u8> {
        let (opponent, time) = (&mut opponent.0, duration(time));
        let choice = self.ask(py, |solver| solver.play(opponent, &position.0, time))?;
        Ok(choice.column)
    }

    fn analyse(
        &self,
        py: Python,
        position: &Position,
        goal: &str,
        exact: bool,
        time: Option<f64>,
    ) -> PyResult<results::Analysis> {
        let goal = match goal {
            "value" => Goal::Value,
            "best_move" => Goal::BestMove,
            "best_moves" => Goal::BestMoves,
            "columns" => Goal::Columns,
            _ => return Err(PyValueError::new_err(format!("there is no goal {goal:?}"))),
        };
        let (values, time) = (kind(exact), duration(time));
        self.ask(py, |solver| solver.analyse(&position.0, goal, values, time))
            .map(results::analysis)
    }

    fn review(&self, py: Python, game: Vec<i64>, time: Option<f64>) -> PyResult<results::Review> {
        let game = play_game(self.tablebase.board(), &game, 0)?;
        let review = self.ask(py, |solver| match duration(time) {
            Some(time) => solver.review_within(game.columns(), time),
            None => solver.review(game.columns()),
        });
        review.map(results::review)
    }

    fn explain(
        &self,
        py: Python,
        position: &Position,
        column: Option<u8>,
    ) -> PyResult<results::Explanation> {
        let why = self.ask(py, |solver| match column {
            Some(column) => solver.explain_move(&position.0, column),
            None => solver.explain(&position.0),
        });
        why.map(results::explanation)
    }

    /// For each column, the legal replies and those that hold.
    fn replies(&self, py: Python, position: &Position) -> PyResult<Vec<Option<(u8, u8)>>> {
        let replies = self.ask(py, |solver| solver.replies(&position.0))?;
        let counts = |own: engine::explain::Replies| (own.legal(), own.holding());
        Ok(replies.into_iter().map(|own| own.map(counts)).collect())
    }

    fn drill(
        &self,
        py: Python,
        position: &Position,
        side: Option<u8>,
        seed: u64,
    ) -> PyResult<Drill> {
        let side = side.map(|side| {
            if side == 0 {
                Player::First
            } else {
                Player::Second
            }
        });
        self.ask(py, |solver| {
            solver.drill(&position.0, side, seed).map(Drill)
        })
    }

    fn play_drill(
        &self,
        py: Python,
        drill: &mut Drill,
        column: u8,
    ) -> PyResult<Option<results::Explanation>> {
        let mistake = self.ask(py, |solver| solver.play_drill(&mut drill.0, column))?;
        Ok(mistake.map(results::explanation))
    }

    fn puzzles(
        &self,
        py: Python,
        count: usize,
        difficulty: Option<u8>,
        plies: Option<(u8, u8)>,
        start: Option<Vec<i64>>,
        seed: u64,
    ) -> PyResult<Vec<results::Puzzle>> {
        let mut puzzles = Puzzles::new(seed, difficulty.and_then(Difficulty::new));
        if let Some((first, last)) = plies {
            puzzles = puzzles.of_plies(first..=last);
        }
        if let Some(start) = start {
            puzzles = puzzles.arising_from(play_game(self.tablebase.board(), &start, 0)?);
        }
        let next = |_| {
            py.check_signals()?;
            self.ask(py, |solver| puzzles.next(solver).map(results::puzzle))
        };
        (0..count).map(next).collect()
    }

    /// The cells and the games of `count` positions; see [`sample::draw`].
    fn sample<'py>(
        &self,
        py: Python<'py>,
        count: usize,
        settings: sample::Settings,
    ) -> PyResult<[Bound<'py, PyArray1<i8>>; 2]> {
        let threads = self.pool.options().threads;
        let drawn = py.detach(|| sample::draw(&mut self.batch(), count, &settings, threads))?;
        Ok(drawn.map(|numbers| PyArray1::from_vec(py, numbers)))
    }

    /// Fills `out` with a value for each row of the [`pieces`](rows::work_on) or, if it has two axes,
    /// for each column of each row. A row that is masked gets `SKIPPED`.
    fn fill(
        &self,
        pieces: &Bound<PyAny>,
        masks: bool,
        mut out: PyReadwriteArrayDyn<i8>,
        exact: bool,
    ) -> PyResult<()> {
        let width = out.shape().get(1).copied();
        let out = out.as_slice_mut()?;
        let fill = |batch: &mut Batch, piece: &Piece| {
            let numbers = &mut out[piece.first * width.unwrap_or(1)..];
            let numbers = &mut numbers[..piece.len() * width.unwrap_or(1)];
            match width {
                Some(_) => batch.fill_column_values(numbers, kind(exact), |n| piece.position(n)),
                None => batch.fill_values(numbers, kind(exact), |n| piece.position(n)),
            }
        };
        rows::work_on(pieces, masks, self.batch(), &self.limits, fill)
    }

    /// Grades a column for each row of the `pieces`. A negative one leaves its row out.
    fn grade(
        &self,
        pieces: &Bound<PyAny>,
        masks: bool,
        columns: &Bound<PyUntypedArray>,
        decisive: bool,
    ) -> PyResult<results::Grade> {
        let (columns, mut grade) = (BytePerRow::new(columns, columns.len())?, Grade::default());
        let add = |batch: &mut Batch, piece: &Piece| {
            let column = |row| u8::try_from(columns.get(piece.first + row)).ok();
            let played = |row| piece.position(row).zip(column(row));
            grade.add(batch, piece.len(), decisive, played)
        };
        rows::work_on(pieces, masks, self.batch(), &self.limits, add)?;
        Ok(results::grade(pieces.py(), grade, decisive))
    }
}

impl Solver {
    /// Runs `question` without the GIL, on a solver from the pool.
    fn ask<T: Send>(
        &self,
        py: Python,
        question: impl FnOnce(&mut engine::Solver) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let within_limits = |solver: &mut engine::Solver| {
            solver.set_limits(self.limits.clone());
            question(solver)
        };
        let answer = py.detach(|| self.pool.with(&self.tablebase, within_limits));
        answer.map_err(from_engine)
    }

    fn batch(&self) -> Batch {
        let mut batch = Batch::with_pool(self.tablebase.clone(), self.pool.clone());
        batch.set_limits(self.limits.clone());
        batch
    }
}

/// A number of seconds that is not negative. Infinity is the longest time.
fn duration(seconds: Option<f64>) -> Option<Duration> {
    seconds.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn kind(exact: bool) -> Values {
    if exact {
        Values::Scores
    } else {
        Values::Outcomes
    }
}
