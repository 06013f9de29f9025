//! Which flags a refusal advises. The evidence proposes one, and it is kept only if the input reads with it.

use crate::{
    cut::{Body, Piece, cells_of, keys_of},
    error::{Advice, Error, ErrorKind, Result},
    names::{self, Role},
    options::{BITBOARDS, ORDERS, Options},
    read::{self, Reader},
    text::{self, DELIMITERS},
};
use c4_reader::{
    Numbering,
    notation::{self, AnyNotation, ErrorKind as Cause, Setting},
};

/// An input may need this many pieces of advice, one after another.
const MOST_STEPS: usize = 3;

/// The most fields of a row that are looked at.
const MOST_FIELDS: usize = 64;

/// A field of games has one of at least this many moves. Under a name that says nothing, it also has so
/// many in all. Fewer digits are too often a game by chance.
const LEAST_PLY: usize = 3;
const LEAST_STONES: usize = 12;

/// Tries an input with other options.
type Trial<'a> = dyn Fn(&Options) -> Result<()> + 'a;

/// `error`, with only the advice under which the `trial` succeeds.
pub fn checked(mut error: Error, options: &Options, trial: &Trial) -> Error {
    (error.advice).retain_mut(|advice| completes(advice, options, trial, MOST_STEPS));
    error
}

/// Whether `advice` leads to success. Where it leads to another refusal with one remedy, that is added to it.
fn completes(advice: &mut Advice, options: &Options, trial: &Trial, steps: usize) -> bool {
    let mut advised = options.clone();
    let set = (advice.flags.iter()).try_for_each(|flag| advised.set(&flag.name, &flag.value));
    let Some(advised) = set
        .and(advised.completed())
        .ok()
        .filter(|new| new != options)
    else {
        return false;
    };
    let Err(Error {
        advice: mut next, ..
    }) = trial(&advised)
    else {
        return true;
    };
    let is_new = |next: &Advice| {
        advice
            .flags
            .iter()
            .all(|flag| flag.name != next.flags[0].name)
    };
    next.retain_mut(|next| {
        steps > 1 && is_new(next) && completes(next, &advised, trial, steps - 1)
    });
    let [only] = &next[..] else {
        return false;
    };
    advice.flags.extend(only.flags.clone());
    true
}

/// The error of one record among many. A flag holds for all of them, so unless no other has been read, it
/// would spoil those. Only a board that the record names is still worth naming.
pub fn for_record(mut error: Error, piece: &Piece, options: &Options, is_alone: bool) -> Error {
    let names_board = error.kind() == ErrorKind::OtherBoard;
    if is_alone {
        error = with_field(error, std::slice::from_ref(piece), options);
    } else if let (true, [advice]) = (names_board, &mut error.advice[..]) {
        advice.words = "read it apart from the others, with".into();
    } else {
        error.advice.clear();
    }
    checked(error, options, &|options| {
        let again = piece.text().map(|text| Piece::of_text(text, options));
        Reader::read_alone(again.as_ref().unwrap_or(piece), options).map(drop)
    })
}

/// The error of a `text` that should be one position, and was cut into `piece`.
pub fn for_text(mut error: Error, text: &str, piece: &Piece, options: &Options) -> Error {
    let has_fields = matches!(
        error.kind(),
        ErrorKind::Position(Cause::Fields | Cause::Score(_))
    );
    error = with_field(error, std::slice::from_ref(piece), options);
    if has_fields {
        error = error.advise("if it is all one game, add", "field", "all");
    }
    checked(error, options, &|options| {
        Reader::read_alone(&Piece::of_text(text, options), options).map(drop)
    })
}

