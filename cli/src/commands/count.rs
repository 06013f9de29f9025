//! `count`: the number of unique positions, by the fast sweep or, when an option asks for one of
//! its variants, by the published method.

use crate::{
    console::note,
    memory,
    meter::Meter,
    units::{self, parse_size},
};
use anyhow::{Context, Result, anyhow};
use c4_builder::count::{self, Encoding, Error, Grid, Limits, Order, Progress, Variant};
use clap::ValueEnum;
use std::{
    io::{self, Write},
    num::NonZeroUsize,
};

/// The heading of the options that select the published method.
const BY_PLY: &str = "One BDD a ply, as in Böck's paper (far slower)";

#[derive(clap::Args)]
#[command(after_help = "The last line of the output is the total, finished games included.")]
pub struct Args {
    /// The board, width first, such as 7x6; at most 13 each way
    #[arg(long, value_name = "WxH", value_parser = well_formed)]
    board: String,
    /// Stop with an error beyond this much memory, such as 2G [default: 3/4 of what is available]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory: Option<u64>,
    /// The threads that count [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print the positions and the BDD nodes of each ply, as CSV
    #[arg(long, help_heading = BY_PLY)]
    per_ply: bool,
    /// The variables of a position [default: compressed by columns, standard by rows]
    #[arg(long, help_heading = BY_PLY)]
    encoding: Option<EncodingArg>,
    /// The order of the variables [default: columns]
    #[arg(long, help_heading = BY_PLY)]
    order: Option<OrderArg>,
    /// Play on after four in a row
    #[arg(long, help_heading = BY_PLY)]
    no_termination: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum EncodingArg {
    /// Height + 1 variables a column
    Compressed,
    /// Two variables a cell
    Standard,
}

#[derive(Clone, Copy, ValueEnum)]
enum OrderArg {
    Columns,
    Rows,
}

/// As for `build`, a malformed board is a usage error and an impossible size is bad input.
fn well_formed(text: &str) -> Result<String, Error> {
    match text.parse::<Grid>() {
        Err(Error::Syntax) => Err(Error::Syntax),
        _ => Ok(text.to_owned()),
    }
}

impl Args {
    fn limits(&self) -> Limits {
        let default = Limits::default();
        let threads = self.threads.and_then(|n| NonZeroUsize::new(n.into()));
        Limits {
            memory: self.memory.unwrap_or(default.memory),
            threads: threads.unwrap_or(default.threads),
        }
    }

    /// The variant of the published method, if any option asks for it.
    fn variant(&self) -> Option<Variant> {
        let order = match self.order {
            Some(OrderArg::Rows) => Order::Rows,
            Some(OrderArg::Columns) | None => Order::Columns,
        };
        let encoding = match (self.encoding, order) {
            (Some(EncodingArg::Standard), _) | (None, Order::Rows) => Encoding::Standard,
            (Some(EncodingArg::Compressed) | None, _) => Encoding::Compressed,
        };
        let named = self.encoding.is_some() || self.order.is_some();
        (named || self.per_ply || self.no_termination).then_some(Variant {
            encoding,
            order,
            termination: !self.no_termination,
        })
    }
}

pub fn run(args: Args) -> Result<()> {
    let grid: Grid = (args.board.parse()).with_context(|| format!("--board {}", args.board))?;
    let limits = args.limits();
    memory::prepare(limits.memory);
    let explain = |error| match error {
        Error::Memory => anyhow!(
            "counting {grid} needs more than {} of memory; raise --memory if the machine and its \
             limits allow more, or choose a smaller board",
            units::size(limits.memory)
        ),
        error => error.into(),
    };
    let mut stdout = io::stdout().lock();
    let total = match args.variant() {
        None => {
            note(format_args!("Counting {grid} in one sweep."));
            count::total(grid, limits, reporter(grid)).map_err(explain)?
        }
        Some(variant) => {
            note(format_args!("Counting {grid} with one BDD a ply."));
            let plies = count::by_ply(grid, variant, limits, reporter(grid)).map_err(explain)?;
            if args.per_ply {
                writeln!(stdout, "ply,positions,nodes")?;
                for (index, ply) in plies.iter().enumerate() {
                    writeln!(stdout, "{index},{},{}", ply.positions, ply.nodes)?;
                }
            }
            (plies.iter())
                .try_fold(0u128, |total, ply| total.checked_add(ply.positions))
                .ok_or(Error::Overflow)?
        }
    };
    Ok(writeln!(stdout, "{total}")?)
}

/// Shows progress. The shares are rough: the sweep has little to do in the first two columns and
/// in most of the last, and the BDDs are largest on late plies.
fn reporter(grid: Grid) -> impl FnMut(Progress) {
    let mut meter = Meter::new();
    let last = grid.cells();
    let width = f64::from(grid.width());
    let height = f64::from(grid.height());
    let busy_columns = (width - 2.75).max(0.25);
    move |progress| match progress {
        Progress::Cell { cells, counters } => meter.update(
            format_args!("cell {cells} of {last}, {counters} counters"),
            ((f64::from(cells) / height - 2.0) / busy_columns).clamp(0.0, 1.0),
        ),
        Progress::Ply { ply, nodes } => meter.update(
            format_args!("ply {ply} of {last}, {nodes} nodes"),
            (f64::from(ply) / f64::from(last)).powi(4),
        ),
        _ => {}
    }
}
