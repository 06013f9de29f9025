//! What `probe`, `batch`, `play` and `export` ask their questions of: a table whose checksums are
//! tested on every probe, and a search for what it leaves out.

use crate::{
    console::note,
    notation::Notation,
    source::{self, Source},
    units::{self, parse_size},
};
use anyhow::{Context, Result, anyhow};
use c4_reader::{
    Checked, Numbering, Outcome, Position, Score, Search, SearchError, Table, Values,
    format::header,
};

/// The nodes, about a second's worth, after which a query is long enough to explain itself.
const PATIENCE: u64 = 5_000_000;

#[derive(clap::Args)]
#[group(id = "solver")]
pub struct Args {
    #[command(flatten)]
    source: source::Args,
    /// Count columns from 0, in input and output
    #[arg(long)]
    zero_based: bool,
    /// The most memory for the search
    #[arg(long, value_name = "SIZE", value_parser = parse_size, default_value = "128MiB")]
    memory: u64,
}

/// A value for the side to move. Values of one kind are ordered from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Weak(Outcome),
    Exact(Score),
}

impl Value {
    pub fn outcome(self) -> Outcome {
        match self {
            Self::Weak(outcome) => outcome,
            Self::Exact(score) => score.outcome(),
        }
    }

    pub fn score(self) -> Option<Score> {
        match self {
            Self::Weak(_) => None,
            Self::Exact(score) => Some(score),
        }
    }

    /// The score, or else -1, 0 or 1.
    pub fn number(self) -> i32 {
        match self {
            Self::Weak(outcome) => outcome as i32,
            Self::Exact(score) => score.get().into(),
        }
    }
}

type CheckedTable<'a> = Table<Checked<'a, &'a [u8]>>;

pub struct Solver<'a> {
    pub source: &'a Source,
    pub notation: Notation,
    /// Whether any answer so far needed a search.
    pub searched: bool,
    table: CheckedTable<'a>,
    search: Search<'a>,
}

impl Args {
    /// Finds the table, and runs `job` with a solver on it.
    pub fn with_solver<T>(&self, job: impl FnOnce(&mut Solver) -> Result<T>) -> Result<T> {
        let source = Source::find(&self.source)?;
        let table = source.table()?;
        let mut memo = vec![0; table.memo_len()];
        // Zeroed pages cost nothing until a search touches them.
        let mut memory = usize::try_from(self.memory / 8)
            .ok()
            .and_then(|words| bytemuck::try_zeroed_vec(words).ok())
            .with_context(|| {
                let size = units::size(self.memory);
                format!("cannot get {size} of memory for the search; lower --memory")
            })?;
        let mut search = Search::new(&mut memory);
        search.set_budget(Some(PATIENCE));
        job(&mut Solver {
            source: &source,
            notation: Notation {
                board: table.board(),
                numbering: match self.zero_based {
                    true => Numbering::FromZero,
                    false => Numbering::FromOne,
                },
            },
            searched: false,
            table: table.checked(&mut memo),
            search,
        })
    }
}

impl<'a> Solver<'a> {
    /// The value of an unfinished position.
    pub fn value(&mut self, position: &Position, weak: bool) -> Result<Value> {
        self.ask(weak, |search, table| match weak {
            true => search.outcome(table, position).map(Value::Weak),
            false => search.score(table, position).map(Value::Exact),
        })
    }

    /// The value of each move in an unfinished position; `None` for a full column.
    pub fn columns(&mut self, position: &Position, weak: bool) -> Result<Vec<Option<Value>>> {
        self.ask(weak, |search, table| {
            Ok(if weak {
                let outcomes = search.column_outcomes(table, position)?;
                outcomes.iter().map(|o| o.map(Value::Weak)).collect()
            } else {
                let scores = search.column_scores(table, position)?;
                scores.iter().map(|s| s.map(Value::Exact)).collect()
            })
        })
    }

    /// The column of the fastest win or the slowest loss.
    pub fn best_move(&mut self, position: &Position) -> Result<u8> {
        self.ask(false, |search, table| search.best_move(table, position))
    }

    /// What the table stores for a ply.
    pub fn holds(&self, ply: u8) -> Option<Values> {
        self.table.holds(ply)
    }

    fn ask<T>(
        &mut self,
        weak: bool,
        query: impl Fn(&mut Search<'a>, &CheckedTable<'a>) -> Result<T, SearchError>,
    ) -> Result<T> {
        let mut answer = query(&mut self.search, &self.table);
        self.searched |= self.search.nodes() > 0;
        if matches!(answer, Err(SearchError::OutOfBudget)) {
            self.explain_wait(weak);
            self.search.set_budget(None);
            answer = query(&mut self.search, &self.table);
        }
        answer.map_err(|error| anyhow!("{}: {error}", self.source))
    }

    fn explain_wait(&self, weak: bool) {
        let board = self.notation.board;
        let cause = match self.source {
            Source::Nothing(_) => format!("There is no table for {board}"),
            source => format!("The answer is not in {source}"),
        };
        let values = if weak { "" } else { " --values exact" };
        let advice = match header::profiles(board) <= header::MAX_PROFILES {
            true => format!(" `c4-cli build --board {board}{values}` makes a table for it."),
            false => String::new(),
        };
        note(format_args!(
            "{cause}; searching, which may take long.{advice}"
        ));
    }
}
