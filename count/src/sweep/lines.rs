//! The half of the sweep's state that rules out fours, and decides which stones to mark as the
//! winning move. The signs of its steps make every position count exactly once.
//!
//! A top stone may be marked if the position without it is alternating, with the stone's owner to move.
//!
//! | Marks | Positions | Weight |
//! |---|---|---:|
//! | None | No four | 1 |
//! | One | No four once the marked stone is taken away | 1 |
//! | One | No four even with it | -1 |
//! | `k` of 2 to 4 | There is a four, and every four holds all the marks | `(-1)^(k+1)` |
//!
//! The middle rows count a finished game once for each move that could have ended it, and the last row
//! is inclusion and exclusion over those moves. By symmetry, single marks in the left half and marks
//! along falling diagonals are left out, and their mirror images count twice.
//!
//! Bit `i` of every mask here is the cell `i` places after the next one, in column order.

use super::turns::Symbol;
use crate::{
    Grid,
    alternation::EMPTY,
    grid::{Cell, DIRECTIONS},
};

/// The geometry around one cell.
pub(crate) struct CellGeometry {
    /// How many places later the next cell of a line comes, by direction.
    strides: [u8; 4],
    /// Whether a line begins here, by direction.
    begins: [bool; 4],
    /// This cell and those above it.
    upwards: u16,
    /// The next column, as far as a mask reaches.
    beside: u16,
    /// The weight of a single winning move on this cell. It is 0 in the left half, 1 in the middle
    /// column, and 2 in the right half, where the move also counts for its mirror image.
    mirrors: i8,
}

impl CellGeometry {
    pub fn new(grid: Grid, cell: Cell) -> Self {
        let upwards = (1 << (grid.height() - cell.row)) - 1;
        Self {
            strides: DIRECTIONS.map(|(right, up)| (right * grid.height() as i8 + up) as u8),
            begins: DIRECTIONS.map(|direction| grid.step(cell, direction, 3).is_some()),
            upwards,
            beside: ((1 << grid.height()) - 1) << upwards.count_ones(),
            mirrors: 1 + (2 * cell.column + 1).cmp(&grid.width()) as i8,
        }
    }
}

/// The lines in which one player holds every cell so far, each at the bit of its next cell.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct OpenLines {
    /// The lines that lack one stone.
    lack_one: u16,
    /// By direction, those that lack two.
    lack_two: [u16; 4],
    /// By direction, those that lack three.
    lack_three: [u16; 4],
}

impl OpenLines {
    /// Puts a stone on the cell. Lines along `exempt` may become fours through it.
    fn extend(&mut self, site: &CellGeometry, exempt: Option<usize>) {
        for direction in (0..4).filter(|&direction| Some(direction) != exempt) {
            let stride = site.strides[direction];
            self.lack_one |= (self.lack_two[direction] & 1) << stride;
            self.lack_two[direction] |= (self.lack_three[direction] & 1) << stride;
            self.lack_three[direction] |= u16::from(site.begins[direction]) << stride;
        }
    }

    /// Moves on by a cell. To let more states merge, it forgets the lines through `lost` cells and
    /// those that cannot be completed without completing another.
    fn advance(&mut self, site: &CellGeometry, lost: u16) {
        let barred = self.lack_one | lost;
        self.lack_one = (self.lack_one & !lost) >> 1;
        for direction in 0..4 {
            let redundant = barred | barred >> site.strides[direction];
            let lack_two = self.lack_two[direction];
            self.lack_two[direction] = (lack_two & !redundant) >> 1;
            self.lack_three[direction] =
                (self.lack_three[direction] & !(redundant | lack_two)) >> 1;
        }
    }
}

/// The rest of a four in which several stones are marked.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct MarkedFour {
    player: u8,
    stride: u8,
    /// How many places ahead its next cell lies.
    ahead: u8,
    /// How many of its cells are still to come; 0 if there is no such four.
    cells: u8,
    /// Whether it has had its second mark.
    shared: bool,
}

/// What the cells read so far demand of the others.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Lines {
    open: [OpenLines; 2],
    four: MarkedFour,
    /// Whether the rest of this column is empty.
    topped: bool,
}

/// One way to read a cell.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub symbol: Symbol,
    /// What each position that goes this way counts for.
    pub weight: i8,
}

