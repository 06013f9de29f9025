//! `count`: the number of unique positions, by the fast sweep or, when an option asks for one of
//! its variants, by the published method. `--union` builds one BDD of them all.

use crate::{
    console::note,
    memory,
    meter::Meter,
    units::{self, parse_size},
};
use anyhow::{Context, Result, anyhow, ensure};
use c4_builder::count::{
    self, Encoding, Error, Grid, Limits, Order, Ply, Positions, Progress, Variant,
};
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
    /// The most memory to take, such as 2G; less makes more passes [default: 3/4 of what is available]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory: Option<u64>,
    /// The threads that count [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print `nodes N`, the size of one BDD of all positions by columns; the options below apply to it
    #[arg(long)]
    union: bool,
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
    match size_of(text).parse::<Grid>() {
        Err(Error::Syntax) => Err(Error::Syntax),
        _ => Ok(text.to_owned()),
    }
}

/// A board's name without its rules.
fn size_of(board: &str) -> &str {
    board.split('-').next().unwrap_or(board)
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

    fn variant(&self) -> Variant {
        let order = match self.order {
            Some(OrderArg::Rows) => Order::Rows,
            Some(OrderArg::Columns) | None => Order::Columns,
        };
        let encoding = match (self.encoding, order) {
            (Some(EncodingArg::Standard), _) | (None, Order::Rows) => Encoding::Standard,
            (Some(EncodingArg::Compressed) | None, _) => Encoding::Compressed,
        };
        Variant {
            encoding,
            order,
            termination: !self.no_termination,
        }
    }

    fn names_a_variant(&self) -> bool {
        self.encoding.is_some() || self.order.is_some() || self.per_ply || self.no_termination
    }
}

pub fn run(args: Args) -> Result<()> {
    let size = size_of(&args.board);
    ensure!(
        matches!(&args.board[size.len()..], "" | "-connect4"),
        "`count` knows only the plain rules, which {0} does not have; `build --board {0} --census \
         FILE` counts the positions of any game",
        args.board
    );
    let grid: Grid = size
        .parse()
        .with_context(|| format!("--board {}", args.board))?;
    let limits = args.limits();
    #[allow(unsafe_code)]
    // SAFETY: `main` starts no thread before a command, and this command has started none yet.
    unsafe {
        memory::prepare(limits.memory);
        memory::keep_nothing_freed();
    }
    let explain = |error| match error {
        Error::Memory => anyhow!(
            "counting {grid} needs more than {} of memory; raise --memory if the machine and its \
             limits allow more, or choose a smaller board",
            units::size(limits.memory)
        ),
        error => error.into(),
    };
    let variant = args.variant();
    let counted = if args.union {
        ensure!(
            variant.order == Order::Columns,
            "--union orders the variables by columns; leave out --order rows"
        );
        note(format_args!("Building one BDD of all positions of {grid}."));
        union(grid, variant, limits, args.per_ply)
    } else if args.names_a_variant() {
        note(format_args!("Counting {grid} with one BDD a ply."));
        ply_by_ply(grid, variant, limits)
    } else {
        note(format_args!("Counting {grid} in one sweep."));
        count::total(grid, limits, reporter(grid)).map(|total| Counted {
            total,
            ..Counted::default()
        })
    };
    let counted = counted.map_err(explain)?;

    let mut stdout = io::stdout().lock();
    if args.per_ply {
        writeln!(stdout, "ply,positions,nodes")?;
        for (index, ply) in counted.plies.iter().enumerate() {
            writeln!(stdout, "{index},{},{}", ply.positions, ply.nodes)?;
        }
    }
    if let Some(nodes) = counted.nodes {
        writeln!(stdout, "nodes {nodes}")?;
    }
    Ok(writeln!(stdout, "{}", counted.total)?)
}

#[derive(Default)]
struct Counted {
    total: u128,
    plies: Vec<Ply>,
    /// Of the one BDD of all positions.
    nodes: Option<usize>,
}

fn ply_by_ply(grid: Grid, variant: Variant, limits: Limits) -> Result<Counted, Error> {
    let plies = count::by_ply(grid, variant, limits, reporter(grid))?;
    let total = (plies.iter()).try_fold(0u128, |total, ply| total.checked_add(ply.positions));
    Ok(Counted {
        total: total.ok_or(Error::Overflow)?,
        plies,
        nodes: None,
    })
}

fn union(grid: Grid, variant: Variant, limits: Limits, per_ply: bool) -> Result<Counted, Error> {
    let all = if variant.termination {
        Positions::reachable(grid, limits, reporter(grid))?
    } else {
        Positions::without_termination(grid, limits)?
    };
    let bdd = all.bdd(variant.encoding)?;
    let mut plies = Vec::new();
    if per_ply {
        let mut report = reporter(grid);
        for ply in 0..=grid.cells() {
            let own = all.of_ply(ply)?.bdd(variant.encoding)?;
            let nodes = own.nodes;
            report(Progress::Ply { ply, nodes });
            plies.push(own);
        }
    }
    Ok(Counted {
        total: bdd.positions,
        plies,
        nodes: Some(bdd.nodes),
    })
}

/// Shows progress. The shares are rough: the sweep has little to do in the first two columns and
/// in most of the last, and the BDDs are largest on late plies.
fn reporter(grid: Grid) -> impl FnMut(Progress) {
    let mut meter = Meter::new();
    let last = grid.cells();
    let width = f64::from(grid.width());
    let height = f64::from(grid.height());
    let busy_columns = (width - 2.75).max(0.25);
    let swept = move |cells| ((f64::from(cells) / height - 2.0) / busy_columns).clamp(0.0, 1.0);
    // Once there are several passes: how many have ended, and their share of the work.
    let mut passes = 0;
    let mut passed = 0.0;
    move |progress| match progress {
        Progress::Cell { cells, counters } if passes == 0 => meter.update(
            format_args!("cell {cells} of {last}, {counters} counters"),
            swept(cells),
        ),
        Progress::Cell { cells, .. } => meter.update(
            format_args!("pass {}, cell {cells} of {last}", passes + 1),
            passed,
        ),
        Progress::Pass { done, parts } => {
            if passes == 0 {
                meter = Meter::new();
            }
            passes += 1;
            passed = f64::from(done) / f64::from(parts);
        }
        Progress::Set {
            columns,
            cells,
            states,
        } => meter.update(
            format_args!("moves of {columns} columns, cell {cells} of {last}, {states} states"),
            (f64::from(columns) + swept(cells)) / (width + 1.0),
        ),
        Progress::Ply { ply, nodes } => meter.update(
            format_args!("ply {ply} of {last}, {nodes} nodes"),
            (f64::from(ply) / f64::from(last)).powi(4),
        ),
        _ => {}
    }
}
