//! A board as users name it: its size and its rules.

use super::{Bitboard, BoardError, Geometry, Rules, variant::is_number};
use core::{fmt, str::FromStr};

/// The most columns that a [`Board`] can have.
pub const MAX_WIDTH: usize = 32;

/// A board with `width * (height + 1) <= 64`. Only these have tables.
///
/// ```
/// use c4_reader::Board;
/// assert_eq!("7x6".parse(), Ok(Board::STANDARD));
/// assert!("7x6-misere".parse::<Board>()?.rules().is_misere());
/// assert!(Board::new(9, 9).is_err());
/// # Ok::<(), c4_reader::BoardError>(())
/// ```
pub type Board = BoardOf<u64>;

/// A board with `width * (height + 1) <= 128`. A program that lets its users name the board takes
/// this and the other `Any` types. They search a board that fits 64 bits as fast as [`Board`] does.
///
/// ```
/// use c4_reader::{AnyBoard, Board};
/// assert_eq!("8x8".parse::<AnyBoard>()?.cells(), 64);
/// assert_eq!("7x6".parse::<AnyBoard>()?.fit(), Some(Board::STANDARD));
/// # Ok::<(), c4_reader::BoardError>(())
/// ```
pub type AnyBoard = BoardOf<u128>;

/// The size of a board and the [`Rules`] of its game: a [`Board`] or an [`AnyBoard`]. Boards of one
/// size with different rules are different boards.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct BoardOf<B>(pub(super) Geometry<B>);

/// What is `const`, and so cannot be written for any [`Bitboard`].
macro_rules! constants {
    ($integer:ty, $too_large:ident) => {
        impl BoardOf<$integer> {
            /// Seven columns of six cells, under the plain rules.
            pub const STANDARD: Self = Self::sized(7, 6);

            /// A board of `width` columns and `height` rows, under the plain rules.
            pub const fn new(width: u8, height: u8) -> Result<Self, BoardError> {
                if width == 0 || height == 0 {
                    Err(BoardError::Empty)
                } else if width as u32 * (height as u32 + 1) > <$integer>::BITS {
                    Err(BoardError::$too_large)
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

            /// The bitboard of one cell, counted from 0 at the bottom left; 0 if it is off the board.
            #[inline]
            pub const fn bit(self, column: u8, row: u8) -> $integer {
                match self.0.bit_at(column, row) {
                    Some(bit) => 1 << bit,
                    None => 0,
                }
            }
        }

        impl FromStr for BoardOf<$integer> {
            type Err = BoardError;

            /// Reads `7x6`, `7X6` or `7×6`, and then any of `-connectK`, `-cylinder` and `-misere`.
            fn from_str(text: &str) -> Result<Self, BoardError> {
                let mut parts = text.split('-');
                let (width, height) = read_size(parts.next().unwrap_or_default())?;
                Self::new(width, height)?.with_rules(Rules::from_suffixes(parts)?)
            }
        }
    };
}

constants!(u64, TooLarge);
constants!(u128, TooLargeToSearch);

/// The width and the height in `7x6`. One that is too large for a byte is too large for any board.
fn read_size(text: &str) -> Result<(u8, u8), BoardError> {
    let side = |text: &str| match text.trim() {
        text if is_number(text) => Ok(text.parse().unwrap_or(u8::MAX)),
        _ => Err(BoardError::Syntax),
    };
    let (width, height) = text.split_once(['x', 'X', '×']).ok_or(BoardError::Syntax)?;
    Ok((side(width)?, side(height)?))
}

impl<B: Bitboard> BoardOf<B> {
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

    /// Whether a line fits. If none does, every game is a draw, which a search takes ages to see.
    #[doc(hidden)]
    #[inline]
    pub fn has_room_for_a_line(self) -> bool {
        self.width().max(self.height()) >= self.rules().line_length()
    }

    /// The same board as a [`Board`] or as an [`AnyBoard`], if it fits that.
    #[inline(always)]
    pub fn fit<Other: Bitboard>(self) -> Option<BoardOf<Other>> {
        self.0.fit().map(BoardOf)
    }

    /// The same board as an [`AnyBoard`].
    #[inline(always)]
    pub fn to_any(self) -> AnyBoard {
        BoardOf(self.0.cast())
    }

    /// The masks and the lines, which the builder shares. They are no stable interface.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn geometry(self) -> Geometry<B> {
        self.0
    }
}

impl From<Board> for AnyBoard {
    fn from(board: Board) -> Self {
        board.to_any()
    }
}

impl Board {
    /// As [`Geometry::all`], which cannot be `const`.
    #[inline]
    pub(crate) const fn all(self) -> u64 {
        (self.0.bottom << self.0.height) - self.0.bottom
    }
}

/// Short ways to what the [`Geometry`] defines.
impl<B: Bitboard> BoardOf<B> {
    #[inline]
    pub(crate) const fn bottom(self) -> B {
        self.0.bottom
    }

    #[inline]
    pub(crate) fn column(self, column: u8) -> B {
        self.0.column(column)
    }

    #[inline]
    pub(crate) fn playable(self, occupied: B) -> B {
        self.0.playable(occupied)
    }

    #[inline]
    pub(crate) fn mirror(self, cells: B) -> B {
        self.0.mirror(cells)
    }

    #[inline]
    pub(crate) fn has_line(self, stones: B) -> bool {
        self.0.has_line(stones)
    }

    #[inline]
    pub(crate) fn threats(self, stones: B) -> B {
        self.0.threats(stones)
    }
}

impl<B: Bitboard> fmt::Display for BoardOf<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width(), self.height())?;
        self.rules().write_suffixes(f)
    }
}

impl<B: Bitboard> fmt::Debug for BoardOf<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
