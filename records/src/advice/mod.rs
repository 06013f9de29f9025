//! Which flags a refusal advises. The evidence proposes one, and it is kept only if the input reads with it.

mod field;

pub use field::{with_column, with_field};

use crate::{
    cut::Piece,
    error::{Advice, Error, ErrorKind, Result},
    options::{ORDERS, Options},
    read::{self, Reader},
    text,
};
use c4_reader::{
    Numbering,
    notation::{self, AnyNotation, ErrorKind as Cause, Setting},
};

/// An input may need this many pieces of advice, one after another.
const MOST_STEPS: usize = 3;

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
    let advised = match set.and(advised.completed()) {
        Ok(advised) if advised != *options => advised,
        _ => return false,
    };
    let mut next = match trial(&advised) {
        Ok(()) => return true,
        Err(refusal) => refusal.advice,
    };
    // Once its size is right, a text may turn out to name rules too.
    let name = advice.flags[0].name.clone();
    let is_new = |next: &Advice| next.flags[0].name != name || name == "board";
    next.retain_mut(|next| {
        steps > 1 && is_new(next) && completes(next, &advised, trial, steps - 1)
    });
    let [only] = &next[..] else {
        return false;
    };
    advice.flags.retain(|flag| flag.name != only.flags[0].name);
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
    if is_one_row && board.height() > 1 && !text::is_all_moves(text) {
        let rows = board.height();
        return error.after(format!(
            "this looks like one row of a grid; give all {rows} rows together, and in a file an empty line \
             after each grid. As a position"
        ));
    }
    // The orders are places in `ORDERS`.
    let with_orders = |mut error: Error, orders: &[usize]| {
        for &order in orders.iter().filter(|_| notation.cells.is_none()) {
            error = error.advise("if the cells go so, add", "cells", ORDERS[order].0);
        }
        error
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
