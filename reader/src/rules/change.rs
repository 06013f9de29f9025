//! The move between a position and the grid that a camera sees next, or what is wrong with that grid.
//! A grid is taken for a move only if it is the position with exactly one legal stone more.

use super::{Bitboard, Player, PositionOf, position::stones_of_grid};
use core::fmt;

/// Why a grid is not a position after one more move. Each names a cell, from 0 at the bottom left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GridFault {
    /// What is wrong.
    pub kind: GridFaultKind,
    /// The column of the cell.
    pub column: u8,
    /// Its row.
    pub row: u8,
}

/// What is wrong with a cell. Of several faults, the one that is listed first here is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GridFaultKind {
    /// The stone has a free cell below it. It may still be falling.
    Floating,
    /// The position has a stone here, and the grid has none.
    Missing,
    /// The position has a stone of the other side here.
    Recoloured,
    /// The stone was added after the game had ended.
    AfterTheEnd,
    /// More than one stone was added. This is the second, by columns from the left.
    SeveralStones,
    /// The one new stone is not of the side to move.
    WrongColour,
}

impl<B: Bitboard> PositionOf<B> {
    /// The column of the move that turns this position into a grid, or `None` if the grid is this
    /// position. `cell` is as in [`from_grid`](Self::from_grid).
    ///
    /// ```
    /// use c4_reader::{Board, GridFaultKind, Player, Position};
    ///
    /// let start = Position::new(Board::STANDARD);
    /// let stone_at = |cell| move |column, row| ((column, row) == cell).then_some(Player::First);
    /// assert_eq!(start.find_move(stone_at((3, 0))), Ok(Some(3)));
    /// let fault = start.find_move(stone_at((3, 1))).unwrap_err();
    /// assert_eq!((fault.kind, fault.column, fault.row), (GridFaultKind::Floating, 3, 1));
    /// ```
    pub fn find_move(
        &self,
        cell: impl FnMut(u8, u8) -> Option<Player>,
    ) -> Result<Option<u8>, GridFault> {
        let board = self.board.geometry();
        let [first, second] = stones_of_grid(self.board, cell);
        let seen = first | second;
        let added = seen & !self.occupied;
        let of_mover = match self.raw().to_move() {
            Player::First => first,
            Player::Second => second,
        };
        let refuse = |cells: B, kind| {
            if cells.is_empty() {
                return Ok(());
            }
            let column = board.column_at(cells.first_bit());
            let row = (cells.first_bit() - u32::from(column) * board.stride()) as u8;
            Err(GridFault { kind, column, row })
        };

        let supported = board.bottom | seen << 1;
        refuse(seen & !supported, GridFaultKind::Floating)?;
        refuse(self.occupied & !seen, GridFaultKind::Missing)?;
        let recoloured = (of_mover ^ self.mover) & self.occupied;
        refuse(recoloured, GridFaultKind::Recoloured)?;
        if added.is_empty() {
            return Ok(None);
        }
        if self.is_over() {
            refuse(added, GridFaultKind::AfterTheEnd)?;
        }
        refuse(added.without_first(), GridFaultKind::SeveralStones)?;
        refuse(added & !of_mover, GridFaultKind::WrongColour)?;
        Ok(Some(board.column_at(added.first_bit())))
    }
}

impl fmt::Display for GridFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fault = match self.kind {
            GridFaultKind::Floating => "floats above a free cell; look again once it has landed",
            GridFaultKind::Missing => "is gone; put it back",
            GridFaultKind::Recoloured => "has changed its colour; put the other one back",
            GridFaultKind::AfterTheEnd => "was added after the game had ended; start a new game",
            GridFaultKind::SeveralStones => "is one of several new ones; leave only one",
            GridFaultKind::WrongColour => "is not of the side to move; take it out",
        };
        let [column, row] = [self.column, self.row].map(|index| u16::from(index) + 1);
        write!(f, "the stone in column {column}, row {row} {fault}")
    }
}

impl core::error::Error for GridFault {}
