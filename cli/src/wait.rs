//! What a long search says on stderr: once why it is long, and then that it is still alive.

use crate::{
    console::note,
    units,
    words::{listed, values_word},
};
use c4_builder::Options;
use c4_engine::{Limits, Tablebase, Values};
use std::{
    path::PathBuf,
    sync::{Arc, Mutex, PoisonError},
    time::{Duration, Instant},
};

/// The nodes, about a second's worth, after which a question is long enough to explain itself.
const NODES_BEFORE_NOTE: u64 = 5_000_000;

/// Signs of life come after this long, and then ever more rarely, down to [`LONGEST_SILENCE`].
const FIRST_SILENCE: Duration = Duration::from_secs(3);
const LONGEST_SILENCE: Duration = Duration::from_secs(30);

/// What a command's user can do about a long search.
#[derive(Clone, Copy, PartialEq)]
pub enum Remedy {
    Table,
    TimeOrTable,
}

struct Watcher {
    tablebase: Tablebase,
    values: Values,
    remedy: Remedy,
    explained: bool,
    /// The nodes at the last update. A lower count means that another question has begun.
    nodes: u64,
    began: Instant,
    next_line: Duration,
}

/// Limits that only follow a search on these tables, and never stop it.
pub fn watching(tablebase: Tablebase, values: Values, remedy: Remedy) -> Limits {
    let watcher = Mutex::new(Watcher {
        tablebase,
        values,
        remedy,
        explained: false,
        nodes: u64::MAX,
        began: Instant::now(),
        next_line: FIRST_SILENCE,
    });
    let follow = move |nodes| {
        (watcher.lock().unwrap_or_else(PoisonError::into_inner)).update(nodes);
        false
    };
    Limits {
        stop: Some(Arc::new(follow)),
        ..Limits::default()
    }
}

impl Watcher {
    fn update(&mut self, nodes: u64) {
        if nodes < self.nodes {
            self.began = Instant::now();
            self.next_line = FIRST_SILENCE;
        }
        self.nodes = nodes;
        if nodes < NODES_BEFORE_NOTE {
            return;
        }
        if !self.explained {
            self.explained = true;
            note(self.explanation());
        }
        let elapsed = self.began.elapsed();
        if elapsed >= self.next_line {
            self.next_line = elapsed + elapsed.min(LONGEST_SILENCE);
            note(format_args!(
                "Still searching: {} million nodes in {}. Ctrl-C stops.",
                nodes / 1_000_000,
                units::time(elapsed)
            ));
        }
    }

    fn explanation(&self) -> String {
        let sources: Vec<_> = self.tablebase.sources().collect();
        let cause = if sources.is_empty() {
            format!("There is no table for {}", self.tablebase.board())
        } else {
            format!("The answer is not in {}", listed(&sources, "or"))
        };
        let advice = self.advice().unwrap_or_default();
        let limit = match self.remedy {
            Remedy::TimeOrTable => " `--time SECONDS` gives what is proven by then.",
            Remedy::Table => "",
        };
        format!("{cause}; searching, which may take long.{advice}{limit}")
    }

    /// The build that would make the search needless, if this machine can do it.
    fn advice(&self) -> Option<String> {
        let board = self.tablebase.board().fit()?;
        let mut options = Options::new(board);
        options.values = self.values;
        let path = PathBuf::from(format!("{board}.c4t"));
        let estimate = c4_builder::estimate(&options, &path).ok()?;
        let flag = match self.values {
            Values::Outcomes => String::new(),
            values => format!(" --values {}", values_word(values)),
        };
        Some(format!(
            " `c4-cli build --board {board}{flag}` makes a table for it, in roughly {}.",
            units::time(estimate.time)
        ))
    }
}
