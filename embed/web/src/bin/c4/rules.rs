//! Boards, moves, and plain games as text, which is all that a link needs.

use crate::shared::{
    Arguments, Board, Failure, facts,
    json::{list, object, quoted},
    places, refuse, reply,
};
use c4_reader::{MovesOf, Numbering, notation::NotationOf};
use core::fmt::Display;

/// The board that a text such as `7x6` names, with the `number` that is [passed](Arguments::board) for it.
pub fn board(arguments: &mut Arguments) -> Result<(), Failure> {
    let board: Board = arguments.text().parse().map_err(refuse)?;
    let rules = board.rules();
    reply(&object! {
        name: quoted(board),
        number: i32::from_be_bytes([0, rules.code(), board.width(), board.height()]),
        width: board.width(),
        height: board.height(),
        rules: object! {
            lineLength: rules.line_length(),
            cylinder: rules.is_cylinder(),
            misere: rules.is_misere(),
        },
    })
}

/// The [`facts`] of a position after a list of columns.
pub fn play(arguments: &mut Arguments) -> Result<(), Failure> {
    let mut position = arguments.position()?;
    for &column in arguments.bytes() {
        let fault = |error| refuse(format_args!("move {}: {error}", position.ply() + 1));
        position = position.play(column).map_err(fault)?;
    }
    reply(&facts(position))
}

pub fn cell(column: u8, row: u8) -> impl Display {
    object! { column: column, row: row }
}

/// The cells of a position that are in a completed line.
pub fn line(arguments: &mut Arguments) -> Result<(), Failure> {
    let position = arguments.position()?;
    let (board, lit) = (position.board(), position.winning_cells());
    let is_lit = |&(column, row): &(u8, u8)| lit >> (column * (board.height() + 1) + row) & 1 != 0;
    reply(&list(
        places(board)
            .filter(is_lit)
            .map(|(column, row)| cell(column, row)),
    ))
}

/// The columns of a plain list of moves, up to its first fault, and whether it has none.
pub fn read_moves(arguments: &mut Arguments) -> Result<(), Failure> {
    let (board, text) = (arguments.board()?, arguments.text());
    let steps = move || MovesOf::new(board, text, Numbering::FromOne).map(Result::ok);
    reply(&object! {
        moves: list(steps().map_while(|step| Some(step?.0))),
        isSound: steps().all(|step| step.is_some()),
    })
}

/// The text of a list of columns.
pub fn write_moves(arguments: &mut Arguments) -> Result<(), Failure> {
    reply(&quoted(
        NotationOf::new(arguments.board()?).write(arguments.bytes()),
    ))
}
