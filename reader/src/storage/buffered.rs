//! A device that is read one sector at a time.

use super::{ProbeError, Storage, sealed};
use core::cell::{RefCell, RefMut};

/// The bytes that [`Buffered`] reads at a time.
pub const SECTOR: usize = 512;

/// A file or device that holds a table and nothing else.
///
/// ```no_run
/// use c4_reader::{Outcome, Position, ReadAt, ReadError, SECTOR, Table};
/// use std::{fs::File, io::{Read, Seek, SeekFrom}};
///
/// struct Card(File, u64);
///
/// impl ReadAt for Card {
///     fn size(&self) -> u64 {
///         self.1
///     }
///
///     fn read_at(&mut self, offset: u64, buffer: &mut [u8]) -> Result<(), ReadError> {
///         self.0.seek(SeekFrom::Start(offset)).map_err(|_| ReadError)?;
///         self.0.read_exact(buffer).map_err(|_| ReadError)
///     }
/// }
///
/// let file = File::open("7x6.c4t")?;
/// let (size, mut buffer) = (file.metadata()?.len(), [0; SECTOR]);
/// let table = Table::from_read_at(Card(file, size), &mut buffer)?;
/// assert_eq!(table.probe(&Position::new(table.board()))?, Outcome::Win);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait ReadAt {
    /// The length of the table in bytes.
    fn size(&self) -> u64;

    /// Fills `buffer` from `offset`, which is a multiple of [`SECTOR`]. The buffer is a whole
    /// sector, except at the end of the table.
    fn read_at(&mut self, offset: u64, buffer: &mut [u8]) -> Result<(), ReadError>;
}

/// A [`ReadAt`] could not read. It keeps the cause itself, if it has a use for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ReadError;

/// A [`ReadAt`] with one sector of lent memory.
#[derive(Debug)]
pub struct Buffered<'a, R> {
    size: u64,
    window: RefCell<Window<'a, R>>,
}

#[derive(Debug)]
struct Window<'a, R> {
    source: R,
    buffer: &'a mut [u8; SECTOR],
    /// The offset of the sector in the buffer.
    start: u64,
}

/// An offset at which no sector starts.
const NO_SECTOR: u64 = 1;

impl<'a, R: ReadAt> Buffered<'a, R> {
    pub(crate) fn new(source: R, buffer: &'a mut [u8; SECTOR]) -> Self {
        Self {
            size: source.size(),
            window: RefCell::new(Window {
                source,
                buffer,
                start: NO_SECTOR,
            }),
        }
    }
}

impl<R: ReadAt> Buffered<'_, R> {
    /// The bytes from `offset` to the end of its sector, of which there is at least one.
    #[cfg_attr(target_os = "none", inline(never))]
    fn sector_from(&self, offset: u64) -> Result<RefMut<'_, [u8]>, ProbeError> {
        if offset >= self.size {
            return Err(ProbeError::OutOfBounds);
        }
        let mut window = self.window.try_borrow_mut().map_err(|_| ProbeError::Read)?;
        let start = offset & !(SECTOR as u64 - 1);
        let within = offset as usize % SECTOR;
        let filled = (self.size - start).min(SECTOR as u64) as usize;
        if window.start != start {
            let Window { source, buffer, .. } = &mut *window;
            let read = source.read_at(start, buffer.get_mut(..filled).unwrap_or_default());
            window.start = if read.is_ok() { start } else { NO_SECTOR };
            read.map_err(|_| ProbeError::Read)?;
        }
        Ok(RefMut::map(window, |window| {
            window.buffer.get_mut(within..filled).unwrap_or_default()
        }))
    }
}

impl<R> sealed::Sealed for Buffered<'_, R> {}

impl<R: ReadAt> Storage for Buffered<'_, R> {
    fn size(&self) -> u64 {
        self.size
    }

    fn scan(
        &self,
        mut offset: u64,
        mut len: u64,
        mut visit: impl FnMut(&[u8]),
    ) -> Result<(), ProbeError> {
        while len > 0 {
            let sector = self.sector_from(offset)?;
            let piece = sector.get(..len.min(SECTOR as u64) as usize);
            let piece = piece.unwrap_or(&sector);
            visit(piece);
            offset += piece.len() as u64;
            len -= piece.len() as u64;
        }
        Ok(())
    }

    #[inline(never)]
    fn word(&self, offset: u64) -> Result<u64, ProbeError> {
        let mut word = 0;
        self.scan(offset, 8, |bytes| {
            for &byte in bytes {
                word = (word >> 8) | u64::from(byte) << 56;
            }
        })?;
        Ok(word)
    }
}
