//! Which checksums a look-up tests, and when. No byte is used before it has passed.
//!
//! | Storage | Format 4 | Earlier formats |
//! |---|---|---|
//! | A slice | Each sector, when the look-up first reads it | The index part and the whole block |
//! | A device | Each sector, whenever it arrives | The same, and the header |
//! | One that remembers | All sectors of the index part and the block, once | As above, once |

use super::{ProbeError, Storage, Table};
use crate::{
    SECTOR,
    format::{
        Words, checksum, header,
        index::{Slot, Span},
    },
};
use core::cell::Cell;

/// The number of no sector of a slice. Its bytes differ, so that a chip needs no `memset` for it.
const NO_SECTOR: usize = usize::MAX / 2;

/// Whether the storage leaves it to each read to test its sectors.
#[inline(always)]
const fn is_slice<S: Storage>() -> bool {
    !S::IS_DEVICE && !S::REMEMBERS
}

/// The storage as one look-up reads it. This tests the sectors of a slice.
pub(super) struct Reading<'a, S> {
    storage: &'a S,
    identity: u32,
    /// The bytes before this offset need no test. The header passed its own when the table was opened.
    trusted: usize,
    /// Sectors that have passed, each at its number modulo the length. Only a slice needs them.
    passed: Option<[Cell<usize>; 8]>,
}

impl<S: Storage> Reading<'_, S> {
    /// The word at `offset` of a slice, if its sectors pass.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn tested_word(&self, offset: u64) -> Result<u64, ProbeError> {
        let word = self.storage.word(offset)?;
        // The word lies in a slice, so its offset fits.
        let (first, last) = (offset as usize, offset as usize + 7);
        if last >= self.trusted {
            let passed = self.passed.as_ref().ok_or(ProbeError::BAD_SECTOR)?;
            self.test(passed, first / SECTOR)?;
            if first % SECTOR > SECTOR - 8 {
                self.test(passed, last / SECTOR)?;
            }
        }
        Ok(word)
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn test(&self, passed: &[Cell<usize>; 8], number: usize) -> Result<(), ProbeError> {
        let passed = &passed[number % passed.len()];
        if passed.get() != number {
            if !self.storage.sector_holds(self.identity, number as u64)? {
                return Err(ProbeError::BAD_SECTOR);
            }
            passed.set(number);
        }
        Ok(())
    }
}

impl<S: Storage> Words for Reading<'_, S> {
    #[inline(always)]
    fn read(&self, offset: u64) -> Result<u64, ProbeError> {
        if is_slice::<S>() {
            self.tested_word(offset)
        } else {
            self.storage.word(offset)
        }
    }

    #[inline(always)]
    fn read_ahead(&self, offset: u64) {
        self.storage.touch(offset);
    }
}

impl<S: Storage> Table<S> {
    #[inline(always)]
    pub(super) fn reading(&self) -> Reading<'_, S> {
        Reading {
            storage: &self.storage,
            identity: self.header.identity,
            trusted: match self.header.sector_identity() {
                Some(_) if is_slice::<S>() => header::len(self.board()) as usize,
                _ => usize::MAX,
            },
            passed: if is_slice::<S>() {
                Some([const { Cell::new(NO_SECTOR) }; _])
            } else {
                None
            },
        }
    }

    /// The offset of a slot's block. Unless the reads test themselves, the block has passed.
    #[inline(always)]
    pub(super) fn block(&self, slot: Slot, words: &impl Words) -> Result<u64, ProbeError> {
        let spans = slot.spans(words, self.storage.size())?;
        self.storage.note_use(spans);
        let is_tested_whole = self.header.is_checked && (S::REMEMBERS || !self.header.has_sectors);
        if is_tested_whole && !self.storage.has_passed(slot.profile) {
            let passed = self.spans_hold(&spans);
            if let Ok(passed) = passed {
                self.storage.remember(slot.profile, passed);
            }
            match passed {
                Ok(true) => {}
                Ok(false) => return Err(ProbeError::Damaged { ply: slot.ply }),
                Err(error) => return Err(error),
            }
        }
        Ok(spans[1].start)
    }

    #[cfg_attr(target_os = "none", inline(always))]
    #[cfg_attr(not(target_os = "none"), inline(never))]
    fn spans_hold(&self, spans: &[Span; 2]) -> Result<bool, ProbeError> {
        let (storage, identity) = (&self.storage, self.header.identity);
        // A failure ends no loop: the web package learns from one pass all that it has to fetch.
        if S::REMEMBERS && self.header.has_sectors {
            let mut passed = true;
            for span in spans {
                let end = (span.start + span.len).div_ceil(SECTOR as u64);
                for number in span.start / SECTOR as u64..end {
                    passed &= storage.sector_holds(identity, number)?;
                }
            }
            return Ok(passed);
        }
        if !S::IS_DEVICE {
            return Ok(storage.span_holds(spans[0])? & storage.span_holds(spans[1])?);
        }
        for span in spans {
            let passed = checksum::holds(storage, span.start, span.len);
            if !matches!(passed, Ok(true)) {
                return passed;
            }
        }
        // The blocks of another card would pass their own checksums, but its header has another.
        let len = header::len(self.board()) - checksum::LEN;
        checksum::is(storage, 0, len, identity)
    }
}
