//! A set of cells in one integer. The rules and the search are written once for both widths.

use core::{
    fmt::Debug,
    hash::Hash,
    ops::{Add, BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, DerefMut, Not, Shl, Shr, Sub},
};

mod sealed {
    pub trait Sealed {}
}

/// The integer that holds a set of cells: `u64` in [`Board`](super::Board), and `u128` in
/// [`AnyBoard`](super::AnyBoard). Only code that is generic over both needs to name it.
pub trait Bitboard:
    sealed::Sealed
    + Copy
    + Ord
    + Hash
    + Debug
    + Default
    + Send
    + Sync
    + 'static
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

    /// A `heapless::Vec` with room for each column of the widest board: 32, or 64.
    type ColumnList<T>: List<T>;
    /// A `heapless::Vec` with room for each move of the longest game: 63, or 127.
    type PlyList: List<u8>;

    /// An array with an entry for each bit.
    type PerCell<T: Send + Sync>: AsRef<[T]> + AsMut<[T]> + Send + Sync;
    /// An array with an entry for each column of the widest board, whose columns have one cell.
    type PerColumn<T>: AsRef<[T]> + AsMut<[T]>;
    /// An array with a byte for each move of the longest game.
    type PerPly: AsRef<[u8]> + AsMut<[u8]> + Copy + Eq + Hash + Send + Sync;
    /// 0 for each move.
    const NO_PLIES: Self::PerPly;

    /// `value` for each bit.
    fn per_cell<T: Copy + Send + Sync>(value: T) -> Self::PerCell<T>;
    /// `value` for each column.
    fn per_column<T: Copy>(value: T) -> Self::PerColumn<T>;
    /// The first of `entries`, if there is one for each bit.
    fn first_cells<T: Send + Sync>(entries: &[T]) -> Option<&Self::PerCell<T>>;
    /// The same, to change them.
    fn first_cells_mut<T: Send + Sync>(entries: &mut [T]) -> Option<&mut Self::PerCell<T>>;

    /// The set that has the bits of a 64-bit one.
    fn from_u64(cells: u64) -> Self;
    /// The set that has the low bits of a 128-bit one.
    fn from_u128(cells: u128) -> Self;
    /// The same set in 128 bits.
    fn to_u128(self) -> u128;
    /// The number of cells.
    fn count(self) -> u32;
    /// The bit of the lowest cell.
    fn first_bit(self) -> u32;
    /// The set without its lowest cell.
    fn without_first(self) -> Self;
    /// The bits in the opposite order.
    fn reversed(self) -> Self;

    /// The same set in another integer, which it must fit.
    #[inline(always)]
    fn cast<Other: Bitboard>(self) -> Other {
        Other::from_u128(self.to_u128())
    }

    /// A word whose high bits depend on every cell. It is the same for both widths of a set.
    #[inline(always)]
    fn mixed(self) -> u64 {
        let (low, high) = (self.to_u128() as u64, (self.to_u128() >> 64) as u64);
        (low ^ high.wrapping_mul(0xd6e8_feb8_6659_fd93)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }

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

/// A list whose room is fixed.
pub trait List<T>: Default + DerefMut<Target = [T]> {
    /// Adds an item, for which the caller knows that there is room.
    fn add(&mut self, item: T);

    /// The list of these items, for which the caller knows that there is room.
    fn of(items: impl IntoIterator<Item = T>) -> Self {
        let mut list = Self::default();
        items.into_iter().for_each(|item| list.add(item));
        list
    }
}

impl<T, const N: usize> List<T> for heapless::Vec<T, N> {
    fn add(&mut self, item: T) {
        let _ = self.push(item);
    }
}

macro_rules! bitboard {
    ($integer:ty, $bits:literal) => {
        impl sealed::Sealed for $integer {}

        impl Bitboard for $integer {
            const BITS: u32 = $bits;
            const EMPTY: Self = 0;

            type ColumnList<T> = heapless::Vec<T, { $bits / 2 }>;
            type PlyList = heapless::Vec<u8, { $bits - 1 }>;

            type PerCell<T: Send + Sync> = [T; $bits];
            type PerColumn<T> = [T; $bits / 2];
            type PerPly = [u8; $bits - 1];
            const NO_PLIES: Self::PerPly = [0; _];

            #[inline(always)]
            fn per_cell<T: Copy + Send + Sync>(value: T) -> Self::PerCell<T> {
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

            #[inline(always)]
            fn from_u128(cells: u128) -> Self {
                cells as Self
            }

            #[inline(always)]
            fn to_u128(self) -> u128 {
                self.into()
            }

            #[inline(always)]
            fn first_cells<T: Send + Sync>(entries: &[T]) -> Option<&Self::PerCell<T>> {
                entries.first_chunk()
            }

            #[inline(always)]
            fn first_cells_mut<T: Send + Sync>(entries: &mut [T]) -> Option<&mut Self::PerCell<T>> {
                entries.first_chunk_mut()
            }

            #[inline(always)]
            fn reversed(self) -> Self {
                self.reverse_bits()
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
