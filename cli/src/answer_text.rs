//! An answer in words, as `probe` and `play` show it.

use crate::units::counted;
use c4_engine::{Analysis, Bounds, Estimate, Notation, Player, Position, Values};
use std::io::{self, Write};

/// A side by its turn and by its stone in drawings.
pub fn side(player: Player) -> &'static str {
    match player {
        Player::First => "first player (X)",
        Player::Second => "second player (O)",
    }
}

/// Writes the outcome, then each column and the best moves.
pub fn write(out: &mut impl Write, analysis: &Analysis, notation: Notation) -> io::Result<()> {
    let position = analysis.position();
    if position.is_over() {
        return writeln!(out, "{}", ending(&position));
    }
    writeln!(out, "To move: {}", side(position.to_move()))?;
    writeln!(out, "Outcome: {}", verdict(analysis))?;
    if let Some(estimate) = analysis.estimate() {
        writeln!(out, "Chances: {}, by estimate", chances(estimate))?;
    }
    writeln!(out)?;
    let exact = analysis.values() == Values::Scores;
    let distances = if exact { "  score  plies to end" } else { "" };
    writeln!(out, "column  outcome{distances}")?;
    let best = Vec::from_iter(analysis.best_moves());
    let guess = analysis.choice().filter(|_| best.is_empty());
    let guess = guess.map(|choice| choice.column);
    for (column, bounds) in (0..).zip(analysis.columns()) {
        let mut row = format!("{:>6}  ", notation.label(column));
        row += &bounds.map_or("full".to_owned(), |bounds| cells(analysis, bounds));
        if best.contains(&column) {
            row += "  best";
        } else if guess == Some(column) {
            row += "  guess";
        }
        if let Some(estimate) = analysis.column_estimate(column) {
            row = format!(
                "{row:width$}  {}",
                chances(estimate),
                width = if exact { 43 } else { 22 }
            );
        }
        writeln!(out, "{}", row.trim_end())?;
    }
    let label = |&column: &u8| notation.label(column).to_string();
    let labels = Vec::from_iter(best.iter().chain(&guess).map(label));
    let doubt = if guess.is_some() { " (unproven)" } else { "" };
    writeln!(out, "\nBest:    {}{doubt}", labels.join(", "))?;
    if let Some(line) = analysis.expected_line() {
        writeln!(out, "Expect:  {} (unproven)", notation.write(line))?;
    }
    if !analysis.is_proven() {
        writeln!(out, "Time:    ran out; a longer --time may prove more")?;
    }
    Ok(())
}

/// A column's outcome, and its score and distance if those were asked for.
fn cells(analysis: &Analysis, bounds: Bounds) -> String {
    let outcome = bounds.outcome().map_or("?".to_owned(), |o| o.to_string());
    match bounds.score() {
        _ if analysis.values() != Values::Scores => format!("{outcome:7}"),
        Some(score) => {
            let plies = score.plies_to_end(&analysis.position());
            format!("{outcome:7}  {:5}  {plies:12}", score.get())
        }
        None => format!("{outcome:7}  {:19}", range(bounds)),
    }
}

/// An estimate, in words that no one takes for a value: `about 62% win, 8% draw, 30% loss`.
fn chances(estimate: Estimate) -> String {
    let [win, draw, loss] = estimate.percent();
    format!("about {win}% win, {draw}% draw, {loss}% loss")
}

/// The bounds of a score: `-3 to 12`.
pub fn range(bounds: Bounds) -> String {
    format!("{} to {}", bounds.low(), bounds.high())
}

fn verdict(analysis: &Analysis) -> String {
    let (position, bounds) = (analysis.position(), analysis.bounds());
    let exact = analysis.values() == Values::Scores;
    let range = exact.then(|| format!(" (score {})", range(bounds)));
    let range = range.unwrap_or_default();
    let Some(outcome) = bounds.outcome() else {
        return format!("unproven{range}");
    };
    let end = match outcome.winner(position.to_move()) {
        Some(winner) => format!("the {} wins", side(winner)),
        None => "the board fills with no winner".to_owned(),
    };
    let Some(score) = bounds.score().filter(|_| exact) else {
        return format!("{outcome}{range}; {end}");
    };
    let plies = score.plies_to_end(&position);
    format!(
        "{outcome} in {} (score {score}); {end} on move {}",
        counted(plies, "ply", "plies"),
        position.ply() + plies
    )
}

/// How a finished game ended.
pub fn ending(position: &Position) -> String {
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
