//! Searches. One lives at the front of the caller's memory, and uses the rest as its cache.

use crate::{
    boards::{Position, Search, Word},
    memory::place,
    platform::Clock,
    position::{C4Position, validated},
    state::{C4State, unpacked},
    status::{C4Status, Failure, given, guard, put, put_both, put_moves},
    table::{C4Table, Open, put_columns},
};
use c4_reader::{Query, Score, Tables};
use core::ffi::c_void;

/// The least memory of a search, in bytes. More is faster: 64 MiB suits 7x6.
pub const C4_SEARCH_MIN_BYTES: usize = 1024;

/// A search for what a table leaves out. It serves one thread at a time, and any tables and rules.
pub struct C4Search {
    pub(crate) search: Search,
    /// The caller's clock, if it has given one.
    pub(crate) clock: Option<Clock>,
}

const _: () = assert!(size_of::<C4Search>() + 16 <= C4_SEARCH_MIN_BYTES);
const _: () = assert!(align_of::<C4Search>() <= 16);

/// Starts a search in `len` bytes of `memory`, of any alignment and contents. The memory belongs to
/// the search until its last use; there is nothing to close.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_search_new(
    memory: *mut c_void,
    len: usize,
    search: *mut *mut C4Search,
) -> C4Status {
    let make = |words| C4Search {
        search: Search::new(words),
        clock: None,
    };
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { place(memory, len, C4_SEARCH_MIN_BYTES, make, search) })
}

/// Limits each later query to this many nodes. `UINT64_MAX`, as at the start, is no limit.
#[unsafe(no_mangle)]
pub extern "C" fn c4_search_set_budget(search: Option<&mut C4Search>, nodes: u64) -> C4Status {
    guard(|| given(search).map(|handle| handle.search.set_budget(Some(nodes))))
}

/// The exact score of an unfinished position.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_search_score(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    position: Option<&C4Position>,
    score: *mut i8,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_score(search, table, &validated(position)?, score) })
}

/// As `c4_search_score`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_search_score(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    state: Option<&C4State>,
    score: *mut i8,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_score(search, table, &unpacked(state)?, score) })
}

/// For each column, the score for the side that drops there, or `C4_FULL`. `len` is the room in
/// `scores`, and at least the board's width.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_search_moves(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    position: Option<&C4Position>,
    scores: *mut i8,
    len: usize,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_column_scores(search, table, &validated(position)?, scores, len) })
}

/// As `c4_search_moves`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_search_moves(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    state: Option<&C4State>,
    scores: *mut i8,
    len: usize,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_column_scores(search, table, &unpacked(state)?, scores, len) })
}

/// The best column that the budget finds, and whether it is `proven` best. Running out of budget
/// is no error here.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_search_choose_move(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    position: Option<&C4Position>,
    column: *mut u8,
    proven: *mut bool,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_choice(search, table, &validated(position)?, column, proven) })
}

/// As `c4_search_choose_move`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_search_choose_move(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    state: Option<&C4State>,
    column: *mut u8,
    proven: *mut bool,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_choice(search, table, &unpacked(state)?, column, proven) })
}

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
    guard(|| unsafe {
        put_line(
            search,
            table,
            validated(position).as_ref()?,
            columns,
            len,
            count,
        )
    })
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
    guard(|| unsafe {
        put_line(
            search,
            table,
            unpacked(state).as_ref()?,
            columns,
            len,
            count,
        )
    })
}

/// Lets `ask` put one question about a position to a search, with the `table`, which is valid or null.
#[inline(always)]
pub(crate) unsafe fn with_query<T, E: Into<Failure>>(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    position: &Position,
    ask: impl FnOnce(Query<dyn Tables + '_, Word>) -> Result<T, E>,
) -> Result<T, Failure> {
    // SAFETY: as stated above.
    let (search, open) = (&mut given(search)?.search, unsafe { Open::load(table) }?);
    open.check_large(position.board())?;
    open.with_tables(|tables| ask(search.using(tables)).map_err(E::into))
}

unsafe fn put_score(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    position: &Position,
    score: *mut i8,
) -> Result<(), Failure> {
    // SAFETY: the pointers are valid or null, by the header's contract.
    unsafe {
        let found = with_query(search, table, position, |query| query.score(position))?;
        put(score, found.get())
    }
}

unsafe fn put_column_scores(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    position: &Position,
    scores: *mut i8,
    len: usize,
) -> Result<(), Failure> {
    // SAFETY: the pointers are valid or null, by the header's contract.
    unsafe {
        // By reference, since each copy of the list would be on the stack during the search.
        with_query(search, table, position, |query| {
            match &query.column_scores(position) {
                Ok(columns) => put_columns(scores, len, columns, Score::get),
                Err(error) => Err((*error).into()),
            }
        })
    }
}

unsafe fn put_choice(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    position: &Position,
    column: *mut u8,
    proven: *mut bool,
) -> Result<(), Failure> {
    // SAFETY: the pointers are valid or null, by the header's contract.
    unsafe {
        let choice = with_query(search, table, position, |query| query.choose_move(position))?;
        put_both(column, choice.column, proven, choice.proven)
    }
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
        // By reference, as for the scores of columns.
        with_query(search, table, position, |query| {
            match &query.best_line(position) {
                Ok(line) => put_moves(line, columns, len, count),
                Err(error) => Err((*error).into()),
            }
        })
    }
}
