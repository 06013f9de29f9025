//! A reason in words. Moves count from 1 at the start of the line, and rows from 1 at the bottom.

use super::{
    Cell, Kind, Replies,
    line::Line,
    reason::{Reason, ends_under_threat},
    soon::{Pressure, Soon},
};
use crate::{Bitboard, Outcome, Player, notation::NotationOf};
use core::fmt::{self, Formatter};

fn letter(player: Player) -> &'static str {
    match player {
        Player::First => "X",
        Player::Second => "O",
    }
}

/// The most columns that a sentence names. More are only counted.
const MOST_NAMED: u8 = 3;

fn place<B: Bitboard>(cell: Cell, notation: NotationOf<B>) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        write!(
            f,
            "column {}, row {}",
            notation.label(cell.column),
            cell.row + 1
        )
    })
}

/// Writes up to two sentences, in the order of the line. A space follows each.
pub fn write_soon<B: Bitboard>(
    f: &mut Formatter,
    line: &Line<B>,
    soon: Soon,
    notation: NotationOf<B>,
) -> fmt::Result {
    for (at, position) in line.positions().enumerate() {
        let mover = position.raw().to_move();
        // Such as "After columns 6 7, O".
        let subject = fmt::from_fn(|f| {
            for (count, &column) in (1..).zip(line.columns.iter().take(at)) {
                let before = match (count, at) {
                    (1, 1) => "After column ",
                    (1, _) => "After columns ",
                    _ => "",
                };
                let after = if count == at { ", " } else { " " };
                write!(f, "{before}{}{after}", notation.label(column))?;
            }
            f.write_str(letter(mover))
        });
        if let Some((_, replies)) = soon.choice.filter(|choice| choice.0 == at) {
            write!(f, "{subject} ")?;
            write_choice(f, replies, line.outcome() == Outcome::Draw, notation)?;
        }
        match soon.pressure.filter(|pressure| pressure.0 == at) {
            None => {}
            Some((_, Pressure::Forced(cell))) if position.board().rules().is_misere() => {
                let column = notation.label(cell.column);
                write!(
                    f,
                    "{subject} completes a line anywhere but in column {column}. "
                )?;
            }
            Some((_, Pressure::Forced(cell))) => {
                write!(f, "{subject} must block in {}. ", place(cell, notation))?;
            }
            Some((
                _,
                Pressure::Threat {
                    cell,
                    must_be_blocked,
                },
            )) => {
                let column = notation.label(line.columns.get(at).copied().unwrap_or(0));
                let cell = place(cell, notation);
                write!(f, "{subject} plays column {column} for a threat in {cell}")?;
                if must_be_blocked {
                    write!(f, ", which {} must block", letter(mover.opponent()))?;
                }
                f.write_str(". ")?;
            }
        }
    }
    Ok(())
}

fn write_choice<B: Bitboard>(
    f: &mut Formatter,
    replies: Replies,
    is_draw: bool,
    notation: NotationOf<B>,
) -> fmt::Result {
    let (legal, holding) = (replies.legal(), replies.holding());
    f.write_str(if is_draw { "holds the draw " } else { "wins " })?;
    if holding == legal {
        return f.write_str("with any move. ");
    }
    if holding > MOST_NAMED {
        return write!(f, "with {holding} of its {legal} moves. ");
    }
    for (count, column) in (1..).zip(replies.holding_columns()) {
        let before = match count {
            1 => "only with column ",
            _ if count == holding => " or ",
            _ => ", ",
        };
        write!(f, "{before}{}", notation.label(column))?;
    }
    f.write_str(". ")
}

pub fn write_reason<B: Bitboard>(
    f: &mut Formatter,
    line: &Line<B>,
    reason: Reason,
    notation: NotationOf<B>,
) -> fmt::Result {
    let column = |column| notation.label(column);
    let place = |cell| place(cell, notation);
    let to_move = line.start.raw().to_move();
    let [mover, other] = [to_move, to_move.opponent()].map(letter);
    let [winner, loser] = match line.outcome() {
        Outcome::Win => [mover, other],
        _ => [other, mover],
    };
    let is_misere = line.start.board().rules().is_misere();
    let len = line.columns.len();
    let last = line.last_cell().unwrap_or(Cell { column: 0, row: 0 });
    let first = column(line.columns.first().copied().unwrap_or(0));
    let under_threat = fmt::from_fn(|f| {
        write!(
            f,
            "In the end {loser} can only play under a threat, and {winner} wins in {}.",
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
             a line in the end."
        ),
        Reason::ForcingSequence => write!(
            f,
            "{winner} wins by a forcing sequence: {loser} must block on every turn, until move {} of the \
             line makes a double threat.",
            len - 2
        ),
        Reason::Zugzwang { after, by_pass } => {
            if after > 0 {
                write!(f, "After move {after} of the line, ")?;
            }
            let (side, fate) = match line.outcome() {
                Outcome::Draw => (mover, "no move wins"),
                _ => (loser, "every move loses"),
            };
            write!(
                f,
                "{side} is in zugzwang: {fate}, but a pass would {by_pass}."
            )?;
            if after == 0 && ends_under_threat(line) {
                write!(f, " {under_threat}")?;
            }
            Ok(())
        }
        Reason::OnlyMovesUnderThreats => write!(f, "{under_threat}"),
        Reason::Line if line.outcome() != Outcome::Draw => {
            write!(f, "{winner} wins in the end, as the line shows.")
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
