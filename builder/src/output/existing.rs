//! What a file that is about to be replaced holds. Of a table, only the header is read.

use super::{Plies, pieces};
use c4_reader::{
    Board, OpenError, ProbeError, Storage, Table,
    format::{
        Sealed,
        pieces::{MAGIC, PIECE_UNIT, PieceList},
    },
    strategy::{self, Limits, Sides, Strategy},
};
use std::{
    fmt,
    fs::File,
    io::{self, Read},
    path::Path,
};

/// No strategy is this long, so a file that only begins like one is not read whole.
const LONGEST_STRATEGY: u64 = 16 << 20;

/// A file with something in it.
pub enum Existing {
    /// A table, or a list of its pieces. One that is cut off counts for all that its header names.
    Table(Plies),
    Strategy(Board, Sides, Limits),
    /// A census, with its text.
    Census(String),
    /// Anything else, in words. No new file is known to hold it.
    Other(String),
}

impl Existing {
    /// The first line of a census.
    pub const CENSUS_HEADER: &str = "ply,won,drawn,lost,total,terminal\n";

    /// `None` if nothing is there that a rename could destroy.
    pub fn at(path: &Path) -> Option<Self> {
        let unreadable = |cause| Self::Other(format!("a file that cannot be read ({cause})"));
        match path.metadata() {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
            Err(cause) => Some(unreadable(cause)),
            Ok(file) if file.is_dir() => None,
            // Opening a named pipe would wait for ever.
            Ok(file) if !file.is_file() => Some(Self::Other("no regular file".to_owned())),
            Ok(file) if file.len() == 0 => None,
            Ok(file) => Some(Self::read(path, file.len()).unwrap_or_else(unreadable)),
        }
    }

    fn read(path: &Path, len: u64) -> io::Result<Self> {
        // Any header, list or census fits in the smallest piece.
        let head = read_head(path, PIECE_UNIT)?;
        if head.starts_with(MAGIC.as_bytes()) {
            let unknown = || Self::Other("a list of pieces that cannot be opened".to_owned());
            return Ok(Self::of_list(&head, path).unwrap_or_else(unknown));
        }
        if head.starts_with(&strategy::file::MAGIC) {
            return Ok(match Strategy::new(&read_head(path, LONGEST_STRATEGY)?) {
                Ok(old) => Self::Strategy(old.board(), old.sides(), old.limits()),
                Err(_) => Self::Other("a strategy that is damaged or of a newer format".to_owned()),
            });
        }
        if head.starts_with(Self::CENSUS_HEADER.as_bytes()) {
            return Ok(Self::Census(String::from_utf8_lossy(&head).into_owned()));
        }
        Ok(Self::of_table(&head, len))
    }

    fn of_list(text: &[u8], path: &Path) -> Option<Self> {
        let list = PieceList::parse(text)?;
        let first = pieces::paths(list, &path.canonicalize().ok()?).next()?;
        let head = first.is_file().then(|| read_head(&first, PIECE_UNIT))?;
        Some(Self::of_table(&head.ok()?, list.table_len))
    }

    fn of_table(bytes: &[u8], len: u64) -> Self {
        let table = match Table::open(Head { bytes, len }) {
            Err(OpenError::Length { expected, found }) if found < expected => Table::open(Head {
                bytes,
                len: expected,
            }),
            table => table,
        };
        Self::Other(match table {
            Ok(table) => return Self::Table(Plies::new(table.board(), |ply| table.holds(ply))),
            Err(OpenError::NotATable) => format!("a file of {len} bytes that is not a table"),
            Err(OpenError::NewerVersion { found }) => {
                format!("a table of format version {found}, which is newer than this release")
            }
            Err(OpenError::UnknownCoding { .. }) => "a table of a newer release".to_owned(),
            Err(_) => "a damaged table whose contents are unknown".to_owned(),
        })
    }
}

fn read_head(path: &Path, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

impl fmt::Display for Existing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Table(plies) => plies.fmt(f),
            Self::Strategy(board, sides, limits) => write!(
                f,
                "a {board} strategy for {}, at {} nodes a move and {} bytes of memory",
                match sides {
                    Sides::First => "the first player",
                    Sides::Second => "the second player",
                    Sides::Both => "both sides",
                },
                limits.nodes(),
                limits.bytes()
            ),
            Self::Census(text) => write!(f, "a census of {} plies", text.lines().count() - 1),
            Self::Other(words) => f.write_str(words),
        }
    }
}

/// The first `bytes` of a table of `len` bytes, which are enough to open it.
struct Head<'a> {
    bytes: &'a [u8],
    len: u64,
}

impl Sealed for Head<'_> {}

impl Storage for Head<'_> {
    fn size(&self) -> u64 {
        self.len
    }

    fn scan(&self, offset: u64, len: u64, visit: impl FnMut(&[u8])) -> Result<(), ProbeError> {
        self.bytes.scan(offset, len, visit)
    }

    fn word(&self, offset: u64) -> Result<u64, ProbeError> {
        self.bytes.word(offset)
    }

    /// The checksums of the sectors are at the other end of the file.
    fn sector_holds(&self, _: u32, _: u64) -> Result<bool, ProbeError> {
        Err(ProbeError::OutOfBounds)
    }
}
