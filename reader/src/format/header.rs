//! The start of the file: fixed fields, one entry for each ply, the rank table and a checksum.

use super::{OpenError, VERSION, checksum, ranked};
use crate::Values;
use crate::{Board, ProbeError, Rules, Storage};

/// The first eight bytes. As in PNG, a transfer in text mode spoils them.
pub const MAGIC: [u8; 8] = *b"\x89C4T\r\n\x1a\n";
/// The first version that names the rules.
const RULES_VERSION: u32 = 3;
/// The first version that has an identity, and a checksum for each [sector](super::sector).
pub const SECTORS_VERSION: u32 = 4;
/// Offset of the version (`u32`).
pub const VERSION_AT: u64 = 8;
/// Offset of the [board's fields](board_fields).
pub const BOARD_AT: u64 = 12;
/// Offset of the file's length (`u64`).
pub const FILE_LEN_AT: u64 = 16;
/// Offset of the table's [identity](super::sector) (`u32`).
pub const IDENTITY_AT: u64 = 24;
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

/// The first format version that admits a board, and the only one before version 4 in which its
/// tables were written. Version 2 admits more profiles, and version 3 other rules.
pub fn first_version(board: Board) -> u32 {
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
    if stated > VERSION {
        return Err(OpenError::NewerVersion { found: stated });
    }
    let [width, height, code, _] = ((word >> 32) as u32).to_le_bytes();
    let rules = match code {
        0 => Some(Rules::PLAIN),
        _ if cfg!(feature = "other-rules") => Rules::from_code(code),
        _ => return Err(OpenError::RulesLeftOut),
    };
    let board = || Board::new(width, height).ok()?.with_rules(rules?).ok();
    let is_admitted = |&board: &Board| {
        profiles(board) <= MAX_PROFILES
            && (stated == SECTORS_VERSION || stated == first_version(board))
    };
    board().filter(is_admitted).ok_or(OpenError::Damaged)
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
    pub ranked: u16,
    /// Tells the table from others: the field of that name, or before version 4 the header's checksum.
    pub identity: u32,
    /// Whether sectors have checksums. Before version 4, only index parts and blocks do.
    pub has_sectors: bool,
    /// Whether probes test checksums.
    pub is_checked: bool,
}

impl Header {
    /// That of a table which holds nothing.
    pub const fn empty(board: Board) -> Self {
        Self {
            board,
            stored: 0,
            scores: 0,
            ranked: 0,
            identity: 0,
            has_sectors: false,
            is_checked: true,
        }
    }

    pub fn read(storage: &mut impl Storage) -> Result<Self, OpenError> {
        let found = storage.size();
        if found < 8 || word(storage, 0)? != u64::from_le_bytes(MAGIC) {
            return Err(OpenError::NotATable);
        }
        if found < ORDER_AT {
            return Err(OpenError::Length {
                expected: ORDER_AT,
                found,
            });
        }
        let version_and_board = word(storage, VERSION_AT)?;
        let mut header = Self::empty(read_board(version_and_board)?);
        let (len, expected) = (len(header.board), word(storage, FILE_LEN_AT)?);
        if len <= found && !checksum::holds(storage, 0, len).map_err(|_| OpenError::Read)? {
            return Err(OpenError::Damaged);
        }
        if found != expected {
            return Err(OpenError::Length { expected, found });
        }
        // The bound keeps offsets in bits far from overflow.
        if len > found || found >= 1 << 56 {
            return Err(OpenError::Damaged);
        }
        header.has_sectors = version_and_board as u32 >= SECTORS_VERSION;
        let identity_end = if header.has_sectors {
            IDENTITY_AT + 4
        } else {
            len
        };
        header.identity = (word(storage, identity_end - 8)? >> 32) as u32;
        storage.test_sectors(header.sector_identity());
        for ply in 0..=header.board.cells() {
            let contents = word(storage, ply_at(ply) + 24)?;
            if contents == 0 {
                continue;
            }
            let (values @ 1..=2, coding @ 1..=2) = (contents & 0xff, contents >> 8) else {
                return Err(OpenError::UnknownCoding { ply });
            };
            let bit = 1u64 << ply;
            header.stored |= bit;
            if values == Values::Scores as u64 {
                header.scores |= bit;
            }
            if coding == Coding::Ranked as u64 {
                if ply > ranked::MAX_PLY {
                    return Err(OpenError::UnknownCoding { ply });
                }
                header.ranked |= bit as u16;
            }
        }
        Ok(header)
    }

    /// The identity, if probes test sectors by it.
    #[inline]
    pub fn sector_identity(&self) -> Option<u32> {
        (self.has_sectors && self.is_checked).then_some(self.identity)
    }
}

fn word(storage: &impl Storage, offset: u64) -> Result<u64, OpenError> {
    storage.word(offset).map_err(|error| match error {
        ProbeError::Read => OpenError::Read,
        _ => OpenError::Damaged,
    })
}
