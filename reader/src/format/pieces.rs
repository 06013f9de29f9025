//! The list that stands for a table which has been cut into pieces. It is four lines of text:
//!
//! ```text
//! c4 table in pieces 1
//! stem 7x6.0a1b2c3d
//! bytes 1568000000
//! piece 26214400
//! ```

use core::fmt;

/// How every list begins. Its version follows.
pub const MAGIC: &str = "c4 table in pieces ";

/// No list has more bytes.
pub const LONGEST_LIST: u64 = 512;

/// The length of a piece is a multiple of this, so that a system can map pieces side by side.
pub const PIECE_UNIT: u64 = 1 << 16;

/// The most pieces of one table. Linux allows a process about 65,000 mappings.
pub const MOST_PIECES: u64 = 20_000;

/// What a list says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PieceList<'a> {
    /// How the name of each piece begins. It names no other folder.
    pub stem: &'a str,
    /// The length of the whole table.
    pub table_len: u64,
    /// The length of each piece but the last.
    pub piece_len: u64,
}

/// One piece. It displays as the name of its file, which lies beside the list.
#[derive(Clone, Copy, Debug)]
pub struct Piece<'a> {
    stem: &'a str,
    number: u64,
    /// Its offset in the table.
    pub start: u64,
    /// Its length.
    pub len: u64,
}

impl<'a> PieceList<'a> {
    /// Reads a list; `None` if it is damaged or of a later version.
    pub fn parse(bytes: &'a [u8]) -> Option<Self> {
        let mut lines = core::str::from_utf8(bytes).ok()?.lines();
        let mut field = |name| lines.next()?.strip_prefix(name);
        let version = field(MAGIC)?;
        let list = Self {
            stem: field("stem ")?,
            table_len: field("bytes ")?.parse().ok()?,
            piece_len: field("piece ")?.parse().ok()?,
        };
        let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"._-".contains(&byte);
        let is_sound = version == "1"
            && !list.stem.is_empty()
            && list.stem.bytes().all(is_plain)
            && list.piece_len > 0
            && list.piece_len.is_multiple_of(PIECE_UNIT)
            && (1..=MOST_PIECES).contains(&list.table_len.div_ceil(list.piece_len));
        (is_sound && lines.next().is_none()).then_some(list)
    }

    /// The pieces, in order.
    pub fn pieces(self) -> impl Iterator<Item = Piece<'a>> {
        (0..self.table_len.div_ceil(self.piece_len)).map(move |number| Piece {
            stem: self.stem,
            number,
            start: number * self.piece_len,
            len: self.piece_len.min(self.table_len - number * self.piece_len),
        })
    }
}

impl fmt::Display for PieceList<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            stem,
            table_len,
            piece_len,
        } = self;
        writeln!(
            f,
            "{MAGIC}1\nstem {stem}\nbytes {table_len}\npiece {piece_len}"
        )
    }
}

impl fmt::Display for Piece<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{:05}.c4p", self.stem, self.number)
    }
}
