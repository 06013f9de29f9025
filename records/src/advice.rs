//! The notation's errors with the options that settle them. One is named only if it would help.

use crate::{
    error::{Error, ErrorKind},
    options::{Bitboards, Options},
    plain,
    row::{self, Delimiter, Row},
    text::{self, DELIMITERS},
};
use c4_reader::{
    Numbering,
    notation::{self, AnyNotation, CellOrder, ErrorKind as Cause, Setting},
};

/// Why `text` is no position.
pub fn explain(cause: notation::Error, text: &str, notation: AnyNotation) -> Error {
    let error = Error::new(ErrorKind::Position(cause.kind()), cause);
    let board = notation.board;
    let is_one_row = text::trimmed(text).lines().count() == 1 && notation.is_grid_row(text);
    // `1111111` is more likely a full column.
    if is_one_row && board.height() > 1 && !is_all_moves(text) {
        return error.after(format!(
            "this looks like one row of a grid; give all {} rows together, and in a file an empty \
             line after each grid. As a position",
            board.height()
        ));
    }
    let is_from_zero = notation.numbering == Numbering::FromZero;
    match (cause.kind(), cause.setting()) {
        _ if text::is_sheet_error(text) => Error::malformed(format!(
            "{text:.20} is a spreadsheet's error, and no position; mend its cell"
        )),
        (Cause::Score(_), _) => error
            .flag("; to compare scores use `batch` with ", "check", "")
            .flag(", and to pass over them ", "field", 1),
        (Cause::Fields, _) => error.flag("; if it is one game, say so with ", "field", "all"),
        (Cause::SeveralLines | Cause::SeveralGrids, _) => {
            error.and("; `batch` reads many positions")
        }
        (Cause::Spreadsheet, _) => error.flag(", or write the games with ", "letters", ""),
        (Cause::FirstPlayer | Cause::Turn, _) if notation.first.is_none() => {
            error.flag(", or name the side that began with ", "first", "MARK")
        }
        (_, Some(Setting::Numbering)) if is_from_zero => error.flag(" with ", "zero-based", ""),
        (_, Some(Setting::Numbering)) if is_game_from_zero(text, notation) => {
            error.flag("; if your columns count from 0, add ", "zero-based", "")
        }
        (_, Some(Setting::Grid)) => error.flag(" with ", "grid", ""),
        (Cause::CellOrder, _) => error
            .flag(" with ", "cells", "rows")
            .and(", rows-up or columns"),
        (Cause::Size { width, height }, Some(setting)) => {
            let other = text::resized(board, width, height);
            match setting {
                Setting::Cells => {
                    error
                        .flag(" with ", "cells", "columns")
                        .flag("; or use ", "board", other)
                }
                _ => error.flag(", or use ", "board", other),
            }
        }
        (Cause::Floating { .. }, _)
            if notation.cells.is_none() && is_grid_upwards(text, notation) =>
        {
            error.flag(
                "; if the rows start at the bottom, add ",
                "cells",
                "rows-up",
            )
        }
        _ => error,
    }
}

/// Whether every mark in a row is also a move, with columns from 1.
pub fn is_all_moves(row: &str) -> bool {
    row.chars()
        .all(|c| matches!(c, '1' | '2') || text::is_separator(c))
}

pub fn is_game_from_zero(text: &str, mut notation: AnyNotation) -> bool {
    notation.numbering = Numbering::FromZero;
    notation.read_game(text).is_ok()
}

pub fn is_grid_upwards(text: &str, mut notation: AnyNotation) -> bool {
    notation.cells = Some(CellOrder::RowsUp);
    notation.read_grid(text).is_ok()
}

/// Says what a plain line that is no position looks like instead, if anything.
pub fn on_line(error: Error, line: &str, notation: AnyNotation) -> Error {
    let line = text::trimmed(line);
    let marks = line
        .split(DELIMITERS)
        .filter(|cell| cell.len() == 1 && "012xob.".contains(cell));
    let has_cells = marks.count() >= usize::from(notation.board.cells()).max(9);
    let is_word = |cell| text::has_words(cell, notation);
    match error.kind() {
        _ if text::is_sheet_error(line) => error,
        ErrorKind::Position(Cause::Move(_)) if has_cells => Error::malformed(
            "these look like the cells of a grid with other fields; drop those, or add a header that \
             calls the cells a1, a2 and so on",
        ),
        ErrorKind::Position(Cause::Fields) => name_field(error, None, &[line], notation),
        ErrorKind::Position(Cause::Move(_)) | ErrorKind::Malformed
            if text::is_title(line, notation) =>
        {
            let start: String = line.chars().take(40).collect();
            error.after(format!(
                "{start:?} looks like a title; remove it. As a position"
            ))
        }
        _ if line.starts_with("{\"") => {
            error.after("this looks like JSON, but the lines before it are plain ones")
        }
        ErrorKind::Position(Cause::Move(_))
            if line.contains(DELIMITERS) && line.split(DELIMITERS).any(is_word) =>
        {
            name_field(
                error.and("; this may be a row of a table"),
                None,
                &[line],
                notation,
            )
        }
        _ => error,
    }
}

