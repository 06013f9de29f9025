//! A player for `c4-cli match`, to try new weights before they are built in, or the same search with playouts.

mod shared;

use anyhow::{Context, Result};
use c4_reader::{Goal, Values, notation::AnyNotation};
use clap::Parser;
use shared::{Analyst, Options};

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    options: Options,
}

fn main() -> Result<()> {
    let Arguments { options } = Arguments::parse();
    let mut analyst = Analyst::new(&options)?;
    for line in std::io::stdin().lines() {
        let position = AnyNotation::new(options.board)
            .read_game(&line?)?
            .position();
        let analysis = analyst.analyse(position, Goal::BestMove, Values::Scores)?;
        println!(
            "{}",
            analysis.choice().context("the game is over")?.column + 1
        );
    }
    Ok(())
}
