//! The reader for the npm package and the page, on any board and with tables of any size.
//!
//! Without the feature `any-board` it takes only boards of 64 bits under the plain rules, and has no
//! analysis, which halves its size. The page starts with that on plain 7x6.

#![no_std]
#![no_main]

#[cfg(feature = "any-board")]
mod analysis;
mod host;
mod opponent;
mod replay;
mod review;
mod rules;
#[path = "../shared/mod.rs"]
mod shared;
mod solve;
mod teach;
mod value;

use shared::{Arguments, refuse, reply};
use solve::Arena;

/// Does what the first argument names, and says whether that succeeded.
///
/// # Safety
///
/// There must be `len` bytes at `start`. An arena must have gone through `start_search`. An argument that
/// stands for an opponent or an analysis must be the bytes that were [kept](host::keep) of one.
#[unsafe(no_mangle)]
unsafe extern "C" fn call(start: *const u8, len: usize, arena: Option<&mut Arena>) -> bool {
    // SAFETY: the host changes no memory until this returns.
    let arguments = &mut Arguments(unsafe { core::slice::from_raw_parts(start, len) });
    let result = match (arguments.bytes(), arena) {
        (b"board", _) => rules::board(arguments),
        (b"play", _) => rules::play(arguments),
        (b"line", _) => rules::line(arguments),
        (b"readMoves", _) => rules::read_moves(arguments),
        (b"writeMoves", _) => rules::write_moves(arguments),
        (b"value", _) => value::measure(arguments),
        (b"table", _) => solve::table(arguments),
        (b"probe", _) => solve::probe(arguments),
        (b"search", Some(arena)) => solve::search(arguments, arena),
        (b"review", _) => review::review(arguments),
        (b"threats", _) => teach::threats(arguments),
        (b"explain", _) => teach::explain(arguments),
        (b"replies", _) => teach::replies(arguments),
        (b"drill", _) => teach::drill(arguments),
        (b"candidate", _) => teach::candidate(arguments),
        (b"difficulty", _) => teach::difficulty(arguments),
        (b"isSolved", _) => teach::is_solved(arguments),
        (b"opponent", _) => opponent::new(arguments),
        // SAFETY: the caller vouches for the bytes of the opponent.
        (b"moveByScores", _) => opponent::play_by_scores(unsafe { arguments.kept() }, arguments),
        // SAFETY: as above.
        (b"seekTrap", _) => opponent::seek_trap(unsafe { arguments.kept() }, arguments),
        (b"canThink", _) => reply(&cfg!(feature = "any-board")),
        #[cfg(feature = "any-board")]
        // SAFETY: the caller vouches for the bytes of the opponent or the analysis.
        (name, Some(arena)) => unsafe { analysis::call(name, arguments, arena) },
        _ => Err(refuse("the module has no such function")),
    };
    result.is_ok()
}

#[cfg(target_arch = "wasm32")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    core::arch::wasm32::unreachable()
}

// Linting happens on the host, where `std` brings the handler.
#[cfg(not(target_arch = "wasm32"))]
extern crate std;
