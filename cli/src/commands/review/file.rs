//! `review FILE`: a few lines for each game, and then a summary for each side.

use crate::{
    answer_text::side,
    console::{Reported, complain, write_json},
    review_text,
    units::counted,
};
use anyhow::{Context, Result, ensure};
use c4_engine::{
    Player, Review, Solver, Summary,
    json::{self, Question},
};
use c4_records::{Entry, Records, printable};
use serde::Serialize;
use serde_json::{json, value::RawValue};
use std::{
    collections::BTreeMap,
    io::{self, Write},
};

/// The JSON about one game of the file.
#[derive(Serialize)]
struct Reply<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<&'a RawValue>,
    file_line: u64,
    tags: BTreeMap<String, String>,
    resigned: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    #[serde(flatten)]
    review: Option<json::Review>,
}

pub fn review(
    name: &str,
    records: Records,
    solver: &mut Solver,
    question: &Question,
    is_json: bool,
) -> Result<()> {
    let out = &mut anstream::stdout().lock();
    let mut summary = Summary::default();
    let mut count = 0;
    for entry in records {
        let entry = entry.context(name.to_owned())?;
        let game = entry.record.clone().and_then(|record| record.game());
        let resigned = entry
            .record
            .as_ref()
            .ok()
            .and_then(|record| record.resigned);
        let mut review = None;
        count += 1;
        match &game {
            Ok(game) => summary.add(
                &review.insert(question.review(solver, game)?).review,
                resigned,
            ),
            Err(error) => complain(format_args!("{name}, line {}: {error}", entry.line)),
        }
        if is_json {
            let reply = Reply {
                id: entry.id.as_deref().map(serde_json::from_str).transpose()?,
                file_line: entry.line,
                tags: entry.tags.iter().cloned().collect(),
                resigned: resigned.map(json::player),
                error: game.err().map(|error| error.to_string()),
                review,
            };
            write_json(out, &reply)?;
        } else if let Some(object) = review {
            write_game(out, count, &entry, resigned, &object.review, question)?;
        }
    }
    ensure!(count > 0, "{name} has no games");
    ensure!(summary.games > 0, Reported);
    if is_json {
        write_json(out, &json!({ "summary": summary }))?;
    } else {
        write_summary(out, &summary)?;
    }
    ensure!(summary.games == count, Reported);
    Ok(())
}

fn write_game(
    out: &mut impl Write,
    number: u64,
    entry: &Entry,
    resigned: Option<Player>,
    review: &Review,
    question: &Question,
) -> io::Result<()> {
    let game = question.notation.write(review.game.columns());
    writeln!(out, "Game {number}, line {}: {game}", entry.line)?;
    let tag = |(name, value): &(String, String)| format!("{name}: {value}");
    let tags = Vec::from_iter(entry.tags.iter().map(tag));
    if !tags.is_empty() {
        writeln!(out, "{}", printable(&tags.join("; ")))?;
    }
    match resigned {
        Some(loser) => {
            let to_move = review.game.position().to_move();
            let state = match review.end_score.map(|end| end.outcome().winner(to_move)) {
                Some(Some(winner)) if winner == loser => " in a won position",
                Some(Some(_)) => " in a lost position",
                Some(None) => " in a drawn position",
                None => "",
            };
            writeln!(out, "The {} resigned{state}.", side(loser))?;
        }
        None => review_text::write_end(out, review)?,
    }
    review_text::write_verdict(out, review, question.notation, false)?;
    if question.explains {
        review_text::write_explanations(out, review, question.notation)?;
    }
    writeln!(out)
}

fn write_summary(out: &mut impl Write, summary: &Summary) -> io::Result<()> {
    let games = counted(summary.games, "game", "games");
    writeln!(
        out,
        "{games:17}  wins  moves   best  slower  mistakes  deciding"
    )?;
    for (player, own) in [
        (Player::First, summary.first),
        (Player::Second, summary.second),
    ] {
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
