//! Answers within a time.

use crate::{
    boards::Position,
    memory::zeroed,
    platform::{self, C4Clock, Clock},
    position::{C4Position, validated},
    search::C4Search,
    state::{C4State, unpacked},
    status::{C4_ERROR_GAME_OVER, C4_ERROR_NO_CLOCK, C4Status, Failure, ensure, given, guard, put},
    table::{C4_FULL, C4Table, Open},
};
use c4_reader::{Bounds, Goal, Values, internal::Findings};
use core::{array, ffi::c_void, time::Duration};

/// A flag of `C4Limits`: prove the score of every column, and not only the best move.
pub const C4_ALL_COLUMNS: u32 = 1;

/// The most words that the tree of an analysis fills for each millisecond of its time.
const WORDS_PER_MILLISECOND: usize = 2048;

/// What an analysis may take.
#[repr(C)]
pub struct C4Limits {
    /// The longest time.
    pub milliseconds: u32,
    /// 0 or `C4_ALL_COLUMNS`.
    pub flags: u32,
    /// Memory of any contents, in which a move that cannot be proven is sought. It is not that of a
    /// search, and is free again after the call.
    pub memory: *mut u64,
    /// The words of `memory`: at least 1024. A million suit a second, and a shorter time uses fewer.
    pub words: usize,
}

/// What is proven of a position, and the move to play. Scores are for the side to move.
#[repr(C)]
pub struct C4Analysis {
    /// Whether all that was asked for is proven.
    pub proven: bool,
    /// The column to play.
    pub column: u8,
    /// Whether it is proven that no move is better. If not, it is a guess.
    pub column_proven: bool,
    /// The least that the position's score can be.
    pub low: i8,
    /// The most that it can be.
    pub high: i8,
    /// The least score of each column, or `C4_FULL` if it cannot be played.
    pub lows: [i8; 64],
    /// The most, likewise.
    pub highs: [i8; 64],
}

/// Gives `c4_search_analyse` and `c4_opponent_think` a `clock`, which is called with `context`. A chip
/// needs one; elsewhere it replaces the system's. By it, a time is kept only to a whole millisecond.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_search_set_clock(
    search: Option<&mut C4Search>,
    clock: C4Clock,
    context: *mut c_void,
) -> C4Status {
    guard(|| {
        // SAFETY: the function may be called with its context, by the header's contract.
        given(search)?.clock = Some(given(unsafe { Clock::new(clock, context) })?);
        Ok(())
    })
}

/// Proves what the `limits` and the budget allow of an unfinished position, and finds a good move if
/// that is not all. Running out of time is no error here.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_search_analyse(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    position: Option<&C4Position>,
    limits: Option<&C4Limits>,
    analysis: *mut C4Analysis,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_analysis(search, table, &validated(position)?, limits, analysis) })
}

/// As `c4_search_analyse`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_search_analyse(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    state: Option<&C4State>,
    limits: Option<&C4Limits>,
    analysis: *mut C4Analysis,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_analysis(search, table, &unpacked(state)?, limits, analysis) })
}

unsafe fn put_analysis(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    position: &Position,
    limits: Option<&C4Limits>,
    out: *mut C4Analysis,
) -> Result<(), Failure> {
    ensure(!out.is_null())?;
    // SAFETY: the pointers are valid or null, by the header's contract.
    unsafe {
        analyse(search, table, position, limits, &mut |findings| {
            put_findings(findings, out)
        })
    }
}

impl C4Limits {
    pub(crate) fn time(&self) -> Duration {
        Duration::from_millis(self.milliseconds.into())
    }

    /// Its memory, which must be valid or null.
    pub(crate) unsafe fn memory<'a>(&self) -> Result<&'a mut [u64], Failure> {
        ensure(!self.memory.is_null() && (1024..isize::MAX as usize / 8).contains(&self.words))?;
        // Zeroing takes time too, so it is done only to the words that this time can fill.
        let useful = WORDS_PER_MILLISECOND.saturating_mul(self.milliseconds.max(1) as usize);
        // SAFETY: as stated above.
        Ok(unsafe { zeroed(self.memory, self.words.min(useful)) })
    }
}

/// Analyses a position, and lets `answer` store what it has found.
#[inline(always)]
pub(crate) unsafe fn analyse(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    position: &Position,
    limits: Option<&C4Limits>,
    answer: &mut impl FnMut(&Findings) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let (C4Search { search, clock }, limits) = (given(search)?, given(limits)?);
    let elapsed = platform::stopwatch(*clock).ok_or(Failure(C4_ERROR_NO_CLOCK))?;
    let goal = given(match limits.flags {
        0 => Some(Goal::BestMove),
        C4_ALL_COLUMNS => Some(Goal::Columns),
        _ => None,
    })?;
    // SAFETY: the pointers are valid or null, by the header's contract.
    let (memory, open) = unsafe { (limits.memory()?, Open::load(table)?) };
    open.check_large(position.board())?;
    let mut result = Ok(());
    Findings::with(position, goal, Values::Scores, &mut |findings| {
        let analysed = open.with_tables(|tables| {
            (search.using(tables)).analyse_findings(findings, limits.time(), &elapsed, memory)
        });
        result = analysed
            .map_err(Failure::from)
            .and_then(|()| answer(findings));
    });
    result
}

// Not inlined, so that the answer is not on the stack during the search.
#[inline(never)]
pub(crate) unsafe fn put_findings(
    analysis: &Findings,
    out: *mut C4Analysis,
) -> Result<(), Failure> {
    let choice = analysis.choice().ok_or(Failure(C4_ERROR_GAME_OVER))?;
    let ends = |end: fn(Bounds) -> _| {
        array::from_fn(|column| analysis.column(column as u8).map_or(C4_FULL, end))
    };
    let found = C4Analysis {
        proven: analysis.is_proven(),
        column: choice.column,
        column_proven: analysis.is_best(choice.column),
        low: analysis.bounds().low().get(),
        high: analysis.bounds().high().get(),
        lows: ends(|bounds| bounds.low().get()),
        highs: ends(|bounds| bounds.high().get()),
    };
    // SAFETY: it is valid, by the header's contract.
    unsafe { put(out, found) }
}
