//! The flags that choose the tables and the search's memory, and the solver that they give.

use crate::{
    limits,
    units::{self, parse_size},
    wait::{self, Remedy},
    words::BoardArg,
};
use anyhow::{Result, anyhow};
use c4_engine::{Board, Error, Options, Solver, Tablebase, Values, batch::Batch};
use std::{num::NonZeroUsize, path::PathBuf};

#[derive(clap::Args)]
#[group(id = "solver")]
pub struct Args {
    /// A table; repeat it and they add up [default: $C4_TABLE, else ./BOARD.c4t]. On 7x6 the built-in
    /// opening table fills in what they lack
    #[arg(short, long, value_name = "FILE")]
    pub table: Vec<PathBuf>,
    /// The board, width first, and any rules: 7x6, 8x8, 6x5-connect3-cylinder-misere [default: the table's, else 7x6]
    #[arg(long, value_name = "BOARD")]
    pub board: Option<BoardArg>,
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    #[arg(default_value_t = Solver::DEFAULT_MEMORY, hide_default_value = true)]
    #[arg(help = format!("The most memory for the search [default: {}MiB]", Solver::DEFAULT_MEMORY >> 20))]
    pub memory: u64,
}

impl Args {
    pub fn tablebase(&self) -> Result<Tablebase> {
        let board = self.board.as_ref().map(BoardArg::any).transpose()?;
        let found = if self.table.is_empty() {
            Tablebase::find(board)
        } else {
            Tablebase::open(&self.table, board)
        };
        found.map_err(|error| self.advise(error))
    }

    /// The same, for a command that needs the board to fit 64 bits.
    pub fn narrow_tablebase(&self) -> Result<Tablebase> {
        self.board.as_ref().map(BoardArg::get).transpose()?;
        self.tablebase()
    }

    /// The tables of `--table` and no others, which must be for `board`.
    pub fn named_tablebase(&self, board: Board) -> Result<Tablebase> {
        Ok(Tablebase::open(&self.table, Some(board))?.files_only())
    }

    /// A solver with the threads of `limits`. Unless those have a time, it explains a long search for
    /// `values` on stderr.
    pub fn solver(
        &self,
        tablebase: Tablebase,
        values: Values,
        limits: &limits::Args,
    ) -> Result<Solver> {
        let mut solver = self.silent_solver(tablebase.clone())?;
        solver.set_threads(limits.threads());
        if limits.time.is_none() {
            solver.set_limits(wait::watching(tablebase, values, Remedy::TimeOrTable));
        }
        Ok(solver)
    }

    pub fn silent_solver(&self, tablebase: Tablebase) -> Result<Solver> {
        Solver::with_memory(tablebase, self.memory).map_err(|_| {
            let size = units::size(self.memory);
            anyhow!("cannot get {size} of memory for the search; lower --memory")
        })
    }

    /// The same for many positions at once. The threads share the memory.
    pub fn batch(
        &self,
        tablebase: Tablebase,
        (values, remedy): (Values, Remedy),
        threads: NonZeroUsize,
    ) -> Batch {
        let mut options = Options::default();
        options.threads = threads;
        options.memory = self.memory / threads.get() as u64;
        let mut batch = Batch::with_options(tablebase.clone(), &options);
        batch.set_limits(wait::watching(tablebase, values, remedy));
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
            } if wanted.fit::<u64>().is_some() => {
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
