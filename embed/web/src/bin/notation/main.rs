//! The parser of every notation and grid. It is twice the size of the solver, so it is a module of
//! its own, which the page fetches only for a paste.

#![no_std]
#![no_main]

#[path = "../shared/mod.rs"]
mod shared;

use c4_reader::{
    Numbering,
    notation::{CellOrder, Error, Game, Notation, Setting},
};
use shared::{Failure, Reading, borrow_text, export, position, refuse, unpack};

/// Refuses a text. The failure tells which option may settle it; `lib/parser.js` has their names.
fn refuse_text(error: Error) -> Failure {
    let failure = match error.setting() {
        Some(Setting::Numbering) => Failure(-2),
        Some(Setting::Grid) => Failure(-3),
        Some(Setting::Cells) => Failure(-4),
        _ => return refuse(error),
    };
    failure.because(&error)
}

/// Reads a position in any form.
///
/// Bit 0 of `flags` says that columns count from 0, and bit 1 that the text is a grid. The next two
/// give the order of its cells: unknown, rows, rows from the bottom, or columns.
///
/// # Safety
///
/// There must be `len` bytes at `text`, apart from `reading`.
#[unsafe(no_mangle)]
unsafe extern "C" fn parse(
    board: u32,
    text: *const u8,
    len: usize,
    flags: u8,
    reading: &mut Reading,
) -> i32 {
    // SAFETY: the host changes no memory until this returns.
    let text = unsafe { borrow_text(text, len) };
    export(|| {
        let mut notation = Notation::new(unpack(board)?);
        if flags & 1 != 0 {
            notation.numbering = Numbering::FromZero;
        }
        notation.grid = flags & 2 != 0;
        notation.cells = match flags >> 2 {
            0 => None,
            1 => Some(CellOrder::Rows),
            2 => Some(CellOrder::RowsUp),
            _ => Some(CellOrder::Columns),
        };
        let found = notation.read(text?).map_err(refuse_text)?;
        reading.set(&found.position(), found.game().as_ref().map(Game::columns));
        Ok(0)
    })
}

/// Puts the position in `reading`, with a game that reaches it if any does.
#[unsafe(no_mangle)]
extern "C" fn find_game(board: u32, first: u64, second: u64, reading: &mut Reading) -> i32 {
    export(|| {
        let position = position(board, first, second)?;
        reading.set(&position, position.find_game().as_ref().map(Game::columns));
        Ok(0)
    })
}
