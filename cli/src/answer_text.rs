//! An answer in words, as `probe` and `play` show it.

use crate::{notation::Notation, units::counted};
use c4_engine::{
    AnyPosition, Player, Values,
    answer::{Answer, Worth, winner},
};
use std::io::{self, Write};

/// A side by its turn and by its stone in drawings.
pub fn side(player: Player) -> &'static str {
    match player {
        Player::First => "first player (X)",
        Player::Second => "second player (O)",
    }
}

/// Writes the outcome, then each column and the best moves.
pub fn write(out: &mut impl Write, answer: &Answer, notation: Notation) -> io::Result<()> {
    let position = &answer.position;
    if position.is_over() {
        return writeln!(out, "{}", ending(position));
    }
    writeln!(out, "To move: {}", side(position.to_move()))?;
    writeln!(out, "Outcome: {}\n", verdict(answer))?;
    let exact = answer.values == Values::Scores;
    let distances = if exact { "  score  plies to end" } else { "" };
    writeln!(out, "column  outcome{distances}")?;
    for (column, &worth) in (0..).zip(&answer.columns) {
        let mut row = format!("{:>6}  ", notation.label(column));
        row += &worth.map_or("full".to_owned(), |worth| cells(answer, worth));
        if answer.best.contains(&column) {
            row += "  best";
        } else if answer.guess == Some(column) {
            row += "  guess";
        }
        writeln!(out, "{}", row.trim_end())?;
    }
    let label = |&column: &u8| notation.label(column).to_string();
    let best: Vec<_> = answer.best.iter().chain(&answer.guess).map(label).collect();
    let doubt = if answer.guess.is_some() {
        " (unproven)"
    } else {
        ""
    };
    writeln!(out, "\nBest:    {}{doubt}", best.join(", "))?;
    if answer.proven == Some(false) {
        writeln!(out, "Time:    ran out; a longer --time may prove more")?;
    }
    Ok(())
}

/// A column's outcome, and its score and distance if those were asked for.
fn cells(answer: &Answer, worth: Worth) -> String {
    let outcome = worth
        .outcome()
        .map_or("?".to_owned(), |outcome| outcome.to_string());
    let distance = worth.score().zip(worth.plies_to_end(&answer.position));
    match (
        distance,
        range(worth).filter(|_| answer.values == Values::Scores),
    ) {
        (Some((score, plies)), _) => format!("{outcome:7}  {:5}  {plies:12}", score.get()),
        (None, Some(range)) => format!("{outcome:7}  {range:19}"),
        (None, None) => format!("{outcome:7}"),
    }
}

/// The bounds of a score: `-3 to 12`.
pub fn range(worth: Worth) -> Option<String> {
    let bounds = worth.bounds?;
    Some(format!("{} to {}", bounds.low(), bounds.high()))
}

fn verdict(answer: &Answer) -> String {
    let (position, worth) = (&answer.position, answer.worth);
    let range = range(worth).filter(|_| answer.values == Values::Scores);
    let Some(outcome) = worth.outcome() else {
        return range.map_or("unproven".to_owned(), |range| {
            format!("unproven (score {range})")
        });
    };
    let end = match winner(position, outcome) {
        Some(winner) => format!("the {} wins", side(winner)),
        None => "the board fills with no winner".to_owned(),
    };
    match (worth.score().zip(worth.plies_to_end(position)), range) {
        (Some((score, plies)), _) => format!(
            "{outcome} in {} (score {score}); {end} on move {}",
            counted(plies, "ply", "plies"),
            position.ply() + plies
        ),
        (None, Some(range)) => format!("{outcome} (score {range}); {end}"),
        (None, None) => format!("{outcome}; {end}"),
    }
}

/// How a finished game ended.
pub fn ending(position: &AnyPosition) -> String {
    let rules = position.board().rules();
    match position.winner() {
        Some(winner) if rules.is_misere() => format!(
            "Game over: the {} won, since the other completed {} in a row on move {}.",
            side(winner),
            rules.line_length(),
            position.ply()
        ),
        Some(winner) => format!(
            "Game over: the {} won on move {}.",
            side(winner),
            position.ply()
        ),
        None => "Game over: a draw, the board is full.".to_owned(),
    }
}
