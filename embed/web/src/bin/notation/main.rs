//! The parser of every notation, grid and JSON object, which is that of `c4-cli probe`. It is several
//! times the size of the solver, so it is a module of its own, which the page fetches only when a
//! paste or a link needs it. Unlike the solver it uses `std`. `lib/parser.js` is the other side.

#![no_main]

#[path = "../shared/mod.rs"]
mod shared;

use c4_reader::{
    AnyBoard, Numbering,
    notation::{AnyGame, CellOrder, Mark},
};
use c4_records::{Error, Options};
use shared::{Failure, Reading, borrow_text, export, position, refuse, say, unpack};

/// An option in a message, between two zero bytes. JavaScript words it for its own users.
fn marked(name: &str, value: &str) -> String {
    format!("\0{name} {value}\0")
}

fn refuse_text(error: Error) -> Failure {
    refuse(error.message(|flag| marked(flag.name, &flag.value)))
}

/// The options in `lines`, each of which is the name of a flag of `probe`, a space and its value.
fn options(board: AnyBoard, lines: &str) -> Result<Options, Failure> {
    let mut options = Options::new(board);
    for (name, value) in lines.lines().filter_map(|line| line.split_once(' ')) {
        let invalid = |error: Error| refuse(format_args!("{name}: {error}"));
        match (name, value) {
            ("zero-based", _) => options.notation.numbering = Numbering::FromZero,
            ("grid", _) => options.notation.grid = true,
            ("cells", "rows") => options.notation.cells = Some(CellOrder::Rows),
            ("cells", "rows-up") => options.notation.cells = Some(CellOrder::RowsUp),
            ("cells", "columns") => options.notation.cells = Some(CellOrder::Columns),
            ("cells", _) => return Err(refuse(r#"cells is "rows", "rows-up" or "columns""#)),
            ("field", _) => options.field = Some(value.parse().map_err(invalid)?),
            ("bitboards", _) => options.bitboards = Some(value.parse().map_err(invalid)?),
            ("first", _) => {
                let unknown = || refuse("first is the mark of a side, such as 2, o or yellow");
                options.notation.first = Some(Mark::new(value).ok_or_else(unknown)?);
            }
            _ => return Err(refuse(format_args!("there is no option {name}"))),
        }
    }
    Ok(options)
}

/// Refuses a link to the page whose `board` parameter names another game.
fn check_link(text: &str, board: AnyBoard) -> Result<(), Failure> {
    let mut parameters = text.split(['?', '&', '#', '"']).skip(1);
    let Some(name) = parameters.find_map(|parameter| parameter.strip_prefix("board=")) else {
        return Ok(());
    };
    let name = name.split(char::is_whitespace).next().unwrap_or_default();
    if name.is_empty() || name.parse() == Ok(board) {
        return Ok(());
    }
    let remedy = marked("board", name);
    Err(refuse(format_args!(
        "the link is for {name}, but the board is {board}; use {remedy}"
    )))
}

/// Reads a position in any form. The text is the [`options`], a zero byte, and the position.
///
/// If no game reaches a grid unless the other side began, this says the mark of that side.
///
/// # Safety
///
/// There must be `len` bytes at `text`, apart from `reading`.
#[unsafe(no_mangle)]
unsafe extern "C" fn parse(board: u32, text: *const u8, len: usize, reading: &mut Reading) -> i32 {
    // SAFETY: the host changes no memory until this returns.
    let text = unsafe { borrow_text(text, len) };
    export(|| {
        let board = unpack(board)?;
        let parts = text?
            .split_once('\0')
            .filter(|(_, text)| !text.contains('\0'));
        let (lines, text) = parts.ok_or_else(|| refuse("this has a zero byte, and is no text"))?;
        let options = options(board, lines)?;
        check_link(text, board)?;
        let found = c4_records::read_one(text, &options).map_err(refuse_text)?;
        reading.set(
            &found.position(),
            found.game().as_ref().map(AnyGame::columns),
        );
        if options.notation.first.is_none()
            && let Some(mark) = c4_records::other_first(&found)
        {
            say(&mark);
        }
        Ok(0)
    })
}

/// Puts the position in `reading`, with a game that reaches it if any does.
#[unsafe(no_mangle)]
extern "C" fn find_game(board: u32, first: u128, second: u128, reading: &mut Reading) -> i32 {
    export(|| {
        let position = position(board, first, second)?;
        reading.set(
            &position,
            position.find_game().as_ref().map(AnyGame::columns),
        );
        Ok(0)
    })
}
