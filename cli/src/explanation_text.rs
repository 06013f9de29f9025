//! Threats and explanations in words, as `probe --explain` and `review --explain` show them.

use crate::{draw::letter, words::listed};
use c4_engine::{
    Explanation, Notation, Player, Position,
    explain::{Replies, Threat, threats},
};
use std::io::{self, Write};

/// Writes the threats of `position`, and its explanation if there was time for one.
pub fn write(
    out: &mut impl Write,
    position: &Position,
    explanation: Option<&Explanation>,
    notation: Notation,
) -> io::Result<()> {
    match explanation {
        Some(explanation) => writeln!(out, "Why:     {}", explanation.text(notation))?,
        None => writeln!(out, "Why:     the time ran out; a longer --time may tell")?,
    }
    if position.is_over() {
        return Ok(());
    }
    for (heading, player) in [("Threats:", Player::First), ("", Player::Second)] {
        let own = threats(position).filter(|threat| threat.player == player);
        let cells = Vec::from_iter(own.map(|threat| describe(threat, notation)));
        let cells = if cells.is_empty() {
            "none".to_owned()
        } else {
            cells.join("; ")
        };
        writeln!(out, "{heading:8} {}: {cells}", letter(player))?;
    }
    let Some(explanation) = explanation else {
        return Ok(());
    };
    let first = usize::from(position.ply()) + 1;
    writeln!(
        out,
        "Line:    {} (from move {first})",
        notation.write(explanation.line())
    )?;
    let forced = explanation.forced().map(|at| {
        format!(
            "move {} in column {}",
            first + at,
            notation.label(explanation.line()[at])
        )
    });
    let forced = Vec::from_iter(forced);
    if !forced.is_empty() {
        writeln!(out, "Forced:  {}", listed(&forced, "and"))?;
    }
    if let Some(cell) = explanation.deciding_cell() {
        writeln!(
            out,
            "Decided: in column {}, row {}",
            notation.label(cell.column),
            cell.row + 1
        )?;
    }
    Ok(())
}

/// Writes the columns after which the other side can err, and how many of its moves do not.
pub fn write_replies(
    out: &mut impl Write,
    replies: &[Option<Replies>],
    notation: Notation,
) -> io::Result<()> {
    let mut heading = "Replies:";
    for (column, own) in (0..).zip(replies) {
        if let Some(own) = own.filter(|own| own.holding() < own.legal()) {
            let (column, holding, legal) = (notation.label(column), own.holding(), own.legal());
            let verb = if holding == 1 { "holds" } else { "hold" };
            writeln!(
                out,
                "{heading:8} after column {column}, {holding} of {legal} {verb}"
            )?;
            heading = "";
        }
    }
    Ok(())
}

fn describe(threat: Threat, notation: Notation) -> String {
    format!(
        "column {}, row {} ({}{})",
        notation.label(threat.cell.column),
        threat.cell.row + 1,
        if threat.is_odd() { "odd" } else { "even" },
        if threat.is_playable { ", playable" } else { "" },
    )
}
