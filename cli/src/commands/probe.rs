//! `probe`: one position with its outcome, the value of every column and the best moves, drawn for
//! people or as JSON.

use crate::{
    answer_text,
    console::write_json,
    draw::draw,
    explanation_text, limits, notation, solver,
    words::{listed, rules},
};
use anyhow::Result;
use c4_engine::{Analysis, Goal, Source, Tablebase, Values, json::Question};
use std::io::Write;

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
    let options = args.notation.options(solver.board())?;
    let notation = options.notation;
    let reading = notation::read(&args.position, &options)?.reading;
    let question = Question {
        notation,
        limits: args.limits.time.into(),
        explains: args.explain,
    };
    let probe = question.probe(&mut solver, &reading, Goal::Columns, values)?;
    let out = &mut anstream::stdout().lock();
    if args.json {
        return Ok(write_json(out, &probe)?);
    }
    let position = reading.position();
    draw(out, &position, notation::last_move(&reading), notation)?;
    writeln!(out)?;
    if let Some(rules) = rules(solver.board()) {
        writeln!(out, "Rules:   {rules}")?;
    }
    if reading.game().is_none() {
        match &probe.subject.moves {
            Some(game) => writeln!(out, "Moves:   {game}, for one")?,
            None => writeln!(out, "Moves:   none was found that reaches this position")?,
        }
    }
    answer_text::write(out, &probe.analysis, notation)?;
    if args.explain {
        explanation_text::write(out, &position, probe.explanation.as_ref(), notation)?;
        if let Some(replies) = &probe.replies {
            explanation_text::write_replies(out, replies, notation)?;
        }
    }
    if !position.is_over() {
        let origin = origin(solver.tablebase(), &probe.analysis, probe.subject.searched);
        writeln!(out, "Table:   {origin}")?;
    }
    Ok(())
}

fn origin(tablebase: &Tablebase, analysis: &Analysis, searched: bool) -> String {
    let is_shown =
        |&source: &&Source| *source != Source::BuiltIn || built_in_helps(tablebase, analysis);
    let sources: Vec<_> = tablebase.sources().filter(is_shown).collect();
    match sources[..] {
        [] if analysis.is_proven() => "none, solved by search".to_owned(),
        [] => "none, searched".to_owned(),
        _ if searched => format!("{}, with search", listed(&sources, "and")),
        _ => listed(&sources, "and"),
    }
}

/// Whether the built-in table is the only one, or adds something after this position.
fn built_in_helps(tablebase: &Tablebase, analysis: &Analysis) -> bool {
    let (files, position) = (tablebase.files_only(), analysis.position());
    let adds = |ply| match files.holds(ply) {
        None => tablebase.holds(ply).is_some(),
        held => analysis.values() == Values::Scores && held != tablebase.holds(ply),
    };
    files.sources().next().is_none() || (position.ply() + 1..position.board().cells()).any(adds)
}
