//! A reason in words. Moves count from 1 at the start of the game, and rows from 1 at the bottom.

use super::{
    Cell, Kind,
    line::Line,
    reason::{Reason, ends_under_threat},
};
use crate::{Bitboard, Outcome, Player, notation::NotationOf};
use core::fmt::{self, Formatter};

fn letter(player: Player) -> &'static str {
    match player {
        Player::First => "X",
        Player::Second => "O",
    }
}

pub fn write<B: Bitboard>(
    f: &mut Formatter,
    line: &Line<B>,
    reason: Reason,
    notation: NotationOf<B>,
) -> fmt::Result {
    let column = |column| notation.label(column);
    let place = |cell: Cell| {
        fmt::from_fn(move |f| write!(f, "column {}, row {}", column(cell.column), cell.row + 1))
    };
    let to_move = line.start.raw().to_move();
    let [mover, other] = [to_move, to_move.opponent()].map(letter);
    let [winner, loser] = match line.outcome() {
        Outcome::Win => [mover, other],
        _ => [other, mover],
    };
    let is_misere = line.start.board().rules().is_misere();
    let (len, last_move) = (line.columns.len(), line.end.raw().ply());
    let last = line.last_cell().unwrap_or(Cell { column: 0, row: 0 });
    let first = column(line.columns.first().copied().unwrap_or(0));
    let under_threat = fmt::from_fn(|f| {
        write!(
            f,
            "On move {} of the line, {loser} can only play under a threat, and {winner} wins in {}.",
            last_move - 1,
            place(last)
        )
    });
    match reason {
        Reason::Immediate if len == 0 => write!(f, "{other} has completed a line."),
        Reason::Immediate if is_misere => write!(f, "Every move of {loser} completes a line."),
        Reason::Immediate => write!(f, "{winner} wins at once in column {first}."),
        Reason::DoubleThreat([one, two]) => {
            match len {
                2 => write!(f, "{winner} has a double threat: ")?,
                _ => write!(f, "Column {first} gives {winner} a double threat: ")?,
            }
            let (left, right) = (column(one.column), column(two.column));
            if one.column == two.column {
                write!(
                    f,
                    "if {loser} blocks column {left}, {winner} wins just above."
                )
            } else {
                write!(
                    f,
                    "{loser} cannot block both column {left} and column {right}."
                )
            }
        }
        Reason::ForcingSequence if is_misere => write!(
            f,
            "{winner} wins by a forcing sequence: {loser} never has two safe moves, and must complete \
             a line on move {last_move}."
        ),
        Reason::ForcingSequence => write!(
            f,
            "{winner} wins by a forcing sequence: {loser} must block on every turn, until move {} makes \
             a double threat.",
            last_move - 2
        ),
        Reason::Zugzwang { after, by_pass } => {
            if after > 0 {
                write!(
                    f,
                    "After move {} of the line, ",
                    line.start.raw().ply() + after
                )?;
            }
            let (side, fate) = match line.outcome() {
                Outcome::Draw => (mover, "no move wins"),
                _ => (loser, "every move loses"),
            };
            write!(
                f,
                "{side} is in zugzwang: {fate}, but a pass would {by_pass}."
            )?;
            if ends_under_threat(line) {
                write!(f, " {under_threat}")?;
            }
            Ok(())
        }
        Reason::OnlyMovesUnderThreats => write!(f, "{under_threat}"),
        Reason::Line if line.outcome() != Outcome::Draw => {
            write!(f, "{winner} wins on move {last_move}, as the line shows.")
        }
        Reason::Line if len == 0 => write!(f, "The board is full."),
        Reason::Line => write!(
            f,
            "Neither side can force a win, and the line shows a draw."
        ),
        Reason::MissedWin { column: missed, by } => {
            let how = match by {
                Kind::Immediate => "at once",
                Kind::DoubleThreat => "by a double threat",
                _ => "by a forcing sequence",
            };
            write!(
                f,
                "Column {} would have won for {other} {how}.",
                column(missed)
            )
        }
        Reason::MissedBlock => write!(
            f,
            "{loser} did not block {winner}'s threat in {}.",
            place(last)
        ),
        Reason::PlayedUnderThreat => {
            write!(
                f,
                "{loser} played under {winner}'s threat in {}.",
                place(last)
            )
        }
        Reason::SpoiltOwnThreat(cell) => write!(
            f,
            "{other} played under its own threat in {}, which {mover} can now block.",
            place(cell)
        ),
    }
}
