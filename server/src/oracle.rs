//! The tables of every board, and the choice between a look-up and a search.

use crate::{Options, download::Content, pool::Pool, refusal::Refusal, table_file::TableFile};
use c4_engine::{AnyBoard, AnySolver, AnyTablebase, Board, Error, Source};
use std::{
    path::PathBuf,
    sync::{Mutex, OnceLock, PoisonError},
    time::{Duration, Instant},
};

/// The memory of a solver that never searches.
const LOOK_UP_BYTES: u64 = 4096;

/// How a question is being put.
#[derive(Clone, Copy)]
pub enum Attempt {
    /// To a solver that fails with [`Error::OutOfBudget`] where it would have to search.
    LookUp,
    /// To one that may search for this long.
    Search(Duration),
}

struct BoardTables {
    tablebase: AnyTablebase,
    /// Solvers for look-ups that no thread is using.
    idle: Mutex<Vec<AnySolver>>,
}

pub struct Oracle {
    /// The default board comes first.
    boards: Vec<BoardTables>,
    pool: Pool,
    /// The tables' files, by the paths that they were opened with.
    files: Vec<(PathBuf, Content)>,
    /// The first damage that a question has met.
    damage: OnceLock<String>,
}

impl Oracle {
    pub fn open(options: &Options) -> Result<Self, Error> {
        let mut by_board: Vec<(AnyBoard, Vec<_>)> = Vec::new();
        for path in &options.tables {
            let board = AnyTablebase::open([path], None)?.board();
            match by_board.iter_mut().find(|(other, _)| *other == board) {
                Some((_, paths)) => paths.push(path),
                None => by_board.push((board, vec![path])),
            }
        }
        let open = |(_, paths)| AnyTablebase::open(paths, None);
        let mut tablebases: Vec<_> = by_board.into_iter().map(open).collect::<Result<_, _>>()?;
        if tablebases.is_empty() {
            tablebases.push(AnyTablebase::find(None)?);
        }
        // A memory that cannot be had is better refused now than in every search.
        AnySolver::with_memory(tablebases[0].clone(), options.memory)?;
        let mut files = Vec::new();
        for source in tablebases.iter().flat_map(AnyTablebase::sources) {
            if let Source::File(path) = source {
                let failed = |cause| Error::Io {
                    path: path.clone(),
                    cause,
                };
                let file = TableFile::open(path).map_err(failed)?;
                files.push((path.clone(), Content::Table(file.into())));
            }
        }
        // For its built-in table. If files of that board were named, they are found first.
        tablebases.push(AnyTablebase::new(Board::STANDARD.into()));
        let with_solvers = |tablebase| BoardTables {
            tablebase,
            idle: Mutex::default(),
        };
        Ok(Self {
            boards: tablebases.into_iter().map(with_solvers).collect(),
            pool: Pool::new(options),
            files,
            damage: OnceLock::new(),
        })
    }

    pub fn default_board(&self) -> AnyBoard {
        self.boards[0].tablebase.board()
    }

    pub fn files(&self) -> impl Iterator<Item = &(PathBuf, Content)> {
        self.files.iter()
    }

    /// Fails if a question has met damage, or if a table's file has changed or is gone.
    pub async fn check_health(&self) -> Result<(), Refusal> {
        if let Some(damage) = self.damage.get() {
            return Err(Refusal::bad_table(damage));
        }
        for (_, content) in &self.files {
            content.check(0..content.len()).await?;
        }
        Ok(())
    }

    /// Puts a question at once if the tables hold its answer, and else in the pool.
    pub async fn ask<T: Send + 'static>(
        &self,
        board: AnyBoard,
        deadline: Instant,
        question: impl Fn(&mut AnySolver, Attempt) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Refusal> {
        let tables = self
            .boards
            .iter()
            .find(|tables| tables.tablebase.board() == board);
        match tables.map(|tables| tables.look_up(&question)) {
            None | Some(Err(Error::OutOfBudget)) => {}
            Some(answer) => return answer.map_err(|error| self.refuse(error)),
        }
        let tablebase = tables.map_or_else(|| AnyTablebase::new(board), |t| t.tablebase.clone());
        let search = move |solver: &mut AnySolver, time| question(solver, Attempt::Search(time));
        let answer = self.pool.run(tablebase, deadline, search).await?;
        answer.map_err(|error| self.refuse(error))
    }

    fn refuse(&self, error: Error) -> Refusal {
        if matches!(error, Error::Damaged { .. }) {
            self.damage.get_or_init(|| error.to_string());
        }
        error.into()
    }
}

impl BoardTables {
    fn look_up<T>(
        &self,
        question: impl Fn(&mut AnySolver, Attempt) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let taken = idle().pop();
        let new = || AnySolver::with_memory(self.tablebase.clone(), LOOK_UP_BYTES);
        let mut solver = taken.map_or_else(new, Ok)?;
        solver.set_budget(Some(0));
        let answer = question(&mut solver, Attempt::LookUp);
        idle().push(solver);
        answer
    }
}
