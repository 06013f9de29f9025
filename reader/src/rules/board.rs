//! A board as users name it: its size and its rules.

use super::{BoardError, Geometry, Rules, variant::is_number};
use core::{fmt, str::FromStr};

/// The most columns that a board can have.
pub const MAX_WIDTH: usize = 32;

/// The size of a board, with `width * (height + 1) <= 64`, and the [`Rules`] of its game. Boards of
/// one size with different rules are different boards.
///
/// ```
/// use c4_reader::Board;
/// assert_eq!("7x6".parse(), Ok(Board::STANDARD));
/// assert!("7x6-misere".parse::<Board>()?.rules().is_misere());
/// assert!(Board::new(9, 9).is_err());
/// # Ok::<(), c4_reader::BoardError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Board(pub(super) Geometry<u64>);

impl Board {
    /// Seven columns of six cells, under the plain rules.
    pub const STANDARD: Self = Self::sized(7, 6);

    /// A board of `width` columns and `height` rows, under the plain rules.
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
        Self(Geometry {
            width,
            height,
            rules: Rules::PLAIN,
            bottom,
        })
    }

    /// A board of the same size under `rules`. A cylinder needs as many columns as a line has stones.
    pub const fn with_rules(self, rules: Rules) -> Result<Self, BoardError> {
        if !cfg!(feature = "other-rules") && rules.code() != Rules::PLAIN.code() {
            return Err(BoardError::RulesLeftOut);
        }
        if rules.is_cylinder() && self.width() < rules.line_length() {
            return Err(BoardError::NarrowCylinder);
        }
        Ok(Self(Geometry { rules, ..self.0 }))
    }

    /// The rules of the game.
    #[inline(always)]
    pub const fn rules(self) -> Rules {
        self.0.rules()
    }

    /// The number of columns.
    #[inline(always)]
    pub const fn width(self) -> u8 {
        self.0.width
    }

    /// The number of rows.
    #[inline(always)]
    pub const fn height(self) -> u8 {
        self.0.height
    }

    /// The number of cells, which is also the last ply.
    #[inline]
    pub const fn cells(self) -> u8 {
        self.width() * self.height()
    }

    /// The bitboard of one cell, counted from 0 at the bottom left; 0 if it is off the board.
    #[inline]
    pub const fn bit(self, column: u8, row: u8) -> u64 {
        if column < self.width() && row < self.height() {
            1 << (column * (self.height() + 1) + row)
        } else {
            0
        }
    }

    /// The masks and the lines, which the builder shares. They are no stable interface.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn geometry(self) -> Geometry<u64> {
        self.0
    }
}

/// Short ways to what the [`Geometry`] defines.
impl Board {
    #[inline]
    pub(crate) const fn bottom(self) -> u64 {
        self.0.bottom
    }

    /// As [`Geometry::all`], which cannot be `const`.
    #[inline]
    pub(crate) const fn all(self) -> u64 {
        (self.0.bottom << self.0.height) - self.0.bottom
    }

    #[inline]
    pub(crate) fn column(self, column: u8) -> u64 {
        self.0.column(column)
    }

    #[inline]
    pub(crate) fn playable(self, occupied: u64) -> u64 {
        self.0.playable(occupied)
    }

    #[inline]
    pub(crate) fn mirror(self, cells: u64) -> u64 {
        self.0.mirror(cells)
    }

    #[inline]
    pub(crate) fn has_line(self, stones: u64) -> bool {
        self.0.has_line(stones)
    }

    #[inline]
    pub(crate) fn threats(self, stones: u64) -> u64 {
        self.0.threats(stones)
    }
}

impl FromStr for Board {
    type Err = BoardError;

    /// Reads `7x6`, `7X6` or `7×6`, and then any of `-connectK`, `-cylinder` and `-misere`.
    fn from_str(text: &str) -> Result<Self, BoardError> {
        let side = |text: &str| match text.trim() {
            text if is_number(text) => text.parse().map_err(|_| BoardError::TooLarge),
            _ => Err(BoardError::Syntax),
        };
        let mut parts = text.split('-');
        let size = parts.next().unwrap_or_default();
        let (width, height) = size.split_once(['x', 'X', '×']).ok_or(BoardError::Syntax)?;
        Self::new(side(width)?, side(height)?)?.with_rules(Rules::from_suffixes(parts)?)
    }
}

impl fmt::Display for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width(), self.height())?;
        self.rules().write_suffixes(f)
    }
}

impl fmt::Debug for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