/// Why `text` is no position, with the flags that the cause points to.
pub fn explain(cause: notation::Error, text: &str, notation: AnyNotation) -> Error {
    let (board, kind) = (notation.board, cause.kind());
    let error = Error::new(ErrorKind::Position(kind), cause);
    let is_one_row = text::trimmed(text).lines().count() == 1 && notation.is_grid_row(text);
    // `1111111` is more likely a full column.
    if is_one_row
        && board.height() > 1
        && !text::is_all_moves(text)
        && text.len() < 40 * usize::from(board.width())
    {
        let rows = board.height();
        return error.after(format!(
            "this looks like one row of a grid; give all {rows} rows together, and in a file an empty line \
             after each grid. As a position"
        ));
    }
    let with_orders = |error: Error, orders: &[usize]| {
        let advise = |error: Error, &order: &usize| {
            let words = [
                "rows from the top",
                "rows from the bottom",
                "columns from the bottom",
                "columns from the top",
            ];
            error.advise(
                &format!("for {}, add", words[order]),
                "cells",
                ORDERS[order].0,
            )
        };
        orders
            .iter()
            .filter(|_| notation.cells.is_none())
            .fold(error, advise)
    };
    match (kind, cause.setting()) {
        _ if text::is_sheet_error(text) => Error::malformed(format!(
            "{text:.20} is a spreadsheet's error, and no position; mend its cell"
        )),
        (Cause::SeveralLines | Cause::SeveralGrids, _) => Error::several(cause),
        (Cause::Spreadsheet, _) => error.and(", or write the games in letters"),
        (Cause::OtherBoard(..) | Cause::UnknownBoard, _) => {
            read::other_board("the text", cause.other_board(), board)
        }
        (Cause::OtherBegan(mark), _) => {
            let error = Error::new(
                error.kind(),
                format!("no game reaches this grid unless {mark} began"),
            );
            error.advise("if it did, add", "first", mark)
        }
        (Cause::Turn, _) => error.advise("to follow the caption, add", "first", "either"),
        (Cause::FirstPlayer, _) => {
            error.flag(", or name the side that began with ", "first", "MARK")
        }
        (_, Some(Setting::Numbering)) if notation.numbering == Numbering::FromZero => {
            error.flag(" with ", "zero-based", "")
        }
        (_, Some(Setting::Numbering)) => {
            error.advise("if your columns count from 0, add", "zero-based", "")
        }
        (_, Some(Setting::Grid)) => error.advise("for a grid, add", "grid", ""),
        (Cause::CellOrder, _) => with_orders(error, &[0, 1, 2]),
        (Cause::Floating { .. }, _) => with_orders(error, &[1, 3]),
        (Cause::Size { width, height }, Some(setting)) => {
            let columns: &[usize] = if setting == Setting::Cells {
                &[2, 3]
            } else {
                &[]
            };
            let other = text::resized(board, width, height);
            with_orders(error, columns).advise("if that is the board, use", "board", other)
        }
        _ => error,
    }
}

/// Adds the field that seems to hold the position in these lines, or in the first of these objects.
pub fn with_field(mut error: Error, pieces: &[Piece], options: &Options) -> Error {
    if !options.fields.is_empty()
        || !error.advice.is_empty()
        || error.kind() == ErrorKind::OtherBoard
    {
        return error;
    }
    if let Some(Body::Fields(fields)) = pieces.first().map(|piece| &piece.body)
        && !fields.is_whole_line
    {
        let has_position = fields
            .list
            .iter()
            .any(|field| field.role.is_position() && field.role != Role::Board);
        let object = fields.object.as_deref().filter(|_| !has_position);
        let (names, row) = object.map(keys_of).unwrap_or_default().into_iter().unzip();
        let names: Vec<String> = names;
        return with_column(error, &names, &[row], options);
    }
    let lines = pieces.iter().filter_map(Piece::text).map(str::trim);
    let lines = Vec::from_iter(lines.filter(|line| !text::is_empty(line) && !line.contains('\n')));
    let is_scored =
        |line: &&str| read::heads(line, options).any(|head| options.notation.read(head).is_ok());
    if !lines.is_empty() && lines.iter().all(is_scored) {
        error = error.advise(
            "to compare the values at the end, use `batch` with",
            "check",
            "",
        );
    }
    // A space parts `state 0,1,...` as well as a comma does.
    let count = error.advice.len();
    for delimiter in DELIMITERS.into_iter().rev().chain([' ']) {
        let rows = Vec::from_iter(
            lines
                .iter()
                .map(|line| cells_of(text::unlisted(line), delimiter)),
        );
        if error.advice.len() == count && rows.iter().any(|row| row.len() > 1) {
            error = with_column(error, &[], &rows, options);
        }
    }
    error
}

