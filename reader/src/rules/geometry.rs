//! Where each cell of a board lies in a bitboard, and the masks that follow from that.
//!
//! The cell in `column` and `row` is bit `column * (height + 1) + row`. The spare bit above each
//! column is never set, so no line runs from the top of one column into the next. On 4x3:
//!
//! ```text
//! (3)  (7) (11) (15)   spare
//!  2    6   10   14
//!  1    5    9   13
//!  0    4    8   12    the bottom row
//! ```

use super::{Bitboard, Rules};

/// A board of any size that fits `B`. [`BoardOf`](super::BoardOf) is its public face.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Geometry<B> {
    pub(crate) width: u8,
    pub(crate) height: u8,
    pub(crate) rules: Rules,
    /// The lowest cell of every column.
    pub(crate) bottom: B,
}

impl<B: Bitboard> Geometry<B> {
    /// The rules. Without the feature `other-rules` they are a constant, so that the code of the
    /// others folds away.
    #[inline(always)]
    pub const fn rules(self) -> Rules {
        if cfg!(feature = "other-rules") {
            self.rules
        } else {
            Rules::PLAIN
        }
    }

    /// The same board in another integer, if it fits.
    #[inline(always)]
    pub fn fit<Other: Bitboard>(self) -> Option<Geometry<Other>> {
        let fits = B::BITS <= Other::BITS || u32::from(self.width) * self.stride() <= Other::BITS;
        fits.then(|| self.cast())
    }

    /// The same board in an integer that it is known to fit.
    #[inline(always)]
    pub(crate) fn cast<Other: Bitboard>(self) -> Geometry<Other> {
        Geometry {
            width: self.width,
            height: self.height,
            rules: self.rules,
            bottom: self.bottom.cast(),
        }
    }

    /// The bit of a cell, if it is on the board.
    #[inline(always)]
    pub const fn bit_at(self, column: u8, row: u8) -> Option<u32> {
        if column < self.width && row < self.height {
            Some((column * (self.height + 1) + row) as u32)
        } else {
            None
        }
    }

    /// The set of one cell, which is empty if that is off the board.
    #[inline(always)]
    pub fn cell_at(self, column: u8, row: u8) -> B {
        self.bit_at(column, row).map_or(B::EMPTY, B::cell)
    }

    /// The number of cells.
    #[inline(always)]
    pub fn cells(self) -> u8 {
        self.width * self.height
    }

    /// The bits that a column takes, with its spare one.
    #[inline(always)]
    pub fn stride(self) -> u32 {
        u32::from(self.height) + 1
    }

    /// Every cell.
    #[inline(always)]
    pub fn all(self) -> B {
        (self.bottom << self.height.into()) - self.bottom
    }

    /// The top row and every second row below it.
    #[inline]
    pub fn upper_rows(self) -> B {
        let rows = (0..self.height).rev().step_by(2);
        rows.fold(B::EMPTY, |cells, row| cells | self.bottom << row.into())
    }

    /// The cells of a column that is on the board.
    #[inline(always)]
    pub fn column(self, column: u8) -> B {
        (B::cell(self.height.into()) - B::cell(0)) << (u32::from(column) * self.stride())
    }

    /// The column of the cell at `bit`.
    #[inline(always)]
    pub fn column_at(self, bit: u32) -> u8 {
        (bit / self.stride()) as u8
    }

    /// The lowest free cell of every column that has one.
    #[inline(always)]
    pub fn playable(self, occupied: B) -> B {
        (occupied + self.bottom) & self.all()
    }

    /// The highest stone of every column that has one.
    #[inline(always)]
    pub fn top_stones(self, occupied: B) -> B {
        occupied & !(occupied >> 1)
    }

    /// The cells that lie above any of `cells`.
    #[inline(always)]
    pub fn above(self, cells: B) -> B {
        // Subtracting the bottom row flips each column up to its lowest marked bit.
        let marked = cells | self.bottom << self.height.into();
        self.all() & !(marked ^ (marked - self.bottom))
    }

    /// The cells in the column of one `cell`.
    #[inline(always)]
    pub fn column_around(self, cell: B) -> B {
        // The carry runs up to the column's spare bit.
        let spare = (cell + self.all()) & !self.all();
        spare - (spare >> self.height.into())
    }

    /// `cells` reflected left to right. Every set of rules gives a position and its mirror image
    /// the same value, and this is the only symmetry that tables and searches use.
    #[inline]
    pub fn mirror(self, mut cells: B) -> B {
        let mut mirrored = B::EMPTY;
        for _ in 0..self.width {
            // In two steps, since a column may take the whole word.
            mirrored = (mirrored << self.height.into() << 1) | (cells & self.column(0));
            cells = cells >> self.height.into() >> 1;
        }
        mirrored
    }
}
