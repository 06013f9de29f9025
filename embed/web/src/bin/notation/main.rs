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
use shared::{
    Arguments, Failure, facts,
    json::{list, object, or_null},
    refuse, reply,
};
use std::fmt::Display;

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

fn columns(game: Option<&AnyGame>) -> impl Display {
    or_null(game.map(|game| list(game.columns())))
}

/// Reads a position in any form, with the [`options`]. If no game reaches a grid unless the other side
/// began, `otherFirst` is the mark of that side.
fn parse(arguments: &mut Arguments) -> Result<(), Failure> {
    let board = arguments.board()?;
    let (options, text) = (options(board, arguments.text())?, arguments.text());
    if text.contains('\0') {
        return Err(refuse("this has a zero byte, and is no text"));
    }
    check_link(text, board)?;
    let found = c4_records::read_one(text, &options).map_err(refuse_text)?;
    let is_open = options.notation.first.is_none();
    let mark = is_open.then(|| c4_records::other_first(&found)).flatten();
    reply(&object! {
        facts: facts(found.position()),
        moves: columns(found.game().as_ref()),
        otherFirst: serde_json::Value::from(mark.as_ref().map(ToString::to_string)),
    })
}

/// Does what the first argument names, and says whether that succeeded.
///
/// # Safety
///
/// There must be `len` bytes at `start`.
#[unsafe(no_mangle)]
unsafe extern "C" fn call(start: *const u8, len: usize) -> bool {
    // SAFETY: the host changes no memory until this returns.
    let arguments = &mut Arguments(unsafe { std::slice::from_raw_parts(start, len) });
    let result = match arguments.bytes() {
        b"parse" => parse(arguments),
        b"findGame" => (arguments.position())
            .and_then(|position| reply(&columns(position.find_game().as_ref()))),
        _ => Err(refuse("the module has no such function")),
    };
    result.is_ok()
}
