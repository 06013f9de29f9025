//! The move that a camera's grid shows, or what is wrong with the grid.

use crate::{
    boards::Position,
    position::{C4Position, Cells, validated},
    state::{C4State, unpacked},
    status::{
        C4_ERROR_GAME_OVER, C4_ERROR_GRID_CELL, C4_ERROR_GRID_FLOATING, C4_ERROR_GRID_MISSING,
        C4_ERROR_GRID_RECOLOURED, C4_ERROR_GRID_SEVERAL_STONES, C4_ERROR_GRID_UNCHANGED,
        C4_ERROR_GRID_WRONG_COLOUR, C4_ERROR_POSITION, C4Status, Failure, ensure, guard, put_both,
    },
};
use c4_reader::GridFaultKind;

/// The move that turns `position` into the grid `cells`, which is as in `c4_position_from_grid`: the
/// `column` and the `row` of the one new stone. The position stays as it is, until you play that column.
///
/// Any other grid gives a `C4_ERROR_GRID_` code, or `C4_ERROR_GAME_OVER` for a stone after the end. With
/// each of these but `C4_ERROR_GRID_UNCHANGED`, `column` and `row` get the cell that is wrong.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_position_find_move(
    position: Option<&C4Position>,
    cells: *const u8,
    column: *mut u8,
    row: *mut u8,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_new_stone(validated(position)?, cells, column, row) })
}

/// As `c4_position_find_move`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_find_move(
    state: Option<&C4State>,
    cells: *const u8,
    column: *mut u8,
    row: *mut u8,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_new_stone(unpacked(state)?, cells, column, row) })
}

unsafe fn put_new_stone(
    position: Position,
    cells: *const u8,
    column: *mut u8,
    row: *mut u8,
) -> Result<(), Failure> {
    ensure(!column.is_null() && !row.is_null())?;
    // SAFETY: the pointers are valid or null, by the header's contract.
    let (cells, put_cell) = unsafe {
        let put_cell = |(x, y)| put_both(column, x, row, y);
        (Cells::new(position.board(), cells)?, put_cell)
    };
    if let Some(cell) = cells.find_invalid() {
        return put_cell(cell).and(Err(Failure(C4_ERROR_GRID_CELL)));
    }
    match position.find_move(|x, y| cells.owner(x, y)) {
        Ok(None) => Err(Failure(C4_ERROR_GRID_UNCHANGED)),
        Ok(Some(x)) => {
            let below = (0..).take_while(|&y| position.cell(x, y).is_some());
            put_cell((x, below.count() as u8))
        }
        Err(fault) => put_cell((fault.column, fault.row)).and(Err(fault.kind.into())),
    }
}

impl From<GridFaultKind> for Failure {
    fn from(kind: GridFaultKind) -> Self {
        Self(match kind {
            GridFaultKind::Floating => C4_ERROR_GRID_FLOATING,
            GridFaultKind::Missing => C4_ERROR_GRID_MISSING,
            GridFaultKind::Recoloured => C4_ERROR_GRID_RECOLOURED,
            GridFaultKind::AfterTheEnd => C4_ERROR_GAME_OVER,
            GridFaultKind::SeveralStones => C4_ERROR_GRID_SEVERAL_STONES,
            GridFaultKind::WrongColour => C4_ERROR_GRID_WRONG_COLOUR,
            _ => C4_ERROR_POSITION,
        })
    }
}
