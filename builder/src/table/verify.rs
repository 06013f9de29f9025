//! Checks every byte of a table, and that sampled values equal the best of their children.

use super::{
    Info, PlyInfo,
    blocks::{blocks, check_sectors, sectors_hold},
    info,
};
use crate::{
    Error, Progress,
    block::{
        decode::{Decoded, decode},
        ranked, strip_checksum,
    },
    geometry::{Geometry, Profile},
    solve::Scale,
};
use c4_reader::{
    Board, OpenError, Position, ProbeError, SECTOR, Table, Values,
    format::{
        Settled,
        header::{self, Coding},
        sector, settle,
    },
};

/// The number of random games whose positions are compared with their children.
const GAMES: usize = 2000;

/// What [`verify`] went through.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// The blocks whose checksum and structure hold.
    pub blocks: u64,
    /// The positions that agree with their children.
    pub positions: u64,
}

/// Checks a whole table. Any flipped bit or moved sector is found, and the error names its ply or the
/// header.
pub fn verify(bytes: &[u8], mut progress: impl FnMut(Progress)) -> Result<Verified, Error> {
    let mut info = info(bytes)?;
    let geometry = Geometry::new(info.board);
    let mut verified = Verified::default();
    let mut end = header::len(info.board);
    info.plies.sort_by_key(|ply| ply.start);
    for ply in &info.plies {
        progress(Progress::Working {
            ply: ply.ply,
            done: end as f64 / info.bytes as f64,
        });
        let mut nodes = 0;
        let blocks = blocks(bytes, &geometry, ply)?;
        let damaged = ProbeError::Damaged { ply: ply.ply };
        for (profile, block) in blocks {
            nodes += check_block(&bytes[block], &geometry, profile, ply).ok_or(damaged)?;
            verified.blocks += 1;
        }
        if ply.start != end || nodes != ply.nodes {
            return Err(damaged.into());
        }
        end = ply.index.end;
    }
    // A sector may have bytes of several plies, so the blocks go first: they name the right one.
    for ply in &info.plies {
        check_sectors(bytes, &info, ply)?;
    }
    if !sectors_hold(bytes, &info, 0..header::len(info.board)) || !ends_at(bytes, &info, end) {
        return Err(OpenError::Damaged.into());
    }
    verified.positions = compare_with_children(&Table::new(bytes)?.unchecked())?;
    Ok(verified)
}

/// Whether nothing follows the `end` of the last ply but zeros and the checksums of the sectors.
fn ends_at(bytes: &[u8], info: &Info, end: u64) -> bool {
    if info.identity.is_none() {
        return end == info.bytes;
    }
    let checksums = sector::checksum_at(info.bytes, (end - 1) / SECTOR as u64);
    sector::file_len(end) == info.bytes
        && (bytes[end as usize..checksums as usize].iter()).all(|&byte| byte == 0)
}

/// The number of nodes in a block, or `None` if it is damaged.
pub(super) fn check_block(
    block: &[u8],
    geometry: &Geometry,
    profile: Profile,
    ply: &PlyInfo,
) -> Option<u64> {
    let block = strip_checksum(block)?;
    if ply.coding == Coding::Ranked {
        return ranked::is_well_formed(block, profile).then_some(0);
    }
    let decoded = decode(block)?;
    is_in_range(&decoded, geometry.board, profile, ply).then(|| decoded.nodes())
}

/// Whether a diagram has only values that its ply can have, and tests only the profile's stones, each
/// on one level.
pub(super) fn is_in_range(
    decoded: &Decoded,
    board: Board,
    profile: Profile,
    ply: &PlyInfo,
) -> bool {
    let best = i32::from(Scale::new(board, ply.values, ply.ply).value(0));
    let least = i32::from(decoded.least);
    let tested = (decoded.levels.iter()).fold(0u64, |cells, &(cell, _)| cells | 1 << cell);
    -best <= least
        && least + decoded.terminals as i32 - 1 <= best
        && tested & !profile.0 == 0
        && tested.count_ones() as usize == decoded.levels.len()
}

/// Compares the positions of random games with their children, and counts those that the table
/// holds.
fn compare_with_children(table: &Table<&[u8]>) -> Result<u64, Error> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut compared = 0;
    for _ in 0..GAMES {
        let mut position = Position::new(table.board());
        let mut moves = String::new();
        while !position.is_over() {
            match equals_best_child(table, position) {
                Ok(true) => compared += 1,
                Ok(false) => {
                    return Err(Error::Inconsistent {
                        ply: position.ply(),
                        moves,
                    });
                }
                Err(ProbeError::NotStored) => {}
                Err(error) => return Err(error.into()),
            }
            let (column, child) = random_move(position, &mut random);
            moves.push(char::from(b'a' + column));
            position = child;
        }
    }
    Ok(compared)
}

/// Each column that can be played, with the position that follows.
fn children(position: Position) -> impl Iterator<Item = (u8, Position)> {
    (0..position.board().width())
        .filter_map(move |column| Some((column, position.play(column).ok()?)))
}

fn equals_best_child(table: &Table<&[u8]>, position: Position) -> Result<bool, ProbeError> {
    let exact = table.holds(position.ply()) == Some(Values::Scores);
    let value = |position: &Position| match (position.final_score(), exact) {
        (Some(score), true) => Ok(score.get()),
        (Some(score), false) => Ok(score.outcome() as i8),
        (None, true) => table.probe_score(position).map(|score| score.get()),
        (None, false) => table.probe(position).map(|outcome| outcome as i8),
    };
    let best =
        children(position).try_fold(i8::MIN, |best, (_, child)| Ok(best.max(-value(&child)?)));
    value(&position).and_then(|own| Ok(own == best?))
}

/// A move that keeps the game undecided, if there is one. Games that end early would leave the late
/// plies unchecked.
fn random_move(position: Position, random: &mut fastrand::Rng) -> (u8, Position) {
    let all = Vec::from_iter(children(position));
    let goes_on =
        |child: &Position| !child.is_over() && !matches!(settle(child), Settled::Decided(_));
    let open = Vec::from_iter(all.iter().copied().filter(|(_, child)| goes_on(child)));
    random.choice(open).unwrap_or(all[0])
}
