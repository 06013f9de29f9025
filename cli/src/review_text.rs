//! A review in words, as `review` and `play` show it. The move that decided the game comes last,
//! where the eye is when the text has scrolled by.

use crate::{
    analysis::{ending, side, winner},
    draw::{draw, letter},
    notation::Notation,
    words::listed,
};
use anstyle::{AnsiColor, Style};
use c4_engine::{Outcome, Review, ReviewedMove, Score, Verdict};
use std::io::{self, Write};

pub fn write(out: &mut impl Write, review: &Review, notation: Notation) -> io::Result<()> {
    if !review.moves.is_empty() {
        writeln!(out, "move  side  column  value     best      verdict")?;
        for reviewed in &review.moves {
            write_row(out, reviewed, notation)?;
        }
        writeln!(out)?;
    }
    if review.end.is_over() {
        writeln!(out, "{}", ending(&review.end))?;
    } else {
        let result = match winner(&review.end, review.end_score.outcome()) {
            Some(winner) => format!("the {} wins", side(winner)),
            None => "it is a draw".to_owned(),
        };
        writeln!(out, "The game is not over; with perfect play {result}.")?;
    }
    match review.deciding_move() {
        Some(deciding) => write_deciding(out, deciding, notation),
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
) -> io::Result<()> {
    writeln!(out)?;
    if let Ok(after) = mistake.position.play(mistake.column) {
        draw(out, &after, Some(mistake.column), notation)?;
    }
    let harm = match mistake.score.outcome() {
        Outcome::Loss => "lost the game",
        _ => "gave up the win",
    };
    writeln!(
        out,
        "\nThe {} {harm} on move {}, in column {}; {}.",
        side(mistake.position.to_move()),
        mistake.position.ply() + 1,
        notation.label(mistake.column),
        remedy(mistake, notation)
    )
}
