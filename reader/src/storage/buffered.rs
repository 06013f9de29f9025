//! A device that is read one sector at a time. A sector is tested each time that it arrives, so
//! nothing is trusted that the device could have changed.

use super::{
    ProbeError, Storage, sealed,
    sector::{self, SECTOR},
};
use core::cell::{RefCell, RefMut};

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
    /// The table's, if its sectors are tested.
    identity: Option<u32>,
    /// The checksums that were used last, the latest first. A probe goes back and forth among the
    /// header, the index, the start of a block and a place within it.
    runs: [Run; 4],
}

/// The checksums of neighbouring sectors.
#[derive(Clone, Copy, Debug, Default)]
struct Run {
    /// Their offset, in units of [`RUN_LEN`]. No checksums lie at 0.
    place: u32,
    bytes: [u8; RUN_LEN],
}

/// The bytes of a [`Run`]. Longer ones would not fit the memory that C programs give a card.
const RUN_LEN: usize = 32;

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
                identity: None,
                runs: Default::default(),
            }),
        }
    }
}

impl<R: ReadAt> Window<'_, R> {
    /// Puts the sector that starts at `start` in the buffer, if it passes.
    fn load(&mut self, start: u64, size: u64) -> Result<(), ProbeError> {
        self.start = NO_SECTOR;
        let number = start / SECTOR as u64;
        let expected = match self.identity {
            Some(_) => self.checksum(sector::checksum_at(size, number), size)?,
            None => 0,
        };
        self.read(start, size)?;
        let fails = |identity| sector::checksum(identity, number, self.buffer) != expected;
        if self.identity.is_some_and(fails) {
            // The checksum may be what was misread, so the next probe reads both again.
            self.runs[0].place = 0;
            return Err(ProbeError::BAD_SECTOR);
        }
        self.start = start;
        Ok(())
    }

    /// The checksum at `offset`. This may use the buffer, and leaves its run first in the list.
    fn checksum(&mut self, offset: u64, size: u64) -> Result<u32, ProbeError> {
        let place = (offset / RUN_LEN as u64) as u32;
        // Each run moves back by one, until the wanted one comes out or the oldest drops off.
        let [latest, older @ ..] = &mut self.runs;
        for run in older {
            if latest.place != place {
                core::mem::swap(latest, run);
            }
        }
        let within = offset as usize % SECTOR;
        if latest.place != place {
            self.read(offset - within as u64, size)?;
            let bytes = self.buffer.as_chunks().0[within / RUN_LEN];
            self.runs[0] = Run { place, bytes };
        }
        let checksums = self.runs[0].bytes.as_chunks().0;
        Ok(u32::from_le_bytes(checksums[within % RUN_LEN / 4]))
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn read(&mut self, start: u64, size: u64) -> Result<(), ProbeError> {
        let buffer = self.buffer.get_mut(..filled(start, size));
        let read = self.source.read_at(start, buffer.unwrap_or_default());
        read.map_err(|_| ProbeError::Read)
    }
}

/// The bytes that a table of `size` has in the sector at `start`.
#[inline]
fn filled(start: u64, size: u64) -> usize {
    size.wrapping_sub(start).min(SECTOR as u64) as usize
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
        if window.start != start {
            window.load(start, self.size)?;
        }
        let range = offset as usize % SECTOR..filled(start, self.size);
        Ok(RefMut::map(window, |window| {
            window.buffer.get_mut(range).unwrap_or_default()
        }))
    }
}

impl<R> sealed::Sealed for Buffered<'_, R> {}

impl<R: ReadAt> Storage for Buffered<'_, R> {
    const IS_DEVICE: bool = true;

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

    fn sector_holds(&self, _: u32, number: u64) -> Result<bool, ProbeError> {
        match self.sector_from(number * SECTOR as u64) {
            Err(ProbeError::BAD_SECTOR) => Ok(false),
            loaded => loaded.map(|_| true),
        }
    }

    fn test_sectors(&mut self, identity: Option<u32>) {
        let window = self.window.get_mut();
        (window.identity, window.start) = (identity, NO_SECTOR);
    }
}
