//! Searches. One lives at the front of the caller's memory, and uses the rest as its cache.

use crate::{
    platform::Clock,
    position::{C4Position, validated},
    state::{C4State, unpacked},
    status::{C4Status, Failure, given, guard, put},
    table::{C4Table, Open, put_columns},
};
use c4_reader::{Position, Score, Search};
use core::{ffi::c_void, slice};

/// The least memory of a search, in bytes. More is faster: 64 MiB suits 7x6.
pub const C4_SEARCH_MIN_BYTES: usize = 1024;

/// A search for what a table leaves out. It serves one thread at a time, and any tables and rules.
pub struct C4Search {
    pub(crate) search: Search<'static>,
    /// The caller's clock, if it has given one.
    pub(crate) clock: Option<Clock>,
}

const _: () = assert!(size_of::<C4Search>() + 8 <= C4_SEARCH_MIN_BYTES);
const _: () = assert!(align_of::<C4Search>() <= 8);

/// Starts a search in `len` bytes of `memory`, of any alignment and contents. The memory belongs to
/// the search until its last use; there is nothing to close.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_search_new(
    memory: *mut c_void,
    len: usize,
    search: *mut *mut C4Search,
) -> C4Status {
    guard(|| {
        let fits = (C4_SEARCH_MIN_BYTES..=isize::MAX as usize).contains(&len);
        given((fits && !memory.is_null() && !search.is_null()).then_some(()))?;
        let padding = memory.addr().wrapping_neg() % 8;
        let front = padding + size_of::<C4Search>().next_multiple_of(8);
        // SAFETY: both parts are aligned, apart, and within the caller's `len` bytes.
        // The words are zeroed first, since a slice may not be uninitialised.
        unsafe {
            let (words, count) = (memory.byte_add(front).cast::<u64>(), (len - front) / 8);
            words.write_bytes(0, count);
            let handle = memory.byte_add(padding).cast::<C4Search>();
            handle.write(C4Search {
                search: Search::new(slice::from_raw_parts_mut(words, count)),
                clock: None,
            });
            put(search, handle)
        }
    })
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

unsafe fn put_score(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    position: &Position,
    score: *mut i8,
) -> Result<(), Failure> {
    // SAFETY: the pointers are valid or null, by the header's contract.
    unsafe {
        let (search, open) = (&mut given(search)?.search, Open::load(table)?);
        let found = open.with_tables(|tables| search.using(tables).score(position))?;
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
        let (search, open) = (&mut given(search)?.search, Open::load(table)?);
        // By reference, since each copy of the list would be on the stack during the search.
        open.with_tables(
            |tables| match &search.using(tables).column_scores(position) {
                Ok(columns) => put_columns(scores, len, columns, Score::get),
                Err(error) => Err((*error).into()),
            },
        )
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
        given((!proven.is_null()).then_some(()))?;
        let (search, open) = (&mut given(search)?.search, Open::load(table)?);
        let choice = open.with_tables(|tables| search.using(tables).choose_move(position))?;
        put(column, choice.column).and_then(|()| put(proven, choice.proven))
    }
}