/// The refusal of an input whose line `number` has fields. `lines` are some of its lines.
pub fn refuse_fields(number: u64, lines: &[&str], options: &Options) -> Error {
    let notation = options.notation;
    let error = Error::ambiguous(format!(
        "line {number} has several fields, so all lines may"
    ));
    let error = name_field(error, None, lines, notation);
    let error = error.flag(", or that each line is one game with ", "field", "all");
    let is_scored =
        |line: &&str| plain::heads(line, options).any(|head| notation.read(head).is_ok());
    if options.checks() || !lines.iter().all(is_scored) {
        return error;
    }
    error.flag(
        ". If the lines end in scores, compare them with ",
        "check",
        "",
    )
}

/// Adds to `error` the option that picks the position out of `rows`, which may have a header.
pub fn name_field(
    error: Error,
    header: Option<(&str, Delimiter)>,
    rows: &[&str],
    notation: AnyNotation,
) -> Error {
    let is_used = |&delimiter: &Delimiter| rows.iter().all(|row| row.contains(delimiter));
    let delimiter = header.map(|(_, delimiter)| delimiter);
    let delimiter = delimiter.or_else(|| DELIMITERS.into_iter().rfind(is_used));
    let split = |line| Row::new(line, delimiter.unwrap_or(row::SPACES)).cells;
    let names = header.map(|(line, _)| split(line)).unwrap_or_default();
    let name = |index: usize| match names.get(index) {
        Some(name) if !name.contains([' ', ',']) && name.contains(char::is_alphabetic) => {
            name.to_string()
        }
        _ => (index + 1).to_string(),
    };
    let rows: Vec<_> = rows.iter().map(|row| split(row)).collect();
    let indices = 0..rows.first().map_or(0, Vec::len).min(64);
    // The stones that a choice of fields finds, if it finds a position in most rows.
    let merit = |ply_in: &dyn Fn(&[_]) -> Option<u8>| {
        let plies: Vec<_> = rows.iter().filter_map(|row| ply_in(row)).collect();
        let stones: usize = plies.iter().map(|&ply| usize::from(ply)).sum();
        (2 * plies.len() > rows.len()).then_some(stones)
    };
    let numbers: Vec<Option<u64>> = rows.iter().map(|row| row[0].parse().ok()).collect();
    let counts_up =
        |pair: &[Option<u64>]| pair[0].is_some() && pair[0] == pair[1].map(|n| n.wrapping_sub(1));
    let has_index = rows.len() > 1 && numbers.windows(2).all(counts_up);
    let single = indices
        .clone()
        .skip(has_index.into())
        .rev()
        .filter_map(|index| {
            let stones = merit(&|row| {
                let cell: &std::borrow::Cow<str> = row.get(index)?;
                let mut from_zero = notation;
                from_zero.numbering = Numbering::FromZero;
                let reading = notation.read(cell).or_else(|_| from_zero.read(cell));
                Some(reading.ok()?.position().ply())
            });
            Some((stones?, name(index), None))
        });
    let pairs = indices.flat_map(|index| Bitboards::NAMES.map(|kind| (index, kind)));
    let pairs = pairs.filter_map(|(index, (word, kind))| {
        let stones = merit(&|row| {
            let position = kind.read(notation.board, [row.get(index)?, row.get(index + 1)?]);
            Some(position.ok()?.ply())
        });
        // Numbers are seldom bitboards by chance, so these count for more.
        Some((
            2 * stones?,
            format!("{},{}", name(index), name(index + 1)),
            Some(word),
        ))
    });
    match single.chain(pairs).max_by_key(|(stones, ..)| *stones) {
        Some((_, fields, Some(kind))) => error
            .flag(
                "; if the position is two bitboards, say so with ",
                "field",
                fields,
            )
            .flag(" ", "bitboards", kind),
        Some((_, field, None)) => error.flag(
            "; say which field is the position, as with ",
            "field",
            field,
        ),
        None => error.flag("; say which field is the position with ", "field", "NAME|N"),
    }
}