/// Adds the one column of `rows` that looks like positions, if there is one. It may have `names`.
pub fn with_column(
    error: Error,
    names: &[String],
    rows: &[Vec<String>],
    options: &Options,
) -> Error {
    let name = |index: usize| {
        let is_word =
            |name: &&String| !name.contains([' ', ',']) && name.contains(char::is_alphabetic);
        (names.get(index).filter(is_word).cloned()).unwrap_or_else(|| (index + 1).to_string())
    };
    let (mut found, board) = (Vec::new(), options.notation.board);
    for index in 0..rows
        .iter()
        .map(Vec::len)
        .max()
        .unwrap_or(0)
        .min(MOST_FIELDS)
    {
        let cells = Vec::from_iter(
            rows.iter()
                .map(|row| row.get(index).map_or("?", String::as_str)),
        );
        found.extend(
            weight(&name(index), &cells, options.notation)
                .map(|weight| (weight, name(index), None)),
        );
        for (word, kind) in BITBOARDS {
            let ply = |row: &Vec<String>| {
                let position = kind.read(board, [row.get(index)?, row.get(index + 1)?]);
                Some(usize::from(position.ok()?.ply()))
            };
            // Large numbers are seldom bitboards by chance, so these count for more.
            let is_large = |row: &Vec<String>| row[index].len().max(row[index + 1].len()) > 2;
            if let Some(stones @ 5..) = rows.iter().map(ply).sum()
                && rows.iter().any(is_large)
            {
                found.push((
                    4 * stones,
                    format!("{},{}", name(index), name(index + 1)),
                    Some(word),
                ));
            }
        }
    }
    found.sort();
    match &found[..] {
        [.., second, best] if best.0 < 2 * second.0 => error,
        [.., (_, field, None)] => {
            error.advise("if that field is the position, add", "field", field)
        }
        [.., (_, fields, Some(kind))] => {
            let error = error.advise("if the position is two bitboards, add", "field", fields);
            error.along_with("bitboards", kind)
        }
        [] => error,
    }
}

/// How much speaks for `cells` being positions: about their stones. `None` if that is too little.
fn weight(name: &str, cells: &[&str], mut notation: AnyNotation) -> Option<usize> {
    notation.either_first = true;
    let mut from_zero = notation;
    from_zero.numbering = Numbering::FromZero;
    let read = |cell: &&str| notation.read(cell).or_else(|_| from_zero.read(cell)).ok();
    let readings = Vec::from_iter(cells.iter().filter_map(read));
    let plies = || {
        readings
            .iter()
            .map(|reading| usize::from(reading.position().ply()))
    };
    let stones: usize = plies().sum();
    if 2 * readings.len() <= cells.len() {
        return None;
    }
    if names::is_likely(name) || readings.iter().all(|reading| reading.game().is_none()) {
        return Some(100 * (stones + cells.len()));
    }
    let numbers = Vec::from_iter(cells.iter().map(|cell| cell.parse::<u64>().ok()));
    let follows =
        |pair: &[Option<u64>]| pair[0].is_some() && pair[0] == pair[1].map(|n| n.wrapping_sub(1));
    let is_index = cells.len() > 1 && numbers.windows(2).all(follows);
    // An opening book lists its best columns in order: `1345`.
    let is_set = cells.len() > 1
        && cells
            .iter()
            .all(|cell| cell.as_bytes().is_sorted_by(|a, b| a < b));
    let is_named = name.contains(char::is_alphabetic);
    let is_other =
        is_index || is_set || names::role(name).is_some() || (is_named && stones < LEAST_STONES);
    (!is_other && plies().max()? >= LEAST_PLY).then_some(stones)
}
