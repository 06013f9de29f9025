//! The rules of the game.

use crate::shared::{export, position, refuse};

/// The row on which a stone in `column` lands.
#[unsafe(no_mangle)]
extern "C" fn landing(board: u16, first: u64, second: u64, column: u8) -> i32 {
    export(|| {
        let before = position(board, first, second)?;
        before.play(column).map_err(refuse)?;
        let stones = (0..).take_while(|&row| before.cell(column, row).is_some());
        Ok(stones.count() as i32)
    })
}

/// The bitboard of the cells that are in a four.
#[unsafe(no_mangle)]
extern "C" fn four(board: u16, first: u64, second: u64) -> u64 {
    position(board, first, second).map_or(0, |position| position.winning_cells())
}
