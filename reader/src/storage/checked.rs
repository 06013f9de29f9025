//! Storage that tests checksums before their bytes are used.

use super::{ProbeError, Span, Storage, checksum, sealed};
use core::cell::Cell;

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

    fn verify(&self, span: Span, profile: Option<u32>) -> Result<bool, ProbeError> {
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
