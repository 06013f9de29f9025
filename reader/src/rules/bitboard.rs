//! A set of cells in one integer. The rules and the search are written once for both widths.

use core::ops::{Add, BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, Not, Shl, Shr, Sub};

/// A set of cells, with a bit for each; [`Geometry`](super::Geometry) says which.
pub trait Bitboard:
    Copy
    + Ord
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + BitAndAssign
    + BitOrAssign
    + Add<Output = Self>
    + Sub<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    /// The bits of the integer.
    const BITS: u32;
    /// The set with no cell.
    const EMPTY: Self;

    /// An array with an entry for each bit.
    type PerCell<T>: AsRef<[T]> + AsMut<[T]>;
    /// An array with an entry for each column of the widest board, whose columns have one cell.
    type PerColumn<T>: AsRef<[T]> + AsMut<[T]>;

    /// `value` for each bit.
    fn per_cell<T: Copy>(value: T) -> Self::PerCell<T>;
    /// `value` for each column.
    fn per_column<T: Copy>(value: T) -> Self::PerColumn<T>;

    /// The set that has the bits of a 64-bit one.
    fn from_u64(cells: u64) -> Self;
    /// The number of cells.
    fn count(self) -> u32;
    /// The bit of the lowest cell.
    fn first_bit(self) -> u32;
    /// The set without its lowest cell.
    fn without_first(self) -> Self;

    /// The set of the one cell at `bit`.
    #[inline(always)]
    fn cell(bit: u32) -> Self {
        Self::from_u64(1) << (bit % Self::BITS)
    }

    /// Whether there is no cell.
    #[inline(always)]
    fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    /// Whether there is a cell.
    #[inline(always)]
    fn any(self) -> bool {
        self != Self::EMPTY
    }

    /// Whether there are two cells or more.
    #[inline(always)]
    fn has_several(self) -> bool {
        self.without_first().any()
    }

    /// The bit of each cell, from the lowest.
    #[inline(always)]
    fn bits(mut self) -> impl Iterator<Item = u32> {
        core::iter::from_fn(move || {
            let bit = self.any().then(|| self.first_bit());
            self = self.without_first();
            bit
        })
    }
}

macro_rules! bitboard {
    ($integer:ty, $bits:literal) => {
        impl Bitboard for $integer {
            const BITS: u32 = $bits;
            const EMPTY: Self = 0;

            type PerCell<T> = [T; $bits];
            type PerColumn<T> = [T; $bits / 2];

            #[inline(always)]
            fn per_cell<T: Copy>(value: T) -> Self::PerCell<T> {
                [value; _]
            }

            #[inline(always)]
            fn per_column<T: Copy>(value: T) -> Self::PerColumn<T> {
                [value; _]
            }

            #[inline(always)]
            fn from_u64(cells: u64) -> Self {
                cells.into()
            }

            // A microcontroller has no instruction for this, and is spared the many copies.
            #[cfg_attr(target_os = "none", inline(never))]
            #[cfg_attr(not(target_os = "none"), inline(always))]
            fn count(self) -> u32 {
                self.count_ones()
            }

            #[inline(always)]
            fn first_bit(self) -> u32 {
                self.trailing_zeros()
            }

            #[inline(always)]
            fn without_first(self) -> Self {
                self & self.wrapping_sub(1)
            }
        }
    };
}

bitboard!(u64, 64);
bitboard!(u128, 128);
