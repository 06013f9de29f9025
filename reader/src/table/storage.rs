//! Where a table's bytes come from. Every read is bounds-checked, and one past the end is an error.

use crate::{
    ProbeError,
    format::{checksum, index::Span},
};
use byteorder::{ByteOrder, LittleEndian};
use core::cell::{Cell, RefCell, RefMut};

pub(super) mod sealed {
    /// Keeps [`Storage`](super::Storage) to the crates of this project.
    pub trait Sealed {}
}

/// The bytes behind a [`Table`](crate::Table): a `&[u8]`, a [`Buffered`] device, or either of them
/// [`Checked`]. For storage of your own, implement [`ReadAt`].
pub trait Storage: sealed::Sealed {
    #[doc(hidden)]
    fn size(&self) -> u64;

    /// Passes `len` bytes to `visit`, in pieces.
    #[doc(hidden)]
    fn scan(&self, offset: u64, len: u64, visit: impl FnMut(&[u8])) -> Result<(), ProbeError>;

    #[doc(hidden)]
    fn word(&self, offset: u64) -> Result<u64, ProbeError>;

    #[doc(hidden)]
    #[inline]
    fn half_word(&self, offset: u64) -> Result<u32, ProbeError> {
        // The upper half, so that the last field of a file can be read too.
        Ok((self.word(offset.wrapping_sub(4))? >> 32) as u32)
    }

    /// Starts to fetch bytes that a probe is likely to want, so that cache misses overlap.
    #[doc(hidden)]
    #[inline]
    fn touch(&self, _offset: u64) {}

    /// Whether the block of `profile` and its index part are known to need no [`vouch`](Self::vouch).
    #[doc(hidden)]
    #[inline]
    fn has_passed(&self, _profile: u32) -> bool {
        false
    }

    /// Whether a probe may use `span`, which is the block of `profile` or else an index part.
    #[doc(hidden)]
    #[inline]
    fn vouch(&self, _span: Span, _profile: Option<u32>) -> Result<bool, ProbeError> {
        Ok(true)
    }
}

#[inline]
fn range(bytes: &[u8], offset: u64, len: u64) -> Result<&[u8], ProbeError> {
    let found = || {
        bytes
            .get(usize::try_from(offset).ok()?..)?
            .get(..usize::try_from(len).ok()?)
    };
    found().ok_or(ProbeError::OutOfBounds)
}

impl sealed::Sealed for &[u8] {}

impl Storage for &[u8] {
    #[inline]
    fn size(&self) -> u64 {
        self.len() as u64
    }

    fn scan(&self, offset: u64, len: u64, visit: impl FnMut(&[u8])) -> Result<(), ProbeError> {
        range(self, offset, len).map(visit)
    }

    #[inline]
    fn word(&self, offset: u64) -> Result<u64, ProbeError> {
        range(self, offset, 8).map(LittleEndian::read_u64)
    }

    #[inline]
    fn touch(&self, offset: u64) {
        // Safe code has no prefetch, but nothing waits for a load whose value is unused.
        core::hint::black_box(self.get(offset as usize).copied().unwrap_or_default());
    }
}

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

/// Storage whose index parts and blocks are used only if their checksums hold; see
/// [`Table::checked`](crate::Table::checked).
#[derive(Debug)]
pub struct Checked<'a, S> {
    storage: S,
    /// A bit for each profile whose block has passed.
    passed: &'a [Cell<u8>],
}

impl<'a, S> Checked<'a, S> {
    pub(crate) fn new(storage: S, memo: &'a mut [u8]) -> Self {
        memo.fill(0);
        Self {
            storage,
            passed: Cell::from_mut(memo).as_slice_of_cells(),
        }
    }
}

impl<S> sealed::Sealed for Checked<'_, S> {}

impl<S: Storage> Storage for Checked<'_, S> {
    #[inline]
    fn size(&self) -> u64 {
        self.storage.size()
    }

    fn scan(&self, offset: u64, len: u64, visit: impl FnMut(&[u8])) -> Result<(), ProbeError> {
        self.storage.scan(offset, len, visit)
    }

    #[inline]
    fn word(&self, offset: u64) -> Result<u64, ProbeError> {
        self.storage.word(offset)
    }

    #[inline]
    fn touch(&self, offset: u64) {
        self.storage.touch(offset);
    }

    fn vouch(&self, span: Span, profile: Option<u32>) -> Result<bool, ProbeError> {
        let mark = profile.and_then(|n| Some((self.passed.get(n as usize / 8)?, 1 << (n % 8))));
        if mark.is_some_and(|(byte, bit)| byte.get() & bit != 0) {
            return Ok(true);
        }
        let sound = checksum::holds(&self.storage, span.start, span.len)?;
        if let (true, Some((byte, bit))) = (sound, mark) {
            byte.set(byte.get() | bit);
        }
        Ok(sound)
    }
}
