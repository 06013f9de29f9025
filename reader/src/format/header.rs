//! The start of the file: fixed fields, one entry for each ply, the rank table and a checksum.

use super::{OpenError, VERSION, checksum};
use crate::{Board, Rules, Storage};

/// The first eight bytes. As in PNG, a transfer in text mode spoils them.
pub const MAGIC: [u8; 8] = *b"\x89C4T\r\n\x1a\n";
/// The first version that names the rules.
const RULES_VERSION: u32 = 3;
/// Offset of the version (`u32`).
pub const VERSION_AT: u64 = 8;
/// Offset of the [board's fields](board_fields).
pub const BOARD_AT: u64 = 12;
/// Offset of the file's length (`u64`).
pub const FILE_LEN_AT: u64 = 16;
/// Offset of the variable order: a bit number for each cell, padded to 64 bytes.
pub const ORDER_AT: u64 = 32;
/// Offset of the entry of ply 0.
pub const PLIES_AT: u64 = 96;
/// Length of a ply's entry: four `u64`, for its start, its index, its nodes and its contents.
pub const PLY_LEN: u64 = 32;
/// The most profiles that a board with a table may have.
pub const MAX_PROFILES: u64 = 1 << 28;
/// The same in format version 1.
const MAX_PROFILES_1: u64 = 1 << 24;

/// The kind of values that a ply holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Values {
    /// Win, draw or loss.
    Outcomes = 1,
    /// Exact scores.
    Scores = 2,
}

/// How the blocks of a ply are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coding {
    /// An array of every balanced colouring; it also covers forced positions.
    Ranked = 1,
    /// A decision diagram that is right on quiet positions.
    Diagram = 2,
}

/// The last field of a ply's entry: the kind of values, then the coding.
pub fn contents_word(contents: Option<(Values, Coding)>) -> u64 {
    contents.map_or(0, |(values, coding)| values as u64 | (coding as u64) << 8)
}

/// The number of height profiles of a board.
pub fn profiles(board: Board) -> u64 {
    (u64::from(board.height()) + 1).wrapping_pow(board.width().into())
}

/// The format version of a board's tables: the lowest that can hold them, so that older readers
/// open every table that they can, and ask for an upgrade for the others. Version 2 admits more
/// profiles, and version 3 other rules.
pub fn version(board: Board) -> u32 {
    if board.rules() != Rules::PLAIN {
        RULES_VERSION
    } else if profiles(board) > MAX_PROFILES_1 {
        2
    } else {
        1
    }
}

/// The width, the height, the [code](Rules::code) of the rules, and a zero.
pub fn board_fields(board: Board) -> [u8; 4] {
    [board.width(), board.height(), board.rules().code(), 0]
}

/// The board that the word at [`VERSION_AT`] names, if this release reads its version.
fn read_board(word: u64) -> Result<Board, OpenError> {
    let stated = word as u32;
    let [width, height, code, _] = ((word >> 32) as u32).to_le_bytes();
    let rules = match stated {
        RULES_VERSION if !cfg!(feature = "other-rules") => return Err(OpenError::RulesLeftOut),
        RULES_VERSION => Rules::from_code(code),
        _ => Some(Rules::PLAIN),
    };
    let board = || Board::new(width, height).ok()?.with_rules(rules?).ok();
    let board = board().filter(|&board| profiles(board) <= MAX_PROFILES);
    let due = board.map_or(VERSION, version);
    if stated > due {
        return Err(OpenError::NewerVersion { found: stated });
    }
    board.filter(|_| stated == due).ok_or(OpenError::Damaged)
}

/// The offset of a ply's entry.
#[inline]
pub fn ply_at(ply: u8) -> u64 {
    PLIES_AT + PLY_LEN * u64::from(ply)
}

/// The offset of the rank table's `u32` for `columns` and `stones`.
#[inline]
pub fn rank_at(board: Board, columns: u8, stones: u8) -> u64 {
    let row = u64::from(board.cells()) + 1;
    PLIES_AT + PLY_LEN * row + 4 * (u64::from(columns) * row + u64::from(stones))
}

/// The length of the header with its checksum.
pub fn len(board: Board) -> u64 {
    (rank_at(board, board.width(), 0) + checksum::LEN).next_multiple_of(64)
}

/// What a probe needs of the header. The sets have a bit for each ply.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Header {
    pub board: Board,
    pub stored: u64,
    pub scores: u64,
    pub ranked: u64,
}

impl Header {
    pub fn read(storage: &impl Storage) -> Result<Self, OpenError> {
        let word = |offset| storage.word(offset).map_err(|_| OpenError::Read);
        let found = storage.size();
        if found < 8 || word(0)? != u64::from_le_bytes(MAGIC) {
            return Err(OpenError::NotATable);
        }
        if found < ORDER_AT {
            return Err(OpenError::Length {
                expected: ORDER_AT,
                found,
            });
        }
        let (board, expected) = (read_board(word(VERSION_AT)?)?, word(FILE_LEN_AT)?);
        let header_fits = len(board) <= found;
        if header_fits && !checksum::holds(storage, 0, len(board)).map_err(|_| OpenError::Read)? {
            return Err(OpenError::Damaged);
        }
        if found != expected {
            return Err(OpenError::Length { expected, found });
        }
        // The bound keeps offsets in bits far from overflow.
        if !header_fits || found >= 1 << 56 {
            return Err(OpenError::Damaged);
        }
        let mut header = Self {
            board,
            stored: 0,
            scores: 0,
            ranked: 0,
        };
        for ply in 0..=board.cells() {
            let contents = word(ply_at(ply) + 24)?;
            if contents == 0 {
                continue;
            }
            let (values @ 1..=2, coding @ 1..=2) = (contents & 0xff, contents >> 8) else {
                return Err(OpenError::UnknownCoding { ply });
            };
            header.stored |= 1 << ply;
            header.scores |= u64::from(values == Values::Scores as u64) << ply;
            header.ranked |= u64::from(coding == Coding::Ranked as u64) << ply;
        }
        Ok(header)
    }
}
