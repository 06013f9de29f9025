//! `review`: each move of a game against the best one, and where the result changed hands.

use crate::{
    analysis::winner,
    json,
    notation::{self, Given},
    review_text, solver,
};
use anyhow::{Result, ensure};
use c4_engine::{Review, ReviewedMove, Values};
use serde_json::json;
use std::io::Write;

#[derive(clap::Args)]
#[group(id = "review")]
pub struct Args {
    /// A game such as 4453 or "1. d1 d2 2. e1 c1", or - to read one from standard input
    #[arg(required = true, allow_negative_numbers = true)]
    game: Vec<String>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    solver: solver::Args,
    #[command(flatten)]
    notation: notation::GameArgs,
}

pub fn run(args: Args) -> Result<()> {
    let mut solver = args.solver.solver(Values::Scores)?;
    let options = args.notation.options(solver.board());
    let notation = options.notation;
    let given = Given::read(&args.game, &options)?;
    ensure!(
        !given.is_grid,
        "a grid does not say in which order its stones fell; review needs the moves, and `probe` \
         judges a grid"
    );
    let game = given.game.unwrap_or_default();
    let review = solver.review(&game)?;
    let out = &mut anstream::stdout().lock();
    if args.json {
        writeln!(out, "{}", to_json(&review, &game, notation))?;
    } else {
        review_text::write(out, &review, notation)?;
    }
    Ok(())
}

fn to_json(review: &Review, game: &[u8], notation: notation::Notation) -> serde_json::Value {
    let number = |reviewed: &ReviewedMove| reviewed.position.ply() + 1;
    let one_move = |reviewed: &ReviewedMove| {
        let held_by = reviewed.held_by.iter().map(|&held| notation.number(held));
        json!({
            "number": number(reviewed),
            "player": json::player(reviewed.position.to_move()),
            "column": notation.number(reviewed.column),
            "score": reviewed.score.get(),
            "best_score": reviewed.best_score.get(),
            "best_column": notation.number(reviewed.best),
            "verdict": reviewed.verdict.to_string(),
            "held_by": held_by.collect::<Vec<_>>(),
        })
    };
    let mut object = json!({
        "board": review.end.board().to_string(),
        "game": notation.write(game).to_string(),
        "game_over": review.end.is_over(),
        "winner": winner(&review.end, review.end_score.outcome()).map(json::player),
        "deciding_move": review.deciding_move().map(number),
        "moves": review.moves.iter().map(one_move).collect::<Vec<_>>(),
    });
    if notation.numbering == c4_reader::Numbering::FromZero {
        object["zero_based"] = json!(true);
    }
    object
}
