//! Stones on a board. Every `Position` obeys gravity, has balanced stone counts, and holds no four
//! of the side to move.

use super::{Board, Score};
use core::fmt;

/// One of the two sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Player {
    /// The side that drops the first stone.
    First,
    /// The other side.
    Second,
}

impl Player {
    /// The other side.
    #[must_use]
    pub const fn opponent(self) -> Self {
        match self {
            Self::First => Self::Second,
            Self::Second => Self::First,
        }
    }
}

/// The stones on a board. Columns and rows count from 0 at the bottom left.
///
/// ```
/// use c4_reader::{Board, Player, Position};
/// let position = Position::new(Board::STANDARD).play(3)?.play(3)?;
/// assert_eq!(position.cell(3, 1), Some(Player::Second));
/// # Ok::<(), c4_reader::MoveError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    pub(crate) board: Board,
    /// The stones of the side to move.
    pub(crate) mover: u64,
    pub(crate) occupied: u64,
}

impl Position {
    /// The empty board.
    pub const fn new(board: Board) -> Self {
        Self {
            board,
            mover: 0,
            occupied: 0,
        }
    }

    /// The position with these stones, each a set of [`Board::bit`]s.
    pub fn from_bitboards(board: Board, first: u64, second: u64) -> Result<Self, PositionError> {
        let occupied = first | second;
        if occupied & !board.all() != 0 {
            return Err(PositionError::OffBoard);
        }
        if first & second != 0 {
            return Err(PositionError::Overlap);
        }
        if (occupied + board.bottom()) & occupied != 0 {
            return Err(PositionError::Floating);
        }
        let mover = match first.count_ones().wrapping_sub(second.count_ones()) {
            0 => first,
            1 => second,
            _ => return Err(PositionError::Unbalanced),
        };
        if board.has_four(mover) {
            return Err(PositionError::PlayedOn);
        }
        Ok(Self {
            board,
            mover,
            occupied,
        })
    }

