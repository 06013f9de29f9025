//! States: positions that carry their rules.
//!
//! A `C4Position` cannot carry them. Programs fill it in and copy it field by field, so its padding
//! holds anything, and rules kept there would be invented or lost. It therefore always means the
//! plain rules, and the compiler keeps it apart from a `C4State`.

use crate::{
    boards::{Board, Position},
    position::{C4Position, on_grid, put_result, side_code},
    status::{C4_ERROR_BOARD, C4Status, Failure, ensure, given, guard, put, put_both, text_at},
    text::write_cut,
};
use c4_reader::{Bitboard, Player, Rules};
use core::ffi::c_char;

/// Room for the name of any board, with its nul.
pub const C4_BOARD_NAME_BYTES: usize = 64;

/// A position together with its board's rules. The `c4_state_` functions take it, and name a board
/// as in "7x6", "9x7" or "6x5-connect3-cylinder-misere". It may be copied, and dropped without a call.
#[repr(C)]
pub struct C4State {
    /// Private.
    opaque: [u64; 8],
}

/// The first word of a state that this library has made, which tells it from a zeroed one.
const MARK: u64 = u64::from_le_bytes(*b"c4 state");

impl From<Position> for C4State {
    fn from(position: Position) -> Self {
        let board = position.board();
        let (width, height, rules) = (board.width(), board.height(), board.rules().code());
        let board = u64::from_le_bytes([width, height, rules, 0, 0, 0, 0, 0]);
        let [first, second] =
            [Player::First, Player::Second].map(|side| position.stones(side).to_u128());
        let high = |stones: u128| (stones >> 64) as u64;
        Self {
            opaque: [
                MARK,
                board,
                first as u64,
                second as u64,
                high(first),
                high(second),
                0,
                0,
            ],
        }
    }
}

/// The position of a state, which is validated anew by every call.
pub(crate) fn unpacked(state: Option<&C4State>) -> Result<Position, Failure> {
    let [mark, board, first, second, first_high, second_high, ..] = given(state)?.opaque;
    let [width, height, rules, ..] = board.to_le_bytes();
    let rules = given(Rules::from_code(rules).filter(|_| mark == MARK))?;
    let board = Board::new(width, height)?.with_rules(rules)?;
    let stones = |low: u64, high: u64| (u128::from(high) << 64 | u128::from(low)).cast();
    Ok(Position::from_bitboards(
        board,
        stones(first, first_high),
        stones(second, second_high),
    )?)
}

/// The board that a C string names.
pub(crate) unsafe fn board_named(name: *const c_char) -> Result<Board, Failure> {
    // SAFETY: the caller passes null or a string.
    let name = unsafe { text_at(name) }?.to_str();
    Ok(name.map_err(|_| Failure(C4_ERROR_BOARD))?.parse()?)
}

/// The empty position of the `board` with this name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_start(board: *const c_char, state: *mut C4State) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put(state, Position::new(board_named(board)?).into()) })
}

/// As `c4_position_from_grid`, on the `board` with this name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_from_grid(
    board: *const c_char,
    cells: *const u8,
    state: *mut C4State,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put(state, on_grid(board_named(board)?, cells)?.into()) })
}

/// The stones of `position` under the rules of `board`, which must have the same size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_from_position(
    board: *const c_char,
    position: Option<&C4Position>,
    state: *mut C4State,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe {
        let (board, stones) = (board_named(board)?, given(position)?);
        if (board.width(), board.height()) != (stones.width, stones.height) {
            return Err(Failure(C4_ERROR_BOARD));
        }
        put(state, stones.under(board)?.into())
    })
}

/// The `name` of the state's board, with its rules. `len` is the room in `name`, and at least
/// `C4_BOARD_NAME_BYTES`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_board(
    state: Option<&C4State>,
    name: *mut c_char,
    len: usize,
) -> C4Status {
    guard(|| {
        let board = unpacked(state)?.board();
        ensure(!name.is_null() && len >= C4_BOARD_NAME_BYTES)?;
        // SAFETY: `name` has room for `len` bytes, by the header's contract.
        unsafe { write_cut(board, name, C4_BOARD_NAME_BYTES) };
        Ok(())
    })
}

/// The number of columns and of rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_size(
    state: Option<&C4State>,
    width: *mut u8,
    height: *mut u8,
) -> C4Status {
    guard(|| {
        let board = unpacked(state)?.board();
        // SAFETY: the pointers are valid or null, by the header's contract.
        unsafe { put_both(width, board.width(), height, board.height()) }
    })
}

/// The cells, as `c4_state_from_grid` takes them. `len` is the room in `cells`, and at least
/// `width * height`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_to_grid(
    state: Option<&C4State>,
    cells: *mut u8,
    len: usize,
) -> C4Status {
    guard(|| {
        let position = unpacked(state)?;
        let board = position.board();
        ensure(!cells.is_null() && len >= board.cells().into())?;
        for row in 0..board.height() {
            for column in 0..board.width() {
                let index = usize::from(row * board.width() + column);
                // SAFETY: `cells` has room for `len` entries, by the header's contract.
                unsafe {
                    cells
                        .add(index)
                        .write(side_code(position.cell(column, row)))
                };
            }
        }
        Ok(())
    })
}

/// Drops a stone of the side to move in `column`.
#[unsafe(no_mangle)]
pub extern "C" fn c4_state_play(state: Option<&mut C4State>, column: u8) -> C4Status {
    guard(|| {
        let state = given(state)?;
        *state = unpacked(Some(state))?.play(column)?.into();
        Ok(())
    })
}

/// Whether the game is over, and who has won: `C4_NOBODY`, `C4_FIRST` or `C4_SECOND`. In misere
/// that is the side that did not complete the line.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_result(
    state: Option<&C4State>,
    over: *mut bool,
    winner: *mut u8,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_result(unpacked(state)?, over, winner) })
}
