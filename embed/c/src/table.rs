//! Tables and probes. Nothing writes to a table in memory, so any number of threads may share one.

use crate::{
    boards,
    position::{C4Position, validated},
    state::{C4State, board_named, unpacked},
    status::{
        C4_ERROR_ARGUMENT, C4_ERROR_BOARD, C4Status, Failure, bytes_at, ensure, given, guard, put,
    },
};
use c4_reader::{
    Board, Bounds, Position, ProbeError, Storage, Table, Tables, Values,
    internal::outcomes_of_moves,
};

/// A flag that states the default: a probe tests the checksums of what it reads, so that damage gives
/// `C4_ERROR_DAMAGED` and never a wrong value.
pub const C4_CHECKED: u32 = 1;

/// A flag: test no checksum. That is faster, and damage can then give a wrong value.
pub const C4_UNCHECKED: u32 = 2;

/// In place of the value of a full column.
pub const C4_FULL: i8 = -128;

/// An open table, which refers to your bytes. It may be copied, shared among threads, and dropped
/// without a call.
#[repr(C)]
pub struct C4Table {
    /// Private.
    opaque: [u64; 16],
}

/// What is asked of one table, whatever its storage.
pub(crate) trait AnyStorage: Tables {
    fn board(&self) -> Board;
    fn probe(&self, position: &Position, wanted: Values) -> Result<Bounds, ProbeError>;
}

impl<S: Storage> AnyStorage for Table<S> {
    fn board(&self) -> Board {
        Table::board(self)
    }

    fn probe(&self, position: &Position, wanted: Values) -> Result<Bounds, ProbeError> {
        self.probe_bounds(position, wanted)
    }
}

/// One of the tables in a `C4Table`.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    InMemory(Table<&'static [u8]>),
    /// It lives in a `C4Card`. Only `c4_table_open_card` names its type, so a program that does not call
    /// that has none of its code.
    OnCard(&'static dyn AnyStorage),
    /// No table is as large as the board with this width, height and rules.
    #[cfg(feature = "large-boards")]
    Large(u8, u8, c4_reader::Rules),
}

/// What a `C4Table` holds once it is open.
#[repr(C)]
pub(crate) struct Open {
    mark: u64,
    /// The second counts only in a sum.
    parts: [Part; 2],
    sum: Option<&'static Sum>,
}

type Both<'a> = [&'a dyn AnyStorage; 2];

/// The reader's adding up of two tables. Only `c4_table_add` names it, so a program that does not call that
/// has none of its code.
struct Sum {
    probe: fn(&Both, &Position, Values) -> Result<Bounds, ProbeError>,
    tables: for<'a> fn(&'a [&'a dyn Tables; 2]) -> &'a dyn Tables,
}

static SUM: Sum = Sum {
    probe: |both, position, wanted| {
        let ask = |table: &&dyn AnyStorage| table.probe(position, wanted);
        Tables::add_up(both, position.ply(), wanted, ask)
    },
    tables: |both| both,
};

/// Tells an open table from a zeroed one.
const MARK: u64 = u64::from_le_bytes(*b"c4 table");

const _: () = assert!(size_of::<Open>() <= size_of::<C4Table>());
const _: () = assert!(align_of::<Open>() <= align_of::<C4Table>());

impl Part {
    #[inline(always)]
    fn table(&self) -> Option<&dyn AnyStorage> {
        match self {
            Self::InMemory(table) => Some(table),
            Self::OnCard(table) => Some(*table),
            #[cfg(feature = "large-boards")]
            Self::Large(..) => None,
        }
    }
}

impl Open {
    pub fn new(part: Part) -> Self {
        Self {
            mark: MARK,
            parts: [part; 2],
            sum: None,
        }
    }

    fn empty(board: boards::Board) -> Result<Self, Failure> {
        Ok(Self::new(match board.fit() {
            Some(board) => Part::InMemory(Table::empty(board)),
            #[cfg(feature = "large-boards")]
            None => Part::Large(board.width(), board.height(), board.rules()),
            #[cfg(not(feature = "large-boards"))]
            None => return Err(Failure(C4_ERROR_BOARD)),
        }))
    }

