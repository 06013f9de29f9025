//! The layout of a strategy file, defined once for the reader and the engine that writes it.
//! `docs/format.md` is its specification.

use super::{Limits, OpenError, Sides, prover::Keys};
use crate::{Board, Player, Position, format::checksum};

/// The first eight bytes. As in PNG, a transfer in text mode spoils them.
pub const MAGIC: [u8; 8] = *b"\x89C4S\r\n\x1a\n";
/// The format version that this crate reads. It covers the search too.
pub const VERSION: u32 = 1;

/// The fixed fields at the start of the file.
#[derive(Clone, Copy)]
pub struct Header {
    /// The board.
    pub board: Board,
    /// The sides that the moves are for.
    pub sides: Sides,
    /// The limits of the search that they complete.
    pub limits: Limits,
}

impl Header {
    /// Its length. The length of each ply's section follows, as a `u32`, and then the sections.
    pub const LEN: usize = 24;

    /// Its bytes.
    pub fn to_bytes(self) -> [u8; Self::LEN] {
        let (width, height) = (self.board.width(), self.board.height());
        let mut bytes = [0; Self::LEN];
        bytes[..8].copy_from_slice(&MAGIC);
        bytes[8..12].copy_from_slice(&VERSION.to_le_bytes());
        bytes[12..16].copy_from_slice(&[width, height, self.sides as u8, 0]);
        bytes[16..20].copy_from_slice(&self.limits.nodes().to_le_bytes());
        bytes[20..].copy_from_slice(&(self.limits.words() as u32).to_le_bytes());
        bytes
    }

    /// Tests the checksum of a whole file, and gives its header and what lies between the two.
    pub(super) fn read(file: &[u8]) -> Result<(Self, &[u8]), OpenError> {
        let mut rest = file.strip_prefix(&MAGIC).ok_or(OpenError::NotAStrategy)?;
        let mut field = || take::<4>(&mut rest).ok_or(OpenError::Damaged);
        let version = u32::from_le_bytes(field()?);
        if version > VERSION {
            return Err(OpenError::NewerVersion { found: version });
        }
        let [width, height, sides, reserved] = field()?;
        let nodes = u32::from_le_bytes(field()?);
        let words = u32::from_le_bytes(field()?);
        let sound = checksum::holds(&file, 0, file.len() as u64) == Ok(true);
        let parse = || {
            let header = Self {
                board: Board::new(width, height).ok()?,
                sides: Sides::from_byte(sides)?,
                limits: Limits::new(nodes.into(), u64::from(words) * 8).ok()?,
            };
            let (body, _) = rest.split_last_chunk::<{ checksum::LEN as usize }>()?;
            (sound && version == VERSION && reserved == 0).then_some((header, body))
        };
        parse().ok_or(OpenError::Damaged)
    }
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    let (front, rest) = bytes.split_first_chunk()?;
    *bytes = rest;
    Some(*front)
}

/// The section of each ply, from 0. It ends early if the lengths run past the file.
pub(super) struct Sections<'a> {
    lengths: &'a [u8],
    /// The sections that are still to come.
    pub rest: &'a [u8],
}

impl<'a> Sections<'a> {
    /// `body` is all between the header and the checksum.
    pub fn new(board: Board, body: &'a [u8]) -> Self {
        let parts = body.split_at_checked(4 * usize::from(board.cells()));
        let (lengths, rest) = parts.unwrap_or_default();
        Self { lengths, rest }
    }
}

impl<'a> Iterator for Sections<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        let len = u32::from_le_bytes(take(&mut self.lengths)?);
        let (section, rest) = self.rest.split_at_checked(len.try_into().ok()?)?;
        self.rest = rest;
        Some(section)
    }
}

/// A stored move. Entries sort as they stand in a section.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    /// The heights of the columns, as a number in base `height + 1` with the leftmost first.
    profile: u64,
    /// A bit for each stone, set for the first player's, times the width, plus the column.
    play: u64,
}

