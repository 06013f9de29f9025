//! Games as people paste them. This module refuses what only looks like one game: the fields of a
//! record, several games, a spreadsheet's number. [`Replay`] reads the rest.

mod fields;
mod record;
mod replay;

use super::{ErrorKind, GameOf, Mark, NotationOf, text};
use crate::{AnyBoard, Bitboard, Numbering, ParseError, rules::Style};
use fields::{Field, fields};
use replay::Replay;

/// What may close a record.
const RESULTS: [&str; 9] = [
    "1-0", "0-1", "1–0", "0–1", "1/2-1/2", "½-½", "½–½", "0.5-0.5", "*",
];

/// The digits that a spreadsheet keeps of a number. It writes zeros for the others.
const SPREADSHEET_DIGITS: usize = 15;

/// What solvers write for the score of a full column.
const FULL: i32 = -1000;

pub fn read<B: Bitboard>(notation: NotationOf<B>, text: &str) -> Result<GameOf<B>, ErrorKind> {
    if let Some(game) = read_digits(notation, text) {
        return Ok(game);
    }
    check_link(notation.board.to_any(), text)?;
    read_fields(notation, text).or_else(|error| {
        // A game may end as a sentence does. In `1. 4 2.` the stop may be that of a move number.
        let body = text::trim(text).strip_suffix(['.']).ok_or(error)?;
        let game = read_fields(notation, body).map_err(|_| error)?;
        let is_sure = game.columns().len() > 2 || body.contains(char::is_alphabetic);
        is_sure.then_some(game).ok_or(error)
    })
}

/// Refuses a link whose `board` is another.
fn check_link(board: AnyBoard, text: &str) -> Result<(), ErrorKind> {
    if !text.contains(['=']) {
        return Ok(());
    }
    let rest = text::after(text, "?board=").or(text::after(text, "&board="));
    let is_in_name = |c| !text::is_blank(c) && !matches!(c, '&' | '#' | '"');
    let name = text::split_run(rest.unwrap_or_default(), is_in_name).0;
    match name.parse().ok() {
        named if name.is_empty() || named == Some(board) => Ok(()),
        named => Err(ErrorKind::of_board(named)),
    }
}

fn read_fields<B: Bitboard>(notation: NotationOf<B>, text: &str) -> Result<GameOf<B>, ErrorKind> {
    let lines = text::lines(text).filter(|line| fields(line).next().is_some());
    let line_count = lines.clone().count();
    let all = lines.clone().flat_map(fields);
    let count = all.clone().count();
    let (Some(first), Some(last)) = (all.clone().next(), all.clone().last()) else {
        if text::contains(text, "#") {
            return Err(ErrorKind::OnlyComment);
        }
        return Ok(GameOf::new(notation.board));
    };
    if count == 1 {
        check_lone_field(notation, last.moves())?;
    }
    let has_result = count > 1 && RESULTS.contains(&last.text);
    let moves = all.take(count - usize::from(has_result));
    let replay = Replay::of(notation, moves.clone()).map_err(|kind| explain(kind, text, last));
    let is_list = first
        .text
        .starts_with(|c| text::closing_bracket(c).is_some());
    if line_count > 1 {
        let is_game = |line| Replay::of(notation, fields(line)).is_ok_and(|r| r.ply() > 1);
        let is_several = match &replay {
            Ok(replay) => usize::from(replay.ply()) != line_count && !replay.is_one_whole(),
            Err(_) => lines.clone().all(is_game),
        };
        if is_several {
            return Err(ErrorKind::SeveralLines);
        }
    }
    if !notation.any_grouping && replay.as_ref().err() != Some(&ErrorKind::Spreadsheet) {
        check_grouping(notation, moves, is_list || line_count > 1, replay.is_ok())?;
    }
    let replay = replay?;
    let has_digits = replay.style() == Some(Style::Number);
    if has_result && has_digits && replay.is_joined() && notation.numbering == Numbering::FromZero {
        return Err(ErrorKind::ResultOrMoves);
    }
    Ok(replay.game())
}

