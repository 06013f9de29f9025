//! The reader for the npm package and the page, on any board and with tables of any size.
//!
//! Without the feature `any-board` it takes only boards of 64 bits under the plain rules and has no analysis, which halves its
//! size. The page starts with that on plain 7x6.

#![no_std]
#![no_main]

#[cfg(feature = "any-board")]
mod analysis;
mod host;
mod judge;
mod replay;
mod review;
mod rules;
#[path = "../shared/mod.rs"]
mod shared;
mod solve;
mod teach;
mod text;
mod value;

use c4_reader::{Bitboard, BoardOf};

/// A board as JavaScript passes it to WebAssembly; the inverse of [`shared::unpack`].
fn pack(board: BoardOf<impl Bitboard>) -> i32 {
    i32::from_be_bytes([0, board.rules().code(), board.width(), board.height()])
}

#[cfg(target_arch = "wasm32")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    core::arch::wasm32::unreachable()
}

// Linting happens on the host, where `std` brings the handler.
#[cfg(not(target_arch = "wasm32"))]
extern crate std;
