//! Seeded damage to tables, and ways to make edited bytes pass their checksums.

use c4_reader::{
    SECTOR,
    format::{checksum, header, sector},
};
use fastrand::Rng;

/// What befalls a run of bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Damage {
    /// One of its bits changes.
    Flip,
    /// It changes places with another.
    Swap,
    /// It is written over another.
    Repeat,
    /// The run at the same place in another table is written over it.
    Mix,
}

impl Damage {
    /// Every kind.
    pub const ALL: [Self; 4] = [Self::Flip, Self::Swap, Self::Repeat, Self::Mix];

    /// Damages one aligned run of `len` bytes. The `other` table must have as many bytes.
    pub fn apply(self, bytes: &mut [u8], other: &[u8], len: usize, rng: &mut Rng) {
        let runs = bytes.len().min(other.len()) / len;
        let [here, there] = [(); 2].map(|()| len * rng.usize(..runs));
        match self {
            Self::Flip => bytes[here + rng.usize(..len)] ^= 1 << rng.u8(..8),
            Self::Swap => (0..len).for_each(|at| bytes.swap(here + at, there + at)),
            Self::Repeat => bytes.copy_within(here..here + len, there),
            Self::Mix => bytes[here..][..len].copy_from_slice(&other[here..][..len]),
        }
    }
}

/// Makes a header, an index part or a block end in the checksum of what it holds before.
pub fn seal_part(part: &mut [u8]) {
    let (content, checksum) = part.split_last_chunk_mut().unwrap();
    *checksum = crc32fast::hash(content).to_le_bytes();
}

/// Gives each sector of a table the checksum of what it holds now. The identity stays.
pub fn seal_sectors(table: &mut [u8]) {
    let identity = table[header::IDENTITY_AT as usize..].first_chunk().unwrap();
    let (identity, size) = (u32::from_le_bytes(*identity), table.len() as u64);
    for number in 0..size / (SECTOR as u64 + checksum::LEN) {
        let found = sector::checksum(identity, number, &table.as_chunks().0[number as usize]);
        let at = sector::checksum_at(size, number) as usize;
        table[at..][..4].copy_from_slice(&found.to_le_bytes());
    }
}
