//! `order`: finds an order of the cells in which a board's diagrams are small, for `build --order`.

use crate::{console::note, memory, meter::Meter, units::parse_size, words::BoardArg};
use anyhow::Result;
use c4_builder::{NodeCounts, OrderOptions, count::Limits, find_order};
use std::{
    io::{self, Write},
    num::NonZeroUsize,
};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  c4-cli build --board 6x5 --order \"$(c4-cli order --board 6x5)\""
)]
pub struct Args {
    /// The board, width first, and any rules: 7x7, 7x6-misere
    #[arg(long, value_name = "BOARD")]
    board: BoardArg,
    /// The small parts of the board to solve; more take longer, and may give a better order
    /// [default: 32]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(2..=4096))]
    parts: Option<u16>,
    /// Chooses those parts; the same seed gives the same order
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The threads that work [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Give up beyond this much memory, such as 2G [default: 3/4 of what is available]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory: Option<u64>,
}

pub fn run(args: Args) -> Result<()> {
    let mut options = OrderOptions::new(args.board.get()?);
    let count = |n: Option<u16>| n.and_then(|n| NonZeroUsize::new(n.into()));
    options.parts = count(args.parts).unwrap_or(options.parts);
    options.threads = crate::limits::threads(args.threads);
    options.seed = args.seed;
    options.memory = args.memory;
    #[allow(unsafe_code)]
    // SAFETY: `main` starts no thread before a command, and this command has started none yet.
    unsafe {
        memory::prepare(args.memory.unwrap_or_else(|| Limits::default().memory));
        memory::keep_nothing_freed();
    }
    let mut meter = Meter::new();
    let found = find_order(&options, |progress| meter.report(progress))?;
    drop(meter);
    note(format_args!(
        "The nodes of diagrams that had no say in it, as solved and as stored:"
    ));
    for (nodes, order) in [
        (found.nodes, "in this order"),
        (found.default_nodes, "in the board's default one"),
        (found.plain_nodes, "by distance from the centre"),
    ] {
        let NodeCounts { solved, stored, .. } = nodes;
        note(format_args!("{solved:>12} {stored:>12}  {order}"));
    }
    Ok(writeln!(io::stdout(), "{}", found.order)?)
}
