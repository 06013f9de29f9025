//! A table's bytes on a host: mapped or built in, and used only where their checksums hold.

use crate::{Error, MappedFile, mapped::Moment};
use c4_reader::{
    ProbeError, Storage, Table,
    format::{Sealed, header, index::Span},
    internal::InMemory,
};
use std::{
    fmt,
    path::{Path, PathBuf},
    sync::atomic::{AtomicBool, AtomicU8, Ordering::Relaxed},
};

/// Exact 7x6 scores through ply 13. The example `opening_table` of `c4-builder` makes it.
static OPENING: &[u8] = include_bytes!("../opening-7x6.c4t");

/// The CRC-32 of any bytes that are followed by their own.
const RESIDUE: u32 = 0x2144_df1c;

/// Where a table comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// A file, by the path that it was opened with.
    File(PathBuf),
    /// The 7x6 opening table inside this crate.
    BuiltIn,
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) => path.display().fmt(f),
            Self::BuiltIn => f.write_str("the built-in opening table"),
        }
    }
}

/// Storage that threads share. Each block is tested once, by whichever reads it first. That holds only
/// while the file stays as it is, so no answer is given before [`is_unchanged`](Self::is_unchanged).
pub(crate) struct CheckedFile {
    pub source: Source,
    /// Absent for the built-in table.
    mapped: Option<MappedFile>,
    /// A bit for each profile whose block has passed, which it does after its index part.
    passed: Box<[AtomicU8]>,
    failed: AtomicBool,
}

impl CheckedFile {
    pub fn open(path: &Path) -> Result<Table<Self>, Error> {
        let mapped = MappedFile::open(path)?;
        Self::table(Source::File(path.to_owned()), Some(mapped)).map_err(|cause| Error::Open {
            path: path.to_owned(),
            cause,
        })
    }

    pub fn built_in() -> Table<Self> {
        Self::table(Source::BuiltIn, None).expect("a test holds the built-in table to its hash")
    }

    fn table(
        source: Source,
        mapped: Option<MappedFile>,
    ) -> Result<Table<Self>, c4_reader::OpenError> {
        let board = Table::new(mapped.as_deref().unwrap_or(OPENING))?.board();
        Table::open(Self {
            source,
            mapped,
            passed: bytemuck::zeroed_slice_box(header::profiles(board).div_ceil(8) as usize),
            failed: AtomicBool::new(false),
        })
    }

    /// Whether a checksum has failed.
    pub fn is_damaged(&self) -> bool {
        self.failed.load(Relaxed)
    }

    /// Whether the look-ups `since` that moment have read the file as it was when it was opened. Once
    /// this is false, it stays so.
    #[inline]
    pub fn is_unchanged(&self, since: Moment) -> bool {
        (self.mapped.as_ref()).is_none_or(|file| file.watch.is_unchanged(since))
    }
}

impl Sealed for CheckedFile {}

impl InMemory for CheckedFile {
    #[inline]
    fn bytes(&self) -> &[u8] {
        self.mapped.as_deref().unwrap_or(OPENING)
    }

    #[inline(always)]
    fn prefetch(bytes: &[u8], offset: u64) {
        #[cfg(target_arch = "x86_64")]
        #[allow(unsafe_code)]
        // SAFETY: every x86-64 processor has the instruction, and it accesses no memory.
        unsafe {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            _mm_prefetch::<_MM_HINT_T0>(bytes.as_ptr().wrapping_add(offset as usize).cast());
        }
        #[cfg(not(target_arch = "x86_64"))]
        bytes.touch(offset);
    }
}

impl Storage for CheckedFile {
    const REMEMBERS: bool = true;

    #[inline]
    fn size(&self) -> u64 {
        self.bytes().size()
    }

    fn scan(&self, offset: u64, len: u64, visit: impl FnMut(&[u8])) -> Result<(), ProbeError> {
        self.bytes().scan(offset, len, visit)
    }

    #[inline(always)]
    fn word(&self, offset: u64) -> Result<u64, ProbeError> {
        self.bytes().word(offset)
    }

    #[inline]
    fn touch(&self, offset: u64) {
        Self::prefetch(self.bytes(), offset);
    }

    #[inline]
    fn has_passed(&self, profile: u32) -> bool {
        let byte = self.passed.get(profile as usize / 8);
        byte.is_some_and(|byte| byte.load(Relaxed) >> (profile % 8) & 1 != 0)
    }

    fn remember(&self, profile: u32, passed: bool) {
        if !passed {
            self.failed.store(true, Relaxed);
        } else if let Some(byte) = self.passed.get(profile as usize / 8) {
            byte.fetch_or(1 << (profile % 8), Relaxed);
        }
    }

    #[inline]
    fn note_use(&self, spans: [Span; 2]) {
        if let Some(file) = &self.mapped {
            (file.watch).note_use(spans.map(|span| span.start..span.start + span.len));
        }
    }

    fn sector_holds(&self, identity: u32, number: u64) -> Result<bool, ProbeError> {
        self.bytes().sector_holds(identity, number)
    }

    fn span_holds(&self, span: Span) -> Result<bool, ProbeError> {
        let mut hasher = crc32fast::Hasher::new();
        self.scan(span.start, span.len, |bytes| hasher.update(bytes))?;
        Ok(hasher.finalize() == RESIDUE)
    }
}
