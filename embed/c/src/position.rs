//! Positions under the plain rules, as open structs that every call validates anew.

use crate::boards::{Board, Position};
use crate::status::{
    C4_ERROR_BOARD, C4_ERROR_MOVE, C4_ERROR_POSITION, C4_ERROR_RULES, C4Status, Failure, given,
    guard, put, put_both, text_at,
};
use c4_reader::{Player, Rules};
use core::{ffi::c_char, slice};

/// No one: an empty cell, or the winner of a game that has none.
pub const C4_NOBODY: u8 = 0;
/// The side that drops the first stone.
pub const C4_FIRST: u8 = 1;
/// The other side.
pub const C4_SECOND: u8 = 2;

/// Stones on a board with `width * (height + 1) <= 64`, under the plain rules. You may fill it in
/// yourself: a cell is bit `column * (height + 1) + row`.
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

/// Refuses a board of other rules, in a call that is for the plain ones alone.
pub(crate) fn require_plain(board: Board) -> Result<(), Failure> {
    let is_plain = board.rules() == Rules::PLAIN;
    is_plain.then_some(()).ok_or(Failure(C4_ERROR_RULES))
}

/// The only way to make a `C4Position`, so that no rules are ever dropped.
impl TryFrom<Position> for C4Position {
    type Error = Failure;

    fn try_from(position: Position) -> Result<Self, Failure> {
        require_plain(position.board())?;
        let position = narrow(&position)?;
        Ok(Self {
            first: position.stones(Player::First),
            second: position.stones(Player::Second),
            width: position.board().width(),
            height: position.board().height(),
        })
    }
}

pub(crate) fn validated(position: Option<&C4Position>) -> Result<Position, Failure> {
    let raw = given(position)?;
    raw.under(Board::new(raw.width, raw.height)?)
}

impl C4Position {
    /// Its stones on a board of its size.
    pub(crate) fn under(&self, board: Board) -> Result<Position, Failure> {
        let board = board.fit().ok_or(Failure(C4_ERROR_BOARD))?;
        let position = c4_reader::Position::from_bitboards(board, self.first, self.second)?;
        position.fit().ok_or(Failure(C4_ERROR_BOARD))
    }
}

/// The same position in 64 bits, if its board fits them.
#[inline(always)]
pub(crate) fn narrow(position: &Position) -> Result<c4_reader::Position, Failure> {
    position.fit().ok_or(Failure(C4_ERROR_BOARD))
}

pub(crate) fn side_code(side: Option<Player>) -> u8 {
    match side {
        None => C4_NOBODY,
        Some(Player::First) => C4_FIRST,
        Some(Player::Second) => C4_SECOND,
    }
}

/// A grid of the caller's, by rows from the bottom.
pub(crate) struct Cells<'a> {
    board: Board,
    cells: &'a [u8],
}

impl Cells<'_> {
    /// `cells` is null, or has a byte for each cell of the board for as long as the result lives.
    pub unsafe fn new(board: Board, cells: *const u8) -> Result<Self, Failure> {
        // SAFETY: as stated above.
        let read = || unsafe { slice::from_raw_parts(cells, board.cells().into()) };
        let cells = given((!cells.is_null()).then(read))?;
        Ok(Self { board, cells })
    }

    /// The column and the row of the first cell that holds no side's code.
    pub fn find_invalid(&self) -> Option<(u8, u8)> {
        let index = self.cells.iter().position(|&cell| cell > C4_SECOND)? as u8;
        let width = self.board.width();
        index.checked_rem(width).zip(index.checked_div(width))
    }

    pub fn owner(&self, column: u8, row: u8) -> Option<Player> {
        match *self
            .cells
            .get(usize::from(row * self.board.width() + column))?
        {
            C4_FIRST => Some(Player::First),
            C4_SECOND => Some(Player::Second),
            _ => None,
        }
    }
}

/// The position in `cells`, which is null or has a byte for each cell of the board.
pub(crate) unsafe fn on_grid(board: Board, cells: *const u8) -> Result<Position, Failure> {
    // SAFETY: as stated above.
    let cells = unsafe { Cells::new(board, cells) }?;
    if cells.find_invalid().is_some() {
        return Err(Failure(C4_ERROR_POSITION));
    }
    Ok(Position::from_grid(board, |column, row| {
        cells.owner(column, row)
    })?)
}

pub(crate) unsafe fn put_result(
    position: Position,
    over: *mut bool,
    winner: *mut u8,
) -> Result<(), Failure> {
    let side = side_code(position.winner());
    // SAFETY: the pointers are valid or null, by the header's contract.
    unsafe { put_both(over, position.is_over(), winner, side) }
}

/// The position after `moves`, a string of columns from 1 such as "4453".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_position_from_moves(
    width: u8,
    height: u8,
    moves: *const c_char,
    position: *mut C4Position,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe {
        let moves = text_at(moves)?
            .to_str()
            .map_err(|_| Failure(C4_ERROR_MOVE))?;
        let parsed = Position::from_moves(Board::new(width, height)?, moves)?;
        put(position, parsed.try_into()?)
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
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe {
        let found = on_grid(Board::new(width, height)?, cells)?;
        put(position, found.try_into()?)
    })
}

/// Drops a stone of the side to move in `column`.
#[unsafe(no_mangle)]
pub extern "C" fn c4_position_play(position: Option<&mut C4Position>, column: u8) -> C4Status {
    guard(|| {
        let position = given(position)?;
        *position = validated(Some(position))?.play(column)?.try_into()?;
        Ok(())
    })
}

/// Whether the game is over, and who has won: `C4_NOBODY`, `C4_FIRST` or `C4_SECOND`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_position_result(
    position: Option<&C4Position>,
    over: *mut bool,
    winner: *mut u8,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_result(validated(position)?, over, winner) })
}
