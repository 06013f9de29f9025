//! `export`: every unfinished position that play can reach at a ply, with its value, as CSV.

use crate::{
    console::note,
    notation, solver,
    wait::{self, Remedy},
    words::listed,
};
use anyhow::Result;
use c4_engine::{Reachable, Values};
use std::io::{self, BufWriter, Write};

#[derive(clap::Args)]
#[group(id = "export")]
pub struct Args {
    /// The number of stones on the board; at most 13 on 7x6
    #[arg(long, value_name = "N")]
    ply: u8,
    /// Give only win, draw or loss, without the score
    #[arg(short, long)]
    weak: bool,
    #[command(flatten)]
    solver: solver::Args,
    #[command(flatten)]
    notation: notation::OutputArgs,
}

pub fn run(args: Args) -> Result<()> {
    let values = solver::values(args.weak);
    let tablebase = args.solver.narrow_tablebase()?;
    let mut solver = args.solver.silent_solver(tablebase.clone())?;
    solver.set_limits(wait::watching(tablebase, values, Remedy::Table));
    let notation = args.notation.csv_notation(solver.board());
    let positions = Reachable::new(solver.board(), args.ply)?;
    if !args.weak && solver.tablebase().holds(args.ply) == Some(Values::Outcomes) {
        let files = solver.tablebase().files_only();
        note(format_args!(
            "Ply {} has no scores in {}, so each is searched for; --weak is much faster.",
            args.ply,
            listed(&files.sources().collect::<Vec<_>>(), "or")
        ));
    }
    let mut out = BufWriter::new(io::stdout().lock());
    let score = if args.weak { "" } else { ",score" };
    writeln!(out, "moves,outcome{score}")?;
    for found in positions {
        let (game, position) = found?;
        let nodes = solver.nodes();
        let value = solver.value(&position, values)?;
        write!(out, "{},{}", notation.write(&game), value.low().outcome())?;
        match value.score().filter(|_| !args.weak) {
            Some(score) => writeln!(out, ",{score}")?,
            None => writeln!(out)?,
        }
        // Searched rows come slowly, and should not wait for a buffer to fill.
        if solver.nodes() > nodes {
            out.flush()?;
        }
    }
    Ok(out.flush()?)
}
