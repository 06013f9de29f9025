//! The moves of weaker players.

use crate::{
    position::{C4Position, validated},
    search::C4Search,
    state::{C4State, unpacked},
    status::{C4Status, Failure, given, guard, put},
    table::{C4Table, Open},
};
use c4_reader::{Level, Position};

/// The `column` that a player of this `level` chooses, from 1, which errs often, to 5, which plays only
/// best moves. Every level takes a win that is on the board. `seed` is any number, such as `rand()`, and
/// should differ from move to move.
///
/// It seeks the score of every column, which in the opening takes minutes without a table or a budget.
/// Running out of budget is no error here: the scores are then guessed, and even level 5 may err.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_search_move_at_level(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    position: Option<&C4Position>,
    level: u8,
    seed: u64,
    column: *mut u8,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_move(search, table, &validated(position)?, level, seed, column) })
}

/// As `c4_search_move_at_level`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_search_move_at_level(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    state: Option<&C4State>,
    level: u8,
    seed: u64,
    column: *mut u8,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_move(search, table, &unpacked(state)?, level, seed, column) })
}

unsafe fn put_move(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    position: &Position,
    level: u8,
    seed: u64,
    column: *mut u8,
) -> Result<(), Failure> {
    let level = given(Level::new(level).filter(|_| !column.is_null()))?;
    // SAFETY: the pointers are valid or null, by the header's contract.
    unsafe {
        let (search, open) = (&mut given(search)?.search, Open::load(table)?);
        let chosen =
            open.with_tables(|tables| search.using(tables).move_at_level(position, level, seed))?;
        put(column, chosen)
    }
}
