//! The reader for the npm package and the page, on any board and with tables of any size.

#![no_std]
#![no_main]

mod host;
mod judge;
mod rules;
#[path = "../shared/mod.rs"]
mod shared;
mod solve;
mod text;

use c4_reader::Board;

/// A board as it crosses.
fn pack(board: Board) -> i32 {
    u16::from_be_bytes([board.width(), board.height()]).into()
}
