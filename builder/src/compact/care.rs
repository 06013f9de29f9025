//! The colourings of a profile on which a block must be right: its *care set*.
//!
//! A probe reads a block only for a position that has balanced stone counts and no line, and that the
//! reader cannot settle by itself. Whether a game can reach the position does not count, since the
//! format promises a value for every such grid. What is described here may be a little more than
//! that set, and is never less.

use crate::{
    diagram::{Diagram, set_bits},
    geometry::{Geometry, Profile},
};

/// The most cubes that are followed, since a set of them is one word. Further ones are ignored.
const MOST_CUBES: usize = 64;

/// The care set of one profile, in terms of cells.
pub struct Care {
    /// Sets of cells that never have one colour: the lines, and the three stones of each threat.
    cubes: Vec<u64>,
    stones: u32,
}

impl Care {
    pub fn new(geometry: &Geometry, profile: Profile) -> Self {
        // In misère a threat does not end the game, so blocks are read where there is one.
        let mut cubes = Vec::new();
        if !geometry.board.rules().is_misere() {
            cubes.extend(geometry.threat_cells(profile));
        }
        cubes.extend(geometry.lines.iter().filter(|&line| line & !profile.0 == 0));
        let mut minimal: Vec<u64> = Vec::new();
        for cube in cubes {
            if minimal.iter().all(|smaller| smaller & !cube != 0) {
                minimal.push(cube);
            }
        }
        Self {
            cubes: minimal,
            stones: profile.ply().into(),
        }
    }

    /// The care set in terms of the levels of a diagram whose variables are cells. A stone that the
    /// diagram does not test may have either colour, so it breaks every cube that it is part of.
    pub fn by_level(&self, diagram: &Diagram) -> LevelCare {
        let depth = diagram.levels.len();
        let mut bit_of_cell = [0u64; 64];
        for (at, level) in diagram.levels.iter().enumerate() {
            bit_of_cell[usize::from(level.variable)] = 1 << (depth - 1 - at);
        }
        let bits = |cube: u64| set_bits(cube).map(|cell| bit_of_cell[usize::from(cell)]);
        let tested = self
            .cubes
            .iter()
            .filter(|&&cube| bits(cube).all(|bit| bit != 0));
        let cubes = tested.map(|&cube| bits(cube).sum()).take(MOST_CUBES);
        let most = self.stones / 2;
        let fewest = most.saturating_sub(self.stones - depth as u32);
        LevelCare {
            cubes: cubes.collect(),
            counts: (fewest..=most).map(|count| 1 << count).sum(),
        }
    }
}

/// A care set in which bit 0 stands for the last level of a diagram, and higher bits for earlier ones.
pub struct LevelCare {
    pub cubes: Vec<u64>,
    counts: u64,
}

/// What the colours of the first levels leave to be decided about the care set.
#[derive(Clone, Copy)]
pub struct Prefix {
    /// For the opponent and for the mover, the cubes in which that side has every stone so far.
    pub open: [u64; 2],
    /// Bit `k` is set if the mover may have `k` of the remaining stones.
    pub counts: u64,
}

/// What one level does to a [`Prefix`].
pub struct Step {
    /// The cubes that have the level's cell.
    touched: u64,
    /// Those of which it is the last cell.
    completed: u64,
    /// The counts that the levels below can still reach.
    reachable: u64,
}

impl LevelCare {
    /// The prefix of no levels.
    pub fn start(&self) -> Prefix {
        Prefix {
            open: [self.select(|_| true); 2],
            counts: self.counts,
        }
    }

    /// The step through the level that has `below` levels under it.
    pub fn step(&self, below: usize) -> Step {
        Step {
            touched: self.select(|cube| cube >> below & 1 != 0),
            completed: self.select(|cube| cube.trailing_zeros() as usize == below),
            reachable: u64::MAX >> (63 - below),
        }
    }

    /// The cubes that pass a test, as a set of their indices.
    pub fn select(&self, test: impl Fn(u64) -> bool) -> u64 {
        let cubes = self.cubes.iter().enumerate();
        cubes.map(|(at, &cube)| u64::from(test(cube)) << at).sum()
    }
}

impl Prefix {
    /// The prefix with one more stone, of the opponent (`side` 0) or of the mover (1). `None` if no
    /// colouring of the care set begins so.
    #[inline(always)]
    pub fn then(self, step: &Step, side: usize) -> Option<Self> {
        let counts = self.counts >> side & step.reachable;
        let mut open = self.open;
        open[1 - side] &= !step.touched;
        (counts != 0 && open[side] & step.completed == 0).then_some(Self { open, counts })
    }

    /// A prefix that allows all that either of two does.
    #[inline(always)]
    pub fn union(self, other: Self) -> Self {
        Self {
            open: [0, 1].map(|side| self.open[side] & other.open[side]),
            counts: self.counts | other.counts,
        }
    }
}
