//! How JavaScript and the modules `c4` and `notation` pass values to each other.
//!
//! `lib/wasm.js` is the other side. They are released together, so the exports are no stable
//! interface. JavaScript grows the memory, and lends the new pages for arguments and for the search.
//! A board is passed as one number (see [`unpack`]), and a position as its board and two bitboards,
//! each of which JavaScript passes as its low and its high 64 bits.
//! A negative result is a [`Failure`], whose message has gone to [`say`].

use c4_reader::{Bitboard, BoardOf, Player, PositionOf, Rules};
use core::{
    fmt::{self, Display, Write},
    slice, str,
};

/// The bitboard of the boards that this module takes.
#[cfg(feature = "any-board")]
pub type Bits = u128;
#[cfg(not(feature = "any-board"))]
pub type Bits = u64;

pub type Board = BoardOf<Bits>;
pub type Position = PositionOf<Bits>;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    fn write(text: *const u8, len: usize);
}

struct Output;

impl Write for Output {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        // SAFETY: the host only copies the text.
        unsafe { write(text.as_ptr(), text.len()) };
        Ok(())
    }
}

/// Adds to the text that the current call returns.
pub fn say(text: &dyn Display) {
    // The output never fails.
    let _ = write!(Output, "{text}");
}

/// Why a call has no result, as a negative number.
#[derive(Clone, Copy)]
pub struct Failure(pub i32);

impl Failure {
    /// An argument is against the rules.
    const INPUT: Self = Self(-1);

    pub fn because(self, reason: &dyn Display) -> Self {
        say(reason);
        self
    }
}

/// The failure for an argument that is not valid.
pub fn refuse(reason: impl Display) -> Failure {
    Failure::INPUT.because(&reason)
}

/// Runs the body of an export.
pub fn export(body: impl FnOnce() -> Result<i32, Failure>) -> i32 {
    body().unwrap_or_else(|Failure(code)| code)
}

/// The board that is passed as `rules * 65536 + width * 256 + height`, with the rules' own code.
pub fn unpack(board: u32) -> Result<Board, Failure> {
    let [_, rules, width, height] = board.to_be_bytes();
    let rules = Rules::from_code(rules).ok_or_else(|| refuse("the board has unknown rules"))?;
    let board = Board::new(width, height).and_then(|board| board.with_rules(rules));
    board.map_err(refuse)
}

pub fn position(board: u32, first: u128, second: u128) -> Result<Position, Failure> {
    Position::from_bitboards(unpack(board)?, first.cast(), second.cast()).map_err(refuse)
}

/// # Safety
///
/// The `len` bytes at `start` must be left alone while the text is used.
pub unsafe fn borrow_text<'a>(start: *const u8, len: usize) -> Result<&'a str, Failure> {
    // SAFETY: the caller lends them.
    let bytes = unsafe { slice::from_raw_parts(start, len) };
    str::from_utf8(bytes).map_err(|_| refuse("the text is not UTF-8"))
}

/// A position, and perhaps its moves, that a call gives back.
/// `Wasm.reading` in `lib/wasm.js` has the offsets.
#[repr(C)]
pub struct Reading {
    first: u128,
    second: u128,
    moves: [u8; 128],
    count: u8,
    is_game: u8,
}

impl Reading {
    pub fn set(&mut self, position: &Position, moves: Option<&[u8]>) {
        self.first = position.stones(Player::First).cast();
        self.second = position.stones(Player::Second).cast();
        self.is_game = moves.is_some().into();
        let moves = moves.unwrap_or_default();
        self.moves[..moves.len()].copy_from_slice(moves);
        self.count = moves.len() as u8;
    }
}
