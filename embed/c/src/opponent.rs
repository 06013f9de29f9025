//! Players of a level: an opponent that lasts a game, and the first move of one in a single call.

use crate::{
    boards::Position,
    memory::place,
    platform,
    position::{C4Position, validated},
    search::{C4Search, with_query},
    state::{C4State, unpacked},
    status::{
        C4_ERROR_GAME_OVER, C4_ERROR_NO_CLOCK, C4Status, Failure, ensure, given, guard, put,
        put_both,
    },
    table::C4Table,
};
use c4_reader::{Level, Opponent};
use core::{ffi::c_void, time::Duration};

/// The least memory of an opponent, in bytes. More makes its guesses better: a megabyte suits a tenth
/// of a second.
pub const C4_OPPONENT_MIN_BYTES: usize = 4096;

/// A player that a game can ship: it thinks for as long as it is let, and always has a legal move. It
/// serves one thread at a time, and any tables and rules.
pub struct C4Opponent {
    pub(crate) opponent: Opponent,
    pub(crate) tree: &'static mut [u64],
    /// Those of its search for a trap, if it is tricky.
    #[cfg(feature = "large-boards")]
    pub(crate) notes: &'static mut [u64],
}

// What is left holds the first ply of the tree on any board.
const _: () = assert!(size_of::<C4Opponent>() + 1536 <= C4_OPPONENT_MIN_BYTES);

/// Starts an opponent in `len` bytes of `memory`, which is as in `c4_search_new`. The `level` goes in
/// tenths from 1, which errs often, to 5, which plays only best moves. Every level takes a win that is on
/// the board. `seed` is any number; the same level and seed give the same proven moves in every language.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_opponent_new(
    memory: *mut c_void,
    len: usize,
    level: f32,
    seed: u64,
    opponent: *mut *mut C4Opponent,
) -> C4Status {
    guard(|| {
        let level = given(Level::try_from(level).ok())?;
        let make = |tree| C4Opponent {
            opponent: Opponent::new(level, seed),
            tree,
            #[cfg(feature = "large-boards")]
            notes: &mut [],
        };
        // SAFETY: the pointers are valid or null, by the header's contract.
        unsafe { place(memory, len, C4_OPPONENT_MIN_BYTES, make, opponent) }
    })
}

/// Thinks about `position` until it is `done`, or the search's budget or the `microseconds` run out,
/// which is no error. A call with the same position goes on where the last one stopped, so a game may
/// give it a part of each frame.
///
/// `UINT64_MAX` is no limit of time, and needs no clock on a chip. With no limit, no budget and no table,
/// an opening takes minutes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_opponent_think(
    opponent: Option<&mut C4Opponent>,
    search: Option<&mut C4Search>,
    table: *const C4Table,
    position: Option<&C4Position>,
    microseconds: u64,
    done: *mut bool,
) -> C4Status {
    guard(|| {
        let position = &validated(position)?;
        // SAFETY: the pointers are valid or null, by the header's contract.
        unsafe { given(opponent)?.think(given(search)?, table, position, microseconds, done) }
    })
}

/// As `c4_opponent_think`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_opponent_think(
    opponent: Option<&mut C4Opponent>,
    search: Option<&mut C4Search>,
    table: *const C4Table,
    state: Option<&C4State>,
    microseconds: u64,
    done: *mut bool,
) -> C4Status {
    guard(|| {
        let position = &unpacked(state)?;
        // SAFETY: the pointers are valid or null, by the header's contract.
        unsafe { given(opponent)?.think(given(search)?, table, position, microseconds, done) }
    })
}

/// The opponent's `column` in an unfinished position, and whether the values that it chose by are
/// `proven`. It does not search, and the move is legal however little it has thought. Each call makes a
/// new random choice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_opponent_move(
    opponent: Option<&mut C4Opponent>,
    position: Option<&C4Position>,
    column: *mut u8,
    proven: *mut bool,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { given(opponent)?.play(&validated(position)?, column, proven) })
}

/// As `c4_opponent_move`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_opponent_move(
    opponent: Option<&mut C4Opponent>,
    state: Option<&C4State>,
    column: *mut u8,
    proven: *mut bool,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { given(opponent)?.play(&unpacked(state)?, column, proven) })
}

/// The first move of an opponent with this whole `level` and this `seed`, which should differ from move
/// to move. It needs no memory but the search's, and is limited by the budget alone.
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

impl C4Opponent {
    unsafe fn think(
        &mut self,
        search: &mut C4Search,
        table: *const C4Table,
        position: &Position,
        microseconds: u64,
        done: *mut bool,
    ) -> Result<(), Failure> {
        ensure(!done.is_null())?;
        let stopwatch = platform::stopwatch(search.clock);
        let time = match (microseconds, &stopwatch) {
            (u64::MAX, _) => Duration::MAX,
            (_, Some(_)) => Duration::from_micros(microseconds),
            (_, None) => return Err(Failure(C4_ERROR_NO_CLOCK)),
        };
        let elapsed = || stopwatch.as_ref().map_or(Duration::ZERO, |read| read());
        let analysis = self.opponent.analysis(position);
        // SAFETY: the pointers are valid or null, by the header's contract.
        unsafe {
            with_query(Some(search), table, position, |query| {
                query.analyse(analysis, time, &elapsed, self.tree)
            })?;
            let is_proven = analysis.is_proven();
            #[cfg(feature = "large-boards")]
            if is_proven && self.opponent.is_tricky() {
                let has_sought = crate::table::Open::load(table)?.with_tables(|tables| {
                    self.seek_trap(position, (&mut search.search, tables), time, &elapsed)
                })?;
                return put(done, has_sought);
            }
            put(done, is_proven)
        }
    }

    unsafe fn play(
        &mut self,
        position: &Position,
        column: *mut u8,
        proven: *mut bool,
    ) -> Result<(), Failure> {
        // Tested first, so that a call that fails uses up no random choice.
        ensure(!column.is_null() && !proven.is_null())?;
        let choice = (self.opponent.play(position)).ok_or(Failure(C4_ERROR_GAME_OVER))?;
        // SAFETY: the pointers are valid, by the header's contract.
        unsafe { put_both(column, choice.column, proven, choice.proven) }
    }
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
        let chosen = with_query(search, table, position, |query| {
            query.move_at_level(position, level, seed)
        })?;
        put(column, chosen)
    }
}
