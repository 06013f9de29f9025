//! The start of the file: fixed fields, one entry for each ply, the rank table and a checksum.

use super::checksum;
use crate::{Board, OpenError, Storage, Values};

/// The first eight bytes. As in PNG, a transfer in text mode spoils them.
pub const MAGIC: [u8; 8] = *b"\x89C4T\r\n\x1a\n";
/// The newest format version that this crate reads.
pub const VERSION: u32 = 2;
/// Offset of the version (`u32`), the width and the height (`u8` each).
pub const VERSION_AT: u64 = 8;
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

/// The format version of a board's tables. Version 2 only admits more profiles, so that older
/// readers ask for an upgrade, and still open every table that they can.
pub fn version(board: Board) -> u32 {
    version_for(profiles(board))
}

fn version_for(profiles: u64) -> u32 {
    if profiles <= MAX_PROFILES_1 { 1 } else { 2 }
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
        let (fields, expected) = (word(VERSION_AT)?, word(FILE_LEN_AT)?);
        let board = Board::new((fields >> 32) as u8, (fields >> 40) as u8).ok();
        let profiles = board.map_or(u64::MAX, profiles);
        let (stated, due) = (fields as u32, version_for(profiles));
        if stated > due {
            return Err(OpenError::NewerVersion { found: stated });
        }
        let board = board
            .filter(|_| stated == due && profiles <= MAX_PROFILES)
            .ok_or(OpenError::Damaged)?;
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
