//! `review FILE`: a few lines for each game, and then a summary for each side.

use super::Args;
use crate::{
    answer_text::side,
    console::{Reported, complain, write_json},
    notation::Notation,
    review_text,
    units::counted,
};
use anyhow::{Context, Result, ensure};
use c4_engine::{
    AnyTablebase, Outcome, Player,
    answer::{Reviewed, Summary, json},
};
use c4_machine::Room;
use c4_records::{GameEntry, Options, printable};
use serde_json::json;
use std::{
    fs::File,
    io::{self, Write},
    path::Path,
};

pub fn run(args: &Args, path: &Path, tablebase: AnyTablebase, mut options: Options) -> Result<()> {
    let (name, notation) = (path.display(), options.notation);
    let file = File::open(path).with_context(|| format!("cannot open {name}"))?;
    options.games_memory = Room::now().memory();
    let entries = c4_records::read_games(file, &options).with_context(|| name.to_string())?;
    ensure!(!entries.is_empty(), "{name} has no games");
    // The search comes second, since it can make do with the memory that the games leave.
    let solver = &mut args.solver(tablebase)?;
    let out = &mut anstream::stdout().lock();
    let mut summary = Summary::default();
    for (number, entry) in (1..).zip(&entries) {
        let mut object = match &entry.game {
            Ok(game) => {
                let reviewed =
                    Reviewed::find(solver, game.columns(), args.limits.time, args.explain)?;
                summary.add(&reviewed.review, entry.resigned);
                if !args.json {
                    write_game(out, number, entry, &reviewed, notation)?;
                }
                json::review(&reviewed, notation)
            }
            Err(error) => {
                complain(format_args!("{name}, line {}: {error}", entry.line));
                json::object([("error", json!(error.to_string()))])
            }
        };
        if args.json {
            let tags = entry
                .tags
                .iter()
                .map(|(name, value)| (name.clone(), json!(value)));
            object.extend(json::object([
                ("file_line", json!(entry.line)),
                ("tags", json::Object::from_iter(tags).into()),
                ("resigned", json!(entry.resigned.map(json::player))),
            ]));
            if let Some(id) = entry.id.as_deref().and_then(|id| id.parse().ok()) {
                object.insert("id".to_owned(), id);
            }
            write_json(out, object)?;
        }
    }
    if args.json {
        writeln!(out, "{}", json!({ "summary": json::summary(&summary) }))?;
    } else {
        write_summary(out, &summary)?;
    }
    ensure!(summary.games == entries.len() as u64, Reported);
    Ok(())
}

fn write_game(
    out: &mut impl Write,
    number: usize,
    entry: &GameEntry,
    reviewed: &Reviewed,
    notation: Notation,
) -> io::Result<()> {
    let review = &reviewed.review;
    writeln!(
        out,
        "Game {number}, line {}: {}",
        entry.line,
        notation.write(&reviewed.game)
    )?;
    let tags = Vec::from_iter(
        entry
            .tags
            .iter()
            .map(|(name, value)| format!("{name}: {value}")),
    );
    if !tags.is_empty() {
        writeln!(out, "{}", printable(&tags.join("; ")))?;
    }
    match entry.resigned {
        Some(loser) => {
            let outcome = review.end_score.map(|score| score.outcome());
            let own = outcome.map(|outcome| {
                if loser == review.end.to_move() {
                    outcome
                } else {
                    -outcome
                }
            });
            let state = match own {
                Some(Outcome::Win) => " in a won position",
                Some(Outcome::Draw) => " in a drawn position",
                Some(Outcome::Loss) => " in a lost position",
                None => "",
            };
            writeln!(out, "The {} resigned{state}.", side(loser))?;
        }
        None => review_text::write_end(out, review)?,
    }
    review_text::write_verdict(out, review, notation, false)?;
    review_text::write_explanations(out, reviewed, notation)?;
    writeln!(out)
}

fn write_summary(out: &mut impl Write, summary: &Summary) -> io::Result<()> {
    let games = counted(summary.games, "game", "games");
    writeln!(
        out,
        "{games:17}  wins  moves   best  slower  mistakes  deciding"
    )?;
    for (player, own) in [Player::First, Player::Second]
        .into_iter()
        .zip(summary.sides)
    {
        writeln!(
            out,
            "{:17}  {:4}  {:5}  {:5}  {:6}  {:8}  {:8}",
            side(player),
            own.wins,
            own.moves,
            own.best,
            own.slower,
            own.mistakes,
            own.deciding_mistakes
        )?;
    }
    Ok(())
}
