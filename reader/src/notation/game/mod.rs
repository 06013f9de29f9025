//! Games as people paste them. This module refuses what only looks like one game: a line that ends
//! in a score, several games, a spreadsheet's number. [`Replay`] reads the rest.

mod fields;
mod record;
mod replay;

use super::{ErrorKind, Game, Notation, text};
use crate::{Numbering, ParseError, rules::Style};
use fields::{Field, fields};
use replay::Replay;

/// What may close a record.
const RESULTS: [&str; 9] = [
    "1-0", "0-1", "1–0", "0–1", "1/2-1/2", "½-½", "½–½", "0.5-0.5", "*",
];

/// The digits that a spreadsheet keeps of a number. It writes zeros for the others.
const SPREADSHEET_DIGITS: usize = 15;

pub fn read(notation: Notation, text: &str) -> Result<Game, ErrorKind> {
    if let Some(game) = read_digits(notation, text) {
        return Ok(game);
    }
    let lines = text::lines(text).filter(|line| fields(line).next().is_some());
    let line_count = lines.clone().count();
    let all = lines.flat_map(fields);
    let count = all.clone().count();
    let Some(last) = all.clone().last() else {
        if text::contains(text, "#") {
            return Err(ErrorKind::OnlyComment);
        }
        return Ok(Game::new(notation.board));
    };
    if count == 1 {
        check_lone_field(notation, last.moves())?;
    }
    let has_result = count > 1 && RESULTS.contains(&last.text);
    let scores = fields::scores_at_end(notation, all.clone(), count);
    let moves = all.take(count - scores.max(has_result.into()));
    let replay = Replay::of(notation, moves).map_err(|kind| explain(kind, last))?;
    if scores > 0 {
        return Err(ErrorKind::Score(last.number().unwrap_or_default()));
    }
    let has_digits = replay.style() == Some(Style::Number);
    if has_result && has_digits && replay.is_joined() && notation.numbering == Numbering::FromZero {
        return Err(ErrorKind::ResultOrMoves);
    }
    let is_one_a_line = usize::from(replay.game().position().ply()) == line_count;
    if line_count > 1 && !is_one_a_line && !replay.is_one_whole() {
        return Err(ErrorKind::SeveralLines);
    }
    Ok(replay.game())
}

/// A legal game in nothing but digits, one for each move. Large sets of games come in this form,
/// which can mean nothing else and needs no second look.
fn read_digits(notation: Notation, text: &str) -> Option<Game> {
    if notation.uses_letters() {
        return None;
    }
    let leftmost = b'0' + notation.numbering.first();
    let columns = text.bytes().map(|byte| byte.wrapping_sub(leftmost));
    Game::from_columns(notation.board, columns).ok()
}

/// Refuses a text of one field that is a number rather than moves.
fn check_lone_field(notation: Notation, field: &str) -> Result<(), ErrorKind> {
    if let Some(column @ 10..) = fields::column_number(notation, field) {
        return Err(ErrorKind::OneMoveOrTwo(column));
    }
    let (whole, rest) = text::split_run(field, text::is_digit);
    let fraction = rest.strip_prefix('.').unwrap_or_default();
    // `1.4` is a record of one move.
    let is_record = whole == "1" && matches!(fields::column_number(notation, fraction), Some(1..));
    if !whole.is_empty() && text::whole_number(fraction).is_some() && !is_record {
        return Err(ErrorKind::Spreadsheet);
    }
    Ok(())
}

/// The true cause of an error in moves that a spreadsheet took for a number.
fn explain(kind: ErrorKind, last: Field) -> ErrorKind {
    let exponent = text::after(last.text, "e+").and_then(text::whole_number);
    let has_exponent = exponent.is_some() && last.text.starts_with(text::is_digit);
    let lost = last.text.get(SPREADSHEET_DIGITS..).unwrap_or_default();
    let is_rounded = text::whole_number(lost) == Some(0)
        && matches!(kind, ErrorKind::Move(ParseError::ColumnZero { number })
            if usize::from(number) > SPREADSHEET_DIGITS);
    if has_exponent || is_rounded {
        ErrorKind::Spreadsheet
    } else {
        kind
    }
}
