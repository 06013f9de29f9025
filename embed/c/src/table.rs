//! Tables and probes. Nothing writes to an open table, so any number of threads may share one.

use crate::{
    position::{C4Position, validated},
    state::{C4State, board_named, unpacked},
    status::{C4_ERROR_BOARD, C4Status, Failure, bytes_at, given, guard, put},
};
use c4_reader::{Board, Columns, Position, ProbeError, Table, Tables};

/// A flag: test the checksum of all that a probe touches, so that damage gives `C4_ERROR_DAMAGED`
/// and never a wrong value. Each probe then reads a whole block, which is far slower.
pub const C4_CHECKED: u32 = 1;

/// In place of the value of a full column.
pub const C4_FULL: i8 = -128;

/// An open table, which refers to your bytes. It may be copied, shared among threads, and dropped
/// without a call.
#[repr(C)]
pub struct C4Table {
    /// Private.
    opaque: [u64; 16],
}

/// What a `C4Table` holds once it is open.
#[repr(C)]
pub(crate) struct Open {
    mark: u64,
    /// Only the first `len` count.
    tables: [Table<&'static [u8]>; 2],
    checked: [bool; 2],
    len: u8,
}

/// Tells an open table from a zeroed one.
const MARK: u64 = u64::from_le_bytes(*b"c4 table");

const _: () = assert!(size_of::<Open>() <= size_of::<C4Table>());
const _: () = assert!(align_of::<Open>() <= align_of::<C4Table>());

/// Evaluates `$query` with `$table` as one of the tables, plain or checked, which differ in type.
macro_rules! with_table {
    ($open:expr, $index:expr, |$table:ident| $query:expr) => {
        match $open.tables[$index] {
            $table if !$open.checked[$index] => $query,
            plain => {
                let $table = plain.checked(&mut []);
                $query
            }
        }
    };
}

/// Evaluates `$query` on the first table that stores its answer.
macro_rules! probe {
    ($open:expr, |$table:ident| $query:expr) => {
        (0..usize::from($open.len))
            .map(|index| with_table!($open, index, |$table| $query))
            .find(|answer| !matches!(answer, Err(ProbeError::NotStored)))
            .unwrap_or(Err(ProbeError::NotStored))
    };
}

impl Open {
    fn new(table: Table<&'static [u8]>, checked: bool) -> Self {
        Self {
            mark: MARK,
            tables: [table; 2],
            checked: [checked; 2],
            len: 1,
        }
    }

    pub unsafe fn load<'a>(table: *const C4Table) -> Result<&'a Self, Failure> {
        // SAFETY: the pointer is valid or null, and only an `Open` starts with the mark.
        given(unsafe {
            (table.cast::<u64>().as_ref() == Some(&MARK)).then(|| &*table.cast::<Self>())
        })
    }

    fn board(&self) -> Board {
        self.tables[0].board()
    }

    /// Runs a search's `query` on the one or two tables that are open.
    pub fn with_tables<T>(&self, query: impl FnOnce(&dyn Tables) -> T) -> T {
        with_table!(self, 0, |first| if self.len == 1 {
            query(&first)
        } else {
            with_table!(self, 1, |second| query(&(&first, second)))
        })
    }
}

/// Stores a number for each column in an array with room for `len`.
pub(crate) unsafe fn put_columns<T: Copy>(
    out: *mut i8,
    len: usize,
    columns: &Columns<T>,
    number: fn(T) -> i8,
) -> Result<(), Failure> {
    given((columns.len() <= len).then_some(()))?;
    for (column, value) in columns.iter().enumerate() {
        // SAFETY: `out` has room for `len` entries, and a null pointer fails on the first.
        unsafe { put(out.wrapping_add(column), value.map_or(C4_FULL, number))? };
    }
    Ok(())
}

/// Opens the `len` bytes of a table file, which must stay in place and unchanged while it is used.
/// Only the header is read. `flags` is 0 or `C4_CHECKED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_table_open(
    bytes: *const std::ffi::c_void,
    len: usize,
    flags: u32,
    table: *mut C4Table,
) -> C4Status {
    // SAFETY: an `Open` fits, and the pointers are valid or null.
    guard(|| unsafe {
        given((flags <= C4_CHECKED).then_some(()))?;
        let opened = Table::new(bytes_at(bytes, len)?)?;
        put(table.cast(), Open::new(opened, flags == C4_CHECKED))
    })
}

