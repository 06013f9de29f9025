//! `build`: says what solving a board will take, then solves it. Locking, checkpoints and the
//! atomic output are the builder's.

mod notes;
#[cfg_attr(not(feature = "mpi"), path = "no_ranks.rs")]
mod ranks;

use crate::{
    census,
    console::note,
    memory,
    meter::Meter,
    replace, signals,
    units::{parse_seconds, parse_size},
    words::{BoardArg, LayoutArg, ValuesArg},
};
use anyhow::{Result, anyhow};
use c4_builder::{Error, Estimate, Info, Layout, Options, Order, PlyInfo, Report, count::Limits};
use c4_engine::Values;
use std::{
    io::{self, Write},
    num::NonZeroUsize,
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

#[derive(clap::Args)]
#[command(after_help = "A build that was stopped resumes when the same command is run again.")]
pub struct Args {
    /// The board, width first, and any rules: 7x6, 6x5-connect3-cylinder-misere
    #[arg(long, value_name = "BOARD")]
    board: BoardArg,
    /// What to store for each position
    #[arg(long, default_value = "wdl")]
    values: ValuesArg,
    /// Which plies to store
    #[arg(long, default_value = "full")]
    layout: LayoutArg,
    /// Solve the whole board, but store no ply after this one: an opening book
    #[arg(long, value_name = "N")]
    max_ply: Option<u8>,
    /// The order of the cells, as `order` prints it [default: the board's own]
    #[arg(long, value_name = "SQUARES")]
    order: Option<String>,
    /// The table to write [default: BOARD.c4t]
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// The threads that solve [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Spill to disk beyond this much memory, such as 2G [default: 3/4 of what is available]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory: Option<u64>,
    /// Spill into this folder, such as one on a fast local disk [default: beside the table]
    #[arg(long, value_name = "FOLDER")]
    scratch: Option<PathBuf>,
    /// Share the build among the processes that mpirun or srun starts; threads and memory are each one's
    #[arg(long)]
    mpi: bool,
    /// Also count the won, drawn and lost positions of each ply, into this CSV file
    #[arg(long, value_name = "FILE")]
    census: Option<PathBuf>,
    /// Use no vector instructions; the table is the same
    #[arg(long)]
    portable: bool,
    /// The time between checkpoints [default: 170, adjusted to their cost in time and disk]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    checkpoint_every: Option<Duration>,
    /// Print the forecast and stop
    #[arg(long)]
    dry_run: bool,
    /// Go ahead though the forecast says that the memory or the disk is too small
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    replace: replace::Args,
}

impl Args {
    /// The flags, laid over the defaults for their board.
    fn options(&self, mut options: Options) -> Result<Options> {
        let threads = self.threads.and_then(|n| NonZeroUsize::new(n.into()));
        options.values = self.values.into();
        options.layout = self.layout.into();
        options.max_ply = self.max_ply;
        if let Some(text) = &self.order {
            options.order = Some(Order::parse(options.board, text)?);
        }
        options.force = self.force;
        options.threads = c4_machine::Room::now().threads(threads.unwrap_or(options.threads));
        options.memory = self.memory.or(options.memory);
        options.scratch = self.scratch.clone();
        options.census = self.census.is_some();
        options.portable = self.portable;
        options.checkpoint_every = self.checkpoint_every.unwrap_or(options.checkpoint_every);
        options.exact_checkpoints = self.checkpoint_every.is_some();
        Ok(options)
    }

    fn out(&self, options: &Options) -> PathBuf {
        self.out.clone().unwrap_or_else(|| default_path(options))
    }

    /// Checks the paths and the forecast, and asks before a file is replaced. After a dry run it
    /// returns `None`, since nothing is to be solved.
    fn prepare(&self, options: &Options, forecaster: Forecaster) -> Result<Option<Estimate>> {
        let out = &self.out(options);
        if let Some(path) = &self.census {
            census::check(path, out)?;
        }
        if self.dry_run {
            // Even a build that would be refused gets its forecast, and then fails as that would.
            let mut forced = options.clone();
            forced.force = true;
            let expectation = notes::expectation(&forecaster(&forced, out)?);
            writeln!(io::stdout(), "{expectation}")?;
        }
        let estimate = forecaster(options, out).map_err(explain)?;
        if self.dry_run {
            return Ok(None);
        }
        self.replace.confirm(out, |old| covers(options, old))?;
        if let Some(path) = &self.census {
            self.replace.confirm(path, |_| false)?;
        }
        Ok(Some(estimate))
    }

    fn conclude(&self, options: &Options, report: &Report, began: Instant) -> Result<()> {
        notes::conclude(options, &self.out(options), report, began.elapsed());
        match &self.census {
            Some(path) => census::write(path, &report.census),
            None => Ok(()),
        }
    }
}

type Forecaster<'a> = &'a dyn Fn(&Options, &Path) -> Result<Estimate, Error>;

pub fn run(args: Args) -> Result<()> {
    let board = args.board.get()?;
    let limit = args.memory.unwrap_or_else(|| Limits::default().memory);
    #[allow(unsafe_code)]
    // SAFETY: `main` starts no thread before a command, and this command has started none yet.
    unsafe {
        memory::prepare(limit);
        // A census begins with a count.
        if args.census.is_some() {
            memory::keep_nothing_freed();
        }
    }
    if args.mpi {
        return ranks::run(&args, board);
    }
    let mut options = args.options(Options::new(board))?;
    let Some(estimate) = args.prepare(&options, &c4_builder::estimate)? else {
        return Ok(());
    };
    let out = args.out(&options);
    let resume = format!(
        "The same command resumes from the last checkpoint; to give up, delete {}.build.",
        out.display()
    );
    options.stop = Some(signals::ask_to_stop(
        "Saving a checkpoint; Ctrl-C again stops without it.".to_owned(),
        format!("Stopped. {resume}"),
    ));
    notes::announce(&options, &estimate, 1);

    let began = Instant::now();
    let mut meter = Meter::new();
    let result = c4_builder::build(&options, &out, |progress| meter.report(progress));
    drop(meter);
    if matches!(result, Err(Error::Stopped)) {
        note(format_args!("Stopped. {resume}"));
        signals::end_interrupted();
    }
    args.conclude(&options, &result?, began)
}

fn explain(error: Error) -> anyhow::Error {
    match error {
        Error::Disk { .. } | Error::Memory { .. } | Error::ScratchInMemory(_) => {
            anyhow!("{error}; that is a forecast, and --force goes ahead despite it")
        }
        error => error.into(),
    }
}

fn default_path(options: &Options) -> PathBuf {
    format!("{}.c4t", options.board).into()
}

/// Whether the new table will answer all that an old one does.
fn covers(options: &Options, old: &Info) -> bool {
    let is_kept = |ply: &PlyInfo| options.values == Values::Scores || ply.values == options.values;
    let is_reached = |ply: &PlyInfo| options.max_ply.is_none_or(|last| ply.ply <= last);
    let is_whole = old.plies.len() > old.board.cells().into();
    old.board == options.board
        && old.plies.iter().all(|ply| is_kept(ply) && is_reached(ply))
        && (options.layout == Layout::Full || !is_whole)
}
