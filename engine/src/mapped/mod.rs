//! A table's file, or all its pieces, as one run of bytes in memory.

#![allow(unsafe_code)]

#[cfg(unix)]
mod faults;
mod watch;

pub(crate) use watch::{Moment, Watch};

use crate::Error;
use c4_reader::format::pieces::{self, LONGEST_LIST, Piece, PieceList};
use memmap2::{Mmap, MmapOptions};
use std::{
    fs::{self, File},
    io::{self, Read},
    ops::Deref,
    path::{Path, PathBuf},
};

/// The bytes of a file, mapped into memory. If the file is the list of a table in pieces, they are the
/// bytes of that table. Windows cannot map pieces side by side, so there they are read into memory.
///
/// On Unix the bytes change if the file is written to, and become zeros if it is cut short. A
/// [`Tablebase`](crate::Tablebase) notices both. Windows lets no one write to the file.
#[derive(Debug)]
pub struct MappedFile {
    /// It comes first, so that it is dropped before the mapping.
    #[cfg(unix)]
    _guard: faults::Guard,
    bytes: Mmap,
    pub(crate) watch: Watch,
}

impl MappedFile {
    /// Maps a regular file.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let file = open_regular(path)?;
        let mut head = Vec::new();
        ((&file).take(LONGEST_LIST).read_to_end(&mut head)).map_err(failed(path))?;
        let mut watch = Watch::default();
        let bytes = if head.starts_with(pieces::MAGIC.as_bytes()) {
            let list = PieceList::parse(&head).ok_or_else(|| Error::Pieces {
                path: path.to_owned(),
                problem: "the list is damaged, or of a later release".to_owned(),
            })?;
            join(list, path, &mut watch)?
        } else {
            // SAFETY: no mapping can keep another program from writing to the file. What reads a table
            // stays in bounds whatever the bytes are, and the watch tells if they may have changed.
            let bytes = unsafe { Mmap::map(&file) }.map_err(failed(path))?;
            watch.add(file, path).map_err(failed(path))?;
            bytes
        };
        Ok(Self {
            // SAFETY: the guard is dropped before the mapping.
            #[cfg(unix)]
            _guard: unsafe { faults::Guard::new(&bytes, watch.changed.clone()) },
            bytes,
            watch,
        })
    }
}

impl Deref for MappedFile {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.bytes
    }
}

fn failed(path: &Path) -> impl Fn(io::Error) -> Error {
    move |cause| Error::Io {
        path: path.to_owned(),
        cause,
    }
}

fn open_regular(path: &Path) -> Result<File, Error> {
    // Asked before opening, which would wait for ever on a named pipe.
    let kind = fs::metadata(path).map_err(failed(path))?;
    if kind.is_dir() {
        return Err(Error::Directory(path.to_owned()));
    }
    if !kind.is_file() {
        return Err(Error::NotAFile(path.to_owned()));
    }
    let mut options = File::options();
    // `FILE_SHARE_READ` and `FILE_SHARE_DELETE`, without `FILE_SHARE_WRITE`.
    #[cfg(windows)]
    std::os::windows::fs::OpenOptionsExt::share_mode(&mut options, 1 | 4);
    options.read(true).open(path).map_err(failed(path))
}

/// Opens a piece of the list at `path`, and checks its length. Gives its path too.
fn open_piece(piece: Piece, path: &Path) -> Result<(File, PathBuf), Error> {
    let is_link = path.is_symlink();
    let list = if is_link {
        path.canonicalize()
    } else {
        Ok(path.to_owned())
    };
    let beside = list
        .map_err(failed(path))?
        .with_file_name(piece.to_string());
    let problem = match open_regular(&beside) {
        Ok(file) => match file.metadata().map_err(failed(&beside))?.len() {
            len if len == piece.len => return Ok((file, beside)),
            len => format!("{piece} has {len} bytes, and should have {}", piece.len),
        },
        Err(Error::Io { cause, .. }) if cause.kind() == io::ErrorKind::NotFound => {
            format!("{piece} is not beside the list")
        }
        Err(error) => return Err(error),
    };
    Err(Error::Pieces {
        path: path.to_owned(),
        problem,
    })
}

fn table_len(list: PieceList, path: &Path) -> Result<usize, Error> {
    usize::try_from(list.table_len).map_err(|_| failed(path)(io::ErrorKind::OutOfMemory.into()))
}

/// Maps the first piece as if it were as long as the table, and then each other over its own part.
#[cfg(unix)]
fn join(list: PieceList, path: &Path, watch: &mut Watch) -> Result<Mmap, Error> {
    use std::os::fd::AsRawFd;
    let mut pieces = list.pieces();
    let (first, name) = open_piece(pieces.next().expect("a list has a piece"), path)?;
    // SAFETY: as for a whole file. What lies past the piece's end is replaced before it is read.
    let table = unsafe { MmapOptions::new().len(table_len(list, path)?).map(&first) };
    let table = table.map_err(failed(path))?;
    watch.add(first, &name).map_err(failed(&name))?;
    for piece in pieces {
        let (file, name) = open_piece(piece, path)?;
        let place = table.as_ptr().wrapping_add(piece.start as usize);
        let flags = libc::MAP_SHARED | libc::MAP_FIXED;
        // SAFETY: the range lies within `table`, which nothing has read yet, and which unmaps all of it
        // when dropped. It starts on a page, since no page is larger than `PIECE_UNIT`.
        let mapped = unsafe {
            let (place, len) = (place.cast_mut().cast(), piece.len as usize);
            libc::mmap(place, len, libc::PROT_READ, flags, file.as_raw_fd(), 0)
        };
        if mapped == libc::MAP_FAILED {
            return Err(failed(path)(io::Error::last_os_error()));
        }
        watch.add(file, &name).map_err(failed(&name))?;
    }
    Ok(table)
}

#[cfg(not(unix))]
fn join(list: PieceList, path: &Path, _: &mut Watch) -> Result<Mmap, Error> {
    let table = MmapOptions::new().len(table_len(list, path)?).map_anon();
    let mut table = table.map_err(failed(path))?;
    for piece in list.pieces() {
        let part = &mut table[piece.start as usize..][..piece.len as usize];
        (open_piece(piece, path)?.0.read_exact(part)).map_err(failed(path))?;
    }
    table.make_read_only().map_err(failed(path))
}
