//! CRC-32 as zlib computes it. The header, each index part and each block end in their own.

use super::{ProbeError, Storage};

/// The length of a checksum in bytes.
pub const LEN: u64 = 4;

/// The checksum of any bytes that end in their own.
const RESIDUE: u32 = 0x2144_df1c;

/// The bits that one look-up in `STEPS` takes. A microcontroller gets 64 bytes instead of 1 KiB.
const STEP_BITS: usize = if cfg!(target_os = "none") { 4 } else { 8 };

static STEPS: [u32; 1 << STEP_BITS] = {
    let mut steps = [0; 1 << STEP_BITS];
    let mut low = 0;
    while low < steps.len() {
        let (mut register, mut bit) = (low as u32, 0);
        while bit < STEP_BITS {
            register = (register >> 1) ^ ((register & 1) * 0xedb8_8320);
            bit += 1;
        }
        steps[low] = register;
        low += 1;
    }
    steps
};

/// Whether the `len` bytes at `offset` end in the checksum of those before.
#[inline(always)]
pub(crate) fn holds(storage: &impl Storage, offset: u64, len: u64) -> Result<bool, ProbeError> {
    is(storage, offset, len, RESIDUE)
}

/// Whether the `len` bytes at `offset` have this `checksum`.
#[cfg_attr(target_os = "none", inline(never))]
pub(crate) fn is(
    storage: &impl Storage,
    offset: u64,
    len: u64,
    checksum: u32,
) -> Result<bool, ProbeError> {
    let mut register = !0u32;
    storage.scan(offset, len, |bytes| {
        for &byte in bytes {
            register ^= u32::from(byte);
            for _ in 0..8 / STEP_BITS {
                register = (register >> STEP_BITS) ^ STEPS[register as usize % STEPS.len()];
            }
        }
    })?;
    Ok(!register == checksum)
}
