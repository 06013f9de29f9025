//! The forward pass of Böck's paper: one BDD a ply, each the image of the unfinished positions of
//! the ply before.

use super::{Error, Grid, Limits, Ply, Progress, Variant, space::Space};
use oxidd::{BooleanFunction, Function};

/// Counts the positions and the BDD nodes of every ply, from 0 to the full board.
///
/// This is the published method. For the total alone, [`total`](super::total) is far faster.
pub fn by_ply(
    grid: Grid,
    variant: Variant,
    limits: Limits,
    mut progress: impl FnMut(Progress),
) -> Result<Vec<Ply>, Error> {
    let limits = limits.within_machine()?;
    let mut space = Space::new(grid, variant.encoding, variant.order, limits);
    let moves = [space.moves(0)?, space.moves(1)?];
    let filters = if variant.termination {
        [space.no_four(0)?, space.no_four(1)?]
    } else {
        [Vec::new(), Vec::new()]
    };
    let mut plies = Vec::new();
    let mut set = space.start()?;
    for ply in 0..=grid.cells() {
        let positions = space.count(&set)?;
        let nodes = set.node_count();
        plies.push(Ply { positions, nodes });
        progress(Progress::Ply { ply, nodes });
        if ply == grid.cells() {
            break;
        }
        let side = usize::from(ply % 2);
        for no_four in &filters[side] {
            set = set.and(no_four)?;
            space.collect_garbage();
        }
        set = space.image(side as u32, &set, &moves[side])?;
        space.collect_garbage();
    }
    Ok(plies)
}
