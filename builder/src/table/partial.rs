//! The file of a table that is still being written, which a later run may take over.

use super::write::{ReadBack, WriterState};
use crate::{
    Error,
    workspace::{ResumeError, disk},
};
use c4_reader::{Board, format::header};
use std::{
    fs::File,
    io::{self, BufWriter, Read, Seek, SeekFrom, Write},
    path::Path,
};

/// The bytes of a table that are gathered for one write, or read at a time.
const BUFFER_LEN: usize = 1 << 20;

pub type TableFile = BufWriter<File>;

impl ReadBack for TableFile {
    fn read_back(&mut self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        // A seek writes out what is buffered.
        self.seek(SeekFrom::Start(offset))?;
        self.get_mut().read_exact(buffer)
    }
}

/// Opens a table that is being written, and cuts it to `len` bytes.
pub fn open_truncated(path: &Path, len: u64) -> Result<TableFile, Error> {
    let file = File::options()
        .read(true)
        .write(true)
        .create(true)
        .truncate(false)
        .open(path)
        .map_err(Error::at(path))?;
    file.set_len(len).map_err(Error::at(path))?;
    Ok(BufWriter::with_capacity(BUFFER_LEN, file))
}

/// Makes all that has been written outlast a power loss.
pub fn sync(file: &mut TableFile) -> io::Result<()> {
    file.flush()?;
    disk::sync(file.get_ref())
}

/// Checks the bytes of a table after its header against the checksum in `written`. Returns the
/// header.
pub fn check(written: &WriterState, path: &Path, board: Board) -> Result<Vec<u8>, ResumeError> {
    let mut file = File::open(path).map_err(ResumeError::reading(path))?;
    let mut read = |buffer: &mut [u8]| file.read_exact(buffer).map_err(ResumeError::reading(path));
    let mut header = vec![0; header::len(board) as usize];
    read(&mut header)?;
    let mut hasher = crc32fast::Hasher::new();
    let mut piece = Vec::new();
    for start in (header::len(board)..written.len).step_by(BUFFER_LEN) {
        piece.resize((written.len - start).min(BUFFER_LEN as u64) as usize, 0);
        read(&mut piece)?;
        hasher.update(&piece);
    }
    if hasher.finalize() != written.checksum {
        return Err(ResumeError::DAMAGED);
    }
    Ok(header)
}
