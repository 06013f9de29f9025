//! A review in words, as `review` and `play` show it. The move that decided the game comes last,
//! where the eye is when the text has scrolled by.

use crate::{
    answer_text::{ending, side},
    draw::{draw, letter},
    explanation_text,
    units::counted,
    words::listed,
};
use anstyle::{AnsiColor, Style};
use c4_engine::{Notation, Outcome, Review, ReviewedMove, Score, Verdict};
use std::io::{self, Write};

/// The most doubtful moves that are named. JSON has all.
const DOUBTS_SHOWN: usize = 3;

pub fn write(
    out: &mut impl Write,
    review: &Review,
    notation: Notation,
    explains: bool,
) -> io::Result<()> {
    if !review.moves.is_empty() {
        writeln!(out, "move  side  column  value     best      verdict")?;
        for reviewed in &review.moves {
            write_row(out, reviewed, notation)?;
        }
        writeln!(out)?;
    }
    if explains && review.deciding_move().is_some() {
        write_explanations(out, review, notation)?;
        writeln!(out)?;
    }
    write_end(out, review)?;
    write_verdict(out, review, notation, true)
}

/// Writes why each mistake is one.
pub fn write_explanations(
    out: &mut impl Write,
    review: &Review,
    notation: Notation,
) -> io::Result<()> {
    let is_mistake = |judged: &&ReviewedMove| judged.verdict == Verdict::Mistake;
    for (index, mistake) in review.moves.iter().filter(is_mistake).enumerate() {
        writeln!(
            out,
            "{}Move {}, {} in column {}; {}.",
            if index > 0 { "\n" } else { "" },
            mistake.position.ply() + 1,
            letter(mistake.position.to_move()),
            notation.label(mistake.column),
            remedy(mistake, notation)
        )?;
        if let Ok(after) = mistake.position.play(mistake.column) {
            explanation_text::write(out, &after, mistake.explanation.as_ref(), notation)?;
        }
    }
    Ok(())
}

/// Writes how the game ended, or how it stands.
pub fn write_end(out: &mut impl Write, review: &Review) -> io::Result<()> {
    let end = review.game.position();
    if end.is_over() {
        writeln!(out, "{}", ending(&end))
    } else if let Some(score) = review.end_score {
        let result = match score.outcome().winner(end.to_move()) {
            Some(winner) => format!("the {} wins", side(winner)),
            None => "it is a draw".to_owned(),
        };
        writeln!(out, "The game is not over; with perfect play {result}.")
    } else {
        writeln!(out, "The game is not over, and its value is unproven.")
    }
}

/// Writes which move decided the game, and if it `draws`, the board after that move.
pub fn write_verdict(
    out: &mut impl Write,
    review: &Review,
    notation: Notation,
    draws: bool,
) -> io::Result<()> {
    if review.unjudged() > 0 {
        writeln!(
            out,
            "The time ran out with {} judged, from the end back; the first {} left. A longer --time may get further.",
            counted(review.moves.len() as u64, "move", "moves"),
            counted(review.unjudged() as u64, "is", "are"),
        )?;
    }
    for doubt in review.doubtful.iter().take(DOUBTS_SHOWN) {
        writeln!(
            out,
            "Doubtful, by estimate: move {}, {} in column {}, leaves about {:.0}% of the points, and column {} about {:.0}%.",
            doubt.number(),
            letter(doubt.position.to_move()),
            notation.label(doubt.column),
            100.0 * doubt.after.points(),
            notation.label(doubt.better),
            100.0 * doubt.before.points(),
        )?;
    }
    if !review.proven && review.deciding_move().is_some() {
        writeln!(out, "More columns than those named may keep a result.")?;
    }
    match review.deciding_move() {
        Some(deciding) => write_deciding(out, deciding, notation, draws),
        None if review.unjudged() > 0 && review.moves.is_empty() => Ok(()),
        None if review.unjudged() > 0 => {
            writeln!(out, "No move that was judged changed the result.")
        }
        None => writeln!(out, "No move changed the result."),
    }
}

fn write_row(out: &mut impl Write, reviewed: &ReviewedMove, notation: Notation) -> io::Result<()> {
    let (style, remark) = match reviewed.verdict {
        Verdict::Best => (Style::new(), String::new()),
        Verdict::Mistake => (
            AnsiColor::Red.on_default().bold(),
            format!(" ?? {}", remedy(reviewed, notation)),
        ),
        _ => (
            AnsiColor::Yellow.on_default(),
            format!("; {} is best", notation.label(reviewed.best)),
        ),
    };
    writeln!(
        out,
        "{style}{:4}  {:4}  {:>6}  {}  {}  {}{remark}{style:#}",
        reviewed.position.ply() + 1,
        letter(reviewed.position.to_move()),
        notation.label(reviewed.column),
        value(reviewed.score),
        value(reviewed.best_score),
        reviewed.verdict,
    )
}

fn value(score: Score) -> String {
    format!("{:4} {:3}", score.outcome(), score.get())
}

/// What would have held the result: `column 3 or 4 keeps the draw`.
fn remedy(mistake: &ReviewedMove, notation: Notation) -> String {
    let labels: Vec<_> = mistake.held_by.iter().map(|&c| notation.label(c)).collect();
    let kept = mistake.best_score.outcome();
    format!("column {} keeps the {kept}", listed(&labels, "or"))
}

fn write_deciding(
    out: &mut impl Write,
    mistake: &ReviewedMove,
    notation: Notation,
    draws: bool,
) -> io::Result<()> {
    if draws && let Ok(after) = mistake.position.play(mistake.column) {
        writeln!(out)?;
        draw(out, &after, Some(mistake.column), notation)?;
        writeln!(out)?;
    }
    let harm = match mistake.score.outcome() {
        Outcome::Loss => "lost the game",
        _ => "gave up the win",
    };
    writeln!(
        out,
        "The {} {harm} on move {}, in column {}; {}.",
        side(mistake.position.to_move()),
        mistake.position.ply() + 1,
        notation.label(mistake.column),
        remedy(mistake, notation)
    )
}
