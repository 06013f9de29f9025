//! The flags that choose the tables and the search's memory, and the solver that they give.

use crate::{
    units::{self, parse_size},
    wait,
    words::BoardArg,
};
use anyhow::{Result, anyhow};
use c4_engine::{
    Board, Error, Solver, Tablebase, Values,
    batch::{self, Batch},
};
use std::{num::NonZeroUsize, path::PathBuf};

#[derive(clap::Args)]
#[group(id = "solver")]
pub struct Args {
    /// A table; repeat it and they add up [default: $C4_TABLE, else ./BOARD.c4t]. On 7x6 the built-in
    /// opening table fills in what they lack
    #[arg(short, long, value_name = "FILE")]
    pub table: Vec<PathBuf>,
    /// The board, width first, and any rules: 7x6, 6x5-connect3-cylinder-misere [default: the table's, else 7x6]
    #[arg(long, value_name = "BOARD")]
    pub board: Option<BoardArg>,
    /// The most memory for the search
    #[arg(long, value_name = "SIZE", value_parser = parse_size, default_value = "128MiB")]
    pub memory: u64,
}

impl Args {
    pub fn tablebase(&self) -> Result<Tablebase> {
        let board = self.board.as_ref().map(BoardArg::get).transpose()?;
        let found = if self.table.is_empty() {
            Tablebase::find(board)
        } else {
            Tablebase::open(&self.table, board)
        };
        found.map_err(|error| self.advise(error))
    }

    /// The tables of `--table` and no others, which must be for `board`.
    pub fn named_tablebase(&self, board: Board) -> Result<Tablebase> {
        Ok(Tablebase::open(&self.table, Some(board))?.files_only())
    }

    /// A solver that explains a long search for `values` on stderr.
    pub fn solver(&self, values: Values) -> Result<Solver> {
        self.solver_on(self.tablebase()?, values)
    }

    pub fn solver_on(&self, tablebase: Tablebase, values: Values) -> Result<Solver> {
        let mut solver = Solver::with_memory(tablebase.clone(), self.memory).map_err(|_| {
            let size = units::size(self.memory);
            anyhow!("cannot get {size} of memory for the search; lower --memory")
        })?;
        solver.set_watcher(wait::watcher(tablebase, values));
        Ok(solver)
    }

    /// The same for many positions at once. The threads share the memory.
    pub fn batch(&self, values: Values, threads: Option<NonZeroUsize>) -> Result<Batch> {
        Ok(self.batch_on(self.tablebase()?, values, threads))
    }

    pub fn batch_on(
        &self,
        tablebase: Tablebase,
        values: Values,
        threads: Option<NonZeroUsize>,
    ) -> Batch {
        let mut options = batch::Options::default();
        options.threads = threads.unwrap_or(options.threads);
        options.memory = self.memory / options.threads.get() as u64;
        let mut batch = Batch::with_options(tablebase.clone(), options);
        batch.set_watcher(wait::watcher(tablebase, values));
        batch
    }

    /// Words the remedy in this program's flags.
    fn advise(&self, error: Error) -> anyhow::Error {
        match error {
            Error::Variable(error) => self.advise(*error).context("$C4_TABLE"),
            Error::OtherBoard {
                path,
                found,
                wanted,
            } => {
                let remedy = if self.table.len() > 1 {
                    "name only tables of one board".to_owned()
                } else {
                    format!("use --board {found}, or a table for {wanted}")
                };
                let name = path.display();
                anyhow!("{name} is a table for {found}, but the board is {wanted}; {remedy}")
            }
            error => error.into(),
        }
    }
}

/// What `--weak` asks for.
pub fn values(weak: bool) -> Values {
    if weak {
        Values::Outcomes
    } else {
        Values::Scores
    }
}
