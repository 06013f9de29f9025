//! The boards that this build takes. With the feature `large-boards`, a state and a search take all that the engine
//! does. Without it they stop at 64 bits, as tables, strategies and a `C4Position` always do.

#[cfg(feature = "large-boards")]
pub(crate) type Word = u128;
#[cfg(not(feature = "large-boards"))]
pub(crate) type Word = u64;

/// cbindgen:ignore
pub(crate) type Board = c4_reader::BoardOf<Word>;
/// cbindgen:ignore
pub(crate) type Position = c4_reader::PositionOf<Word>;
/// cbindgen:ignore
pub(crate) type Search = c4_reader::SearchOf<'static, Word>;

/// A bit for each column of the widest.
#[cfg(feature = "large-boards")]
pub(crate) type ColumnSet = u64;
#[cfg(not(feature = "large-boards"))]
pub(crate) type ColumnSet = u32;

/// No game on any of them is longer.
pub(crate) const MOST_PLIES: usize = Word::BITS as usize - 1;
