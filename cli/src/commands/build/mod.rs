//! `build`: says what solving a board will take, then solves it. Locking, checkpoints and what
//! may be replaced are the builder's.

mod notes;
#[cfg_attr(not(feature = "mpi"), path = "no_ranks.rs")]
mod ranks;

use crate::{
    console::note,
    memory,
    meter::Meter,
    replace, signals,
    units::{parse_seconds, parse_size},
    words::{BoardArg, LayoutArg, ValuesArg},
};
use anyhow::{Result, anyhow};
use c4_builder::{Error, Estimate, Options, Order, check_build, count::Limits};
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
    /// Print the forecast and stop; fail if the build would be refused
    #[arg(long)]
    dry_run: bool,
    /// Go ahead though the forecast says that the memory or the disk is too small
    #[arg(long)]
    force: bool,
    /// Discard a checkpoint that these settings cannot resume; one that they can is still resumed
    #[arg(long)]
    restart: bool,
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
        options.census_file = self.census.clone();
        options.replace = self.replace.is_given();
        options.restart = self.restart;
        options.portable = self.portable;
        options.checkpoint_every = self.checkpoint_every;
        Ok(options)
    }

    fn out(&self, options: &Options) -> PathBuf {
        self.out.clone().unwrap_or_else(|| default_path(options))
    }

    /// Finds all that would refuse the build before it is announced. After a dry run it returns
    /// `None`, since nothing is to be solved.
    fn prepare(&self, options: &mut Options, forecaster: Forecaster) -> Result<Option<Estimate>> {
        let out = &self.out(options);
        if self.dry_run {
            // Even a build that would be refused gets its forecast, and then fails as that would.
            let mut forced = options.clone();
            forced.force = true;
            let expectation = notes::expectation(&forecaster(&forced, out)?);
            writeln!(io::stdout(), "{expectation}")?;
            check_build(options, out)?;
        } else {
            self.replace.run(|replace| {
                options.replace = replace;
                Ok(check_build(options, out)?)
            })?;
        }
        let estimate = forecaster(options, out).map_err(explain)?;
        Ok((!self.dry_run).then_some(estimate))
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
    let Some(estimate) = args.prepare(&mut options, &c4_builder::estimate)? else {
        return Ok(());
    };
    let out = args.out(&options);
    let resume = format!(
        "The same command resumes from the last checkpoint; to give up, delete {}.",
        c4_builder::work_folder(&out).display()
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
    notes::conclude(&options, &out, &result?, began.elapsed());
    Ok(())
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
