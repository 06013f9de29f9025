//! All positions of a board as one set, from which come the BDDs of the paper: that of all
//! positions, and that of each ply.
//!
//! No image is taken ply by ply. A game reaches the alternating positions with no four, and what
//! one more move makes of those. The first are the product of the sweep's two automata, minimised from
//! the last cell back. One more product for each column adds the moves there. A last one rewrites the
//! cells in the variables of the encoding, and a minimal automaton over those is the BDD.

mod automaton;
mod encodings;
mod game;

use crate::{Encoding, Error, Grid, Limits, Ply, Progress, alternation};
use automaton::Automaton;
use encodings::{Compressed, Standard};
use game::{Alternating, Both, NoFour, OfPly, StoneRanges, WithMoves};

/// A set of positions of one board. Its work is done on one thread.
///
/// ```
/// use c4_count::{Encoding, Limits, Positions};
/// let all = Positions::reachable("4x4".parse()?, Limits::default(), |_| ())?;
/// let bdd = all.bdd(Encoding::Compressed)?;
/// assert_eq!((bdd.positions, bdd.nodes), (161_029, 5_476));
/// assert_eq!(all.of_ply(2)?.bdd(Encoding::Standard)?.positions, 16);
/// # Ok::<(), c4_count::Error>(())
/// ```
pub struct Positions {
    grid: Grid,
    set: Automaton<3>,
    stones: StoneRanges,
    /// What is left of the limit, for the sets that are made from this one.
    memory: u64,
}

impl Positions {
    /// The positions that a game reaches, finished ones included.
    pub fn reachable(
        grid: Grid,
        limits: Limits,
        mut progress: impl FnMut(Progress),
    ) -> Result<Self, Error> {
        let limits = limits.within_machine()?;
        let memory = limits.memory_for_arrays();
        let unfinished = {
            let turns = alternating(grid, true, limits)?;
            let left = memory.saturating_sub(turns.bytes());
            let lines = Automaton::of(&NoFour::new(grid), left, |_, _| ())?;
            let left = left.saturating_sub(lines.bytes());
            Automaton::of(&Both([&turns, &lines]), left, reporter(0, &mut progress))?
        };
        let mut set = None;
        for column in (0..grid.width()).rev() {
            let transitions = WithMoves {
                set: set.as_ref().unwrap_or(&unfinished),
                unfinished: &unfinished,
                grid,
                column,
            };
            let left = memory.saturating_sub(unfinished.bytes() + transitions.set.bytes());
            let progress = reporter(grid.width() - column, &mut progress);
            set = Some(Automaton::of(&transitions, left, progress)?);
        }
        Ok(Self::new(grid, set.unwrap_or(unfinished), memory))
    }

    /// The positions that play reaches if a four does not end the game.
    pub fn without_termination(grid: Grid, limits: Limits) -> Result<Self, Error> {
        let limits = limits.within_machine()?;
        let set = alternating(grid, false, limits)?;
        Ok(Self::new(grid, set, limits.memory_for_arrays()))
    }

    fn new(grid: Grid, set: Automaton<3>, memory: u64) -> Self {
        Self {
            grid,
            stones: StoneRanges::of(&set),
            // The stone ranges take a sixth of the bytes of the set.
            memory: memory.saturating_sub(set.bytes() / 6 * 7),
            set,
        }
    }

    /// Those of them that have `ply` stones.
    pub fn of_ply(&self, ply: u8) -> Result<Self, Error> {
        let transitions = OfPly {
            set: &self.set,
            stones: &self.stones,
            ply,
        };
        let set = Automaton::of(&transitions, self.memory, |_, _| ())?;
        Ok(Self::new(self.grid, set, self.memory))
    }

    /// Builds their BDD, with the variables by columns after one for the side to move, and counts
    /// its solutions and its nodes.
    pub fn bdd(&self, encoding: Encoding) -> Result<Ply, Error> {
        let set = &self.set;
        let height = self.grid.height().into();
        let bdd = match encoding {
            Encoding::Standard => Automaton::of(&Standard(set), self.memory, |_, _| ())?,
            Encoding::Compressed => {
                Automaton::of(&Compressed { set, height }, self.memory, |_, _| ())?
            }
        };
        Ok(Ply {
            positions: bdd.words()?,
            nodes: bdd.nodes(),
        })
    }
}

fn alternating(grid: Grid, termination: bool, limits: Limits) -> Result<Automaton<3>, Error> {
    let layers = alternation::layers(grid, termination, limits)?;
    Automaton::of(&Alternating(&layers), limits.memory / 2, |_, _| ())
}

fn reporter(columns: u8, progress: &mut impl FnMut(Progress)) -> impl FnMut(usize, usize) {
    move |layer, states| {
        progress(Progress::Set {
            columns,
            cells: layer as u8 + 1,
            states,
        });
    }
}