impl Lines {
    /// Hands `emit` every way to read the cell, with the state that follows.
    pub(super) fn steps(self, site: &CellGeometry, mut emit: impl FnMut(Step, Self)) {
        let mut go = |symbol: Symbol, weight, next: Option<Self>| {
            if let Some(next) = next {
                emit(Step { symbol, weight }, next);
            }
        };
        if self.four.cells > 0 && self.four.ahead == 0 {
            return self.continue_four(site, |symbol, weight, next| {
                go(
                    symbol,
                    weight,
                    next.advanced(site, symbol == symbol.marked()),
                );
            });
        }
        let empty = self.advanced(site, true);
        go(Symbol::EMPTY, 1, empty);
        if self.topped {
            return;
        }
        for player in 0..2 {
            let stone = Symbol::stone(player);
            let placed = self.with_stone(site, player, None);
            go(stone, 1, placed.and_then(|next| next.advanced(site, false)));
            if self.four.cells > 0 {
                continue;
            }
            // This stone as the winning move. Count the positions that have no four without it, and
            // subtract those that have no four even with it. Often the two states are equal, and
            // cancel.
            if site.mirrors > 0 {
                let on_top = placed.and_then(|next| next.advanced(site, true));
                if on_top != empty {
                    go(stone.marked().sealed(), site.mirrors, empty);
                    go(stone.marked().sealed(), -site.mirrors, on_top);
                }
            }
            // A four with several possible winning moves was just counted once for each of them.
            // Inclusion and exclusion over its sets of two or more marks puts that right. A rising
            // diagonal also stands for its mirror image, a falling one.
            for (direction, weight) in [(1, 1), (2, 2)] {
                let begun = self.begin_four(site, player, direction);
                go(
                    stone.marked(),
                    weight,
                    begun.and_then(|next| next.advanced(site, true)),
                );
            }
        }
    }

    /// The state after a cell with this content and no mark, unless that floats or makes a four.
    pub fn after(self, site: &CellGeometry, content: usize) -> Option<Self> {
        match content {
            EMPTY => self.advanced(site, true),
            _ if self.topped => None,
            player => self.with_stone(site, player, None)?.advanced(site, false),
        }
    }

    /// The key by which states are divided between passes. States with different keys cannot merge
    /// for a long time. It has the cells that nearly complete lines need next, the farthest first,
    /// but not the cells that further lines may still come to need.
    pub fn partition_key(self, site: &CellGeometry) -> u64 {
        let [first, second] = self.open;
        let masks = [
            first.lack_one,
            second.lack_one,
            first.lack_two[1],
            second.lack_two[1],
        ];
        let settled = 0..site.strides[3];
        let bits = settled
            .rev()
            .flat_map(|at| masks.map(|mask| mask >> at & 1));
        bits.fold(0, |key, bit| key << 1 | u64::from(bit))
    }

    fn with_stone(
        mut self,
        site: &CellGeometry,
        player: usize,
        exempt: Option<usize>,
    ) -> Option<Self> {
        let completes_four = self.open[player].lack_one & 1 != 0;
        self.open[player].extend(site, exempt);
        (!completes_four).then_some(self)
    }

    /// Takes this cell as the first of several marks in the earliest four along `direction`.
    fn begin_four(self, site: &CellGeometry, player: usize, direction: usize) -> Option<Self> {
        let open = &self.open[player];
        let cells = match (open.lack_two[direction], open.lack_three[direction]) {
            (lack_two, _) if lack_two & 1 != 0 => 1,
            (_, lack_three) if lack_three & 1 != 0 => 2,
            _ if site.begins[direction] => 3,
            _ => return None,
        };
        let mut next = self.with_stone(site, player, Some(direction))?;
        next.four = MarkedFour {
            player: player as u8,
            stride: site.strides[direction],
            ahead: site.strides[direction],
            cells,
            shared: false,
        };
        Some(next)
    }

    /// Reads a cell of the four, marked or not. Every further mark flips the sign.
    fn continue_four(self, site: &CellGeometry, mut go: impl FnMut(Symbol, i8, Self)) {
        let player = usize::from(self.four.player);
        let Some(mut next) = self.with_stone(site, player, None) else {
            return;
        };
        let stone = Symbol::stone(player);
        if self.four.cells == 1 {
            next.four = MarkedFour::default();
            go(stone.marked().sealed(), -1, next);
            if self.four.shared {
                go(stone.sealed(), 1, next);
            }
        } else {
            next.four.cells -= 1;
            next.four.ahead = next.four.stride;
            go(stone, 1, next);
            next.four.shared = true;
            go(stone.marked(), -1, next);
        }
    }

    /// Moves on by a cell, unless the four can no longer be completed. With `on_top`, the cells
    /// above are empty.
    fn advanced(mut self, site: &CellGeometry, on_top: bool) -> Option<Self> {
        // A stone that completes a four whoever drops it is the last in its column.
        let fatal = self.open[0].lack_one & self.open[1].lack_one & !1;
        let above_fatal =
            |column: u16| column & ((fatal & column).wrapping_neg() ^ (fatal & column));
        let here = if on_top {
            site.upwards
        } else {
            above_fatal(site.upwards)
        };
        let mut lost = [here | above_fatal(site.beside); 2];
        if self.four.cells > 0 {
            let player = usize::from(self.four.player);
            let needed = 1 << self.four.ahead;
            if (self.open[player].lack_one | lost[player]) & needed != 0 {
                return None;
            }
            lost[1 - player] |= needed;
            self.four.ahead -= 1;
        }
        for (open, lost) in self.open.iter_mut().zip(lost) {
            open.advance(site, lost);
        }
        self.topped = on_top && site.upwards > 1;
        Some(self)
    }
}
