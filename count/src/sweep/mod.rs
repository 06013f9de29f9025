//! Counts all positions in one pass over the cells, column by column, without building their set.
//!
//! A game can reach a position if alternating play can and it has no four, or if it follows from
//! such a position by a winning move. Two automata check this, and only counters are carried.

mod alternation;
mod block;
mod frontier;
mod lines;
mod turns;

use super::{Error, Grid, Limits, Order, Progress};
use frontier::Frontier;
use lines::Site;

/// The number of unique positions on a board, finished games included.
///
/// ```
/// use c4_count::{self, Limits};
/// assert_eq!(count::total("4x4".parse()?, Limits::default(), |_| ())?, 161_029);
/// # Ok::<(), count::Error>(())
/// ```
pub fn total(grid: Grid, limits: Limits, progress: impl FnMut(Progress)) -> Result<u128, Error> {
    sweep(Frontier::new(false), grid, limits, progress)?.sum(None)
}

/// The same number for each ply.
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
    let mut limits = limits.within_machine();
    let layers = alternation::layers(grid, limits)?;
    let held: usize = layers.iter().map(|layer| size_of_val(&**layer)).sum();
    limits.memory = limits.memory.saturating_sub(held as u64);
    for (cells, (cell, layer)) in (1..).zip(grid.visit(Order::Columns).zip(layers)) {
        frontier = frontier.after(&Site::new(grid, cell), &layer, limits)?;
        let counters = frontier.counters();
        progress(Progress::Cell { cells, counters });
    }
    Ok(frontier)
}
