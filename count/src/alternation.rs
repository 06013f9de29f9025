//! The positions that the players can reach in turn, as an automaton that reads the cells column by
//! column. Vertical fours are ruled out here, since that is cheap. Other fours are ignored.
//!
//! The set is built by saturation, in one recursion over the cells, instead of one image for each
//! ply. At each cell, it first finds all positions that leave the cell empty, by moves in later cells. A
//! move into the cell then leads from those to the positions that fill it. No move leads back, since a
//! stone never leaves, so one pass is enough.
//!
//! Column order suits every shape: on 4x9 the automaton has 0.2 M states by columns, and 4 M by rows.

use crate::{Error, Grid, Limits, bdd};
use indexmap::IndexSet;
use oxidd::{BooleanFunction, ManagerRef, bdd::BDDFunction as Bdd};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::num::NonZeroUsize;

/// The content of an empty cell. That of a stone is its player: 0 for the first, and 1 for the
/// second.
pub(super) const EMPTY: usize = 2;

/// The state that accepts nothing.
pub(super) const DEAD: u32 = 0;

/// For each state before a cell, the state after it, by what the cell holds.
pub(super) type Layer = Vec<[u32; 3]>;

/// The states before the first cell, by the player to move in the positions that they accept.
pub(super) const START: [u32; 2] = [1, 2];

/// One layer for each cell. After the last, every state but [`DEAD`] accepts. Without
/// `termination`, vertical fours are allowed too.
pub(super) fn layers(grid: Grid, termination: bool, limits: Limits) -> Result<Vec<Layer>, Error> {
    // The nodes get half of the memory, and the memo the rest. The operations are too small to gain
    // from threads.
    let limits = Limits {
        memory: limits.memory / 2,
        threads: NonZeroUsize::MIN,
    };
    let count = 2 * u32::from(grid.cells());
    let manager = bdd::manager(grid, count, limits);
    let nothing = manager.with_manager_shared(|manager| Bdd::f(manager));
    let mut start = manager.with_manager_shared(|manager| Bdd::t(manager));
    let variables = (0..count)
        .map(|variable| manager.with_manager_shared(|manager| Bdd::var(manager, variable)))
        .collect::<Result<Vec<_>, _>>()?;
    for variable in variables.iter().rev() {
        start = variable.ite(&nothing, &start)?;
    }
    let [first, second] = Saturation {
        grid,
        termination,
        variables,
        nothing: nothing.clone(),
        memo: vec![FxHashMap::default(); grid.cells().into()],
        room: limits.memory / BYTES_PER_MEMO,
    }
    .close(0, Below::FLOOR, [start, nothing.clone()])?;

    let mut states = IndexSet::<_, FxBuildHasher>::from_iter([nothing.clone(), first, second]);
    let layers = (0..grid.cells()).map(|index| {
        let before = std::mem::take(&mut states);
        states.insert(nothing.clone());
        let number = |set| split(&set, index).map(|rest| states.insert_full(rest).0 as u32);
        before.into_iter().map(number).collect()
    });
    Ok(layers.collect())
}

/// A set of positions, or of their last cells, split by the player to move.
type Sets = [Bdd; 2];

/// The bytes for an entry of the memo. A hash table that has just doubled has two places for each.
const BYTES_PER_MEMO: u64 = 2 * size_of::<((Below, Sets), Sets)>() as u64;

/// What lies under a cell.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Below {
    Gap,
    /// A `run` of stones of one player on top of each other.
    Stones {
        player: u8,
        run: u8,
    },
}

impl Below {
    const FLOOR: Self = Self::Stones { player: 0, run: 0 };

    /// What lies under the next cell up once this one takes a stone, or `None` if that stone would
    /// float or make a four.
    fn with(self, player: u8) -> Option<Self> {
        let run = match self {
            Self::Gap => return None,
            Self::Stones { player: owner, run } if owner == player => run + 1,
            Self::Stones { .. } => 1,
        };
        (run < 4).then_some(Self::Stones { player, run })
    }
}

struct Saturation {
    grid: Grid,
    termination: bool,
    /// Two for each cell: it holds a stone of the first player; failing that, one of the second.
    variables: Vec<Bdd>,
    nothing: Bdd,
    memo: Vec<FxHashMap<(Below, Sets), Sets>>,
    /// How many more entries the memo may take.
    room: u64,
}

impl Saturation {
    /// All that follows from `sets` by moves in the cells from `index` on.
    ///
    /// A stone never leaves its cell. So the part in which this cell stays empty is closed first,
    /// and then feeds the parts in which it is filled; nothing flows back.
    fn close(&mut self, index: u8, below: Below, sets: Sets) -> Result<Sets, Error> {
        if index == self.grid.cells() || sets.iter().all(|set| *set == self.nothing) {
            return Ok(sets);
        }
        let at = usize::from(index);
        let key = (below, sets);
        if let Some(closed) = self.memo[at].get(&key) {
            return Ok(closed.clone());
        }
        let parts = key.1.each_ref().map(|set| split(set, index));
        let part = |content: usize| parts.each_ref().map(|parts| parts[content].clone());
        let at_top = (index + 1).is_multiple_of(self.grid.height());
        let next = |above| if at_top { Below::FLOOR } else { above };

        let empty = self.close(index + 1, next(Below::Gap), part(EMPTY))?;
        let mut closed = empty.clone();
        for player in [1, 0] {
            let filled = match below.with(player as u8) {
                Some(above) => {
                    let above = if self.termination {
                        above
                    } else {
                        Below::FLOOR
                    };
                    let mut sets = part(player);
                    sets[1 - player] = sets[1 - player].or(&empty[player])?;
                    self.close(index + 1, next(above), sets)?
                }
                None => [self.nothing.clone(), self.nothing.clone()],
            };
            for (closed, filled) in closed.iter_mut().zip(filled) {
                *closed = self.variables[2 * at + player].ite(&filled, closed)?;
            }
        }
        self.room = self.room.checked_sub(1).ok_or(Error::Memory)?;
        self.memo[at].insert(key, closed.clone());
        Ok(closed)
    }
}

/// What remains of `set` for each content of its first cell.
fn split(set: &Bdd, index: u8) -> [Bdd; 3] {
    let (first, rest) = bdd::cofactors(set, 2 * u32::from(index));
    let (second, empty) = bdd::cofactors(&rest, 2 * u32::from(index) + 1);
    [first, second, empty]
}
