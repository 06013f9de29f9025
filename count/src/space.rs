//! Sets of positions as whole-board BDDs: the variables, and the rules of the game over them.
//!
//! Each variable has two adjacent copies, one for even plies and one for odd plies. A move leads
//! from one copy to the other, so no image is ever renamed.

use super::{
    Encoding, Error, Grid, Limits, Order, bdd,
    grid::{Cell, DIRECTIONS},
};
use oxidd::{
    BooleanFunction, BooleanFunctionQuant, BooleanOperator, Manager, ManagerRef,
    bdd::{BDDFunction as Bdd, BDDManagerRef},
    util::AllocResult,
};

/// The variable for the side to move, which is true for the first player.
const TURN: u32 = 0;

/// A BDD manager whose variables describe the positions of one board.
///
/// A `side` is 0 or 1. It names a player, and also the copy in which that player is to move.
pub(super) struct Space {
    manager: BDDManagerRef,
    grid: Grid,
    encoding: Encoding,
    order: Order,
    /// The variables of one copy.
    variables: u32,
    /// The nodes that the last garbage collection left.
    survivors: usize,
    /// While a set is counted, the positions below each node by its number; 0 if not yet known.
    /// A hash map would take several times the memory of the nodes themselves.
    counts: Vec<u128>,
}

impl Space {
    pub fn new(grid: Grid, encoding: Encoding, order: Order, limits: Limits) -> Self {
        let cells = u32::from(grid.cells());
        let variables = 1 + match encoding {
            Encoding::Standard => 2 * cells,
            Encoding::Compressed => cells + u32::from(grid.width()),
        };
        Self {
            manager: bdd::manager(grid, 2 * variables, limits),
            grid,
            encoding,
            order,
            variables,
            survivors: 0,
            // The two terminals have numbers too.
            counts: Vec::with_capacity(bdd::capacity(limits) + 2),
        }
    }

    pub fn constant(&self, value: bool) -> Bdd {
        self.manager
            .with_manager_shared(|m| if value { Bdd::t(m) } else { Bdd::f(m) })
    }

    /// Frees the nodes that no set uses, once there may be enough of them to pay for it.
    pub fn collect_garbage(&mut self) {
        self.manager.with_manager_shared(|manager| {
            if manager.num_inner_nodes() > 2 * self.survivors {
                manager.gc();
                self.survivors = manager.num_inner_nodes();
            }
        });
    }

    /// The empty board.
    pub fn start(&self) -> AllocResult<Bdd> {
        let mut set = vec![TURN];
        if self.encoding == Encoding::Compressed {
            set.extend((0..self.grid.width()).map(|column| self.slot(column, 0)));
        }
        self.cube(0, (0..self.variables).map(|v| (v, set.contains(&v))))
    }

    /// The relation between a position with `side` to move and those one move later.
    pub fn moves(&self, side: u32) -> AllocResult<Bdd> {
        let mut moves = self.constant(false);
        for cell in self.grid.visit(self.order).rev() {
            let mut changes = self.changes(side, cell);
            changes.push((TURN, side == 0, side != 0));
            let mut relation = self.constant(true);
            for variable in (0..self.variables).rev() {
                let term = match changes.iter().find(|change| change.0 == variable) {
                    Some(&(_, before, after)) => (self.literal(side, variable, before)?)
                        .and(&self.literal(1 - side, variable, after)?)?,
                    None => (self.literal(0, variable, true)?)
                        .equiv(&self.literal(1, variable, true)?)?,
                };
                relation = term.and(&relation)?;
            }
            if self.encoding == Encoding::Standard && cell.row > 0 {
                let row = cell.row - 1;
                let below = |player| self.stone(side, player, Cell { row, ..cell });
                relation = relation.and(&below(0)?.or(&below(1)?)?)?;
            }
            moves = moves.or(&relation)?;
        }
        Ok(moves)
    }

    /// The positions one of `moves` away from `positions`, in which `side` is to move.
    pub fn image(&self, side: u32, positions: &Bdd, moves: &Bdd) -> AllocResult<Bdd> {
        let old = self.cube(side, (0..self.variables).map(|variable| (variable, true)))?;
        positions.apply_exists(BooleanOperator::And, moves, &old)
    }

