//! The tables of every board, and the choice between a look-up and a search.

use crate::{
    Options,
    download::Content,
    queue::{self, Queue},
    refusal::Refusal,
    table_file::TableFile,
};
use c4_engine::{Board, Error, Limits, Pool, Solver, Source, Tablebase};
use std::{path::PathBuf, sync::OnceLock, time::Instant};

/// The memory of a solver that never searches.
const LOOK_UP_BYTES: u64 = 4096;

pub struct Oracle {
    /// The tables of each board, with solvers for look-ups in them. The default board comes first.
    boards: Vec<(Tablebase, Pool)>,
    searches: Queue,
    /// The tables' files, by the paths that they were opened with.
    files: Vec<(PathBuf, Content)>,
    /// The first damage that a question has met.
    damage: OnceLock<String>,
}

impl Oracle {
    pub fn open(options: &Options) -> Result<Self, Error> {
        let mut by_board: Vec<(Board, Vec<_>)> = Vec::new();
        for path in &options.tables {
            let board = Tablebase::open([path], None)?.board();
            match by_board.iter_mut().find(|(other, _)| *other == board) {
                Some((_, paths)) => paths.push(path),
                None => by_board.push((board, vec![path])),
            }
        }
        let open = |(_, paths)| Tablebase::open(paths, None);
        let mut tablebases: Vec<_> = by_board.into_iter().map(open).collect::<Result<_, _>>()?;
        if tablebases.is_empty() {
            tablebases.push(Tablebase::find(None)?);
        }
        // A memory that cannot be had is better refused now than in every search.
        Solver::with_memory(tablebases[0].clone(), options.memory)?;
        let mut files = Vec::new();
        for source in tablebases.iter().flat_map(Tablebase::sources) {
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
        tablebases.push(Tablebase::new(Board::STANDARD));
        // With a solver for each core, no look-up waits for one.
        let cores = c4_engine::Options::default().threads;
        let with_solvers = |tablebase| (tablebase, queue::pool(cores, LOOK_UP_BYTES));
        Ok(Self {
            boards: tablebases.into_iter().map(with_solvers).collect(),
            searches: Queue::new(options),
            files,
            damage: OnceLock::new(),
        })
    }

    pub fn default_board(&self) -> Board {
        self.boards[0].0.board()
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

    /// Puts a question at once, with no nodes to search. If that gives [`Error::OutOfBudget`], the tables do
    /// not hold its answer, and it is put again in the queue.
    pub async fn ask<T: Send + 'static>(
        &self,
        board: Board,
        deadline: Instant,
        question: impl Fn(&mut Solver, Limits) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Refusal> {
        let mut tablebase = None;
        if let Some((tables, pool)) = self.boards.iter().find(|(own, _)| own.board() == board) {
            match pool.with(tables, |solver| question(solver, Limits::nodes(0))) {
                Err(Error::OutOfBudget) => tablebase = Some(tables.clone()),
                answer => return answer.map_err(|error| self.refuse(error)),
            }
        }
        let tablebase = tablebase.unwrap_or_else(|| Tablebase::new(board));
        let answer = self.searches.run(tablebase, deadline, question).await?;
        answer.map_err(|error| self.refuse(error))
    }

    fn refuse(&self, error: Error) -> Refusal {
        if matches!(error, Error::Damaged { .. }) {
            self.damage.get_or_init(|| error.to_string());
        }
        error.into()
    }
}
