//! Counts all positions by going over the cells, column by column, without building their set.
//!
//! A game can reach a position if alternating play can and it has no four, or if it follows from
//! such a position by a winning move. Two automata check this, and only counters are carried.
//!
//! The total is linear in the counters. So where they outgrow the memory, half are set aside for a
//! later pass. That costs time only where counters of different passes would have merged.

mod frontier;
mod halves;
pub(crate) mod lines;
mod merge;
mod page;
mod turns;

use super::{Error, Grid, Limits, Order, Progress, alternation};
use frontier::Frontier;
use halves::halves;
use lines::CellGeometry;

/// The most times that the counters of a pass may have been halved.
const MOST_HALVINGS: u32 = 12;

/// A pass is halved before a step, if it can be, unless the memory holds three times its counters.
/// The step would most likely run out of memory otherwise, and its time would be lost.
const HEADROOM: u64 = 3;

/// The number of unique positions on a board, finished games included.
pub fn total(grid: Grid, limits: Limits, progress: impl FnMut(Progress)) -> Result<u128, Error> {
    Ok(sweep(false, grid, limits, progress)?[0])
}

/// The number of unique positions of each ply, from 0 to the full board. It takes several times
/// as long as [`total`].
pub fn totals_by_ply(grid: Grid, limits: Limits) -> Result<Vec<u128>, Error> {
    sweep(true, grid, limits, |_| ())
}

/// Counters that are on their way to the last cell.
struct Pass {
    frontier: Frontier,
    cells: u8,
    halvings: u32,
}

/// With `by_ply`, the count of each ply. Without it, the first entry is the total and the others
/// are 0.
fn sweep(
    by_ply: bool,
    grid: Grid,
    limits: Limits,
    mut progress: impl FnMut(Progress),
) -> Result<Vec<u128>, Error> {
    let limits = limits.within_machine()?;
    let layers = alternation::layers(grid, true, limits)?;
    let sites = Vec::from_iter(
        grid.visit(Order::Columns)
            .map(|cell| CellGeometry::new(grid, cell)),
    );
    let held: usize = layers.iter().map(|layer| size_of_val(&**layer)).sum();
    let memory = limits.memory_for_arrays().saturating_sub(held as u64);

    let mut sums = vec![0i128; usize::from(grid.cells()) + 1];
    let mut done = 0;
    let mut waiting = vec![Pass {
        frontier: Frontier::new(by_ply),
        cells: 0,
        halvings: 0,
    }];
    while let Some(mut pass) = waiting.pop() {
        while pass.cells < grid.cells() {
            let at = usize::from(pass.cells);
            let set_aside: u64 = waiting.iter().map(|other| other.frontier.bytes()).sum();
            let memory = memory.saturating_sub(set_aside);
            let can_halve = pass.halvings < MOST_HALVINGS && pass.frontier.lines.len() > 1;
            let next = if !can_halve || HEADROOM * pass.frontier.bytes() <= memory {
                (pass.frontier).after(&sites[at], &layers[at], Limits { memory, ..limits })
            } else {
                Err(Error::Memory)
            };
            match next {
                Ok(frontier) => {
                    pass.frontier = frontier;
                    pass.cells += 1;
                    let counters = pass.frontier.counters();
                    let cells = pass.cells;
                    progress(Progress::Cell { cells, counters });
                }
                Err(Error::Memory) if can_halve => {
                    let [frontier, later] = halves(pass.frontier, &sites[at]);
                    pass.frontier = frontier;
                    pass.halvings += 1;
                    waiting.push(Pass {
                        frontier: later,
                        ..pass
                    });
                }
                Err(error) => return Err(error),
            }
        }
        pass.frontier.add_to(&mut sums)?;
        if pass.halvings > 0 {
            let parts = 1 << MOST_HALVINGS;
            done += parts >> pass.halvings;
            progress(Progress::Pass { done, parts });
        }
    }
    let unsigned = |sum| u128::try_from(sum).map_err(|_| Error::Overflow);
    sums.into_iter().map(unsigned).collect()
}
