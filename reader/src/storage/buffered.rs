//! A device that is read one sector at a time. A sector is tested each time that it arrives, so
//! nothing is trusted that the device could have changed.

use super::{
    ProbeError, Storage, sealed,
    sector::{self, SECTOR},
};
use core::cell::RefCell;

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

// In this order, a chip reaches the small fields with short instructions.
#[derive(Debug)]
#[repr(C)]
struct Window<'a, R> {
    /// The offset of the sector in the buffer.
    start: u64,
    /// The bytes that the table has in that sector.
    filled: usize,
    buffer: &'a mut [u8; SECTOR],
    /// The table's, if its sectors are tested.
    identity: Option<u32>,
    /// For each run, its number times [`RUNS`] plus its index in `runs`, the latest first.
    latest: [u32; RUNS],
    source: R,
    /// The runs of checksums that were used last. A probe goes back and forth among the header, the
    /// index, the start of a block and a place within it.
    runs: [[u32; RUN_LEN]; RUNS],
}

/// The checksums of neighbouring sectors that are kept together, and how many such runs are kept. More
/// would not fit the memory that C programs give a card.
const RUN_LEN: usize = 8;
const RUNS: usize = 4;

/// In [`Window::latest`], the number of a run that holds nothing.
const NO_RUN: u32 = (RUNS as u32).wrapping_neg();

/// An offset at which no sector starts.
const NO_SECTOR: u64 = 1;

impl<'a, R: ReadAt> Buffered<'a, R> {
    pub(crate) fn new(source: R, buffer: &'a mut [u8; SECTOR]) -> Self {
        let size = source.size();
        Self {
            size,
            window: RefCell::new(Window {
                source,
                buffer,
                start: NO_SECTOR,
                filled: 0,
                identity: None,
                // Anything will do, and zeros would cost a chip the code of `memset`.
                runs: [[size as u32; _]; _],
                latest: [NO_RUN, NO_RUN + 1, NO_RUN + 2, NO_RUN + 3],
            }),
        }
    }
}

impl<R: ReadAt> Window<'_, R> {
    /// Puts the sector that starts at `start` in the buffer, if it passes.
    fn load(&mut self, start: u64, size: &u64) -> Result<(), ProbeError> {
        self.start = NO_SECTOR;
        let number = start / SECTOR as u64;
        let expected = match self.identity {
            Some(_) => self.checksum(number, size)?,
            None => 0,
        };
        self.read(start, size)?;
        let fails = |identity| sector::checksum(identity, number, self.buffer) != expected;
        if self.identity.is_some_and(fails) {
            // The checksum may be what was misread, so the next probe reads both again.
            self.latest[0] |= NO_RUN;
            return Err(ProbeError::BAD_SECTOR);
        }
        self.start = start;
        Ok(())
    }

    /// The checksum of a `sector`. This may use the buffer, and leaves its run first in the list.
    fn checksum(&mut self, sector: u64, size: &u64) -> Result<u32, ProbeError> {
        let offset = sector::checksum_at(*size, sector);
        let number = sector as u32 / RUN_LEN as u32 * RUNS as u32;
        let is_wanted = |run: u32| run ^ number < RUNS as u32;
        // Each run moves back by one, until the wanted one comes out or the oldest drops off.
        let [latest, older @ ..] = &mut self.latest;
        for run in older {
            if !is_wanted(*latest) {
                core::mem::swap(latest, run);
            }
        }
        let (within, index) = (offset as usize % SECTOR / 4, *latest as usize % RUNS);
        if !is_wanted(*latest) {
            self.read(offset & !(SECTOR as u64 - 1), size)?;
            let checksums = &self.buffer.as_chunks().0[within / RUN_LEN * RUN_LEN..];
            for (kept, &bytes) in self.runs[index].iter_mut().zip(checksums) {
                *kept = u32::from_le_bytes(bytes);
            }
            self.latest[0] = number | index as u32;
        }
        Ok(self.runs[index][within % RUN_LEN])
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn read(&mut self, start: u64, size: &u64) -> Result<(), ProbeError> {
        self.filled = size.wrapping_sub(start).min(SECTOR as u64) as usize;
        let buffer = self.buffer.get_mut(..self.filled);
        let read = self.source.read_at(start, buffer.unwrap_or_default());
        read.map_err(|_| ProbeError::Read)
    }
}

impl<R: ReadAt> Buffered<'_, R> {
    /// Passes `visit` the `left` bytes from `offset`, a sector's share at a time.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn pieces(
        &self,
        mut left: usize,
        mut offset: u64,
        visit: &mut dyn FnMut(&[u8]),
    ) -> Result<(), ProbeError> {
        let window = &mut *self.window.try_borrow_mut().map_err(|_| ProbeError::Read)?;
        while left > 0 {
            if offset >= self.size {
                return Err(ProbeError::OutOfBounds);
            }
            let (start, within) = (offset & !(SECTOR as u64 - 1), offset as usize % SECTOR);
            if window.start != start {
                window.load(start, &self.size)?;
            }
            let rest = window.buffer.get(within..window.filled);
            let rest = rest.ok_or(ProbeError::OutOfBounds)?;
            let piece = rest.get(..left).unwrap_or(rest);
            visit(piece);
            offset += piece.len() as u64;
            left -= piece.len();
        }
        Ok(())
    }
}

impl<R> sealed::Sealed for Buffered<'_, R> {}

impl<R: ReadAt> Storage for Buffered<'_, R> {
    const IS_DEVICE: bool = true;

    fn size(&self) -> u64 {
        self.size
    }

    fn scan(&self, offset: u64, len: u64, mut visit: impl FnMut(&[u8])) -> Result<(), ProbeError> {
        let len = usize::try_from(len).map_err(|_| ProbeError::OutOfBounds)?;
        self.pieces(len, offset, &mut visit)
    }

    #[inline(never)]
    fn word(&self, offset: u64) -> Result<u64, ProbeError> {
        let mut word = 0;
        self.pieces(8, offset, &mut |bytes| {
            for &byte in bytes {
                word = (word >> 8) | u64::from(byte) << 56;
            }
        })?;
        Ok(word)
    }

    fn sector_holds(&self, _: u32, number: u64) -> Result<bool, ProbeError> {
        match self.pieces(1, number * SECTOR as u64, &mut |_| {}) {
            Err(ProbeError::BAD_SECTOR) => Ok(false),
            loaded => loaded.map(|()| true),
        }
    }

    fn test_sectors(&mut self, identity: Option<u32>) {
        let window = self.window.get_mut();
        (window.identity, window.start) = (identity, NO_SECTOR);
    }
}
