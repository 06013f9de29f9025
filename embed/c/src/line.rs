//! The best line: a perfect game from a position.

use crate::{
    position::{C4Position, validated},
    search::C4Search,
    state::{C4State, unpacked},
    status::{C4Status, Failure, given, guard, put_moves},
    table::{C4Table, Open},
};
use c4_reader::Position;

/// A perfect game from an unfinished position to its end: `count` moves in `columns`, which has room for
/// `len`. No game is longer than `width * height`. The budget is for the whole line.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_search_best_line(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    position: Option<&C4Position>,
    columns: *mut u8,
    len: usize,
    count: *mut usize,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_line(search, table, &validated(position)?, columns, len, count) })
}

/// As `c4_search_best_line`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_search_best_line(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    state: Option<&C4State>,
    columns: *mut u8,
    len: usize,
    count: *mut usize,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_line(search, table, &unpacked(state)?, columns, len, count) })
}

unsafe fn put_line(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    position: &Position,
    columns: *mut u8,
    len: usize,
    count: *mut usize,
) -> Result<(), Failure> {
    // SAFETY: the pointers are valid or null, by the header's contract.
    unsafe {
        let (search, open) = (&mut given(search)?.search, Open::load(table)?);
        // By reference, since each copy of the list would be on the stack during the search.
        open.with_tables(|tables| match &search.using(tables).best_line(position) {
            Ok(line) => put_moves(line, columns, len, count),
            Err(error) => Err((*error).into()),
        })
    }
}
