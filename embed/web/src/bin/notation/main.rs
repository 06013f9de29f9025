//! The parser of every notation, grid and JSON object, which is that of `c4-cli probe`. It is several
//! times the size of the solver, so it is a module of its own, which the page fetches only when a
//! paste or a link needs it. Unlike the solver it uses `std`. `lib/parser.js` is the other side.

#![no_main]

#[path = "../shared/mod.rs"]
mod shared;

use c4_reader::notation::{AnyGame, GAME_STEPS};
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
    refuse(error.message(|flag| marked(&flag.name, &flag.value)))
}

fn columns(game: Option<&AnyGame>) -> impl Display {
    or_null(game.map(|game| list(game.columns())))
}

/// Reads a position in any form. Each line of its options is the name of a flag of `probe`, a space and its value.
fn parse(arguments: &mut Arguments) -> Result<(), Failure> {
    let mut options = Options::new(arguments.board()?);
    for (name, value) in arguments
        .text()
        .lines()
        .filter_map(|line| line.split_once(' '))
    {
        options.set(name, value).map_err(refuse_text)?;
    }
    let text = arguments.text();
    if text.contains('\0') {
        return Err(refuse("this has a zero byte, and is no text"));
    }
    let found = c4_records::read_one(text, &options)
        .map_err(refuse_text)?
        .reading;
    reply(&object! {
        facts: facts(found.position()),
        moves: columns(found.game().as_ref()),
    })
}

fn find_game(arguments: &mut Arguments) -> Result<(), Failure> {
    let game = arguments
        .position()?
        .find_game_within(GAME_STEPS)
        .map_err(refuse)?;
    reply(&columns(game.as_ref()))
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
        b"findGame" => find_game(arguments),
        _ => Err(refuse("the module has no such function")),
    };
    result.is_ok()
}
