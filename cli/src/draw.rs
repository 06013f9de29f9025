//! Draws a position. The sides differ by letter and the last stone has brackets, so that colour
//! only ever repeats what the text says.

use anstyle::AnsiColor;
use c4_engine::{Notation, Player, Position};
use std::io::{self, Write};

/// The stone of a side.
pub fn letter(player: Player) -> char {
    match player {
        Player::First => 'X',
        Player::Second => 'O',
    }
}

/// Draws `position`, which a stone in column `last` led to. `out` is expected to strip the colours
/// where they are not wanted.
pub fn draw(
    out: &mut impl Write,
    position: &Position,
    last: Option<u8>,
    notation: Notation,
) -> io::Result<()> {
    let board = position.board();
    for row in (0..board.height()).rev() {
        let mut line = String::from("|");
        for column in 0..board.width() {
            let Some(player) = position.cell(column, row) else {
                line += " . ";
                continue;
            };
            let colour = match player {
                Player::First => AnsiColor::Red,
                Player::Second => AnsiColor::Yellow,
            };
            let is_last = last == Some(column) && position.cell(column, row + 1).is_none();
            let (left, right) = if is_last { ('[', ']') } else { (' ', ' ') };
            let style = colour.on_default().bold();
            line += &format!("{left}{style}{}{style:#}{right}", letter(player));
        }
        writeln!(out, "{line}|")?;
    }
    writeln!(out, "+{}+", "---".repeat(board.width().into()))?;
    let label = |column| format!("{:>3}", notation.label(column));
    writeln!(out, "{}", (0..board.width()).map(label).collect::<String>())
}
