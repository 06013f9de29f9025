//! Storage that remembers which blocks have passed their checksums.

use super::{ProbeError, Storage, sealed};
use core::cell::Cell;

/// Storage whose blocks are tested whole, and only once; see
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
    const IS_DEVICE: bool = S::IS_DEVICE;
    const REMEMBERS: bool = true;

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

    fn sector_holds(&self, identity: u32, number: u64) -> Result<bool, ProbeError> {
        self.storage.sector_holds(identity, number)
    }

    fn test_sectors(&mut self, identity: Option<u32>) {
        self.storage.test_sectors(identity);
    }

    #[inline]
    fn has_passed(&self, profile: u32) -> bool {
        let byte = self.passed.get(profile as usize / 8);
        byte.is_some_and(|byte| byte.get() >> (profile % 8) & 1 != 0)
    }

    fn remember(&self, profile: u32, passed: bool) {
        if let Some(byte) = self.passed.get(profile as usize / 8) {
            byte.set(byte.get() | u8::from(passed) << (profile % 8));
        }
    }
}
