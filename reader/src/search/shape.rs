//! What the search works out once for a board: masks, and facts about each cell.

use crate::Board;

/// A board with its tables. Those are indexed by a cell's bit.
pub(super) struct Shape {
    pub board: Board,
    /// The top row and every second row below it.
    pub upper_rows: u64,
    /// The bit of each cell's mirror image.
    mirror: [u8; 64],
    /// How many lines of four pass through each cell.
    lines: [u8; 64],
}

impl Shape {
    pub const STANDARD: Self = Self::new(Board::STANDARD);

    pub const fn new(board: Board) -> Self {
        let (width, height) = (board.width(), board.height());
        let mut shape = Self {
            board,
            upper_rows: 0,
            mirror: [0; 64],
            lines: [0; 64],
        };
        let (mut column, mut row) = (0, 0);
        while column < width {
            let bit = (column * (height + 1) + row) as usize % 64;
            let (right, above) = (width - 1 - column, height - 1 - row);
            shape.upper_rows |= ((above % 2 == 0) as u64) << bit;
            shape.mirror[bit] = right * (height + 1) + row;
            shape.lines[bit] = lines(column, right)
                + lines(row, above)
                + lines(min(column, row), min(right, above))
                + lines(min(column, above), min(right, row));
            (column, row) = if above == 0 {
                (column + 1, 0)
            } else {
                (column, row + 1)
            };
        }
        shape
    }

    /// The mirror image of the cell at `bit`.
    #[inline(always)]
    pub fn mirror(&self, bit: u32) -> u64 {
        1 << (self.mirror[bit as usize % 64] % 64)
    }

    /// How central the cell at `bit` is.
    #[inline(always)]
    pub fn lines(&self, bit: u32) -> u8 {
        self.lines[bit as usize % 64]
    }
}

const fn min(a: u8, b: u8) -> u8 {
    if a < b { a } else { b }
}

/// The lines in one direction through a cell that has this many cells on either side.
const fn lines(before: u8, after: u8) -> u8 {
    (min(before, 3) + min(after, 3)).saturating_sub(2)
}
