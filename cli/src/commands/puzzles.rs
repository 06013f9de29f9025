//! `puzzles`: positions in which exactly one move wins or holds the draw, as CSV.

use crate::{limits, notation, puzzle_choice, solver};
use anyhow::Result;
use c4_engine::Values;
use std::io::{self, Write};

#[derive(clap::Args)]
#[group(id = "puzzles")]
#[command(after_help = "`c4-cli play --puzzles` sets them in the terminal.")]
pub struct Args {
    /// The number of puzzles
    #[arg(short = 'n', long, value_name = "N")]
    count: u64,
    #[command(flatten)]
    choice: puzzle_choice::Args,
    /// The same seed gives the same puzzles
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The threads that work [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    solver: solver::Args,
    #[command(flatten)]
    notation: notation::InputArgs,
    #[command(flatten)]
    csv: notation::CsvArgs,
}

pub fn run(args: Args) -> Result<()> {
    let limits = limits::Args {
        time: None,
        threads: args.threads,
    };
    let mut solver = (args.solver).solver(args.solver.tablebase()?, Values::Scores, &limits)?;
    let notation = args
        .csv
        .apply(args.notation.options(solver.board())?.notation);
    let mut puzzles = args
        .choice
        .puzzles(args.seed, &args.notation, &mut solver)?;
    let out = &mut io::stdout().lock();
    let mut found = (0..args.count).map(|_| puzzles.next(&mut solver));
    // A board without puzzles gets no header.
    let first = found.next().transpose()?;
    writeln!(out, "moves,outcome,score,solution,difficulty")?;
    for puzzle in first.map(Ok).into_iter().chain(found) {
        let puzzle = puzzle?;
        writeln!(
            out,
            "{},{},{},{},{}",
            notation.write(puzzle.game.columns()),
            puzzle.score.outcome(),
            puzzle.score,
            notation.write(&puzzle.solution),
            puzzle.difficulty.get()
        )?;
    }
    Ok(())
}
