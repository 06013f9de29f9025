//! The cells on which a side would complete a line.

use crate::{Bitboard, BoardOf, Player, PositionOf};

/// A cell of a board.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    /// From 0 at the left.
    pub column: u8,
    /// From 0 at the bottom.
    pub row: u8,
}

impl Cell {
    /// The first of `cells`, which must not be empty.
    pub(super) fn first_of<B: Bitboard>(board: BoardOf<B>, cells: B) -> Self {
        let (bit, stride) = (cells.first_bit(), board.geometry().stride());
        Self {
            column: (bit / stride) as u8,
            row: (bit % stride) as u8,
        }
    }
}

/// A free cell on which a side would complete a line. In misère that side must keep off it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Threat {
    /// The side whose line it would be.
    pub player: Player,
    /// The cell.
    pub cell: Cell,
    /// Whether a stone can be dropped on it now.
    pub is_playable: bool,
}

impl Threat {
    /// Whether its row is odd, as players count: the bottom row is the first.
    pub fn is_odd(self) -> bool {
        self.cell.row.is_multiple_of(2)
    }
}

/// The threats of the first player and then of the second, each from the left. A finished game has none.
pub fn threats<B: Bitboard>(position: &PositionOf<B>) -> impl Iterator<Item = Threat> + use<B> {
    let position = *position;
    let sides = [Player::First, Player::Second].into_iter();
    sides
        .filter(move |_| !position.is_over())
        .flat_map(move |player| {
            threat_cells(&position, player)
                .bits()
                .map(move |bit| Threat {
                    player,
                    cell: Cell::first_of(position.board(), B::cell(bit)),
                    is_playable: (position.raw().playable() & B::cell(bit)).any(),
                })
        })
}

// Not inlined, since finding lines is much code and nothing here is in a hurry.
#[inline(never)]
pub(crate) fn threat_cells<B: Bitboard>(position: &PositionOf<B>, player: Player) -> B {
    let raw = position.raw();
    raw.board.threats(position.stones(player)) & raw.board.all() & !raw.occupied
}

/// Those of a side's threats on which a stone can be dropped now.
pub(super) fn playable_threats<B: Bitboard>(position: &PositionOf<B>, player: Player) -> B {
    threat_cells(position, player) & position.raw().playable()
}