    pub unsafe fn load<'a>(table: *const C4Table) -> Result<&'a Self, Failure> {
        // SAFETY: the pointer is valid or null, and only an `Open` starts with the mark.
        given(unsafe {
            (table.cast::<u64>().as_ref() == Some(&MARK)).then(|| &*table.cast::<Self>())
        })
    }

    pub fn board(&self) -> Result<boards::Board, Failure> {
        let board = match self.parts[0] {
            Part::InMemory(table) => table.board(),
            Part::OnCard(table) => table.board(),
            #[cfg(feature = "large-boards")]
            Part::Large(width, height, rules) => {
                return Ok(boards::Board::new(width, height)?.with_rules(rules)?);
            }
        };
        board.fit().ok_or(Failure(C4_ERROR_BOARD))
    }

    /// Refuses another board, where that is not left to a table: no table is of a large one.
    #[inline(always)]
    pub fn check_large(&self, board: boards::Board) -> Result<(), Failure> {
        if self.both().is_none() && self.board()? != board {
            return Err(Failure(C4_ERROR_BOARD));
        }
        Ok(())
    }

    #[inline(always)]
    fn both(&self) -> Option<Both<'_>> {
        Some([self.parts[0].table()?, self.parts[1].table()?])
    }

    /// The position in 64 bits, as a table takes it.
    #[inline(always)]
    fn narrow(&self, position: &boards::Position) -> Result<Position, Failure> {
        self.check_large(position.board())?;
        let error = match self.both() {
            Some(_) => ProbeError::WrongBoard,
            None if position.is_over() => ProbeError::GameOver,
            None => ProbeError::NotStored,
        };
        Ok(position.fit().ok_or(error)?)
    }

    /// What the one or two tables that are open say together.
    fn probe(&self, position: &Position, wanted: Values) -> Result<Bounds, ProbeError> {
        let both = self.both().ok_or(ProbeError::WrongBoard)?;
        match self.sum {
            Some(sum) => (sum.probe)(&both, position, wanted),
            None => both[0].probe(position, wanted),
        }
    }

    /// Runs a search's `query` on the tables that are open.
    pub fn with_tables<T>(&self, query: impl FnOnce(&dyn Tables) -> T) -> T {
        let Some([first, second]) = self.both() else {
            return query(&());
        };
        let both: [&dyn Tables; 2] = [first, second];
        query(self.sum.map_or(both[0], |sum| (sum.tables)(&both)))
    }
}

/// The table that a call with these `flags` opens.
pub(crate) fn with_flags<S: Storage>(table: Table<S>, flags: u32) -> Result<Table<S>, Failure> {
    match flags {
        0 | C4_CHECKED => Ok(table),
        C4_UNCHECKED => Ok(table.unchecked()),
        _ => Err(Failure(C4_ERROR_ARGUMENT)),
    }
}

/// Stores a number for each column in an array with room for `len`.
pub(crate) unsafe fn put_columns<T: Copy>(
    out: *mut i8,
    len: usize,
    columns: &[Option<T>],
    number: fn(T) -> i8,
) -> Result<(), Failure> {
    ensure(columns.len() <= len)?;
    for (column, value) in columns.iter().enumerate() {
        // SAFETY: `out` has room for `len` entries, and a null pointer fails on the first.
        unsafe { put(out.wrapping_add(column), value.map_or(C4_FULL, number))? };
    }
    Ok(())
}

/// Opens the `len` bytes of a table file, which must stay in place and unchanged while it is used.
/// Only the header is read. `flags` is 0 or `C4_UNCHECKED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_table_open(
    bytes: *const core::ffi::c_void,
    len: usize,
    flags: u32,
    table: *mut C4Table,
) -> C4Status {
    // SAFETY: an `Open` fits, and the pointers are valid or null.
    guard(|| unsafe {
        let opened = with_flags(Table::new(bytes_at(bytes, len)?)?, flags)?;
        put(table.cast(), Open::new(Part::InMemory(opened)))
    })
}

