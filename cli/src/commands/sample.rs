//! `sample`: distinct unfinished positions at random, with the value of every column, as CSV.

use crate::{limits, meter::Meter, notation, solver, wait::Remedy, words::parse_plies};
use anyhow::Result;
use c4_engine::{
    Error, Game, Notation, Values,
    batch::Batch,
    sample::{Method, Options, Sampler, Split},
};
use std::{
    io::{self, BufWriter, IsTerminal, Write},
    ops::RangeInclusive,
    time::{Duration, Instant},
};

/// Rows are made in runs that grow for as long as they take less than [`RUN_TIME`]: look-ups are
/// fastest in bulk, and searched rows should not keep the reader waiting.
const RUN_ROWS: RangeInclusive<u64> = 32..=1 << 16;
const RUN_TIME: Duration = Duration::from_secs(1);

/// Where there are at most this many positions, all rows are one run. So if there are too few, that
/// is found before any is printed.
const FEW_POSITIONS: u64 = 1 << 20;

#[derive(clap::Args)]
#[group(id = "sample")]
pub struct Args {
    /// The number of positions
    #[arg(short = 'n', long, value_name = "N")]
    count: u64,
    /// The numbers of stones, such as 12 or 8-30 [default: all]
    #[arg(long, value_name = "A-B", value_parser = parse_plies)]
    plies: Option<RangeInclusive<u8>>,
    /// How positions are drawn
    #[arg(long, default_value = "uniform")]
    from: MethodArg,
    /// Only quiet positions in which some move changes the outcome
    #[arg(long)]
    decisive: bool,
    /// Only this part of all positions, which with their mirror images is the same for every seed
    #[arg(long)]
    split: Option<SplitArg>,
    /// The same seed gives the same rows
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Give only outcomes: no score, and -1, 0 or 1 for each column
    #[arg(short, long)]
    weak: bool,
    /// The threads that work [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    solver: solver::Args,
    #[command(flatten)]
    notation: notation::OutputArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum MethodArg {
    /// A ply at random, then any position that play can reach in it
    Uniform,
    /// The positions of games between players of mixed strength
    Play,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum SplitArg {
    /// Nine tenths
    Train,
    /// A tenth
    Test,
}

impl Args {
    fn options(&self) -> Options {
        let mut options = Options::default();
        options.plies = self.plies.clone();
        options.seed = self.seed;
        options.decisive = self.decisive;
        options.split = self.split.map(|split| match split {
            SplitArg::Train => Split::Train,
            SplitArg::Test => Split::Test,
        });
        options.method = match self.from {
            MethodArg::Uniform => Method::Uniform,
            MethodArg::Play => Method::Play,
        };
        options.threads = limits::threads(self.threads);
        options
    }
}

pub fn run(args: Args) -> Result<()> {
    let options = args.options();
    let values = solver::values(args.weak);
    // The players of a game choose by exact scores, whatever is printed.
    let needed = solver::values(args.weak && !matches!(options.method, Method::Play));
    let mut batch = args.solver.batch(
        args.solver.narrow_tablebase()?,
        (needed, Remedy::Table),
        options.threads,
    );
    let board = batch.tablebase().board();
    let notation = args.notation.csv_notation(board);
    let mut sampler = Sampler::new(board, &options)?;
    if args.count > sampler.most() {
        return Err(Error::TooFew {
            most: sampler.most(),
        }
        .into());
    }

    let mut run_rows = *RUN_ROWS.start();
    let first_rows = if sampler.most() <= FEW_POSITIONS {
        args.count
    } else {
        run_rows
    };
    let mut games = sampler.draw(args.count.min(first_rows) as usize, &mut batch)?;
    let mut out = BufWriter::new(io::stdout().lock());
    write_header(&mut out, board.width(), notation, values)?;
    // On a terminal the rows themselves show the progress.
    let mut meter = (!io::stdout().is_terminal()).then(Meter::new);
    let mut done = 0;
    while !games.is_empty() {
        let began = Instant::now();
        write_rows(&mut out, &games, &mut batch, notation, values)?;
        out.flush()?;
        done += games.len() as u64;
        if let Some(meter) = &mut meter {
            meter.update(format_args!("{done} rows"), done as f64 / args.count as f64);
        }
        games = sampler.draw(run_rows.min(args.count - done) as usize, &mut batch)?;
        if began.elapsed() < RUN_TIME {
            run_rows = (2 * run_rows).min(*RUN_ROWS.end());
        }
    }
    Ok(out.flush()?)
}

fn write_header(out: &mut impl Write, width: u8, notation: Notation, values: Values) -> Result<()> {
    write!(out, "moves,outcome")?;
    if values == Values::Scores {
        write!(out, ",score")?;
    }
    for column in 0..width {
        write!(out, ",c{}", notation.number(column))?;
    }
    Ok(writeln!(out)?)
}

fn write_rows(
    out: &mut impl Write,
    games: &[Game],
    batch: &mut Batch,
    notation: Notation,
    values: Values,
) -> Result<()> {
    let positions: Vec<_> = games.iter().map(Game::position).collect();
    for (game, columns) in games.iter().zip(batch.column_values(&positions, values)?) {
        let best = columns.iter().flatten().map(|own| own.low()).max();
        let best = best.ok_or(Error::GameOver)?;
        write!(out, "{},{}", notation.write(game.columns()), best.outcome())?;
        if values == Values::Scores {
            write!(out, ",{best}")?;
        }
        for column in columns {
            match column.and_then(|own| own.number(values)) {
                Some(number) => write!(out, ",{number}")?,
                None => write!(out, ",")?,
            }
        }
        writeln!(out)?;
    }
    Ok(())
}
