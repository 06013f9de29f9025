//! The flags that say which puzzles are wanted, for `puzzles` and `play --puzzles`.

use crate::{
    console::refuse_usage,
    notation::{self, InputArgs},
    wait::{self, Remedy},
    words::parse_plies,
};
use anyhow::{Context, Result};
use c4_engine::{
    Solver, Values,
    puzzle::{Difficulty, Puzzles},
};
use std::{ops::RangeInclusive, slice};

#[derive(clap::Args)]
#[group(id = "puzzle_choice")]
pub struct Args {
    /// How deep one must look in a puzzle: 1 is up to 3 plies, then 6, 10, 15 and more [default: any]
    #[arg(long, value_name = "1..5", value_parser = parse_difficulty)]
    difficulty: Option<Difficulty>,
    /// The numbers of stones in a puzzle, such as 6 or 2-12 [default: all but 8 to 26 of the cells]
    #[arg(long, value_name = "A-B", value_parser = parse_plies)]
    plies: Option<RangeInclusive<u8>>,
    /// Only puzzles that arise from this game or grid; without --plies, within 8 moves
    #[arg(long, value_name = "POSITION", allow_negative_numbers = true)]
    from: Option<String>,
}

fn parse_difficulty(text: &str) -> Result<Difficulty, &'static str> {
    let difficulty = text.parse().ok().and_then(Difficulty::new);
    difficulty.ok_or("a difficulty is a number from 1 to 5")
}

impl Args {
    /// One of these flags that was given, if any was.
    pub fn given_flag(&self) -> Option<&'static str> {
        (self.difficulty.map(|_| "--difficulty"))
            .or(self.plies.as_ref().map(|_| "--plies"))
            .or(self.from.as_ref().map(|_| "--from"))
    }

    /// The puzzles that `solver` is to find. Since they take no `--time`, its long searches do not advise that.
    pub fn puzzles(&self, seed: u64, input: &InputArgs, solver: &mut Solver) -> Result<Puzzles> {
        let (board, tablebase) = (solver.board(), solver.tablebase().clone());
        solver.set_limits(wait::watching(tablebase, Values::Scores, Remedy::Table));
        let mut puzzles = Puzzles::new(seed, self.difficulty);
        if let Some(plies) = &self.plies {
            puzzles = puzzles.of_plies(plies.clone());
        }
        let Some(from) = &self.from else {
            if let Some(flag) = input.reading_flag() {
                refuse_usage(format_args!(
                    "{flag} says how to read a position, and there is none; add --from POSITION, or drop it"
                ));
            }
            return Ok(puzzles);
        };
        let start = notation::read(slice::from_ref(from), &input.options(board)?)?;
        let game = start.reading.find_game().context(
            "--from: a puzzle is written as a game, and none was found that reaches this grid; give the moves",
        )?;
        Ok(puzzles.arising_from(game))
    }
}
