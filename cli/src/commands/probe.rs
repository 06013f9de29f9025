//! `probe`: one position with its outcome, the value of every column and the best moves, drawn for
//! people or as JSON.

use crate::{
    answer_text,
    console::write_json,
    draw::draw,
    explanation_text, limits,
    notation::{self, Given},
    solver,
    words::{listed, rules},
};
use anyhow::Result;
use c4_engine::{
    AnyPosition, AnySolver, AnyTablebase, Goal, Source, Values,
    answer::{Answer, explain_within, json},
};
use std::{io::Write, time::Instant};

#[derive(clap::Args)]
#[group(id = "probe")]
pub struct Args {
    /// A game such as 4453 or "d1 d2 e1 c1", a grid, or - to read one from standard input
    /// [default: the empty board]
    #[arg(allow_negative_numbers = true)]
    position: Vec<String>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Give only win, draw or loss, without distances
    #[arg(short, long)]
    weak: bool,
    /// Say why: the threats, a perfect game from here, and the reason for its result
    #[arg(long, conflicts_with = "weak")]
    explain: bool,
    #[command(flatten)]
    solver: solver::Args,
    #[command(flatten)]
    limits: limits::Args,
    #[command(flatten)]
    notation: notation::InputArgs,
}

pub fn run(args: Args) -> Result<()> {
    let values = solver::values(args.weak);
    let mut solver = args
        .solver
        .solver(args.solver.tablebase()?, values, &args.limits)?;
    let options = args.notation.options(solver.board());
    let notation = options.notation;
    let given = Given::read(&args.position, &options)?;
    let began = Instant::now();
    let answer = Answer::find(
        &mut solver,
        given.position,
        (Goal::Columns, values),
        args.limits.time,
    )?;
    let left = (args.limits.time).map(|time| time.saturating_sub(began.elapsed()));
    let explained =
        (args.explain).then(|| explain_within(&mut solver, &given.position, None, left));
    let explained = explained.transpose()?;
    let out = &mut anstream::stdout().lock();
    if args.json {
        let origin = (solver.tablebase(), solver.nodes() > 0);
        let mut object = json::probe(&answer, given.game.as_deref(), origin, notation);
        if let Some(why) = &explained {
            object.extend(json::explanation(&given.position, why.as_ref(), notation));
        }
        return Ok(write_json(out, object)?);
    }
    draw(out, &given.position, given.last_move(), notation)?;
    writeln!(out)?;
    if let Some(rules) = rules(solver.board()) {
        writeln!(out, "Rules:   {rules}")?;
    }
    if given.is_grid {
        match &given.game {
            Some(game) => writeln!(out, "Moves:   {}, for one", notation.write(game))?,
            None => writeln!(out, "Moves:   no game reaches this position")?,
        }
    }
    answer_text::write(out, &answer, notation)?;
    if let Some(why) = &explained {
        explanation_text::write(out, &given.position, why.as_ref(), notation)?;
    }
    if !given.position.is_over() {
        let origin = origin(&solver, &answer);
        writeln!(out, "Table:   {origin}")?;
    }
    Ok(())
}

fn origin(solver: &AnySolver, answer: &Answer) -> String {
    let tablebase = solver.tablebase();
    let is_shown = |source: &&Source| match source {
        Source::BuiltIn => built_in_helps(tablebase, &answer.position, answer.values),
        _ => true,
    };
    let sources: Vec<_> = tablebase.sources().filter(is_shown).collect();
    if sources.is_empty() {
        let how = if answer.proven == Some(false) {
            "searched"
        } else {
            "solved by search"
        };
        return format!("none, {how}");
    }
    let search = if solver.nodes() > 0 {
        ", with search"
    } else {
        ""
    };
    format!("{}{search}", listed(&sources, "and"))
}

/// Whether the built-in table is the only one, or adds something after this position.
fn built_in_helps(tablebase: &AnyTablebase, position: &AnyPosition, values: Values) -> bool {
    let files = tablebase.files_only();
    let adds = |ply| match files.holds(ply) {
        None => tablebase.holds(ply).is_some(),
        held => values == Values::Scores && held != tablebase.holds(ply),
    };
    files.sources().next().is_none() || (position.ply() + 1..position.board().cells()).any(adds)
}
