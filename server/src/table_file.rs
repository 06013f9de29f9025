//! A table's file, or all its pieces, by ordinary reads that give only the bytes which it had at the
//! start.
//!
//! The system sets a file's time before it changes the bytes. So if a file still has its old [`Stamp`]
//! *after* a read, that read gave the old bytes.

use c4_engine::reader::format::pieces::{LONGEST_LIST, PieceList};
use std::{
    fs::{self, File, Metadata},
    io::{self, Read, Seek, SeekFrom},
    ops::Range,
    path::{Path, PathBuf},
    sync::{Mutex, PoisonError},
    time::SystemTime,
};

/// The most bytes of one read. So a reply takes little memory, and no system is asked to send more at
/// once than it can, which on macOS is 2 GiB.
const CHUNK_BYTES: u64 = 64 << 10;

pub struct TableFile {
    /// All but the last have the length of the first.
    pieces: Vec<Piece>,
    len: u64,
}

struct Piece {
    path: PathBuf,
    /// A table in one file stays open, so another may be renamed over it. Pieces may be too many for that.
    open: Option<Mutex<File>>,
    stamp: Stamp,
}

/// What changes when a file is written to.
struct Stamp {
    len: u64,
    modified: SystemTime,
    /// The time of any change. No program can set it back, as `cp -p` may the other.
    changed: (i64, i64),
    links: u64,
}

impl TableFile {
    pub fn open(path: &Path) -> io::Result<Self> {
        let (file, mut head) = (File::open(path)?, Vec::new());
        (&file).take(LONGEST_LIST).read_to_end(&mut head)?;
        let Some(list) = PieceList::parse(&head) else {
            let stamp = Stamp::of(&file.metadata()?)?;
            let (path, open, len) = (path.to_owned(), Some(file.into()), stamp.len);
            let pieces = vec![Piece { path, open, stamp }];
            return Ok(Self { pieces, len });
        };
        // The pieces lie beside the list itself, and not beside a link to it.
        let list_path = path.canonicalize()?;
        let mut pieces = Vec::new();
        for listed in list.pieces() {
            let path = list_path.with_file_name(listed.to_string());
            let stamp = Stamp {
                len: listed.len,
                ..Stamp::of(&fs::metadata(&path)?)?
            };
            let open = None;
            pieces.push(Piece { path, open, stamp });
        }
        let len = list.table_len;
        Ok(Self { pieces, len })
    }

    pub fn len(&self) -> u64 {
        self.len
    }

    /// Fails if a file that holds any of these bytes has changed, or is gone.
    pub fn check(&self, range: Range<u64>) -> io::Result<()> {
        let numbers = range.start / self.piece_len()..range.end.div_ceil(self.piece_len());
        let pieces = &self.pieces[numbers.start as usize..numbers.end as usize];
        pieces.iter().try_for_each(|piece| piece.read(|_| Ok(())))
    }

    /// The first bytes of a range, which is not empty: at least one, and at most [`CHUNK_BYTES`].
    pub fn read_chunk(&self, range: Range<u64>) -> io::Result<Vec<u8>> {
        let piece = &self.pieces[(range.start / self.piece_len()) as usize];
        let offset = range.start % self.piece_len();
        let len = (range.end - range.start).min(piece.stamp.len - offset);
        let mut bytes = vec![0; len.min(CHUNK_BYTES) as usize];
        piece.read(|mut file| {
            file.seek(SeekFrom::Start(offset))?;
            file.read_exact(&mut bytes)
        })?;
        Ok(bytes)
    }

    fn piece_len(&self) -> u64 {
        self.pieces[0].stamp.len.max(1)
    }
}

impl Piece {
    /// Runs `reads`, and then makes sure that the file is as it was. An error has its path.
    fn read(&self, reads: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
        let checked = |file: &File| {
            let result = reads(file);
            if self.stamp.holds(&Stamp::of(&file.metadata()?)?) {
                result
            } else {
                Err(io::Error::other("it has changed since the server started"))
            }
        };
        let result = match &self.open {
            Some(file) => checked(&file.lock().unwrap_or_else(PoisonError::into_inner)),
            None => File::open(&self.path).and_then(|file| checked(&file)),
        };
        result.map_err(|cause| io::Error::other(format!("{}: {cause}", self.path.display())))
    }
}

impl Stamp {
    fn of(metadata: &Metadata) -> io::Result<Self> {
        #[cfg(unix)]
        let (changed, links) = {
            use std::os::unix::fs::MetadataExt;
            ((metadata.ctime(), metadata.ctime_nsec()), metadata.nlink())
        };
        #[cfg(not(unix))]
        let (changed, links) = ((0, 0), 0);
        Ok(Self {
            len: metadata.len(),
            modified: metadata.modified()?,
            changed,
            links,
        })
    }

    /// To gain or lose a name, as when another file is renamed over it, leaves a file's bytes alone.
    fn holds(&self, now: &Self) -> bool {
        (now.len, now.modified) == (self.len, self.modified)
            && (now.changed == self.changed || now.links != self.links)
    }
}

#[cfg(unix)]
#[test]
fn a_table_beyond_4_gib_is_read_in_small_chunks() {
    use std::os::unix::fs::FileExt;
    let (file, len) = (tempfile::NamedTempFile::new().unwrap(), 5 << 30);
    file.as_file().write_all_at(b"end", len - 3).unwrap();
    let table = TableFile::open(file.path()).unwrap();
    assert_eq!(table.read_chunk(0..len).unwrap().len(), 64 << 10);
    assert_eq!(table.read_chunk(len - 4..len).unwrap(), b"\0end");
}