/// Two tables of one board as one: `first` answers what it stores, and `second` fills in the rest.
/// Neither may be a sum itself. `sum` refers only to the bytes of the two files, and may be either
/// of the other arguments.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_table_add(
    first: *const C4Table,
    second: *const C4Table,
    sum: *mut C4Table,
) -> C4Status {
    // SAFETY: an `Open` fits, and the pointers are valid or null.
    guard(|| unsafe {
        let (first, second) = (Open::load(first)?, Open::load(second)?);
        given((first.len == 1 && second.len == 1).then_some(()))?;
        if first.board() != second.board() {
            return Err(Failure(C4_ERROR_BOARD));
        }
        let both = Open {
            mark: MARK,
            tables: [first.tables[0], second.tables[0]],
            checked: [first.checked[0], second.checked[0]],
            len: 2,
        };
        put(sum.cast(), both)
    })
}

/// A table that holds nothing, for a search that has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_table_empty(width: u8, height: u8, table: *mut C4Table) -> C4Status {
    guard(|| {
        let empty = Table::empty(Board::new(width, height)?);
        // SAFETY: an `Open` fits, and the pointer is valid or null.
        unsafe { put(table.cast(), Open::new(empty, false)) }
    })
}

/// As `c4_table_empty`, for the `board` with this name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_table_empty_named(
    board: *const std::ffi::c_char,
    table: *mut C4Table,
) -> C4Status {
    // SAFETY: an `Open` fits, and the pointers are valid or null, by the header's contract.
    guard(|| unsafe {
        let empty = Table::empty(board_named(board)?);
        put(table.cast(), Open::new(empty, false))
    })
}

/// The empty position of the table's board, under the table's rules.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_table_start_state(
    table: *const C4Table,
    state: *mut C4State,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put(state, Position::new(Open::load(table)?.board()).into()) })
}

/// The empty position of the table's board, which also gives its width and height. A table of other
/// rules than the plain ones gives `C4_ERROR_RULES`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_table_start(
    table: *const C4Table,
    position: *mut C4Position,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe {
        let board = Open::load(table)?.board();
        put(position, Position::new(board).try_into()?)
    })
}

/// The outcome of an unfinished position: 1 for a win, 0 for a draw, -1 for a loss.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_probe(
    table: *const C4Table,
    position: Option<&C4Position>,
    outcome: *mut i8,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_outcome(table, validated(position)?, outcome) })
}

/// As `c4_probe`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_probe(
    table: *const C4Table,
    state: Option<&C4State>,
    outcome: *mut i8,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_outcome(table, unpacked(state)?, outcome) })
}

/// The exact score of an unfinished position, from a table that holds scores.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_probe_score(
    table: *const C4Table,
    position: Option<&C4Position>,
    score: *mut i8,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_score(table, validated(position)?, score) })
}

/// As `c4_probe_score`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_probe_score(
    table: *const C4Table,
    state: Option<&C4State>,
    score: *mut i8,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_score(table, unpacked(state)?, score) })
}

/// For each column, the outcome for the side that drops there, or `C4_FULL`. `len` is the room in
/// `outcomes`, and at least the board's width.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_probe_moves(
    table: *const C4Table,
    position: Option<&C4Position>,
    outcomes: *mut i8,
    len: usize,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_column_outcomes(table, validated(position)?, outcomes, len) })
}

/// As `c4_probe_moves`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_probe_moves(
    table: *const C4Table,
    state: Option<&C4State>,
    outcomes: *mut i8,
    len: usize,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_column_outcomes(table, unpacked(state)?, outcomes, len) })
}

unsafe fn put_outcome(
    table: *const C4Table,
    position: Position,
    outcome: *mut i8,
) -> Result<(), Failure> {
    // SAFETY: the pointers are valid or null, by the header's contract.
    unsafe {
        let open = Open::load(table)?;
        put(outcome, probe!(open, |table| table.probe(&position))? as i8)
    }
}

unsafe fn put_score(
    table: *const C4Table,
    position: Position,
    score: *mut i8,
) -> Result<(), Failure> {
    // SAFETY: the pointers are valid or null, by the header's contract.
    unsafe {
        let open = Open::load(table)?;
        let found = probe!(open, |table| table.probe_score(&position))?;
        put(score, found.get())
    }
}

unsafe fn put_column_outcomes(
    table: *const C4Table,
    position: Position,
    outcomes: *mut i8,
    len: usize,
) -> Result<(), Failure> {
    // SAFETY: the pointers are valid or null, by the header's contract.
    unsafe {
        let open = Open::load(table)?;
        let columns = probe!(open, |table| table.probe_moves(&position))?;
        put_columns(outcomes, len, &columns, |outcome| outcome as i8)
    }
}
