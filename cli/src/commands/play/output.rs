//! What games, drills and puzzles all show.

use crate::{answer_text::side, draw::draw, words};
use c4_engine::{Explanation, Notation, Outcome, Player, Position};
use std::io::{self, Write};

/// Says which side the user plays, and by which rules if those are not the plain ones.
pub fn introduce(out: &mut impl Write, user: Player, notation: Notation) -> io::Result<()> {
    writeln!(out, "You are the {}.", side(user))?;
    match words::rules(notation.board) {
        Some(rules) => writeln!(out, "In this game, {rules}."),
        None => Ok(()),
    }
}

/// Draws the board between blank lines.
pub fn board(
    out: &mut impl Write,
    position: &Position,
    last: Option<u8>,
    notation: Notation,
) -> io::Result<()> {
    writeln!(out)?;
    draw(out, position, last, notation)?;
    writeln!(out)
}

/// What a mistake does, by its explanation: `loses` or `only draws`.
pub fn harm(why: &Explanation) -> &'static str {
    match why.outcome() {
        Outcome::Win => "loses",
        _ => "only draws",
    }
}

/// Writes an explanation, and the line that it speaks of.
pub fn reason(out: &mut impl Write, why: &Explanation, notation: Notation) -> io::Result<()> {
    writeln!(out, "{}", why.text(notation))?;
    match why.line() {
        [] => Ok(()),
        line => writeln!(out, "Line: {}", notation.write(line)),
    }
}
