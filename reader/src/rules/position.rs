//! Stones on a board. Every `Position` obeys gravity, has balanced stone counts, and holds no line
//! of the side to move.

use super::{Board, MoveError, Outcome, PositionError, RawPosition, Score, Settled};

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
        if board.has_line(mover) {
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

    /// The board, with its rules.
    #[inline]
    pub const fn board(&self) -> Board {
        self.board
    }

    /// The number of stones on the board.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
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

    /// The side that has won: the one that completed a line, or in misère the other.
    #[inline]
    pub fn winner(&self) -> Option<Player> {
        match self.final_score()?.outcome() {
            Outcome::Win => Some(self.to_move()),
            Outcome::Draw => None,
            Outcome::Loss => Some(self.to_move().opponent()),
        }
    }

    /// The stones of the lines that ended the game, as a set of [`Board::bit`]s. In misère they are
    /// the loser's. It is empty if there is no winner.
    pub fn winning_cells(&self) -> u64 {
        self.board.geometry().in_lines(self.waiter())
    }

    /// Whether a side has completed a line or the board is full.
    #[inline]
    pub fn is_over(&self) -> bool {
        self.final_score().is_some()
    }

    /// The score of a finished game for the side that would move next: a loss if the other side has
    /// completed a line (in misère a win), or a draw.
    #[inline]
    pub fn final_score(&self) -> Option<Score> {
        self.raw().final_score()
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

    /// The same position, for the code that is written for any width of bitboard.
    #[inline(always)]
    pub(crate) const fn raw(&self) -> RawPosition<u64> {
        RawPosition {
            board: self.board.geometry(),
            mover: self.mover,
            occupied: self.occupied,
        }
    }

    /// The inverse of [`raw`](Self::raw).
    #[inline(always)]
    pub(crate) const fn from_raw(raw: RawPosition<u64>) -> Self {
        Self {
            board: Board(raw.board),
            mover: raw.mover,
            occupied: raw.occupied,
        }
    }

    /// The stones of the side that moved last.
    #[inline]
    pub(crate) fn waiter(&self) -> u64 {
        self.raw().waiter()
    }

    /// The position after a stone is dropped on `cell`, which must be playable.
    #[inline]
    pub(crate) fn with_stone(self, cell: u64) -> Self {
        Self::from_raw(self.raw().with_stone(cell))
    }

    /// Drops a stone on `cell`, which must be playable.
    #[inline]
    pub(crate) fn add_stone(&mut self, cell: u64) {
        let next = self.raw().with_stone(cell);
        (self.mover, self.occupied) = (next.mover, next.occupied);
    }

    /// Takes back the last stone, which is on `cell`.
    #[inline]
    pub(crate) const fn remove_stone(&mut self, cell: u64) {
        self.occupied ^= cell;
        self.mover ^= self.occupied;
    }
}

impl Score {
    /// How many more stones perfect play drops, if this is the score of `position`.
    pub fn plies_to_end(self, position: &Position) -> u8 {
        let free = position.board().cells() - position.ply();
        if self.0 == 0 {
            return free;
        }
        // Two lengths share each score. The length is odd if the side to move drops the last stone.
        let moves_last = (self.0 > 0) != position.board().rules().is_misere();
        let longer = (free + 2).saturating_sub(self.0.unsigned_abs().saturating_mul(2));
        longer.saturating_sub(u8::from((longer % 2 == 1) != moves_last))
    }
}

/// What the rules alone say about a position that holds no line.
#[cfg_attr(target_os = "none", inline)]
#[cfg_attr(not(target_os = "none"), inline(always))]
pub fn settle(position: &Position) -> Settled {
    position.raw().settle()
}
