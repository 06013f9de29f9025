//! Strategies. Nothing writes to an open one, so any number of threads may share it.

use crate::{
    position::{C4_FIRST, C4_SECOND, C4Position, require_plain, validated},
    state::{C4State, unpacked},
    status::{C4Status, Failure, bytes_at, given, guard, put},
};
use c4_reader::{Player, Position, strategy::Strategy};
use std::{ffi::c_void, slice};

/// An open strategy, which refers to your bytes: a perfect player that needs no table. It may be
/// copied, shared among threads, and dropped without a call.
#[repr(C)]
pub struct C4Strategy {
    /// Private.
    opaque: [u64; 32],
}

/// What a `C4Strategy` holds once it is open.
#[repr(C)]
struct Open {
    mark: u64,
    strategy: Strategy<'static>,
}

/// Tells an open strategy from a zeroed one.
const MARK: u64 = u64::from_le_bytes(*b"c4 plays");

const _: () = assert!(size_of::<Open>() <= size_of::<C4Strategy>());
const _: () = assert!(align_of::<Open>() <= align_of::<C4Strategy>());

unsafe fn load<'a>(strategy: *const C4Strategy) -> Result<&'a Strategy<'static>, Failure> {
    // SAFETY: the pointer is valid or null, and only `c4_strategy_open` leaves the mark.
    given(unsafe {
        let is_open = strategy.cast::<u64>().as_ref() == Some(&MARK);
        is_open.then(|| &(*strategy.cast::<Open>()).strategy)
    })
}

/// Opens the `len` bytes of a strategy file, which must stay in place and unchanged while it is
/// used. All of it is tested against its checksum.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_strategy_open(
    bytes: *const c_void,
    len: usize,
    strategy: *mut C4Strategy,
) -> C4Status {
    // SAFETY: it fits, and the pointers are valid or null.
    guard(|| unsafe {
        let open = Open {
            mark: MARK,
            strategy: Strategy::new(bytes_at(bytes, len)?)?,
        };
        put(strategy.cast(), open)
    })
}

/// The empty position of the strategy's board, which also gives its width and height.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_strategy_start(
    strategy: *const C4Strategy,
    position: *mut C4Position,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put(position, Position::new(load(strategy)?.board()).try_into()?) })
}

/// The sides that it plays perfectly: `C4_FIRST`, `C4_SECOND` or `C4_FIRST | C4_SECOND`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_strategy_sides(
    strategy: *const C4Strategy,
    sides: *mut u8,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe {
        let played = load(strategy)?.sides();
        let bit = |player, bit| if played.has(player) { bit } else { 0 };
        put(
            sides,
            bit(Player::First, C4_FIRST) | bit(Player::Second, C4_SECOND),
        )
    })
}

/// The most `nodes` that a move takes, and the `words` of memory that it needs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_strategy_limits(
    strategy: *const C4Strategy,
    nodes: *mut u32,
    words: *mut usize,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe {
        given((!words.is_null()).then_some(()))?;
        let limits = load(strategy)?.limits();
        put(nodes, limits.nodes()).and_then(|()| put(words, limits.words()))
    })
}

/// The column to play, and whether it is `proven` to keep the outcome. It always is if the strategy
/// has made all of this side's moves. `memory` has room for `words` entries, at least as many as
/// `c4_strategy_limits` gives; it may have any contents, and is used only during the call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_strategy_choose_move(
    strategy: *const C4Strategy,
    memory: *mut u64,
    words: usize,
    position: Option<&C4Position>,
    column: *mut u8,
    proven: *mut bool,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe {
        put_decision(
            strategy,
            memory,
            words,
            validated(position)?,
            column,
            proven,
        )
    })
}

/// As `c4_strategy_choose_move`. Strategies are for the plain rules alone, so a state under any
/// others gives `C4_ERROR_RULES`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_strategy_choose_move(
    strategy: *const C4Strategy,
    memory: *mut u64,
    words: usize,
    state: Option<&C4State>,
    column: *mut u8,
    proven: *mut bool,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { put_decision(strategy, memory, words, unpacked(state)?, column, proven) })
}

unsafe fn put_decision(
    strategy: *const C4Strategy,
    memory: *mut u64,
    words: usize,
    position: Position,
    column: *mut u8,
    proven: *mut bool,
) -> Result<(), Failure> {
    // SAFETY: the pointers are valid or null, by the header's contract.
    unsafe {
        let strategy = load(strategy)?;
        require_plain(position.board())?;
        let needed = strategy.limits().words();
        let usable = !memory.is_null() && memory.is_aligned() && words >= needed;
        given((usable && !proven.is_null()).then_some(()))?;
        // A slice may not be uninitialised.
        memory.write_bytes(0, needed);
        let memory = slice::from_raw_parts_mut(memory, needed);
        let decision = strategy.choose_move(&position, memory)?;
        put(column, decision.column).and_then(|()| put(proven, decision.proven))
    }
}
