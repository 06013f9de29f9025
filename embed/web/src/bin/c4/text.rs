//! Boards and plain games as text, which is all that a link needs.

use crate::{
    pack,
    shared::{Board, Reading, borrow_text, export, refuse, say, unpack},
};
use c4_reader::{
    MovesOf, Numbering,
    notation::{GameOf, NotationOf},
};

/// The board that a text such as `7x6` names.
///
/// # Safety
///
/// There must be `len` bytes at `text`.
#[unsafe(no_mangle)]
unsafe extern "C" fn parse_board(text: *const u8, len: usize) -> i32 {
    // SAFETY: the host changes no memory until this returns.
    let text = unsafe { borrow_text(text, len) };
    export(|| Ok(pack(text?.parse::<Board>().map_err(refuse)?)))
}

/// Says the name of a board, with its rules.
#[unsafe(no_mangle)]
extern "C" fn write_board(board: u32) -> i32 {
    export(|| {
        say(&unpack(board)?);
        Ok(0)
    })
}

/// Reads a list of moves. If one is faulty, `reading` has the game before it.
///
/// # Safety
///
/// There must be `len` bytes at `text`, apart from `reading`.
#[unsafe(no_mangle)]
unsafe extern "C" fn read_moves(
    board: u32,
    text: *const u8,
    len: usize,
    reading: &mut Reading,
) -> i32 {
    // SAFETY: the host changes no memory until this returns.
    let text = unsafe { borrow_text(text, len) };
    export(|| {
        let board = unpack(board)?;
        let mut game = GameOf::new(board);
        let read = MovesOf::new(board, text?, Numbering::FromOne).try_for_each(|step| {
            let (column, _) = step.map_err(refuse)?;
            game.play(column).map_err(refuse)
        });
        reading.set(&game.position(), Some(game.columns()));
        read.map(|()| 0)
    })
}

/// Says the game of the first `len` columns.
#[unsafe(no_mangle)]
extern "C" fn write_game(board: u32, columns: &[u8; 128], len: usize) -> i32 {
    export(|| {
        say(&NotationOf::new(unpack(board)?).write(&columns[..len]));
        Ok(0)
    })
}
