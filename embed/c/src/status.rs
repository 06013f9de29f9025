//! Error codes, and the boundary that turns results into them.

use crate::platform;
use c4_reader::{
    BoardError, MoveError, OpenError, ParseError, PositionError, ProbeError, SearchError,
    strategy::{self, PlayError},
};
use core::{
    ffi::{CStr, c_char, c_void},
    slice,
};

/// `C4_OK` or one of the `C4_ERROR_` codes. Later releases may add codes.
pub type C4Status = i32;

/// Success.
pub const C4_OK: C4Status = 0;
/// A pointer is null, a buffer is too small, a flag is unknown, a level is not from 1 to 5 in tenths,
/// or a table, strategy or state was never made.
pub const C4_ERROR_ARGUMENT: C4Status = 1;
/// The board is empty, too large or misnamed, or its size or rules are not those of the table or
/// strategy.
pub const C4_ERROR_BOARD: C4Status = 2;
/// The stones are no legal position.
pub const C4_ERROR_POSITION: C4Status = 3;
/// A column does not exist or is full.
pub const C4_ERROR_MOVE: C4Status = 4;
/// The game is already over.
pub const C4_ERROR_GAME_OVER: C4Status = 5;
/// The bytes are no table.
pub const C4_ERROR_NOT_A_TABLE: C4Status = 6;
/// The table or strategy needs a later release.
pub const C4_ERROR_VERSION: C4Status = 7;
/// The table or strategy is cut off or damaged.
pub const C4_ERROR_DAMAGED: C4Status = 8;
/// The table leaves this value out; a search finds it.
pub const C4_ERROR_NOT_STORED: C4Status = 9;
/// The search used up its budget. Asking again gets further only if the memory holds what was learnt;
/// with little memory, only a larger budget does.
pub const C4_ERROR_BUDGET: C4Status = 10;
/// A fault in the library.
pub const C4_ERROR_INTERNAL: C4Status = 11;
/// The bytes are no strategy.
pub const C4_ERROR_NOT_A_STRATEGY: C4Status = 12;
/// The text is no position, or could be two.
pub const C4_ERROR_TEXT: C4Status = 13;
/// No order of moves reaches the position.
pub const C4_ERROR_UNREACHABLE: C4Status = 14;
/// The call is for the plain rules alone, and the table or state has others.
pub const C4_ERROR_RULES: C4Status = 15;
/// The function that reads a card has failed.
pub const C4_ERROR_READ: C4Status = 16;
/// On a chip, a search that is given a time needs `c4_search_set_clock` first.
pub const C4_ERROR_NO_CLOCK: C4Status = 17;
/// The library was built with `--no-default-features`, and so has the plain rules alone.
pub const C4_ERROR_RULES_LEFT_OUT: C4Status = 18;
/// The grid is the position itself: no move has been made yet.
pub const C4_ERROR_GRID_UNCHANGED: C4Status = 19;
/// A cell of the grid is none of `C4_NOBODY`, `C4_FIRST` and `C4_SECOND`.
pub const C4_ERROR_GRID_CELL: C4Status = 20;
/// A stone of the grid has a free cell below it.
pub const C4_ERROR_GRID_FLOATING: C4Status = 21;
/// The grid lacks a stone that the position has.
pub const C4_ERROR_GRID_MISSING: C4Status = 22;
/// The grid has the other side's stone in place of one that the position has.
pub const C4_ERROR_GRID_RECOLOURED: C4Status = 23;
/// The grid has more than one new stone.
pub const C4_ERROR_GRID_SEVERAL_STONES: C4Status = 24;
/// The grid's new stone is not of the side to move.
pub const C4_ERROR_GRID_WRONG_COLOUR: C4Status = 25;

