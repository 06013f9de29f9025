//! The parser's errors with this program's remedies. A flag is named only if it would help.

use super::{
    plain,
    text::{self, DELIMITERS},
};
use anyhow::anyhow;
use c4_reader::{
    Board, Numbering,
    notation::{CellOrder, Error, ErrorKind, Notation, Setting},
};

/// Why `text` is no position.
pub fn explain(error: Error, text: &str, notation: Notation) -> anyhow::Error {
    let is_one_row = text::trimmed(text).lines().count() == 1 && notation.is_grid_row(text);
    // `1111111` is more likely a full column.
    if is_one_row && notation.board.height() > 1 && !is_all_moves(text) {
        return anyhow!(
            "this looks like one row of a grid; give all {} rows together (to `batch` with --grid, \
             and an empty line after each grid). As a position: {error}",
            notation.board.height()
        );
    }
    anyhow!("{error}{}", remedy(error, text, notation))
}

/// Whether every mark in a row is also a move, with columns from 1.
pub fn is_all_moves(row: &str) -> bool {
    row.chars()
        .all(|c| matches!(c, '1' | '2') || text::is_separator(c))
}

fn remedy(error: Error, text: &str, notation: Notation) -> String {
    match (error.kind(), error.setting()) {
        (ErrorKind::Score(_), _) => "; to compare scores use `batch --check`".into(),
        (ErrorKind::SeveralLines, _) => "; `batch` reads many positions".into(),
        (_, Some(Setting::Numbering)) if notation.numbering == Numbering::FromZero => {
            " with --zero-based".into()
        }
        (_, Some(Setting::Numbering)) if is_game_from_zero(text, notation) => {
            "; if your columns count from 0, add --zero-based".into()
        }
        (_, Some(Setting::Grid)) => " with --grid".into(),
        (ErrorKind::CellOrder, _) => " with --cells rows, rows-up or columns".into(),
        (ErrorKind::Size { width, height }, _) => {
            let size = format!("{width}x{height}");
            let is_board = size.parse::<Board>().is_ok();
            match error.setting() {
                Some(Setting::Cells) => format!(" with --cells columns; or use --board {size}"),
                _ if is_board => format!(", or use --board {size}"),
                _ => String::new(),
            }
        }
        (ErrorKind::Floating { .. }, _) if notation.cells.is_none() => {
            let mut upwards = notation;
            upwards.cells = Some(CellOrder::RowsUp);
            match upwards.read_grid(text) {
                Ok(_) => "; if the rows start at the bottom, add --cells rows-up".into(),
                Err(_) => String::new(),
            }
        }
        _ => String::new(),
    }
}

fn is_game_from_zero(text: &str, mut notation: Notation) -> bool {
    notation.numbering = Numbering::FromZero;
    let kind = notation.read_game(text).map_err(|error| error.kind());
    matches!(kind, Ok(_) | Err(ErrorKind::Score(_)))
}

/// Says what a plain line that is no position looks like instead, if anything.
pub fn on_line(error: anyhow::Error, line: &str, notation: Notation) -> anyhow::Error {
    let line = text::trimmed(line);
    if text::is_title(line, notation) {
        let start: String = line.chars().take(40).collect();
        return error.context(format!(
            "{start:?} looks like a title; remove it. A header stands first, and has `moves` or \
             `board` between commas or tabs. As a position"
        ));
    }
    if line.starts_with("{\"") {
        return error.context("this looks like JSON, but the lines before it are plain ones");
    }
    let is_word = |cell| text::has_words(cell, notation);
    let cells = plain::with_outcome(line).map_or(line, |split| split.position());
    if cells.contains(DELIMITERS) && cells.split(DELIMITERS).any(is_word) {
        return error.context(
            "if this is a row of a table, start the file with a header that has `moves` or `board`. \
             As a position",
        );
    }
    error
}