/// Refuses moves that have a score, or other fields, beside them. Of a text that is not numbers and
/// does not play, the failed move says more.
fn check_grouping<'a, B: Bitboard>(
    notation: NotationOf<B>,
    fields: impl Iterator<Item = Field<'a>> + Clone,
    gaps_are_free: bool,
    plays: bool,
) -> Result<(), ErrorKind> {
    let count = fields.clone().count();
    let first = fields.clone().next().map_or("", Field::moves);
    let is_record = record::split_number(first, false).is_some() && !first.starts_with(['0']);
    let is_regular = |count| {
        is_record || fields::is_one_game(notation, fields.clone().take(count), gaps_are_free)
    };
    if plays && is_regular(count) {
        return Ok(());
    }
    let most = u32::from(notation.board.cells()).div_ceil(2);
    let score = |field: Field| {
        field
            .number()
            .filter(|&n| n.unsigned_abs() <= most || n == FULL)
    };
    // One score, as a solver prints it, or one for each column.
    let ends_in = |scores: usize| {
        let start = count.checked_sub(scores)?;
        let last = fields
            .clone()
            .skip(start)
            .try_fold(0, |_, field| score(field))?;
        let is_set_off = !is_regular(count) || last < 0 || first.starts_with(char::is_alphabetic);
        let plays = Replay::of(notation, fields.clone().take(start)).is_ok();
        (is_set_off && plays && is_regular(start)).then_some(last)
    };
    match ends_in(1).or_else(|| ends_in(notation.board.width().into())) {
        Some(score) => Err(ErrorKind::Score(score)),
        None if is_regular(count) => Ok(()),
        None if plays || fields.clone().all(Field::is_numeric) => Err(ErrorKind::Fields),
        None => Ok(()),
    }
}

/// A legal game in nothing but digits, one for each move. Large sets of games come in this form,
/// which can mean nothing else and needs no second look.
fn read_digits<B: Bitboard>(notation: NotationOf<B>, text: &str) -> Option<GameOf<B>> {
    if notation.uses_letters() {
        return None;
    }
    let leftmost = b'0' + notation.numbering.first();
    let columns = text.bytes().map(|byte| byte.wrapping_sub(leftmost));
    GameOf::if_legal(notation.board, columns)
}

/// Refuses a text of one field that is a number rather than moves.
fn check_lone_field<B: Bitboard>(notation: NotationOf<B>, field: &str) -> Result<(), ErrorKind> {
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

/// The true cause of an error, where a spreadsheet or a word is to blame and not a move.
fn explain(kind: ErrorKind, text: &str, last: Field) -> ErrorKind {
    let exponent = text::after(last.text, "e+").and_then(text::whole_number);
    let has_exponent = exponent.is_some() && last.text.starts_with(text::is_digit);
    let lost = last.text.get(SPREADSHEET_DIGITS..).unwrap_or_default();
    let is_rounded = text::whole_number(lost) == Some(0)
        && matches!(kind, ErrorKind::Move(ParseError::ColumnZero { number })
            if usize::from(number) > SPREADSHEET_DIGITS);
    let (word, rest) = text::split_run(text::trim(text), |c| c.is_alphabetic() || c == '_');
    let has_more = !word.is_empty() && rest.contains(char::is_alphanumeric);
    let has_column = rest
        .trim_start_matches([' ', ':', '=', '-'])
        .starts_with(text::is_digit);
    let fails_at_once = matches!(kind, ErrorKind::Move(ParseError::Move { number: 1, .. }));
    if has_exponent || is_rounded {
        ErrorKind::Spreadsheet
    } else if matches!(
        kind,
        ErrorKind::Move(ParseError::Character {
            character: '|',
            number: 2..
        })
    ) {
        // Bars join only single moves.
        ErrorKind::Fields
    } else if has_column && fails_at_once && Mark::new(word).is_some() {
        ErrorKind::MarkedMoves
    } else if has_more && text::trim(rest).starts_with(['=', ':']) && !rest.starts_with("://") {
        ErrorKind::Name
    } else {
        kind
    }
}
