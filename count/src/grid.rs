//! A board without a bitboard's size limit, and the two orders in which its cells are visited.

use super::Error;
use std::{fmt, num::IntErrorKind, str::FromStr};

/// The steps, in columns and rows, along which a four can lie. The vertical one comes first.
pub(super) const DIRECTIONS: [(i8, i8); 4] = [(0, 1), (1, 0), (1, 1), (1, -1)];

/// A board of up to 13 cells each way, which is more than a table can take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grid {
    width: u8,
    height: u8,
}

/// The order of the cells, and so of the BDD variables. Both start at the bottom left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// One column after another.
    Columns,
    /// One row after another.
    Rows,
}

/// A place on the board, counted from 0 at the bottom left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cell {
    pub column: u8,
    pub row: u8,
}

impl Grid {
    /// The most columns, and the most rows.
    pub const MAX_SIDE: u8 = 13;

    /// A board of `width` columns and `height` rows.
    pub fn new(width: u8, height: u8) -> Result<Self, Error> {
        let sides = 1..=Self::MAX_SIDE;
        if sides.contains(&width) && sides.contains(&height) {
            Ok(Self { width, height })
        } else {
            Err(Error::Size)
        }
    }

    /// The number of columns.
    pub fn width(self) -> u8 {
        self.width
    }

    /// The number of rows.
    pub fn height(self) -> u8 {
        self.height
    }

    /// The number of cells, which is also the last ply.
    pub fn cells(self) -> u8 {
        self.width * self.height
    }

    /// Every cell, in `order`.
    pub(super) fn visit(self, order: Order) -> impl DoubleEndedIterator<Item = Cell> {
        (0..self.cells()).map(move |index| {
            let (column, row) = match order {
                Order::Columns => (index / self.height, index % self.height),
                Order::Rows => (index % self.width, index / self.width),
            };
            Cell { column, row }
        })
    }

    /// How many cells come before `cell` in `order`.
    pub(super) fn index(self, order: Order, cell: Cell) -> u8 {
        match order {
            Order::Columns => cell.column * self.height + cell.row,
            Order::Rows => cell.row * self.width + cell.column,
        }
    }

    /// The cell that lies `steps` steps from `cell`, if it is on the board.
    pub(super) fn step(self, cell: Cell, (right, up): (i8, i8), steps: i8) -> Option<Cell> {
        let column = cell.column.checked_add_signed(right * steps)?;
        let row = cell.row.checked_add_signed(up * steps)?;
        (column < self.width && row < self.height).then_some(Cell { column, row })
    }
}

impl FromStr for Grid {
    type Err = Error;

    /// Reads `7x6`, `7X6` or `7×6`.
    fn from_str(text: &str) -> Result<Self, Error> {
        let side = |text: &str| match text.trim().parse::<u8>() {
            Ok(side) => Ok(side),
            Err(error) if *error.kind() == IntErrorKind::PosOverflow => Err(Error::Size),
            Err(_) => Err(Error::Syntax),
        };
        let (width, height) = text.split_once(['x', 'X', '×']).ok_or(Error::Syntax)?;
        Self::new(side(width)?, side(height)?)
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}
