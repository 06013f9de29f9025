//! The reader for the npm package and the page, on any board and with tables of any size.

#![no_std]
#![no_main]

mod analysis;
mod host;
mod judge;
mod review;
mod rules;
#[path = "../shared/mod.rs"]
mod shared;
mod solve;
mod text;
mod value;

use c4_reader::AnyBoard;

/// A board as JavaScript passes it to WebAssembly; the inverse of [`shared::unpack`].
fn pack(board: AnyBoard) -> i32 {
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
