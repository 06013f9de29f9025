//! `batch`: an answer for each record of a file or a pipe, in the form of Pascal Pons's solver or as
//! JSON. A bad record is reported and passed over; a damaged table ends the run.

mod bulk;
mod check;
mod player;
mod report;
mod single;

use crate::{
    console::{Reported, is_closed_pipe},
    limits, notation, solver,
    words::parse_level,
};
use anyhow::{Context, Result, ensure};
use c4_engine::{Level, Values};
use c4_records::{Claims, Options, Record, Records, Source};
use report::Report;
use single::Answerer;
use std::{
    fs::File,
    io,
    path::{Path, PathBuf},
};

#[derive(clap::Args)]
#[group(id = "batch")]
pub struct Args {
    /// The positions: one a line, CSV or TSV with a header, JSON Lines or drawn grids [default:
    /// standard input]
    file: Option<PathBuf>,
    /// Give a score for each column, and -1000 for a full one
    #[arg(short, long, conflicts_with = "check")]
    analyze: bool,
    /// Give only -1, 0 or 1
    #[arg(short, long)]
    weak: bool,
    /// Read positions with their values, and report those that are wrong
    #[arg(long)]
    check: bool,
    /// Print exactly one JSON object for each record, good or bad
    #[arg(long)]
    json: bool,
    /// Give the column to play
    #[arg(long, conflicts_with_all = ["analyze", "weak", "check"])]
    best: bool,
    /// With --best, search at most this many nodes for a move
    #[arg(long, value_name = "NODES", requires = "best", conflicts_with_all = ["analyze", "weak", "check", "time"])]
    budget: Option<u64>,
    /// With --best, play as a device with this strategy and only the tables that are named
    #[arg(long, value_name = "FILE", requires = "best", conflicts_with_all = ["analyze", "weak", "check", "time"])]
    strategy: Option<PathBuf>,
    /// With --best, give the move of a player of this strength; 5 picks among the best moves
    #[arg(long, value_name = "1..5", value_parser = parse_level, requires = "best", conflicts_with_all = ["analyze", "weak", "check", "budget", "strategy"])]
    level: Option<Level>,
    /// Fixes the random choices of --level
    #[arg(long, value_name = "N", requires = "level", conflicts_with_all = ["analyze", "weak", "check", "budget", "strategy"])]
    seed: Option<u64>,
    #[command(flatten)]
    limits: limits::Args,
    #[command(flatten)]
    solver: solver::Args,
    #[command(flatten)]
    notation: notation::InputArgs,
}

/// What must be found out about a position.
#[derive(Clone, Copy, PartialEq)]
struct Need {
    values: Values,
    columns: bool,
}

/// A record, or why it gets no answer.
struct Question {
    line: u64,
    /// As JSON.
    id: Option<String>,
    record: Result<Record, String>,
}

/// The records of the input as questions.
struct Questions<'a> {
    args: &'a Args,
    records: Records<'static>,
    name: String,
    source: Source,
}

impl Args {
    fn need(&self, record: &Record) -> Need {
        let has_no_score = self.check && !record.claim.has_scores();
        Need {
            values: solver::values(self.weak || has_no_score),
            columns: self.analyze || !record.claim.columns.is_empty(),
        }
    }

    /// Refuses a finished game, unless the output has a way to answer it.
    fn refuse_finished(&self, record: Record) -> Result<Record, String> {
        let position = record.reading.position();
        let is_checked_row = self.check && record.text.is_none();
        if !position.is_over() || self.json || is_checked_row {
            return Ok(record);
        }
        let end = match record.reading.game() {
            Some(_) => format!("move {}: the game is over with this move", position.ply()),
            None => "the game in this grid is over".to_owned(),
        };
        let sought = if self.best { "move" } else { "score" };
        Err(format!("{end}, so no {sought} is left to find"))
    }
}

pub fn run(args: Args) -> Result<()> {
    let mut answerer = Answerer::new(&args)?;
    let mut options = args.notation.options(answerer.tablebase().board());
    options.replies_to_all = args.json;
    options.claims = match (args.check, args.weak) {
        (false, _) => Claims::Ignored,
        (true, false) => Claims::Scores,
        (true, true) => Claims::Signs,
    };
    options.validate()?;
    let mut questions = Questions::open(&args, &options)?;
    let mut report = Report::new(&args, options.notation);
    // On a pipe a caller may wait for each answer, but nobody waits for a check to say nothing.
    let may_wait = questions.source == Source::File || args.check;
    let in_bulk = may_wait && !args.json && !args.best && args.limits.time.is_none();
    let result = if in_bulk {
        bulk::answer_all(&args, &mut questions, &mut answerer, &mut report)
    } else {
        questions.try_for_each(|question| answerer.answer(&args, &question?, &mut report))
    };
    match result.and_then(|()| report.finish(&questions.name)) {
        // A reader that leaves early does not undo the failures that were already found.
        Err(error) if !is_closed_pipe(&error) => Err(error),
        _ if report.has_failures() => Err(Reported.into()),
        _ => Ok(()),
    }
}

impl<'a> Questions<'a> {
    fn open(args: &'a Args, options: &Options) -> Result<Self> {
        let (records, name, source) =
            match args.file.as_ref().filter(|path| path.as_os_str() != "-") {
                None => {
                    notation::announce_wait("positions on the terminal, one a line, such as 4453");
                    let source = source_of_stdin();
                    (
                        Records::new(io::stdin(), source, options)?,
                        "standard input".to_owned(),
                        source,
                    )
                }
                Some(path) => {
                    let file = open_file(path)?;
                    let source = Source::of(&file);
                    (
                        Records::new(file, source, options)?,
                        path.display().to_string(),
                        source,
                    )
                }
            };
        Ok(Self {
            args,
            records,
            name,
            source,
        })
    }
}

impl Iterator for Questions<'_> {
    type Item = Result<Question>;

    fn next(&mut self) -> Option<Self::Item> {
        let entry = self.records.next()?.with_context(|| self.name.clone());
        Some(entry.map(|entry| {
            let record = entry.record.map_err(|error| error.to_string());
            Question {
                line: entry.line,
                id: entry.id,
                record: record.and_then(|record| self.args.refuse_finished(record)),
            }
        }))
    }
}

fn open_file(path: &Path) -> Result<File> {
    let name = path.display();
    ensure!(
        !path.is_dir(),
        "{name} is a directory; name a file with one position a line"
    );
    ensure!(
        path.extension().is_none_or(|ending| ending != "c4t"),
        "{name} is a table, not a file of positions; write --table {name}"
    );
    File::open(path).with_context(|| format!("cannot open {name}"))
}

#[cfg(unix)]
fn source_of_stdin() -> Source {
    use std::os::fd::AsFd;
    let copy = io::stdin().as_fd().try_clone_to_owned();
    copy.map_or(Source::Pipe, |copy| Source::of(&copy.into()))
}

/// Windows calls a pipe a file, so here only a terminal is told apart.
#[cfg(not(unix))]
fn source_of_stdin() -> Source {
    if io::IsTerminal::is_terminal(&io::stdin()) {
        Source::Terminal
    } else {
        Source::Pipe
    }
}