    /// With `side` to move, the positions in which the opponent has no four, as one set for each
    /// cell at which lines begin. Their intersection is too large to build.
    pub fn no_four(&self, side: u32) -> AllocResult<Vec<Bdd>> {
        let mut sets = Vec::new();
        for cell in self.grid.visit(self.order) {
            let mut fours = self.constant(false);
            for direction in DIRECTIONS {
                let line = (0..4).map(|steps| self.grid.step(cell, direction, steps));
                let Some(line) = line.collect::<Option<Vec<_>>>() else {
                    continue;
                };
                let four = line
                    .into_iter()
                    .try_fold(self.constant(true), |four, cell| {
                        four.and(&self.stone(side, 1 - side, cell)?)
                    })?;
                fours = fours.or(&four)?;
            }
            if fours.satisfiable() {
                sets.push(fours.not()?);
            }
        }
        Ok(sets)
    }

    /// The number of positions in a set over one copy. OxiDD's own count scales by two to the
    /// number of all variables, which no machine integer holds.
    pub fn count(&mut self, set: &Bdd) -> Result<u128, Error> {
        self.counts.clear();
        self.count_from(0, set).ok_or(Error::Overflow)
    }

    /// The assignments in `set` of the variables from `from` on.
    fn count_from(&mut self, from: u32, set: &Bdd) -> Option<u128> {
        if !set.satisfiable() {
            return Some(0);
        }
        let Some(top) = bdd::top_variable(set).map(|variable| variable / 2) else {
            return 1u128.checked_shl(self.variables - from);
        };
        let node = bdd::node_number(set);
        if node >= self.counts.len() {
            self.counts.resize(node + 1, 0);
        }
        if self.counts[node] == 0 {
            let (high, low) = set.cofactors()?;
            let high = self.count_from(top + 1, &high)?;
            self.counts[node] = high.checked_add(self.count_from(top + 1, &low)?)?;
        }
        self.counts[node].checked_mul(1u128.checked_shl(top - from)?)
    }

    /// The variables that a stone of `side` on `cell` touches, with their old and new values.
    fn changes(&self, side: u32, cell: Cell) -> Vec<(u32, bool, bool)> {
        match self.encoding {
            Encoding::Standard => (0..2)
                .map(|player| (self.owner(cell, player), false, player == side))
                .collect(),
            Encoding::Compressed => (cell.row..=self.grid.height())
                .map(|row| {
                    let after = (row == cell.row && side == 0) || row == cell.row + 1;
                    (self.slot(cell.column, row), row == cell.row, after)
                })
                .collect(),
        }
    }

    /// The positions with `side` to move in which `player` has a stone on `cell`.
    fn stone(&self, side: u32, player: u32, cell: Cell) -> AllocResult<Bdd> {
        if self.encoding == Encoding::Standard {
            return self.literal(side, self.owner(cell, player), true);
        }
        let above = (cell.row + 1..=self.grid.height()).map(|row| self.slot(cell.column, row));
        let no_marker = self.cube(side, above.map(|variable| (variable, false)))?;
        self.literal(side, self.slot(cell.column, cell.row), player == 0)?
            .and(&no_marker.not()?)
    }

    /// The standard encoding's variable for a stone of `player` on `cell`.
    fn owner(&self, cell: Cell, player: u32) -> u32 {
        1 + 2 * u32::from(self.grid.index(self.order, cell)) + player
    }

    /// The compressed encoding's variable for a cell, or for the spare row above the board.
    fn slot(&self, column: u8, row: u8) -> u32 {
        1 + u32::from(match self.order {
            Order::Columns => column * (self.grid.height() + 1) + row,
            Order::Rows => row * self.grid.width() + column,
        })
    }

    fn literal(&self, side: u32, variable: u32, value: bool) -> AllocResult<Bdd> {
        self.manager.with_manager_shared(|manager| {
            if value {
                Bdd::var(manager, 2 * variable + side)
            } else {
                Bdd::not_var(manager, 2 * variable + side)
            }
        })
    }

    fn cube(
        &self,
        side: u32,
        literals: impl DoubleEndedIterator<Item = (u32, bool)>,
    ) -> AllocResult<Bdd> {
        (literals.rev()).try_fold(self.constant(true), |cube, (variable, value)| {
            self.literal(side, variable, value)?.and(&cube)
        })
    }
}
