//! Positions from text in any form, and a game for a position.

use crate::{
    position::{C4Position, validated},
    status::{C4_ERROR_TEXT, C4_ERROR_UNREACHABLE, C4Status, Failure, given, guard, put},
};
use c4_reader::{
    Board, Numbering,
    notation::{CellOrder, Notation},
};
use std::{
    ffi::{CStr, c_char},
    fmt::{self, Display, Write},
    slice,
};

/// A flag of `c4_position_read`: the text counts columns from 0.
pub const C4_READ_FROM_ZERO: u32 = 1;
/// The text is a grid, even if it could be a game.
pub const C4_READ_GRID: u32 = 2;
/// A grid lists its cells by rows from the top. Without this or the next two, gravity tells.
pub const C4_READ_ROWS: u32 = 4;
/// A grid lists its cells by rows from the bottom.
pub const C4_READ_ROWS_UP: u32 = 8;
/// A grid lists its cells by columns, each from the bottom.
pub const C4_READ_COLUMNS: u32 = 16;

fn notation(board: Board, flags: u32) -> Result<Notation, Failure> {
    let mut notation = Notation::new(board);
    if flags & C4_READ_FROM_ZERO != 0 {
        notation.numbering = Numbering::FromZero;
    }
    notation.grid = flags & C4_READ_GRID != 0;
    notation.cells = match flags & !(C4_READ_FROM_ZERO | C4_READ_GRID) {
        0 => None,
        C4_READ_ROWS => Some(CellOrder::Rows),
        C4_READ_ROWS_UP => Some(CellOrder::RowsUp),
        C4_READ_COLUMNS => Some(CellOrder::Columns),
        _ => return given(None),
    };
    Ok(notation)
}

/// The part of a zeroed buffer that text may still fill.
struct Room<'a>(&'a mut [u8]);

impl Write for Room<'_> {
    /// Writes whole characters for as long as they fit.
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            let place = self.0.split_off_mut(..character.len_utf8());
            character.encode_utf8(place.ok_or(fmt::Error)?);
        }
        Ok(())
    }
}

/// Leaves as much of `reason` as fits in `len` bytes with a nul.
unsafe fn explain(reason: impl Display, message: *mut c_char, len: usize) -> Failure {
    if len > 0 {
        // SAFETY: the caller vouches for `len` bytes, which are zeroed before they become a slice.
        let room = unsafe {
            message.write_bytes(0, len);
            slice::from_raw_parts_mut(message.cast(), len - 1)
        };
        // It fails only when the room runs out.
        let _ = write!(Room(room), "{reason}");
    }
    Failure(C4_ERROR_TEXT)
}

/// The position that UTF-8 `text` holds in any form: moves, squares, a record, a list or a grid.
/// `flags` is 0 or some of the `C4_READ_` flags. On `C4_ERROR_TEXT`, `message` gets the reason, cut
/// to `len` bytes with its nul; it may be null if `len` is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_position_read(
    width: u8,
    height: u8,
    text: *const c_char,
    flags: u32,
    position: *mut C4Position,
    message: *mut c_char,
    len: usize,
) -> C4Status {
    // SAFETY: the caller vouches for the pointers that are not null.
    guard(|| unsafe {
        let usable = !text.is_null() && (len == 0 || !message.is_null());
        given((usable && isize::try_from(len).is_ok()).then_some(()))?;
        let notation = notation(Board::new(width, height)?, flags)?;
        let text = CStr::from_ptr(text).to_str();
        let text = text.map_err(|_| explain("the text is not UTF-8; convert it", message, len))?;
        let reading = notation.read(text);
        let reading = reading.map_err(|error| explain(error, message, len))?;
        put(position, reading.position().into())
    })
}

/// A game that reaches the position: `count` moves in `columns`, which has room for `len`. It gives
/// `C4_ERROR_UNREACHABLE` if no order of moves does. No game is longer than `width * height`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_position_find_game(
    position: Option<&C4Position>,
    columns: *mut u8,
    len: usize,
    count: *mut usize,
) -> C4Status {
    guard(|| {
        let position = validated(position)?;
        let fits = usize::from(position.ply()) <= len;
        given((fits && !columns.is_null() && !count.is_null()).then_some(()))?;
        let game = position.find_game().ok_or(Failure(C4_ERROR_UNREACHABLE))?;
        let moves = game.columns();
        // SAFETY: the caller vouches for the pointers, and for `len` entries.
        unsafe {
            columns.copy_from_nonoverlapping(moves.as_ptr(), moves.len());
            put(count, moves.len())
        }
    })
}