    /// The position in which `cell(column, row)` owns each cell; row 0 is the bottom.
    ///
    /// ```
    /// use c4_reader::{Board, Player, Position};
    ///
    /// let mut cells = [[None; 6]; 7];
    /// cells[3][0] = Some(Player::First);
    /// let cell = |column: u8, row: u8| cells[usize::from(column)][usize::from(row)];
    /// let position = Position::from_grid(Board::STANDARD, cell)?;
    /// assert_eq!(position, Position::from_moves(Board::STANDARD, "4")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_grid(
        board: Board,
        mut cell: impl FnMut(u8, u8) -> Option<Player>,
    ) -> Result<Self, PositionError> {
        let (mut first, mut second) = (0, 0);
        for column in 0..board.width() {
            for row in 0..board.height() {
                match cell(column, row) {
                    Some(Player::First) => first |= board.bit(column, row),
                    Some(Player::Second) => second |= board.bit(column, row),
                    None => {}
                }
            }
        }
        Self::from_bitboards(board, first, second)
    }

    /// The size of the board.
    #[inline]
    pub const fn board(&self) -> Board {
        self.board
    }

    /// The number of stones on the board.
    #[inline]
    pub const fn ply(&self) -> u8 {
        self.occupied.count_ones() as u8
    }

    /// The side whose turn it is, or would be if the game is over.
    #[inline]
    pub const fn to_move(&self) -> Player {
        if self.ply() & 1 == 0 {
            Player::First
        } else {
            Player::Second
        }
    }

    /// The stones of one side, as a set of [`Board::bit`]s.
    #[inline]
    pub fn stones(&self, player: Player) -> u64 {
        if player == self.to_move() {
            self.mover
        } else {
            self.waiter()
        }
    }

    /// The owner of a cell.
    pub fn cell(&self, column: u8, row: u8) -> Option<Player> {
        let bit = self.board.bit(column, row);
        [Player::First, Player::Second]
            .into_iter()
            .find(|&player| self.stones(player) & bit != 0)
    }

    /// The side that has four in a row.
    #[inline]
    pub fn winner(&self) -> Option<Player> {
        self.board
            .has_four(self.waiter())
            .then(|| self.to_move().opponent())
    }

    /// The winner's stones that are part of four in a row, as a set of [`Board::bit`]s. It is empty
    /// if there is no winner.
    pub fn winning_cells(&self) -> u64 {
        self.board.fours(self.waiter())
    }

    /// Whether a side has four in a row or the board is full.
    #[inline]
    pub fn is_over(&self) -> bool {
        self.final_score().is_some()
    }

    /// The score of a finished game: a loss for the side that did not make the four, or a draw.
    #[inline]
    pub fn final_score(&self) -> Option<Score> {
        if self.board.has_four(self.waiter()) {
            Some(-Score::win(self.board.cells(), self.ply() - 1))
        } else {
            (self.occupied == self.board.all()).then_some(Score(0))
        }
    }

    /// The position after the side to move drops a stone in `column`.
    #[inline]
    pub fn play(&self, column: u8) -> Result<Self, MoveError> {
        if column >= self.board.width() {
            return Err(MoveError::NoSuchColumn);
        }
        if self.is_over() {
            return Err(MoveError::GameOver);
        }
        match self.board.playable(self.occupied) & self.board.column(column) {
            0 => Err(MoveError::ColumnFull),
            cell => Ok(self.with_stone(cell)),
        }
    }

    /// The position reflected left to right, which has the same value.
    #[must_use]
    #[inline]
    pub fn mirrored(&self) -> Self {
        let board = self.board;
        Self {
            board,
            mover: board.mirror(self.mover),
            occupied: board.mirror(self.occupied),
        }
    }

    /// The stones of the side that moved last.
    #[inline]
    pub(crate) const fn waiter(&self) -> u64 {
        self.mover ^ self.occupied
    }

    /// The position after a stone is dropped on `cell`, which must be playable.
    #[inline]
    pub(crate) const fn with_stone(mut self, cell: u64) -> Self {
        self.add_stone(cell);
        self
    }

    /// Drops a stone on `cell`, which must be playable.
    #[inline]
    pub(crate) const fn add_stone(&mut self, cell: u64) {
        self.mover ^= self.occupied;
        self.occupied |= cell;
    }

    /// Takes back the last stone, which is on `cell`.
    #[inline]
    pub(crate) const fn remove_stone(&mut self, cell: u64) {
        self.occupied ^= cell;
        self.mover ^= self.occupied;
    }
}

/// Why a stone cannot be dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MoveError {
    /// The column is off the board.
    NoSuchColumn,
    /// The column has no free cell.
    ColumnFull,
    /// A side has four in a row, or the board is full.
    GameOver,
}

impl fmt::Display for MoveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoSuchColumn => "the board has no such column",
            Self::ColumnFull => "the column is full",
            Self::GameOver => "the game is already over",
        })
    }
}

impl core::error::Error for MoveError {}

/// Why a set of stones is not a [`Position`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PositionError {
    /// A bit is set that is no cell of the board.
    OffBoard,
    /// Both sides claim a cell.
    Overlap,
    /// A stone has a free cell below it.
    Floating,
    /// The first player has neither as many stones as the second nor one more.
    Unbalanced,
    /// The side to move has four in a row, so play went on after the game had ended.
    PlayedOn,
}

impl fmt::Display for PositionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OffBoard => "a stone is off the board; a cell is bit column * (height + 1) + row",
            Self::Overlap => "both sides have a stone in one cell",
            Self::Floating => "a stone floats above a free cell; row 0 is the bottom",
            Self::Unbalanced => "the first player needs as many stones as the second, or one more",
            Self::PlayedOn => "the side to move already has four in a row",
        })
    }
}

impl core::error::Error for PositionError {}
