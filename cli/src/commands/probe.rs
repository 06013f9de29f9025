//! `probe`: one position with its outcome, the value of every column and the best moves, drawn for
//! people or as JSON.

use crate::{
    analysis::Analysis,
    draw::draw,
    solver::{self, Solver, Value},
    source::Source,
};
use anyhow::Result;
use c4_reader::{Player, Score};
use serde_json::json;
use std::io::Write;

#[derive(clap::Args)]
#[group(id = "probe")]
pub struct Args {
    /// The game so far: 4453, 4,4,5,3, ddec, or a link with ?pos=4453 [default: the empty board]
    #[arg(allow_negative_numbers = true)]
    moves: Vec<String>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Give only win, draw or loss, without distances
    #[arg(short, long)]
    weak: bool,
    #[command(flatten)]
    solver: solver::Args,
}

pub fn run(args: Args) -> Result<()> {
    args.solver.with_solver(|solver| {
        let (moves, position) = solver.notation.game(&args.moves.join(" "))?;
        let analysis = Analysis::new(solver, position, args.weak)?;
        let out = &mut anstream::stdout().lock();
        if args.json {
            return Ok(writeln!(out, "{}", to_json(&analysis, &moves, solver))?);
        }
        draw(out, &position, moves.last().copied(), solver.notation)?;
        writeln!(out)?;
        analysis.write(out, solver.notation)?;
        if !position.is_over() {
            match (solver.source, solver.searched) {
                (Source::Nothing(_), _) => writeln!(out, "Table:   none, solved by search")?,
                (source, true) => writeln!(out, "Table:   {source}, with search")?,
                (source, false) => writeln!(out, "Table:   {source}")?,
            }
        }
        Ok(())
    })
}

fn to_json(analysis: &Analysis, moves: &[u8], solver: &Solver) -> serde_json::Value {
    let (notation, position) = (solver.notation, &analysis.position);
    let player = |player| match player {
        Player::First => "first",
        Player::Second => "second",
    };
    let column = |value: Value| {
        json!({
            "outcome": value.outcome().to_string(),
            "score": value.score().map(Score::get),
            "plies_to_end": analysis.plies_to_end(value),
        })
    };
    json!({
        "board": notation.board.to_string(),
        "moves": notation.write(moves),
        "ply": position.ply(),
        "to_move": player(position.to_move()),
        "game_over": position.is_over(),
        "outcome": analysis.value.outcome().to_string(),
        "winner": analysis.winner().map(player),
        "score": analysis.value.score().map(Score::get),
        "plies_to_end": analysis.plies_to_end(analysis.value),
        "best": analysis.best().map(|best| notation.number(best)).collect::<Vec<_>>(),
        "columns": analysis.columns.iter().map(|value| value.map(column)).collect::<Vec<_>>(),
        "table": solver.source.name(),
        "searched": solver.searched,
    })
}
