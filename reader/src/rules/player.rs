//! The two sides.

/// One of the two sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Player {
    /// The side that drops the first stone.
    First,
    /// The other side.
    Second,
}

impl Player {
    /// The side that is to move when `ply` stones lie on the board.
    #[inline(always)]
    pub(crate) const fn at_ply(ply: u8) -> Self {
        if ply & 1 == 0 {
            Self::First
        } else {
            Self::Second
        }
    }

    /// The other side.
    #[must_use]
    pub const fn opponent(self) -> Self {
        match self {
            Self::First => Self::Second,
            Self::Second => Self::First,
        }
    }
}