/// A sentence for a status, in static memory.
#[unsafe(no_mangle)]
pub extern "C" fn c4_status_text(status: C4Status) -> *const c_char {
    let text = match status {
        C4_OK => c"no error",
        C4_ERROR_ARGUMENT => c"null pointer, short buffer, unknown flag, level not 1 to 5 in tenths, or unset argument",
        C4_ERROR_BOARD => c"a board is named as in 7x6-connect5-cylinder-misere, has 0 < width * (height + 1) <= 128 \
              (64 in a C4Position or on a chip), and must have the file's size and rules",
        C4_ERROR_POSITION => c"the stones are no legal position; row 0 is the bottom",
        C4_ERROR_MOVE => c"a column does not exist or is full",
        C4_ERROR_GAME_OVER => c"the game is already over",
        C4_ERROR_NOT_A_TABLE => c"not a c4 table; `c4-cli build` makes one",
        C4_ERROR_VERSION => c"the table or strategy is of a later format; upgrade c4",
        C4_ERROR_DAMAGED => c"the table or strategy is cut off or damaged; copy or build it again",
        C4_ERROR_NOT_STORED => c"the table leaves this value out; use a search",
        C4_ERROR_BUDGET => c"the search used up its node budget; raise it",
        C4_ERROR_INTERNAL => c"a fault in the c4 library",
        C4_ERROR_NOT_A_STRATEGY => c"not a c4 strategy; `c4-cli strategy` makes one",
        C4_ERROR_TEXT => c"the text is no position, or could be two; its message says why",
        C4_ERROR_UNREACHABLE => c"no order of moves reaches the position",
        C4_ERROR_RULES => c"strategies and C4Position have the plain rules alone; use a C4State and a search",
        C4_ERROR_READ => c"the card could not be read; ask again",
        C4_ERROR_NO_CLOCK => c"a chip has no clock of its own; call c4_search_set_clock",
        C4_ERROR_RULES_LEFT_OUT => c"this build has the plain rules alone; add --features other-rules",
        C4_ERROR_GRID_UNCHANGED => c"the grid has no new stone",
        C4_ERROR_GRID_CELL => c"a cell is not 0, 1 or 2",
        C4_ERROR_GRID_FLOATING => c"a stone floats above a free cell; row 0 is the bottom",
        C4_ERROR_GRID_MISSING => c"a stone is gone; put it back",
        C4_ERROR_GRID_RECOLOURED => c"a stone has changed its colour; put the other one back",
        C4_ERROR_GRID_SEVERAL_STONES => c"more than one stone was added; leave only one",
        C4_ERROR_GRID_WRONG_COLOUR => c"the new stone is not of the side to move; take it out",
        _ => c"unknown status",
    };
    text.as_ptr()
}

/// An error code on its way out.
pub struct Failure(pub C4Status);

/// Runs the body of an exported function, so that not even a panic crosses into C.
pub(crate) fn guard(body: impl FnOnce() -> Result<(), Failure>) -> C4Status {
    match platform::unless_it_panics(body) {
        Some(Ok(())) => C4_OK,
        Some(Err(Failure(status))) => status,
        None => C4_ERROR_INTERNAL,
    }
}

/// An argument that may not be null.
pub(crate) fn given<T>(argument: Option<T>) -> Result<T, Failure> {
    argument.ok_or(Failure(C4_ERROR_ARGUMENT))
}

/// Refuses the arguments, unless they meet a `condition`.
pub(crate) fn ensure(condition: bool) -> Result<(), Failure> {
    given(condition.then_some(()))
}

/// The string at `text`, which is null or ends in a nul.
pub(crate) unsafe fn text_at<'a>(text: *const c_char) -> Result<&'a CStr, Failure> {
    // SAFETY: as above.
    given((!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }))
}

/// The bytes of a file, which must stay in place for as long as they are used.
pub(crate) unsafe fn bytes_at(bytes: *const c_void, len: usize) -> Result<&'static [u8], Failure> {
    let usable = !bytes.is_null() && isize::try_from(len).is_ok();
    // SAFETY: as above.
    given(usable.then(|| unsafe { slice::from_raw_parts(bytes.cast(), len) }))
}

/// Stores a result in memory that may be uninitialised.
pub(crate) unsafe fn put<T>(out: *mut T, value: T) -> Result<(), Failure> {
    let out = given(core::ptr::NonNull::new(out))?;
    // SAFETY: a pointer that is not null is valid, by the header's contract.
    unsafe { out.write(value) };
    Ok(())
}

/// Stores two results, or neither.
pub(crate) unsafe fn put_both<A, B>(
    first_out: *mut A,
    first: A,
    second_out: *mut B,
    second: B,
) -> Result<(), Failure> {
    ensure(!second_out.is_null())?;
    // SAFETY: the pointers are valid or null, by the header's contract.
    unsafe { put(first_out, first).and_then(|()| put(second_out, second)) }
}

