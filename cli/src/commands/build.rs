//! `build`: says what solving a board will take, then solves it. Locking, checkpoints and the
//! atomic output are the builder's.

use crate::{
    census,
    console::note,
    memory,
    meter::Meter,
    replace, signals,
    units::{self, parse_seconds, parse_size},
    words::{BoardArg, LayoutArg, ValuesArg, values_word},
};
use anyhow::{Result, anyhow};
use c4_builder::{Error, Estimate, Info, Layout, Options, Order, PlyInfo, count::Limits};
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
    /// The board, width first, such as 7x6
    #[arg(long, value_name = "WxH")]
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
    /// The table to write [default: WxH.c4t]
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// The threads that solve [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Spill to disk beyond this much memory, such as 2G [default: 3/4 of what is available]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory: Option<u64>,
    /// Also count the won, drawn and lost positions of each ply, into this CSV file
    #[arg(long, value_name = "FILE")]
    census: Option<PathBuf>,
    /// Use no vector instructions; the table is the same
    #[arg(long)]
    portable: bool,
    /// The time between checkpoints [default: 170, or more where they are dear]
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
    fn options(&self) -> Result<Options> {
        let mut options = Options::new(self.board.get()?);
        let threads = self.threads.and_then(|n| NonZeroUsize::new(n.into()));
        options.values = self.values.into();
        options.layout = self.layout.into();
        options.max_ply = self.max_ply;
        if let Some(text) = &self.order {
            options.order = Some(Order::parse(options.board, text)?);
        }
        options.force = self.force;
        options.threads = threads.unwrap_or(options.threads);
        options.memory = self.memory;
        options.census = self.census.is_some();
        options.portable = self.portable;
        options.checkpoint_every = self.checkpoint_every.unwrap_or(options.checkpoint_every);
        Ok(options)
    }
}

pub fn run(args: Args) -> Result<()> {
    let mut options = args.options()?;
    memory::prepare(options.memory.unwrap_or_else(|| Limits::default().memory));
    let out = args.out.unwrap_or_else(|| default_path(&options));
    if let Some(path) = &args.census {
        census::check(path, &out)?;
    }
    if args.dry_run {
        return dry_run(&options, &out);
    }
    let estimate = forecast(&options, &out)?;
    args.replace.confirm(&out, |old| covers(&options, old))?;
    if let Some(path) = &args.census {
        args.replace.confirm(path, |_| false)?;
    }
    let resume = format!(
        "The same command resumes from the last checkpoint; to give up, delete {}.build.",
        out.display()
    );
    options.stop = Some(signals::ask_to_stop(
        "Saving a checkpoint; Ctrl-C again stops without it.".to_owned(),
        format!("Stopped. {resume}"),
    ));
    announce(&options, &estimate);

    let began = Instant::now();
    let mut meter = Meter::new();
    let result = c4_builder::build(&options, &out, |progress| meter.report(progress));
    drop(meter);
    if matches!(result, Err(Error::Stopped)) {
        note(format_args!("Stopped. {resume}"));
        signals::end_interrupted();
    }
    let report = result?;
    note(format_args!(
        "Wrote {} ({}) in {}.",
        out.display(),
        units::size(report.bytes),
        units::time(began.elapsed())
    ));
    note(usage(&options, &out));
    if let Some(path) = &args.census {
        census::write(path, &report.census)?;
    }
    Ok(())
}

fn forecast(options: &Options, out: &Path) -> Result<Estimate> {
    c4_builder::estimate(options, out).map_err(|error| match error {
        Error::Disk { .. } | Error::Memory { .. } => {
            anyhow!("{error}; that is a forecast, and --force goes ahead despite it")
        }
        error => error.into(),
    })
}

/// Prints the forecast even of a build that would be refused, and then fails as that would.
fn dry_run(options: &Options, out: &Path) -> Result<()> {
    let mut forced = options.clone();
    forced.force = true;
    let estimate = forecast(&forced, out)?;
    writeln!(io::stdout(), "{}", expectation(&estimate))?;
    forecast(options, out).map(drop)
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

/// How to use the finished table.
fn usage(options: &Options, out: &Path) -> String {
    let weak = match options.values {
        Values::Outcomes => " --weak",
        _ => "",
    };
    let name = out.display().to_string();
    let is_plain = |c: char| c.is_alphanumeric() || "._-/".contains(c);
    let quote = if name.chars().all(is_plain) { "" } else { "\"" };
    let mut text = format!("Try it with `c4-cli probe{weak} --table {quote}{name}{quote}`.");
    if out == default_path(options) {
        let board = options.board;
        text += &format!(" In this folder, every command on {board} finds it without --table.");
    }
    text
}

fn expectation(estimate: &Estimate) -> String {
    format!(
        "Expect roughly {}, {} of memory and {} of disk, for a table of {}.",
        units::time(estimate.time),
        units::size(estimate.memory),
        units::size(estimate.disk),
        units::size(estimate.table)
    )
}

fn announce(options: &Options, estimate: &Estimate) {
    note(format_args!(
        "Solving {} ({}) on {}.",
        options.board,
        values_word(options.values),
        units::counted(options.threads.get() as u64, "thread", "threads")
    ));
    note(expectation(estimate));
    if estimate.spills {
        note("What does not fit in that memory is spilled to disk; see --memory.");
    }
    if estimate.time > options.checkpoint_every {
        note("If the build is stopped, the same command resumes it.");
    }
}
