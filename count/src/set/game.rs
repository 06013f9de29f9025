//! Sets of positions, as transitions of automata that read the cells column by column. A letter is
//! what a cell holds: a stone of the first player, one of the second, or [`EMPTY`].

use super::automaton::{Automaton, Transitions, alive};
use crate::{
    Grid, Order,
    alternation::{DEAD, EMPTY, Layer, START},
    sweep::lines::{CellGeometry, Lines},
};

/// The positions that alternating play reaches.
pub(super) struct Alternating<'a>(pub &'a [Layer]);

impl Transitions<3> for Alternating<'_> {
    type State = u32;

    fn layers(&self) -> usize {
        self.0.len()
    }

    fn start(&self, to_move: usize) -> Option<u32> {
        Some(START[to_move])
    }

    fn step(&self, layer: usize, state: u32) -> [Option<u32>; 3] {
        self.0[layer][state as usize].map(alive)
    }
}

/// The ways to fill the columns from the bottom with no four.
pub(super) struct NoFour(Vec<CellGeometry>);

impl NoFour {
    pub fn new(grid: Grid) -> Self {
        let cells = grid.visit(Order::Columns);
        Self(cells.map(|cell| CellGeometry::new(grid, cell)).collect())
    }
}

impl Transitions<3> for NoFour {
    type State = Lines;

    fn layers(&self) -> usize {
        self.0.len()
    }

    fn start(&self, _: usize) -> Option<Lines> {
        Some(Lines::default())
    }

    fn step(&self, layer: usize, lines: Lines) -> [Option<Lines>; 3] {
        [0, 1, EMPTY].map(|content| lines.after(&self.0[layer], content))
    }
}

/// The positions that are in both sets.
pub(super) struct Both<'a>(pub [&'a Automaton<3>; 2]);

impl Transitions<3> for Both<'_> {
    type State = (u32, u32);

    fn layers(&self) -> usize {
        self.0[0].layers.len()
    }

    fn start(&self, to_move: usize) -> Option<Self::State> {
        let [a, b] = self.0.map(|set| alive(set.starts[to_move]));
        a.zip(b)
    }

    fn step(&self, layer: usize, (a, b): Self::State) -> [Option<Self::State>; 3] {
        let a = self.0[0].row(layer, a);
        let b = self.0[1].row(layer, b);
        [0, 1, EMPTY].map(|content| alive(a[content]).zip(alive(b[content])))
    }
}

/// The positions of `set`, and those that a move in `column` makes of the `unfinished` ones.
pub(super) struct WithMoves<'a> {
    pub set: &'a Automaton<3>,
    pub unfinished: &'a Automaton<3>,
    pub grid: Grid,
    pub column: u8,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Moving {
    /// The state of the set.
    own: u32,
    /// States of the unfinished positions: with the new stone still to come, and with its cell read
    /// as empty. Only within the column can both be alive.
    before: u32,
    after: u32,
    /// Whose stone is to come; 0 once none is.
    mover: u8,
}

impl Transitions<3> for WithMoves<'_> {
    type State = Moving;

    fn layers(&self) -> usize {
        self.set.layers.len()
    }

    fn start(&self, to_move: usize) -> Option<Moving> {
        Some(Moving {
            own: self.set.starts[to_move],
            before: self.unfinished.starts[1 - to_move],
            after: DEAD,
            mover: 1 - to_move as u8,
        })
    }

    fn step(&self, layer: usize, state: Moving) -> [Option<Moving>; 3] {
        let height = usize::from(self.grid.height());
        let own = self.set.row(layer, state.own);
        let mut before = self.unfinished.row(layer, state.before);
        let mut after = self.unfinished.row(layer, state.after);
        if layer / height == usize::from(self.column) {
            // Above a cell that was read as empty, `after` accepts no stone. So nothing is lost
            // here.
            after[usize::from(state.mover)] = before[EMPTY];
            before[EMPTY] = DEAD;
            if layer % height == height - 1 {
                before = [DEAD; 3];
            }
        }
        [0, 1, EMPTY].map(|content| {
            let is_to_come = before[content] != DEAD;
            (own[content] | before[content] | after[content] != DEAD).then_some(Moving {
                own: own[content],
                before: before[content],
                after: after[content],
                mover: if is_to_come { state.mover } else { 0 },
            })
        })
    }
}

/// For each layer and state of a set, the fewest and the most stones in the words that it accepts.
pub(super) struct StoneRanges(Vec<Vec<[u8; 2]>>);

impl StoneRanges {
    pub fn of(set: &Automaton<3>) -> Self {
        const NONE: [u8; 2] = [u8::MAX, 0];
        let mut layers = vec![vec![NONE, [0, 0]]];
        for rows in set.layers.iter().rev() {
            let later = &layers[layers.len() - 1];
            let range = |row: &[u32; 3]| {
                let contents = (0..3).filter(|&content| row[content] != DEAD);
                contents.fold(NONE, |[fewest, most], content| {
                    let own = later[row[content] as usize].map(|n| n + u8::from(content != EMPTY));
                    [fewest.min(own[0]), most.max(own[1])]
                })
            };
            layers.push(rows.iter().map(range).collect());
        }
        layers.reverse();
        Self(layers)
    }

    fn allow(&self, layer: usize, state: u32, stones: u8) -> bool {
        let [fewest, most] = self.0[layer][state as usize];
        (fewest..=most).contains(&stones)
    }
}

/// The positions of a set that have `ply` stones.
pub(super) struct OfPly<'a> {
    pub set: &'a Automaton<3>,
    pub stones: &'a StoneRanges,
    pub ply: u8,
}

impl Transitions<3> for OfPly<'_> {
    /// A state of the set, and the stones that are still to come.
    type State = (u32, u8);

    fn layers(&self) -> usize {
        self.set.layers.len()
    }

    fn start(&self, to_move: usize) -> Option<Self::State> {
        let state = self.set.starts[to_move];
        let is_turn = usize::from(self.ply % 2) == to_move;
        (is_turn && self.stones.allow(0, state, self.ply)).then_some((state, self.ply))
    }

    fn step(&self, layer: usize, (state, left): Self::State) -> [Option<Self::State>; 3] {
        let row = self.set.row(layer, state);
        [0, 1, EMPTY].map(|content| {
            let left = left.checked_sub(u8::from(content != EMPTY))?;
            let is_possible = self.stones.allow(layer + 1, row[content], left);
            is_possible.then_some((row[content], left))
        })
    }
}
