//! Positions from text in any form, and a game for a position.

use crate::{
    boards::{Board, Position, Word},
    position::{C4Position, validated},
    state::{C4State, unpacked},
    status::{
        C4_ERROR_BUDGET, C4_ERROR_TEXT, C4_ERROR_UNREACHABLE, C4Status, Failure, ensure, given,
        guard, put, put_moves, text_at,
    },
    text::write_cut,
};
use c4_reader::{
    Numbering,
    notation::{CellOrder, GAME_STEPS, NotationOf},
};
use core::{ffi::c_char, fmt::Display};

/// A flag of `c4_position_read` and `c4_state_read`: the text counts columns from 0.
pub const C4_READ_FROM_ZERO: u32 = 1;
/// The text is a grid, even if it could be a game.
pub const C4_READ_GRID: u32 = 2;
/// A grid lists its cells by rows from the top. Without this or the next three, gravity tells.
pub const C4_READ_ROWS: u32 = 4;
/// A grid lists its cells by rows from the bottom.
pub const C4_READ_ROWS_UP: u32 = 8;
/// A grid lists its cells by columns, each from the bottom.
pub const C4_READ_COLUMNS: u32 = 16;
/// A grid lists its cells by columns, each from the top.
pub const C4_READ_COLUMNS_DOWN: u32 = 32;
/// Either mark may have begun. With equal counts, the side that a caption names is to move, or else `x`, `1`
/// or red. Without this, a grid is refused if a game reaches it only when the other mark began.
pub const C4_READ_EITHER_FIRST: u32 = 64;

fn notation(board: Board, flags: u32) -> Result<NotationOf<Word>, Failure> {
    let mut notation = NotationOf::new(board);
    if flags & C4_READ_FROM_ZERO != 0 {
        notation.numbering = Numbering::FromZero;
    }
    notation.grid = flags & C4_READ_GRID != 0;
    notation.either_first = flags & C4_READ_EITHER_FIRST != 0;
    notation.cells = match flags & !(C4_READ_FROM_ZERO | C4_READ_GRID | C4_READ_EITHER_FIRST) {
        0 => None,
        C4_READ_ROWS => Some(CellOrder::Rows),
        C4_READ_ROWS_UP => Some(CellOrder::RowsUp),
        C4_READ_COLUMNS => Some(CellOrder::Columns),
        C4_READ_COLUMNS_DOWN => Some(CellOrder::ColumnsDown),
        _ => return given(None),
    };
    Ok(notation)
}

/// The caller's buffer for the reason of a refusal.
struct Message {
    buffer: *mut c_char,
    len: usize,
}

impl Message {
    /// Unless `buffer` is null, it must have `len` bytes for as long as the result lives.
    unsafe fn new(buffer: *mut c_char, len: usize) -> Result<Self, Failure> {
        let usable = (len == 0 || !buffer.is_null()) && isize::try_from(len).is_ok();
        given(usable.then_some(Self { buffer, len }))
    }

    fn refuse(&self, status: C4Status, reason: impl Display) -> Failure {
        // SAFETY: `new` has the buffer's size from its caller, and has refused null.
        unsafe { write_cut(reason, self.buffer, self.len) };
        Failure(status)
    }
}

unsafe fn read(
    board: Board,
    text: *const c_char,
    flags: u32,
    message: &Message,
) -> Result<Position, Failure> {
    let notation = notation(board, flags)?;
    // SAFETY: the caller passes null or a string.
    let text = unsafe { text_at(text) }?.to_str();
    let text =
        text.map_err(|_| message.refuse(C4_ERROR_TEXT, "the text is not UTF-8; convert it"))?;
    let reading = notation.read(text);
    let reading = reading.map_err(|error| message.refuse(C4_ERROR_TEXT, error))?;
    Ok(reading.position())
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
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe {
        let message = Message::new(message, len)?;
        let found = read(Board::new(width, height)?, text, flags, &message)?;
        put(position, found.try_into()?)
    })
}

/// As `c4_position_read`, on the `board` with this name. If there is no such board, it gives
/// `C4_ERROR_BOARD`, and `message` gets the reason for that.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_read(
    board: *const c_char,
    text: *const c_char,
    flags: u32,
    state: *mut C4State,
    message: *mut c_char,
    len: usize,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe {
        let message = Message::new(message, len)?;
        // A name that is not UTF-8 gets the message of any other that is no board's.
        let board = text_at(board)?
            .to_str()
            .unwrap_or_default()
            .parse::<Board>();
        let board = board.map_err(|error| message.refuse(Failure::from(error).0, error))?;
        put(state, read(board, text, flags, &message)?.into())
    })
}

unsafe fn put_game(
    position: Position,
    columns: *mut u8,
    len: usize,
    count: *mut usize,
) -> Result<(), Failure> {
    let fits = usize::from(position.ply()) <= len;
    ensure(fits && !columns.is_null() && !count.is_null())?;
    let game = position
        .find_game_within(GAME_STEPS)
        .or(Err(Failure(C4_ERROR_BUDGET)))?;
    let game = game.ok_or(Failure(C4_ERROR_UNREACHABLE))?;
    // SAFETY: the pointers are valid, by the header's contract.
    unsafe { put_moves(game.columns(), columns, len, count) }
}

/// A game that reaches the position: `count` moves in `columns`, which has room for `len`. It gives
/// `C4_ERROR_UNREACHABLE` if no order of moves does, and `C4_ERROR_BUDGET` if a contrived grid makes the search
/// too long. No game is longer than `width * height`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_position_find_game(
    position: Option<&C4Position>,
    columns: *mut u8,
    len: usize,
    count: *mut usize,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_game(validated(position)?, columns, len, count) })
}

/// As `c4_position_find_game`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_find_game(
    state: Option<&C4State>,
    columns: *mut u8,
    len: usize,
    count: *mut usize,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_game(unpacked(state)?, columns, len, count) })
}
