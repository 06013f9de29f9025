//! `review`: each move of a game against the best one, and where the result changed hands.

mod file;

use crate::{console::write_json, limits, notation, review_text, solver};
use anyhow::{Context, Result};
use c4_engine::{Values, json::Question};
use std::path::Path;

#[derive(clap::Args)]
#[group(id = "review")]
pub struct Args {
    /// A game such as 4453 or "1. d1 d2 2. e1 c1", a file of games, or - to read one from standard
    /// input
    #[arg(required = true, allow_negative_numbers = true)]
    game: Vec<String>,
    /// Print one JSON object for each game
    #[arg(long)]
    json: bool,
    /// Say why each mistake is one, and give the line that refutes it
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    solver: solver::Args,
    #[command(flatten)]
    limits: limits::Args,
    #[command(flatten)]
    notation: notation::GameArgs,
}

pub fn run(args: Args) -> Result<()> {
    let tablebase = args.solver.tablebase()?;
    let options = args.notation.options(tablebase.board());
    let question = Question {
        notation: options.notation,
        limits: args.limits.time.into(),
        explains: args.explain,
    };
    let solver = || args.solver.solver(tablebase, Values::Scores, &args.limits);
    let reading = match (notation::read(&args.game, &options), args.file()) {
        (Err(_), Some(path)) => {
            // The search comes second, since it can make do with the memory that the games leave.
            let games = file::read(path, options)?;
            return file::review(path, &games, &mut solver()?, &question, args.json);
        }
        (reading, _) => reading?,
    };
    let game = reading.game().context(
        "a grid does not say in which order its stones fell; review needs the moves, and `probe` \
         judges a grid",
    )?;
    let object = question.review(&mut solver()?, &game)?;
    let out = &mut anstream::stdout().lock();
    if args.json {
        write_json(out, &object)?;
    } else {
        review_text::write(out, &object.review, question.notation, args.explain)?;
    }
    Ok(())
}

impl Args {
    /// The one argument, if it names a file that may hold games. A text that reads as a game is one.
    fn file(&self) -> Option<&Path> {
        let [name] = self.game.as_slice() else {
            return None;
        };
        let path = Path::new(name);
        let is_table = path.extension().is_some_and(|ending| ending == "c4t");
        (name != "-" && path.exists() && !path.is_dir() && !is_table).then_some(path)
    }
}
