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
        Words, header,
        index::{Slot, Span},
    },
};
use core::cell::Cell;

/// The storage as one look-up reads it. This tests the sectors of a slice.
pub(super) struct Reading<'a, S> {
    storage: &'a S,
    identity: u32,
    /// The bytes before this offset need no test. The header passed its own when the table was opened.
    trusted: u64,
    /// Sectors that have passed, each at its number modulo the length.
    passed: [Cell<usize>; 8],
}

impl<S: Storage> Reading<'_, S> {
    /// Tests the sectors of the word at `offset`.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn test(&self, offset: usize) -> Result<(), ProbeError> {
        for number in [offset / SECTOR, (offset + 7) / SECTOR] {
            let passed = &self.passed[number % self.passed.len()];
            if passed.get() != number {
                if !self.storage.sector_holds(self.identity, number as u64)? {
                    return Err(ProbeError::BAD_SECTOR);
                }
                passed.set(number);
            }
        }
        Ok(())
    }
}

impl<S: Storage> Words for Reading<'_, S> {
    #[inline(always)]
    fn read(&self, offset: u64) -> Result<u64, ProbeError> {
        let word = self.storage.word(offset)?;
        if !S::IS_DEVICE && !S::REMEMBERS && offset + 8 > self.trusted {
            // The word lies in a slice, so its offset fits.
            self.test(offset as usize)?;
        }
        Ok(word)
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
                Some(_) => header::len(self.board()),
                None => u64::MAX,
            },
            passed: [const { Cell::new(usize::MAX) }; _],
        }
    }

    /// The offset of a slot's block. Unless the reads test themselves, the block has passed.
    #[inline(always)]
    pub(super) fn block(&self, slot: Slot, words: &impl Words) -> Result<u64, ProbeError> {
        let spans = slot.spans(words, self.storage.size())?;
        self.storage.note_use(spans);
        let is_tested_whole = self.header.is_checked && (S::REMEMBERS || !self.header.has_sectors);
        if is_tested_whole && !self.storage.has_passed(slot.profile) {
            let passed = self.spans_hold(&spans)?;
            self.storage.remember(slot.profile, passed);
            if !passed {
                return Err(ProbeError::Damaged { ply: slot.ply });
            }
        }
        Ok(spans[1].start)
    }

    #[inline(never)]
    fn spans_hold(&self, spans: &[Span; 2]) -> Result<bool, ProbeError> {
        let (storage, identity) = (&self.storage, self.header.identity);
        let mut passed = true;
        // A failure ends no loop: the web package learns from one pass all that it has to fetch.
        if S::REMEMBERS && self.header.has_sectors {
            for span in spans {
                let end = (span.start + span.len).div_ceil(SECTOR as u64);
                for number in span.start / SECTOR as u64..end {
                    passed &= storage.sector_holds(identity, number)?;
                }
            }
            return Ok(passed);
        }
        for &span in spans {
            passed &= storage.span_holds(span)?;
        }
        if S::IS_DEVICE {
            // The blocks of another card would pass their own checksums.
            let len = header::len(self.board());
            passed &= storage.span_holds(Span { start: 0, len })?;
            passed &= storage.half_word(len - 4)? == identity;
        }
        Ok(passed)
    }
}
