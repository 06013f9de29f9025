//! CRC-32 as zlib computes it. The header, each index part and each block end in their own.

use crate::{ProbeError, Storage};

/// The length of a checksum in bytes.
pub const LEN: u64 = 4;

/// The register after any bytes that are followed by their own checksum.
const RESIDUE: u32 = 0xdebb_20e3;

static STEPS: [u32; 256] = {
    let mut steps = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        let (mut register, mut bit) = (byte as u32, 0);
        while bit < 8 {
            register = (register >> 1) ^ ((register & 1) * 0xedb8_8320);
            bit += 1;
        }
        steps[byte] = register;
        byte += 1;
    }
    steps
};

/// Whether the `len` bytes at `offset` end in the checksum of those before.
pub(crate) fn holds(storage: &impl Storage, offset: u64, len: u64) -> Result<bool, ProbeError> {
    let mut register = !0u32;
    storage.scan(offset, len, |bytes| {
        for &byte in bytes {
            register = (register >> 8) ^ STEPS[usize::from(register as u8 ^ byte)];
        }
    })?;
    Ok(register == RESIDUE)
}