impl Entry {
    /// The entry that says to play `column`. It is of the position or of its mirror image,
    /// whichever has the lesser key.
    pub fn new(position: &Position, column: u8) -> Self {
        let board = position.board();
        if Keys::new(position).is_flipped() {
            Self::unflipped(&position.mirrored(), board.width() - 1 - column)
        } else {
            Self::unflipped(position, column)
        }
    }

    fn unflipped(position: &Position, column: u8) -> Self {
        let board = position.board();
        let (mut first, mut occupied) = (position.stones(Player::First), position.occupied);
        let (mut profile, mut colours, mut stones) = (0, 0, 0);
        for _ in 0..board.width() {
            let height = occupied.trailing_ones();
            profile = profile * (u64::from(board.height()) + 1) + u64::from(height);
            colours |= (first & board.column(0)) << stones;
            stones += height;
            first >>= board.height() + 1;
            occupied >>= board.height() + 1;
        }
        Self {
            profile,
            play: colours * u64::from(board.width()) + u64::from(column),
        }
    }

    /// Passes its bytes to `put`, for a section of `ply` in which it follows `previous`.
    pub fn write(self, previous: Option<Self>, board: Board, ply: u8, mut put: impl FnMut(u8)) {
        let mut gap = self.profile - previous.map_or(0, |entry| entry.profile);
        while gap >= 0x80 {
            put(gap as u8 | 0x80);
            gap >>= 7;
        }
        put(gap as u8);
        let play = self.play.to_le_bytes();
        play.into_iter().take(play_len(board, ply)).for_each(put);
    }
}

/// The bytes that hold any [`Entry::play`] of a ply.
fn play_len(board: Board, ply: u8) -> usize {
    let column_bits = u8::BITS - (board.width() - 1).leading_zeros();
    (usize::from(ply) + column_bits as usize).div_ceil(8)
}

/// Reads the entries of a section, each as its profile and the bytes of its play. It ends early,
/// with bytes left, at an entry that is cut off.
pub(super) struct Entries<'a> {
    /// The entries that are still to come.
    pub rest: &'a [u8],
    profile: u64,
    play_len: usize,
}

impl<'a> Entries<'a> {
    pub fn new(section: &'a [u8], board: Board, ply: u8) -> Self {
        Self {
            rest: section,
            profile: 0,
            play_len: play_len(board, ply),
        }
    }
}

impl<'a> Iterator for Entries<'a> {
    type Item = (u64, &'a [u8]);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let mut bytes = self.rest;
        let (mut gap, mut weight) = (0u64, 1u64);
        loop {
            let [byte] = take(&mut bytes)?;
            gap |= u64::from(byte & 0x7f).wrapping_mul(weight);
            weight <<= 7;
            if byte < 0x80 {
                break;
            }
        }
        let (play, rest) = bytes.split_at_checked(self.play_len)?;
        self.rest = rest;
        self.profile = self.profile.wrapping_add(gap);
        Some((self.profile, play))
    }
}

/// The column that the `section` of a position's ply holds for it.
#[inline(never)]
pub(super) fn look_up(section: &[u8], position: &Position) -> Option<u8> {
    if section.is_empty() {
        return None;
    }
    let (board, last) = (position.board(), position.board().width() - 1);
    let flipped = Keys::new(position).is_flipped();
    let leftmost = Entry::new(position, if flipped { last } else { 0 });
    for (profile, play) in Entries::new(section, board, position.ply()) {
        if profile > leftmost.profile {
            break;
        }
        if profile == leftmost.profile {
            let play = play.iter().rfold(0, |n, &byte| n << 8 | u64::from(byte));
            let column = play.wrapping_sub(leftmost.play);
            if column <= last.into() {
                let column = column as u8;
                return Some(if flipped { last - column } else { column });
            }
        }
    }
    None
}