/// Stores the columns of some moves in an array with room for `len`, and their number in `count`.
pub(crate) unsafe fn put_moves(
    moves: &[u8],
    columns: *mut u8,
    len: usize,
    count: *mut usize,
) -> Result<(), Failure> {
    ensure(moves.len() <= len && !columns.is_null() && !count.is_null())?;
    // SAFETY: neither pointer is null, and `columns` has room for `len` entries.
    unsafe {
        columns.copy_from_nonoverlapping(moves.as_ptr(), moves.len());
        put(count, moves.len())
    }
}

/// This lets `result.as_ref()?` use a position where it lies, and keep a copy off a chip's stack.
impl From<&Self> for Failure {
    fn from(failure: &Self) -> Self {
        Self(failure.0)
    }
}

impl From<BoardError> for Failure {
    fn from(error: BoardError) -> Self {
        Self(match error {
            BoardError::RulesLeftOut => C4_ERROR_RULES_LEFT_OUT,
            _ => C4_ERROR_BOARD,
        })
    }
}

impl From<PositionError> for Failure {
    fn from(_: PositionError) -> Self {
        Self(C4_ERROR_POSITION)
    }
}

impl From<MoveError> for Failure {
    fn from(error: MoveError) -> Self {
        Self(match error {
            MoveError::GameOver => C4_ERROR_GAME_OVER,
            _ => C4_ERROR_MOVE,
        })
    }
}

impl From<ParseError> for Failure {
    fn from(error: ParseError) -> Self {
        match error {
            ParseError::Move { cause, .. } => cause.into(),
            _ => Self(C4_ERROR_MOVE),
        }
    }
}

impl From<OpenError> for Failure {
    fn from(error: OpenError) -> Self {
        Self(match error {
            OpenError::NotATable => C4_ERROR_NOT_A_TABLE,
            OpenError::NewerVersion { .. } | OpenError::UnknownCoding { .. } => C4_ERROR_VERSION,
            OpenError::Read => C4_ERROR_READ,
            OpenError::RulesLeftOut => C4_ERROR_RULES_LEFT_OUT,
            _ => C4_ERROR_DAMAGED,
        })
    }
}

impl From<ProbeError> for Failure {
    fn from(error: ProbeError) -> Self {
        Self(match error {
            ProbeError::WrongBoard => C4_ERROR_BOARD,
            ProbeError::GameOver => C4_ERROR_GAME_OVER,
            ProbeError::NotStored => C4_ERROR_NOT_STORED,
            ProbeError::Read => C4_ERROR_READ,
            _ => C4_ERROR_DAMAGED,
        })
    }
}

impl From<SearchError> for Failure {
    fn from(error: SearchError) -> Self {
        match error {
            SearchError::GameOver => Self(C4_ERROR_GAME_OVER),
            SearchError::OutOfBudget => Self(C4_ERROR_BUDGET),
            SearchError::Probe(error) => error.into(),
            _ => Self(C4_ERROR_DAMAGED),
        }
    }
}

impl From<strategy::OpenError> for Failure {
    fn from(error: strategy::OpenError) -> Self {
        Self(match error {
            strategy::OpenError::NotAStrategy => C4_ERROR_NOT_A_STRATEGY,
            strategy::OpenError::NewerVersion { .. } => C4_ERROR_VERSION,
            _ => C4_ERROR_DAMAGED,
        })
    }
}

impl From<PlayError> for Failure {
    fn from(error: PlayError) -> Self {
        Self(match error {
            PlayError::WrongBoard | PlayError::WrongTable => C4_ERROR_BOARD,
            PlayError::GameOver => C4_ERROR_GAME_OVER,
            PlayError::TooLittleMemory => C4_ERROR_ARGUMENT,
            PlayError::UnreadableTable => C4_ERROR_READ,
            _ => C4_ERROR_DAMAGED,
        })
    }
}

#[test]
fn a_panic_becomes_an_error_code() {
    assert_eq!(guard(|| panic!("on purpose")), C4_ERROR_INTERNAL);
}
