//! Where the blocks of an existing table are, and a number that tells it from other tables.

use super::{Info, PlyInfo};
use crate::{
    block::strip_checksum,
    geometry::{Geometry, Profile},
};
use c4_reader::{
    ProbeError, SECTOR,
    format::{
        header,
        index::{self, PART_LEN},
        sector,
    },
};
use std::ops::Range;

/// A hash of a table's header and of the checksums of the blocks of `info`'s plies, all of which are
/// checked. A checksum of the whole file would not do: CRC-32 gives the same for any two blocks of one
/// length that end in their own.
pub fn fingerprint(bytes: &[u8], geometry: &Geometry, info: &Info) -> Result<u32, ProbeError> {
    let mut checksums = crc32fast::Hasher::new();
    let header_end = header::len(info.board) as usize;
    checksums.update(&bytes[header_end - 4..header_end]);
    for ply in &info.plies {
        check_sectors(bytes, info, ply)?;
        for (_, range) in blocks(bytes, geometry, ply)? {
            let block = &bytes[range];
            let content = strip_checksum(block).ok_or(ProbeError::Damaged { ply: ply.ply })?;
            checksums.update(&block[content.len()..]);
        }
    }
    Ok(checksums.finalize())
}

/// Checks that all bytes of a ply are those of their place in this table, if its format can tell.
pub fn check_sectors(bytes: &[u8], info: &Info, ply: &PlyInfo) -> Result<(), ProbeError> {
    let damaged = ProbeError::Damaged { ply: ply.ply };
    (sectors_hold(bytes, info, ply.start..ply.index.end).then_some(())).ok_or(damaged)
}

/// Whether each sector that has bytes of `range` passes its checksum, or the format has none.
pub fn sectors_hold(bytes: &[u8], info: &Info, range: Range<u64>) -> bool {
    let mut numbers = range.start / SECTOR as u64..range.end.div_ceil(SECTOR as u64);
    (info.identity).is_none_or(|id| numbers.all(|n| sector::holds(bytes, id, n) == Ok(true)))
}

/// Checks the index and the padding of a ply, and says where each of its blocks is.
pub fn blocks(
    bytes: &[u8],
    geometry: &Geometry,
    ply: &PlyInfo,
) -> Result<Vec<(Profile, Range<usize>)>, ProbeError> {
    let damaged = ProbeError::Damaged { ply: ply.ply };
    let index = &bytes[ply.index.start as usize..ply.index.end as usize];
    if !index
        .chunks(PART_LEN as usize)
        .all(|part| strip_checksum(part).is_some())
    {
        return Err(damaged);
    }
    let mut blocks = Vec::new();
    let mut end = ply.start as usize;
    for profile in geometry.canonical_profiles(ply.ply) {
        let span = index::locate(&bytes, geometry.board, profile.0).map_err(|_| damaged)?;
        if span.start != end as u64 {
            return Err(damaged);
        }
        blocks.push((profile, end..end + span.len as usize));
        end += span.len as usize;
    }
    let padding = bytes.get(end..ply.index.start as usize).ok_or(damaged)?;
    padding
        .iter()
        .all(|&byte| byte == 0)
        .then_some(blocks)
        .ok_or(damaged)
}
