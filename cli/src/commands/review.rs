//! `review`: each move of a game against the best one, and where the result changed hands.

use crate::{
    answer_text::winner,
    json, limits,
    notation::{self, Given},
    review_text::{self, Review, ReviewedMove},
    solver,
};
use anyhow::{Result, ensure};
use c4_engine::{AnySolver, Values};
use serde_json::json;
use std::{io::Write, time::Duration};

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
    limits: limits::Args,
    #[command(flatten)]
    notation: notation::GameArgs,
}

pub fn run(args: Args) -> Result<()> {
    let mut solver = args
        .solver
        .solver(args.solver.tablebase()?, Values::Scores, &args.limits)?;
    let options = args.notation.options(solver.board());
    let notation = options.notation;
    let given = Given::read(&args.game, &options)?;
    ensure!(
        !given.is_grid,
        "a grid does not say in which order its stones fell; review needs the moves, and `probe` \
         judges a grid"
    );
    let game = given.game.unwrap_or_default();
    let review = review(&mut solver, &game, args.limits.time)?;
    let out = &mut anstream::stdout().lock();
    if args.json {
        let mut object = to_json(&review, &game, notation);
        if args.limits.time.is_some() {
            object["proven"] = json!(review.proven);
            object["unjudged"] = json!(review.unjudged);
            object["end_proven"] = json!(review.end_score.is_some());
        }
        writeln!(out, "{object}")?;
    } else {
        review_text::write(out, &review, notation)?;
    }
    Ok(())
}

/// As much of a review as `time` allows.
pub fn review(solver: &mut AnySolver, game: &[u8], time: Option<Duration>) -> Result<Review> {
    Ok(match time {
        Some(time) => solver.review_within(game, time)?,
        None => solver.review(game)?.into(),
    })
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
    let winner = review
        .end_score
        .and_then(|score| winner(&review.end, score.outcome()));
    let mut object = json!({
        "board": review.end.board().to_string(),
        "game": notation.write(game).to_string(),
        "game_over": review.end.is_over(),
        "winner": winner.map(json::player),
        "deciding_move": review.deciding_move().map(number),
        "moves": review.moves.iter().map(one_move).collect::<Vec<_>>(),
    });
    if notation.numbering == c4_reader::Numbering::FromZero {
        object["zero_based"] = json!(true);
    }
    object
}
