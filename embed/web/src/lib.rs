//! The reader for JavaScript, on 7x6. It has no allocator: the caller grows the module's memory and
//! lends the new pages. A position is passed as two bitboards; `page/engine.js` is the other side.

#![no_std]

use c4_reader::{Board, Checked, Player, Position, Search, SearchError, Table};
use core::{mem::MaybeUninit, slice};

/// The move is against the rules.
const ILLEGAL: i32 = -1;
/// The budget ran out.
const PENDING: i32 = -2;
/// The table is damaged.
const DAMAGED: i32 = -3;

/// A table with its search.
pub struct Solver {
    table: Table<Checked<'static, &'static [u8]>>,
    search: Search<'static>,
}

/// What the caller lends: zeroed and 8-aligned, and followed by the bytes of the table.
#[repr(C)]
pub struct Arena {
    solver: MaybeUninit<Solver>,
    memo: [u8; 1 << 17],
    cache: [u64; 4 << 20],
}

fn position(first: u64, second: u64) -> Option<Position> {
    Position::from_bitboards(Board::STANDARD, first, second).ok()
}

/// The bitboard of a cell.
#[unsafe(no_mangle)]
pub extern "C" fn bit(column: u8, row: u8) -> u64 {
    Board::STANDARD.bit(column, row)
}

/// The row on which a stone in `column` lands, or `ILLEGAL`.
#[unsafe(no_mangle)]
pub extern "C" fn landing(first: u64, second: u64, column: u8) -> i32 {
    let row = || {
        let next = position(first, second)?.play(column).ok()?;
        (0..next.board().height()).rfind(|&row| next.cell(column, row).is_some())
    };
    row().map_or(ILLEGAL, i32::from)
}

/// 1 or 2 for the side that has four in a row, else 0.
#[unsafe(no_mangle)]
pub extern "C" fn winner(first: u64, second: u64) -> u8 {
    match position(first, second).and_then(|position| position.winner()) {
        None => 0,
        Some(Player::First) => 1,
        Some(Player::Second) => 2,
    }
}

/// The size of an [`Arena`].
#[unsafe(no_mangle)]
pub extern "C" fn arena_len() -> usize {
    size_of::<Arena>()
}

/// Opens the table of `len` bytes that follows the arena; null if it is no sound 7x6 table.
///
/// # Safety
///
/// The arena and the table must be left alone from now on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn open_table(arena: *mut Arena, len: usize) -> Option<&'static mut Solver> {
    // SAFETY: the caller gives both away, and they do not overlap.
    let (bytes, arena) = unsafe { (slice::from_raw_parts(arena.add(1).cast(), len), &mut *arena) };
    let table = Table::new(bytes).ok()?;
    (table.board() == Board::STANDARD).then(|| {
        arena.solver.write(Solver {
            table: table.checked(&mut arena.memo),
            search: Search::new(&mut arena.cache),
        })
    })
}

/// The value of a move for the side that makes it: the plies to the end times 4, plus 0 for a
/// loss, 1 for a draw or 2 for a win. Else `ILLEGAL`, `PENDING` or `DAMAGED`.
#[unsafe(no_mangle)]
pub extern "C" fn value(
    solver: &mut Solver,
    first: u64,
    second: u64,
    column: u8,
    nodes: u32,
) -> i32 {
    let Some(position) = position(first, second) else {
        return ILLEGAL;
    };
    let Ok(next) = position.play(column) else {
        return ILLEGAL;
    };
    solver.search.set_budget(Some(nodes.into()));
    let score = match next.final_score() {
        Some(score) => -score,
        None => match solver.search.score(&solver.table, &next) {
            Ok(score) => -score,
            Err(SearchError::OutOfBudget) => return PENDING,
            Err(_) => return DAMAGED,
        },
    };
    i32::from(score.plies_to_end(&position)) * 4 + score.outcome() as i32 + 1
}

#[cfg(target_arch = "wasm32")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    core::arch::wasm32::unreachable()
}

// Linting happens on the host, where `std` brings the handler.
#[cfg(not(target_arch = "wasm32"))]
extern crate std;
