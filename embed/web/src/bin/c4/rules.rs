//! The rules of the game.

use crate::{
    shared::{export, position, refuse, unpack},
    value::encode,
};
use c4_reader::{Bitboard, Player};

/// The stones in a line on this board.
#[unsafe(no_mangle)]
extern "C" fn line_length(board: u32) -> u8 {
    unpack(board).map_or(0, |board| board.rules().line_length())
}

/// Whether lines run on from the last column into the first.
#[unsafe(no_mangle)]
extern "C" fn is_cylinder(board: u32) -> bool {
    unpack(board).is_ok_and(|board| board.rules().is_cylinder())
}

/// Whether the side that completes a line loses.
#[unsafe(no_mangle)]
extern "C" fn is_misere(board: u32) -> bool {
    unpack(board).is_ok_and(|board| board.rules().is_misere())
}

/// The row on which a stone in `column` lands.
#[unsafe(no_mangle)]
extern "C" fn landing(board: u32, first: u128, second: u128, column: u8) -> i32 {
    export(|| {
        let before = position(board, first, second)?;
        before.play(column).map_err(refuse)?;
        let stones = (0..).take_while(|&row| before.cell(column, row).is_some());
        Ok(stones.count() as i32)
    })
}

/// The low or the high half of the bitboard of the cells that are in a completed line.
#[unsafe(no_mangle)]
extern "C" fn line_cells(board: u32, first: u128, second: u128, is_high: bool) -> u64 {
    let cells =
        position(board, first, second).map_or(0, |position| position.winning_cells().to_u128());
    (if is_high { cells >> 64 } else { cells }) as u64
}

/// 1 or 2 for the side that has won, else 0.
#[unsafe(no_mangle)]
extern "C" fn winner(board: u32, first: u128, second: u128) -> i32 {
    export(|| match position(board, first, second)?.winner() {
        None => Ok(0),
        Some(Player::First) => Ok(1),
        Some(Player::Second) => Ok(2),
    })
}

/// The [encoded](encode) score of a finished game, or 0 if the game goes on.
#[unsafe(no_mangle)]
extern "C" fn final_score(board: u32, first: u128, second: u128) -> i32 {
    export(|| {
        let score = position(board, first, second)?.final_score();
        Ok(score.map_or(0, encode))
    })
}
