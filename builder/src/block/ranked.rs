//! Writes the ranked coding: one packed entry for each *balanced colouring* of a profile. That is a
//! way to give half of its stones, rounded down, to the side to move.

use super::{EncodedBlock, bits::BitWriter};
use crate::{diagram::set_bits, geometry::Profile};
use c4_reader::{
    Board, Position,
    format::{Settled, diagram::width_below, ranked::MAX_PLY, settle},
};

/// The last ply that is written in this coding on any board.
const LAST_PLY: u8 = 12;
const _: () = assert!(LAST_PLY <= MAX_PLY);

/// Whether a ply is written in this coding: those in the first two sevenths of a game are. Their
/// diagrams would share too few nodes to be any smaller.
pub fn is_used_for(board: Board, ply: u8) -> bool {
    ply <= LAST_PLY.min(board.cells() * 2 / 7)
}

/// The stones of the side to move in each balanced colouring, in ascending order.
pub fn colourings(profile: Profile) -> impl Iterator<Item = u64> {
    let cells: Vec<_> = set_bits(profile.0).collect();
    let own = cells.len() as u32 / 2;
    (0..1u64 << cells.len())
        .filter(move |picks| picks.count_ones() == own)
        .map(move |picks| {
            set_bits(picks).fold(0, |stones, at| stones | 1 << cells[usize::from(at)])
        })
}

/// The position in which the side to move has the `mover` stones, unless it holds a line.
pub fn unfinished(board: Board, profile: Profile, mover: u64) -> Option<Position> {
    let first = if profile.0.count_ones().is_multiple_of(2) {
        mover
    } else {
        profile.0 ^ mover
    };
    Position::from_bitboards(board, first, profile.0 ^ first)
        .ok()
        .filter(|p| p.winner().is_none())
}

/// The block of a profile. `value` is asked for each position that the rules do not settle by
/// themselves. No probe reads the other entries, which are 0.
pub fn encode<E>(
    board: Board,
    profile: Profile,
    mut value: impl FnMut(&Position) -> Result<i8, E>,
) -> Result<EncodedBlock, E> {
    let is_open = |position: &Position| !matches!(settle(position), Settled::Decided(_));
    let values = colourings(profile)
        .map(|mover| {
            unfinished(board, profile, mover)
                .filter(is_open)
                .map(|p| value(&p))
                .transpose()
        })
        .collect::<Result<Vec<_>, E>>()?;
    let least = values.iter().flatten().copied().min().unwrap_or(0);
    let entries = values
        .iter()
        .map(|value| value.map_or(0, |value| value.abs_diff(least)));
    let width = width_below(u32::from(entries.clone().max().unwrap_or(0)) + 1);
    let mut bits = BitWriter::default();
    bits.push(least as u8, 8);
    bits.push(width, 8);
    for entry in entries {
        bits.push(entry, width);
    }
    Ok(EncodedBlock::new(bits.into_bytes(), 0))
}

/// Whether a block has the length that its profile and entry width call for.
pub fn is_well_formed(block: &[u8], profile: Profile) -> bool {
    let stones = profile.0.count_ones() as usize;
    let entries = (0..stones / 2).fold(1, |ways, k| ways * (stones - k) / (k + 1));
    matches!(block, &[_, width @ 0..8, ..] if block.len() == 2 + (entries * usize::from(width)).div_ceil(8))
}
