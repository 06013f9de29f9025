//! Strategies. Nothing writes to an open one, so any number of threads may share it.

use crate::{
    boards::Position,
    memory::zeroed,
    position::{C4_FIRST, C4_SECOND, C4Position, narrow, require_plain, validated},
    state::{C4State, unpacked},
    status::{C4Status, Failure, bytes_at, ensure, given, guard, put, put_both},
    table::{C4Table, Open as OpenTable},
};
use c4_reader::{
    Player,
    strategy::{Decision, Limits, PlayError, Strategy},
};
use core::ffi::c_void;

/// The words of memory that the built-in strategy needs for a move, which are 32 KiB.
pub const C4_STRATEGY_7X6_WORDS: usize = 4096;

const _: () = assert!(C4_STRATEGY_7X6_WORDS == Limits::DEFAULT.words());

/// The file of the built-in strategy.
static STRATEGY_7X6: &[u8] = include_bytes!("../../firmware/7x6.c4s");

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

/// Opens the built-in strategy, which plays both sides of 7x6 perfectly and needs no file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_strategy_open_7x6(strategy: *mut C4Strategy) -> C4Status {
    // SAFETY: the bytes are static, and the pointer is valid or null.
    unsafe { c4_strategy_open(STRATEGY_7X6.as_ptr().cast(), STRATEGY_7X6.len(), strategy) }
}

/// The empty position of the strategy's board, which also gives its width and height.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_strategy_start(
    strategy: *const C4Strategy,
    position: *mut C4Position,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe {
        let board = given(load(strategy)?.board().fit())?;
        put(position, Position::new(board).try_into()?)
    })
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
        let limits = load(strategy)?.limits();
        put_both(nodes, limits.nodes(), words, limits.words())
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
        let position = validated(position);
        let turn = Turn::new(position.as_ref()?, strategy, memory, words, column, proven)?;
        turn.play()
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
    guard(|| unsafe {
        let position = unpacked(state);
        let turn = Turn::new(position.as_ref()?, strategy, memory, words, column, proven)?;
        turn.play()
    })
}

/// As `c4_strategy_choose_move`, with the same move wherever that is proven. Elsewhere, as after a
/// misplaced stone, a search of up to `nodes` more seeks a move that keeps the outcome. It uses the
/// `table`, which may be an empty one, and all the `words` of memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_strategy_choose_move_with(
    strategy: *const C4Strategy,
    table: *const C4Table,
    nodes: u32,
    memory: *mut u64,
    words: usize,
    position: Option<&C4Position>,
    column: *mut u8,
    proven: *mut bool,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe {
        let position = validated(position);
        let turn = Turn::new(position.as_ref()?, strategy, memory, words, column, proven);
        turn.as_ref()?.play_with(OpenTable::load(table)?, nodes)
    })
}

/// As `c4_strategy_choose_move_with`, and for the plain rules alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_strategy_choose_move_with(
    strategy: *const C4Strategy,
    table: *const C4Table,
    nodes: u32,
    memory: *mut u64,
    words: usize,
    state: Option<&C4State>,
    column: *mut u8,
    proven: *mut bool,
) -> C4Status {
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe {
        let position = unpacked(state);
        let turn = Turn::new(position.as_ref()?, strategy, memory, words, column, proven);
        turn.as_ref()?.play_with(OpenTable::load(table)?, nodes)
    })
}

/// The arguments of a call for a move. No pointer is null, and all are valid.
struct Turn<'a> {
    position: &'a Position,
    strategy: &'a Strategy<'static>,
    memory: *mut u64,
    /// The room in `memory`, which is enough for the strategy.
    words: usize,
    column: *mut u8,
    proven: *mut bool,
}

impl<'a> Turn<'a> {
    /// The pointers must be valid or null for as long as the result lives.
    unsafe fn new(
        position: &'a Position,
        strategy: *const C4Strategy,
        memory: *mut u64,
        words: usize,
        column: *mut u8,
        proven: *mut bool,
    ) -> Result<Self, Failure> {
        // SAFETY: as stated above.
        let strategy = unsafe { load(strategy) }?;
        require_plain(position.board())?;
        let has_memory =
            !memory.is_null() && memory.is_aligned() && words >= strategy.limits().words();
        given(
            (has_memory && !column.is_null() && !proven.is_null()).then_some(Self {
                position,
                strategy,
                memory,
                words,
                column,
                proven,
            }),
        )
    }

    fn play(&self) -> Result<(), Failure> {
        let position = narrow(self.position)?;
        self.answer(self.strategy.limits().words(), |memory| {
            self.strategy.choose_move(&position, memory)
        })
    }

    fn play_with(&self, table: &OpenTable, nodes: u32) -> Result<(), Failure> {
        ensure(self.words < isize::MAX as usize / 8)?;
        table.check_large(self.position.board())?;
        let position = narrow(self.position)?;
        self.answer(self.words, |memory| {
            table.with_tables(|tables| {
                (self.strategy).choose_move_with(&position, memory, tables, nodes)
            })
        })
    }

    /// Lends `choose` up to so many `words` of the memory, and stores its decision.
    fn answer(
        &self,
        words: usize,
        choose: impl FnOnce(&mut [u64]) -> Result<Decision, PlayError>,
    ) -> Result<(), Failure> {
        // SAFETY: the pointers are valid.
        unsafe {
            let decision = choose(zeroed(self.memory, words.min(self.words)))?;
            put_both(self.column, decision.column, self.proven, decision.proven)
        }
    }
}
