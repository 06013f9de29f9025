//! The size of the board, and the bitboard geometry that follows from it.
//!
//! The cell in `column` and `row` is bit `column * (height + 1) + row`. The spare bit above each
//! column is never set, so no line wraps from one column into the next.

use core::{fmt, str::FromStr};

/// The most columns that a board can have.
pub const MAX_WIDTH: usize = 32;

/// The size of a board, with `width * (height + 1) <= 64`.
///
/// ```
/// use c4_reader::Board;
/// assert_eq!("7x6".parse(), Ok(Board::STANDARD));
/// assert!(Board::new(9, 9).is_err());
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Board {
    width: u8,
    height: u8,
    bottom: u64,
}

impl Board {
    /// Seven columns of six cells.
    pub const STANDARD: Self = Self::sized(7, 6);

    /// A board of `width` columns and `height` rows.
    pub const fn new(width: u8, height: u8) -> Result<Self, BoardError> {
        if width == 0 || height == 0 {
            Err(BoardError::Empty)
        } else if width as u32 * (height as u32 + 1) > 64 {
            Err(BoardError::TooLarge)
        } else {
            Ok(Self::sized(width, height))
        }
    }

    const fn sized(width: u8, height: u8) -> Self {
        let (mut bottom, mut column) = (0, 0);
        while column < width {
            bottom |= 1 << (column * (height + 1));
            column += 1;
        }
        Self {
            width,
            height,
            bottom,
        }
    }

    /// The number of columns.
    #[inline]
    pub const fn width(self) -> u8 {
        self.width
    }

    /// The number of rows.
    #[inline]
    pub const fn height(self) -> u8 {
        self.height
    }

    /// The number of cells, which is also the last ply.
    #[inline]
    pub const fn cells(self) -> u8 {
        self.width * self.height
    }

    /// The bitboard of one cell, counted from 0 at the bottom left; 0 if it is off the board.
    #[inline]
    pub const fn bit(self, column: u8, row: u8) -> u64 {
        if column < self.width && row < self.height {
            1 << (column * (self.height + 1) + row)
        } else {
            0
        }
    }

    /// The lowest cell of every column.
    #[inline]
    pub(crate) const fn bottom(self) -> u64 {
        self.bottom
    }

    /// Every cell.
    #[inline]
    pub(crate) const fn all(self) -> u64 {
        (self.bottom << self.height) - self.bottom
    }

    /// The cells of a column that is on the board.
    #[inline]
    pub(crate) const fn column(self, column: u8) -> u64 {
        ((1 << self.height) - 1) << (column * (self.height + 1))
    }

    /// The lowest free cell of every column that has one.
    #[inline]
    pub(crate) const fn playable(self, occupied: u64) -> u64 {
        (occupied + self.bottom) & self.all()
    }

    /// `cells` reflected left to right.
    #[inline]
    pub(crate) fn mirror(self, mut cells: u64) -> u64 {
        let mut mirrored = 0;
        for _ in 0..self.width {
            mirrored = (mirrored << self.height << 1) | (cells & self.column(0));
            cells = cells >> self.height >> 1;
        }
        mirrored
    }

    /// The bit distances along a row and the two diagonals. A narrow board has no such lines, and
    /// on any other three of these steps stay below 64.
    #[inline]
    fn sideways_steps(self) -> impl Iterator<Item = u8> {
        self.height..self.height + if self.width < 4 { 0 } else { 3 }
    }

    /// Whether `stones` hold four in a row.
    #[inline]
    pub(crate) fn has_four(self, stones: u64) -> bool {
        let along = |step: u8| {
            let pairs = stones & (stones >> step);
            pairs & (pairs >> (2 * step))
        };
        self.sideways_steps()
            .fold(along(1), |fours, step| fours | along(step))
            != 0
    }

    /// Those of `stones` that are part of four in a row.
    pub(crate) fn fours(self, stones: u64) -> u64 {
        let along = |step: u8| {
            let pairs = stones & (stones >> step);
            let starts = pairs & (pairs >> (2 * step));
            let halves = starts | (starts << (2 * step));
            halves | (halves << step)
        };
        self.sideways_steps()
            .fold(along(1), |fours, step| fours | along(step))
    }

    /// The cells, free or not, that would complete four in a row with `stones`.
    #[inline]
    pub(crate) fn threats(self, stones: u64) -> u64 {
        let mut cells = (stones << 1) & (stones << 2) & (stones << 3);
        for step in self.sideways_steps() {
            let (left, right) = (stones << step, stones >> step);
            cells |= left & (stones << (2 * step)) & (right | (stones << (3 * step)));
            cells |= right & (stones >> (2 * step)) & (left | (stones >> (3 * step)));
        }
        cells & self.all()
    }
}

impl FromStr for Board {
    type Err = BoardError;

    /// Reads `7x6`, `7X6` or `7×6`.
    fn from_str(text: &str) -> Result<Self, BoardError> {
        let side = |text: &str| match text.trim() {
            "" => Err(BoardError::Syntax),
            text if !text.bytes().all(|byte| byte.is_ascii_digit()) => Err(BoardError::Syntax),
            text => text.parse().map_err(|_| BoardError::TooLarge),
        };
        let (width, height) = text.split_once(['x', 'X', '×']).ok_or(BoardError::Syntax)?;
        Self::new(side(width)?, side(height)?)
    }
}

impl fmt::Display for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

impl fmt::Debug for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Why a size is not a [`Board`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BoardError {
    /// The text is not of the form `7x6`.
    Syntax,
    /// The width or the height is 0.
    Empty,
    /// `width * (height + 1)` is above 64.
    TooLarge,
}

impl fmt::Display for BoardError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Syntax => "write a board as WIDTHxHEIGHT, such as 7x6",
            Self::Empty => "a board needs at least one column and one row",
            Self::TooLarge => "the board is too large: width * (height + 1) may be at most 64",
        })
    }
}

impl core::error::Error for BoardError {}
