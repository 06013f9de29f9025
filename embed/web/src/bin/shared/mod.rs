//! How JavaScript calls the modules `c4` and `notation`. `lib/wasm.js` is the other side. They are
//! released together, so this is no stable interface.
//!
//! A module exports one function, `call`. Its first argument names what to do, and the others are read
//! in order from [`Arguments`]. It ends with a [`reply`] in JSON, or else with a [`Failure`].
//!
//! A generated binding would need an allocator, which the page's first answer has no room for.

pub mod json;

use c4_reader::{BoardOf, Player, PositionOf, Rules, heapless::String};
use core::fmt::{self, Display, Write};
use json::{list, object, or_null, quoted};

/// The bitboard of the boards that this module takes.
#[cfg(feature = "any-board")]
pub type Bits = u128;
#[cfg(not(feature = "any-board"))]
pub type Bits = u64;

pub type Board = BoardOf<Bits>;
pub type Position = PositionOf<Bits>;

/// The longest reply. The analysis of 64 columns takes a quarter of it.
const REPLY_BYTES: usize = 1 << 14;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    fn write(text: *const u8, len: usize);
}

/// Says that the call has failed. Its text is the code of a `C4Error`, a space and the message.
pub struct Failure;

/// Gives JavaScript the text that the call returns.
pub fn reply(text: &dyn Display) -> Result<(), Failure> {
    let mut whole = String::<REPLY_BYTES>::new();
    let written = write!(whole, "{text}");
    // SAFETY: the host only copies the text.
    unsafe { write(whole.as_ptr(), whole.len()) };
    written.map_err(|_| Failure)
}

pub fn fail(code: &str, reason: &dyn Display) -> Failure {
    // A message that is too long is cut off.
    let _ = reply(&format_args!("{code} {reason}"));
    Failure
}

/// The failure for an argument that is not valid.
pub fn refuse(reason: impl Display) -> Failure {
    fail("input", &reason)
}

/// The arguments that are not read yet. Each is its length in four bytes, and then that many bytes.
pub struct Arguments<'a>(pub &'a [u8]);

impl<'a> Arguments<'a> {
    /// A text, or a list of small numbers.
    #[inline(never)]
    pub fn bytes(&mut self) -> &'a [u8] {
        let split = (self.0.split_first_chunk())
            .and_then(|(len, rest)| rest.split_at_checked(u32::from_le_bytes(*len) as usize));
        let own;
        (own, self.0) = split.unwrap_or_default();
        own
    }

    pub fn text(&mut self) -> &'a str {
        str::from_utf8(self.bytes()).unwrap_or_default()
    }

    #[inline(never)]
    pub fn big_int(&mut self) -> u64 {
        self.bytes().try_into().map_or(0, u64::from_le_bytes)
    }

    pub fn number(&mut self) -> f64 {
        f64::from_bits(self.big_int())
    }

    /// A board is passed as `rules * 65536 + width * 256 + height`, with the rules' own code.
    #[inline(never)]
    pub fn board(&mut self) -> Result<Board, Failure> {
        let [_, rules, width, height] = (self.number() as u32).to_be_bytes();
        let rules = Rules::from_code(rules).ok_or_else(|| refuse("the board has unknown rules"))?;
        let board = Board::new(width, height).and_then(|board| board.with_rules(rules));
        board.map_err(refuse)
    }

    /// A position is passed as its board and its [`cells`]. Those that are left out are free.
    #[inline(never)]
    pub fn position(&mut self) -> Result<Position, Failure> {
        let board = self.board()?;
        let (mut first, mut second): (Bits, Bits) = (0, 0);
        for (&cell, (column, row)) in self.bytes().iter().zip(places(board)) {
            let bit = column * (board.height() + 1) + row;
            first |= Bits::from(cell == b'X') << bit;
            second |= Bits::from(cell == b'O') << bit;
        }
        // The cells came from a module, so no user needs to hear what is wrong with them.
        Position::from_bitboards(board, first, second).map_err(|_| refuse("this is no position"))
    }
}

/// The column and the row of each cell: column by column, each from the bottom.
pub fn places(board: Board) -> impl Iterator<Item = (u8, u8)> {
    (0..board.cells()).map(move |cell| (cell / board.height(), cell % board.height()))
}

/// A text with `X`, `O` or `.` for each of the [`places`].
pub fn cells(position: Position) -> impl Display {
    quoted(fmt::from_fn(move |f| {
        places(position.board()).try_for_each(|(column, row)| {
            f.write_str(match position.cell(column, row) {
                Some(Player::First) => "X",
                Some(Player::Second) => "O",
                None => ".",
            })
        })
    }))
}

pub fn side(player: Player) -> impl Display {
    quoted(match player {
        Player::First => "first",
        Player::Second => "second",
    })
}

/// The `Facts` of `lib/position.js`.
pub fn facts(position: Position) -> impl Display {
    object! {
        cells: cells(position),
        over: position.is_over(),
        winner: or_null(position.winner().map(side)),
        open: list((0..position.board().width()).filter(|&column| position.play(column).is_ok())),
    }
}
