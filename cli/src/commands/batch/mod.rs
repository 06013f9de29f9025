//! `batch`: an answer for each record of a file or a pipe, in the form of Pascal Pons's solver or as
//! JSON. A bad record is reported and passed over; a damaged table ends the run.

mod bulk;
mod check;
mod player;
mod report;
mod single;

use crate::{
    console::{Reported, is_closed_pipe},
    notation,
    records::{Entry, Input, Kind, Question, Records, Rules, Step},
    solver,
};
use anyhow::{Context, Result, anyhow, ensure};
use c4_engine::Values;
use report::Report;
use single::Answerer;
use std::{
    fs::File,
    io::{self, BufReader, IsTerminal},
    path::PathBuf,
};

/// As much as a pipe holds, so that one read shows all that has been sent.
const BUFFER: usize = 1 << 16;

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
    #[arg(long, value_name = "NODES", requires = "best")]
    budget: Option<u64>,
    /// With --best, play as a device with this strategy and only the tables that are named
    #[arg(long, value_name = "FILE", requires = "best")]
    strategy: Option<PathBuf>,
    /// The threads that score a file [default: one for each core, but 32 MiB of --memory for each]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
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

impl Args {
    fn need(&self, question: &Question) -> Need {
        let has_no_score = self.check && !question.claim.has_scores();
        Need {
            values: solver::values(self.weak || has_no_score),
            columns: self.analyze || !question.claim.columns.is_empty(),
        }
    }

    /// Turns a finished game into a bad record, unless the output has a way to answer it.
    fn screen(&self, entry: &mut Entry) {
        let Ok(question) = &entry.question else {
            return;
        };
        let position = question.reading.position();
        let is_checked_row = self.check && question.line.is_none();
        if !position.is_over() || self.json || is_checked_row {
            return;
        }
        let end = match question.reading.game() {
            Some(_) => format!("move {}: the game is over with this move", position.ply()),
            None => "the game in this grid is over".to_owned(),
        };
        let sought = if self.best { "move" } else { "score" };
        entry.question = Err(anyhow!("{end}, so no {sought} is left to find"));
    }
}

pub fn run(args: Args) -> Result<()> {
    let mut answerer = Answerer::new(&args)?;
    let rules = Rules {
        notation: args.notation.on(answerer.tablebase().board()),
        check: args.check,
        replies_to_all: args.json,
    };
    let input = open(&args)?;
    let name = input.name().to_owned();
    // On a pipe a caller may wait for each answer, but nobody waits for a check to say nothing.
    let in_bulk = !args.json && !args.best && (input.kind() == Kind::File || args.check);
    let mut records = Records::new(input, rules);
    let mut report = Report::new(&args, rules.notation);
    let result = if in_bulk {
        bulk::answer_all(&args, &mut records, &mut answerer, &mut report)
    } else {
        answer_each(&args, &mut records, &mut answerer, &mut report)
    };
    match result.and_then(|()| report.finish(&name)) {
        // A reader that leaves early does not undo the failures that were already found.
        Err(error) if !is_closed_pipe(&error) => Err(error),
        _ if report.has_failures() => Err(Reported.into()),
        _ => Ok(()),
    }
}

fn answer_each(
    args: &Args,
    records: &mut Records,
    answerer: &mut Answerer,
    report: &mut Report,
) -> Result<()> {
    loop {
        match records.step()? {
            Step::Entry(mut entry) => {
                args.screen(&mut entry);
                answerer.answer(args, &entry, report)?;
            }
            Step::PassedOver => {}
            Step::End => return Ok(()),
        }
    }
}

fn open(args: &Args) -> Result<Input> {
    let Some(path) = args.file.as_ref().filter(|path| path.as_os_str() != "-") else {
        notation::announce_wait("positions on the terminal, one a line, such as 4453");
        let source = BufReader::with_capacity(BUFFER, io::stdin());
        let name = "standard input".to_owned();
        return Ok(Input::new(Box::new(source), name, kind_of_stdin()));
    };
    let name = path.display().to_string();
    ensure!(
        !path.is_dir(),
        "{name} is a directory; name a file with one position a line"
    );
    ensure!(
        path.extension().is_none_or(|ending| ending != "c4t"),
        "{name} is a table, not a file of positions; write --table {name}"
    );
    let file = File::open(path).with_context(|| format!("cannot open {name}"))?;
    let kind = kind_of(&file);
    let source = BufReader::with_capacity(BUFFER, file);
    Ok(Input::new(Box::new(source), name, kind))
}

fn kind_of(file: &File) -> Kind {
    if file.is_terminal() {
        Kind::Terminal
    } else if file.metadata().is_ok_and(|metadata| metadata.is_file()) {
        Kind::File
    } else {
        Kind::Pipe
    }
}

#[cfg(unix)]
fn kind_of_stdin() -> Kind {
    use std::os::fd::AsFd;
    let copy = io::stdin().as_fd().try_clone_to_owned();
    copy.map_or(Kind::Pipe, |copy| kind_of(&copy.into()))
}

/// Windows calls a pipe a file, so here only a terminal is told apart.
#[cfg(not(unix))]
fn kind_of_stdin() -> Kind {
    if io::stdin().is_terminal() {
        Kind::Terminal
    } else {
        Kind::Pipe
    }
}