/// Two tables of one board as one: each fills in what the other lacks, and where both store a value, `first`
/// answers. Neither may be a sum itself. `sum` refers only to the bytes or the cards of the two, and may be
/// either of the other arguments.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_table_add(
    first: *const C4Table,
    second: *const C4Table,
    sum: *mut C4Table,
) -> C4Status {
    // SAFETY: an `Open` fits, and the pointers are valid or null.
    guard(|| unsafe {
        let (first, second) = (Open::load(first)?, Open::load(second)?);
        ensure(first.sum.is_none() && second.sum.is_none())?;
        if first.board()? != second.board()? {
            return Err(Failure(C4_ERROR_BOARD));
        }
        let both = Open {
            mark: MARK,
            parts: [first.parts[0], second.parts[0]],
            sum: Some(&SUM),
        };
        put(sum.cast(), both)
    })
}

/// A table that holds nothing, for a search that has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_table_empty(width: u8, height: u8, table: *mut C4Table) -> C4Status {
    guard(|| {
        let empty = Open::empty(boards::Board::new(width, height)?)?;
        // SAFETY: an `Open` fits, and the pointer is valid or null.
        unsafe { put(table.cast(), empty) }
    })
}

/// As `c4_table_empty`, for the `board` with this name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_table_empty_named(
    board: *const core::ffi::c_char,
    table: *mut C4Table,
) -> C4Status {
    // SAFETY: an `Open` fits, and the pointers are valid or null, by the header's contract.
    guard(|| unsafe {
        let empty = Open::empty(board_named(board)?)?;
        put(table.cast(), empty)
    })
}

/// The empty position of the table's board, under the table's rules.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_table_start_state(
    table: *const C4Table,
    state: *mut C4State,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe {
        put(
            state,
            boards::Position::new(Open::load(table)?.board()?).into(),
        )
    })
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
        let board = Open::load(table)?.board()?;
        put(position, boards::Position::new(board).try_into()?)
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
    guard(|| unsafe { put_value(table, &validated(position)?, Values::Outcomes, outcome) })
}

/// As `c4_probe`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_probe(
    table: *const C4Table,
    state: Option<&C4State>,
    outcome: *mut i8,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_value(table, &unpacked(state)?, Values::Outcomes, outcome) })
}

/// The exact score of an unfinished position, from a table that holds scores.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_probe_score(
    table: *const C4Table,
    position: Option<&C4Position>,
    score: *mut i8,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_value(table, &validated(position)?, Values::Scores, score) })
}

/// As `c4_probe_score`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_probe_score(
    table: *const C4Table,
    state: Option<&C4State>,
    score: *mut i8,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_value(table, &unpacked(state)?, Values::Scores, score) })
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
    guard(|| unsafe { put_column_outcomes(table, &validated(position)?, outcomes, len) })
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
    guard(|| unsafe { put_column_outcomes(table, &unpacked(state)?, outcomes, len) })
}

unsafe fn put_value(
    table: *const C4Table,
    position: &boards::Position,
    wanted: Values,
    out: *mut i8,
) -> Result<(), Failure> {
    // SAFETY: the pointers are valid or null, by the header's contract.
    unsafe {
        let open = Open::load(table)?;
        let bounds = open.probe(&open.narrow(position)?, wanted)?;
        put(out, bounds.number(wanted).ok_or(ProbeError::NotStored)?)
    }
}

unsafe fn put_column_outcomes(
    table: *const C4Table,
    position: &boards::Position,
    outcomes: *mut i8,
    len: usize,
) -> Result<(), Failure> {
    // SAFETY: the pointers are valid or null, by the header's contract.
    unsafe {
        let open = Open::load(table)?;
        let (position, board) = (open.narrow(position)?, open.board()?.fit());
        let columns = outcomes_of_moves(given(board)?, &position, |child| {
            let bounds = open.probe(child, Values::Outcomes)?;
            bounds.outcome().ok_or(ProbeError::NotStored)
        })?;
        put_columns(outcomes, len, &columns, |outcome| outcome as i8)
    }
}
