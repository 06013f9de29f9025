//! Counts all positions in one pass over the cells, column by column, without building their set.
//!
//! A game can reach a position if alternating play can and it has no four, or if it follows from
//! such a position by a winning move. Two automata check this, and only counters are carried.

mod alternation;
mod frontier;
mod lines;
mod page;
mod turns;

use super::{Error, Grid, Limits, Order, Progress};
use frontier::Frontier;
use lines::Site;

/// Each step frees arrays of new lengths, which an allocator keeps for a while. Measured on 6x5 and
/// 7x6, they come to less than twice what is in use, and to less than this in all.
const FREED_BYTES: u64 = 160 << 20;

/// The number of unique positions on a board, finished games included.
pub fn total(grid: Grid, limits: Limits, progress: impl FnMut(Progress)) -> Result<u128, Error> {
    sweep(Frontier::new(false), grid, limits, progress)?.sum(None)
}

/// The number of unique positions of each ply, from 0 to the full board. It takes several times
/// the memory of [`total`].
pub fn totals_by_ply(grid: Grid, limits: Limits) -> Result<Vec<u128>, Error> {
    let frontier = sweep(Frontier::new(true), grid, limits, |_| ())?;
    (0..=grid.cells())
        .map(|ply| frontier.sum(Some(ply)))
        .collect()
}

fn sweep(
    mut frontier: Frontier,
    grid: Grid,
    limits: Limits,
    mut progress: impl FnMut(Progress),
) -> Result<Frontier, Error> {
    let mut limits = limits.within_machine()?;
    let layers = alternation::layers(grid, limits)?;
    limits.memory -= FREED_BYTES.min(limits.memory / 3 * 2);
    let held: usize = layers.iter().map(|layer| size_of_val(&**layer)).sum();
    limits.memory = limits.memory.saturating_sub(held as u64);
    for (cells, (cell, layer)) in (1..).zip(grid.visit(Order::Columns).zip(layers)) {
        frontier = frontier.after(&Site::new(grid, cell), &layer, limits)?;
        let counters = frontier.counters();
        progress(Progress::Cell { cells, counters });
    }
    Ok(frontier)
}
