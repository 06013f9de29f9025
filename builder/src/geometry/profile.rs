//! The heights of a position's columns. A build has one diagram, and a table one block, for each.

/// The column heights of a position, as the bitboard of its occupied cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Profile(pub u64);

impl Profile {
    pub fn ply(self) -> u8 {
        self.0.count_ones() as u8
    }
}
