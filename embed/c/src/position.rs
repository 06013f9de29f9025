//! Positions as plain data, which is validated anew by every call.

use crate::status::{C4_ERROR_MOVE, C4_ERROR_POSITION, C4Status, Failure, given, guard, put};
use c4_reader::{Board, Player, Position};
use std::{
    ffi::{CStr, c_char},
    slice,
};

/// No one: an empty cell, or the winner of a game that has none.
pub const C4_NOBODY: u8 = 0;
/// The side that drops the first stone.
pub const C4_FIRST: u8 = 1;
/// The other side.
pub const C4_SECOND: u8 = 2;

/// Stones on a board. You may fill it in yourself: a cell is bit `column * (height + 1) + row`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct C4Position {
    /// The first player's stones.
    pub first: u64,
    /// The second player's stones.
    pub second: u64,
    /// The number of columns.
    pub width: u8,
    /// The number of rows.
    pub height: u8,
}

impl From<Position> for C4Position {
    fn from(position: Position) -> Self {
        Self {
            first: position.stones(Player::First),
            second: position.stones(Player::Second),
            width: position.board().width(),
            height: position.board().height(),
        }
    }
}

pub(crate) fn validated(position: Option<&C4Position>) -> Result<Position, Failure> {
    let raw = given(position)?;
    let board = Board::new(raw.width, raw.height)?;
    Ok(Position::from_bitboards(board, raw.first, raw.second)?)
}

/// The position after `moves`, a string of columns from 1 such as "4453".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_position_from_moves(
    width: u8,
    height: u8,
    moves: *const c_char,
    position: *mut C4Position,
) -> C4Status {
    guard(|| {
        // SAFETY: the caller vouches for a string that is not null.
        let moves = given((!moves.is_null()).then(|| unsafe { CStr::from_ptr(moves) }))?;
        let moves = moves.to_str().map_err(|_| Failure(C4_ERROR_MOVE))?;
        let parsed = Position::from_moves(Board::new(width, height)?, moves)?;
        // SAFETY: the caller vouches for the pointer.
        unsafe { put(position, parsed.into()) }
    })
}

/// The position in which `cells[row * width + column]` is `C4_NOBODY`, `C4_FIRST` or `C4_SECOND`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_position_from_grid(
    width: u8,
    height: u8,
    cells: *const u8,
    position: *mut C4Position,
) -> C4Status {
    guard(|| {
        let board = Board::new(width, height)?;
        // SAFETY: the caller vouches for a byte for each cell.
        let read = || unsafe { slice::from_raw_parts(cells, board.cells().into()) };
        let cells = given((!cells.is_null()).then(read))?;
        if cells.iter().any(|&cell| cell > C4_SECOND) {
            return Err(Failure(C4_ERROR_POSITION));
        }
        let owner = |column: u8, row: u8| match cells[usize::from(row * width + column)] {
            C4_FIRST => Some(Player::First),
            C4_SECOND => Some(Player::Second),
            _ => None,
        };
        // SAFETY: the caller vouches for the pointer.
        unsafe { put(position, Position::from_grid(board, owner)?.into()) }
    })
}

/// Drops a stone of the side to move in `column`.
#[unsafe(no_mangle)]
pub extern "C" fn c4_position_play(position: Option<&mut C4Position>, column: u8) -> C4Status {
    guard(|| {
        let position = given(position)?;
        *position = validated(Some(position))?.play(column)?.into();
        Ok(())
    })
}

/// Whether the game is over, and who has four in a row: `C4_NOBODY`, `C4_FIRST` or `C4_SECOND`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_position_result(
    position: Option<&C4Position>,
    over: *mut bool,
    winner: *mut u8,
) -> C4Status {
    guard(|| {
        let position = validated(position)?;
        let side = match position.winner() {
            None => C4_NOBODY,
            Some(Player::First) => C4_FIRST,
            Some(Player::Second) => C4_SECOND,
        };
        given((!winner.is_null()).then_some(()))?;
        // SAFETY: the caller vouches for the pointers.
        unsafe { put(over, position.is_over()).and_then(|()| put(winner, side)) }
    })
}
