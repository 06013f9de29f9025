//! `strategy`: writes the moves that a device cannot find within its budget, or checks such a file.

use crate::{
    console::note,
    replace,
    units::{self, parse_size},
};
use anyhow::{Context, Result, anyhow, ensure};
use c4_builder::StrategyFile;
use c4_engine::{
    Tablebase, json,
    strategy::{self, Error, Limits, Options, Progress, Report, Sides},
};
use c4_reader::{Position, notation::Notation, strategy::Strategy};
use clap::ValueEnum;
use std::{
    fs::File,
    io::{self, Read, Write},
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

/// No strategy is this long, so a table that is named by mistake is not read whole.
const MOST_BYTES: u64 = 16 << 20;

/// Lines of progress come after one second, and then ever more rarely, down to one in this time.
const LONGEST_SILENCE: Duration = Duration::from_secs(15);

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  c4-cli strategy --table 7x6.c4t --out 7x6.c4s\n  \
                        c4-cli strategy --table 7x6.c4t --check 7x6.c4s"
)]
pub struct Args {
    /// A full table of the board, of outcomes or of scores
    #[arg(short, long, value_name = "FILE")]
    table: PathBuf,
    /// The strategy to write
    #[arg(short, long, value_name = "FILE", required_unless_present = "check")]
    out: Option<PathBuf>,
    /// Instead, play this strategy against every sequence of replies, and judge it by the table
    #[arg(long, value_name = "FILE", conflicts_with_all = ["out", "side", "budget", "memory", "yes"])]
    check: Option<PathBuf>,
    /// With --check, list each side's 1,000 longest searches: a game and its nodes on each line
    #[arg(long, conflicts_with = "out")]
    longest: bool,
    /// The side that the device plays
    #[arg(long, default_value = "both")]
    side: SideArg,
    /// The most nodes that the device searches for a move
    #[arg(long, value_name = "NODES", default_value_t = Limits::DEFAULT.nodes().into())]
    budget: u64,
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    #[arg(default_value_t = Limits::DEFAULT.bytes(), hide_default_value = true)]
    #[arg(help = format!("The memory that the device has for its search [default: {}KiB]", Limits::DEFAULT.bytes() >> 10))]
    memory: u64,
    #[command(flatten)]
    replace: replace::Args,
}

#[derive(Clone, Copy, ValueEnum)]
enum SideArg {
    First,
    Second,
    Both,
}

pub fn run(args: Args) -> Result<()> {
    match (&args.check, &args.out) {
        (Some(path), _) => check(&args, path),
        (None, Some(out)) => generate(&args, out),
        (None, None) => unreachable!("clap asks for one of them"),
    }
}

fn generate(args: &Args, out: &Path) -> Result<()> {
    let mut options = Options::default();
    options.limits = Limits::new(args.budget, args.memory)?;
    options.sides = match args.side {
        SideArg::First => Sides::First,
        SideArg::Second => Sides::Second,
        SideArg::Both => Sides::Both,
    };
    let tablebase = Tablebase::open([&args.table], None)?;
    ensure!(
        out.canonicalize().ok() != Some(args.table.canonicalize()?),
        "{} is the table; name another file to write, such as 7x6.c4s",
        out.display()
    );
    let file = args.replace.run(|replace| {
        let board = tablebase.board().fit().expect("it has a table");
        StrategyFile::new(out, board, options.sides, options.limits, replace)
            .map_err(cannot_write(out))
    })?;

    let bytes = strategy::generate(&tablebase, &options, ticker());
    let bytes = bytes.map_err(|error| naming(error, &args.table))?;
    let summary = describe(&Strategy::new(&bytes)?);
    file.write(&bytes).map_err(cannot_write(out))?;
    let size = units::size(bytes.len() as u64);
    note(format_args!("Wrote {} ({size}): {summary}.", out.display()));
    Ok(())
}

fn check(args: &Args, path: &Path) -> Result<()> {
    let name = path.display();
    let bytes = read(path).with_context(|| format!("cannot read the strategy {name}"))?;
    let strategy = Strategy::new(&bytes).with_context(|| name.to_string())?;
    let tablebase = Tablebase::open([&args.table], None)?;
    let reports = strategy::check(&strategy, &tablebase, ticker());
    let reports = reports.map_err(|error| match error {
        Error::Unsound { position, fault } => anyhow!(
            "{name} is not perfect: after the moves \"{}\", {fault}; make it again",
            game(&position)
        ),
        error => naming(error, &args.table),
    })?;

    let mut stdout = io::stdout().lock();
    note(format_args!("{name}: {}.", describe(&strategy)));
    for report in &reports {
        if args.longest {
            note(format_args!("{}", verdict(report)));
            for (position, nodes) in &report.longest {
                writeln!(stdout, "{} {nodes}", game(position))?;
            }
        } else {
            writeln!(stdout, "{}", verdict(report))?;
        }
    }
    Ok(())
}

pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MOST_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// For `map_err`: names the strategy in the errors of the system, which are about its draft.
fn cannot_write(path: &Path) -> impl Fn(c4_builder::Error) -> anyhow::Error {
    move |error| match error {
        c4_builder::Error::Io { cause, .. } => anyhow!("cannot write {}: {cause}", path.display()),
        error => error.into(),
    }
}

/// Names the table in the errors that are about it and do not name it already.
fn naming(error: Error, table: &Path) -> anyhow::Error {
    match error {
        Error::NoFullTable(_) | Error::OtherBoard { .. } => {
            anyhow::Error::new(error).context(table.display().to_string())
        }
        error => error.into(),
    }
}

/// Shows progress on stderr. It gives no time left, since the positions to come are unknown.
fn ticker() -> impl FnMut(Progress) {
    let began = Instant::now();
    let mut next_line = Duration::from_secs(1);
    move |progress| {
        let elapsed = began.elapsed();
        if elapsed >= next_line {
            next_line = elapsed + elapsed.min(LONGEST_SILENCE);
            note(format_args!(
                "As the {} player: ply {}, {} positions, {}",
                json::player(progress.side),
                progress.ply,
                progress.positions,
                units::time(elapsed)
            ));
        }
    }
}

fn describe(strategy: &Strategy) -> String {
    let sides = match strategy.sides() {
        Sides::First => "the first player",
        Sides::Second => "the second player",
        Sides::Both => "both sides",
    };
    format!(
        "{} for {sides} on {}, at {} a move and {} bytes of memory",
        units::counted(strategy.stored_moves() as u64, "move", "moves"),
        strategy.board(),
        units::counted(strategy.limits().nodes(), "node", "nodes"),
        strategy.limits().bytes()
    )
}

fn verdict(report: &Report) -> String {
    let losses = match report.quickest_loss {
        Some(stones) => format!("No game is lost in fewer than {stones} moves."),
        None => "No game is lost.".to_owned(),
    };
    format!(
        "As the {} player it keeps the outcome against every sequence of replies: {} positions, \
         {} won, {} drawn, {} lost. {losses} The longest search takes {}.",
        json::player(report.side),
        report.positions(),
        report.won,
        report.drawn,
        report.lost,
        units::counted(
            report.longest.first().map_or(0, |&(_, n)| n),
            "node",
            "nodes"
        )
    )
}

/// A game that reaches a position of the strategy's path.
fn game(position: &Position) -> String {
    let game = position.find_game().expect("the position was played");
    let text = Notation::new(position.board()).write(game.columns());
    text.to_string()
}
