//! Stones on a board. Every `Position` obeys gravity, has balanced stone counts, and holds no line
//! of the side to move.

use super::{
    Bitboard, BoardOf, MoveError, Outcome, Player, PositionError, RawPosition, Score, Settled,
};
use core::fmt;

/// The stones on a [`Board`](super::Board).
///
/// ```
/// use c4_reader::{Board, Player, Position};
/// let position = Position::new(Board::STANDARD).play(3)?.play(3)?;
/// assert_eq!(position.cell(3, 1), Some(Player::Second));
/// # Ok::<(), c4_reader::MoveError>(())
/// ```
pub type Position = PositionOf<u64>;

/// The stones on an [`AnyBoard`](super::AnyBoard).
pub type AnyPosition = PositionOf<u128>;

/// The stones on a board: a [`Position`] or an [`AnyPosition`]. Columns and rows count from 0 at the
/// bottom left.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PositionOf<B> {
    pub(crate) board: BoardOf<B>,
    /// The stones of the side to move.
    pub(crate) mover: B,
    pub(crate) occupied: B,
}

/// What is `const`, and so cannot be written for any [`Bitboard`]. Generic code asks
/// [`RawPosition`] instead.
macro_rules! constants {
    ($integer:ty) => {
        impl PositionOf<$integer> {
            /// The number of stones on the board.
            #[cfg_attr(target_os = "none", inline(never))]
            #[cfg_attr(not(target_os = "none"), inline)]
            pub const fn ply(&self) -> u8 {
                self.occupied.count_ones() as u8
            }

            /// The side whose turn it is, or would be if the game is over.
            #[inline]
            pub const fn to_move(&self) -> Player {
                Player::at_ply(self.ply())
            }
        }
    };
}

constants!(u64);
constants!(u128);

impl<B: Bitboard> PositionOf<B> {
    /// The empty board.
    pub const fn new(board: BoardOf<B>) -> Self {
        Self {
            board,
            mover: B::EMPTY,
            occupied: B::EMPTY,
        }
    }

    /// The position with these stones, each a set of [`bit`](super::Board::bit)s.
    pub fn from_bitboards(board: BoardOf<B>, first: B, second: B) -> Result<Self, PositionError> {
        let occupied = first | second;
        if (occupied & !board.0.all()).any() {
            return Err(PositionError::OffBoard);
        }
        if (first & second).any() {
            return Err(PositionError::Overlap);
        }
        if ((occupied + board.bottom()) & occupied).any() {
            return Err(PositionError::Floating);
        }
        let mover = match first.count().wrapping_sub(second.count()) {
            0 => first,
            1 => second,
            _ => return Err(PositionError::Unbalanced),
        };
        let has_line = match board.fit::<u64>() {
            Some(narrow) => narrow.has_line(mover.cast()),
            None => board.has_line(mover),
        };
        if has_line {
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
        board: BoardOf<B>,
        cell: impl FnMut(u8, u8) -> Option<Player>,
    ) -> Result<Self, PositionError> {
        let [first, second] = stones_of_grid(board, cell);
        Self::from_bitboards(board, first, second)
    }

    /// The board, with its rules.
    #[inline]
    pub const fn board(&self) -> BoardOf<B> {
        self.board
    }

    /// The stones of one side, as a set of [`bit`](super::Board::bit)s.
    #[inline]
    pub fn stones(&self, player: Player) -> B {
        if player == self.raw().to_move() {
            self.mover
        } else {
            self.waiter()
        }
    }

    /// The owner of a cell.
    pub fn cell(&self, column: u8, row: u8) -> Option<Player> {
        let bit = self.board.geometry().cell_at(column, row);
        [Player::First, Player::Second]
            .into_iter()
            .find(|&player| (self.stones(player) & bit).any())
    }

    /// The side that has won: the one that completed a line, or in misère the other.
    #[inline]
    pub fn winner(&self) -> Option<Player> {
        match self.final_score()?.outcome() {
            Outcome::Win => Some(self.raw().to_move()),
            Outcome::Draw => None,
            Outcome::Loss => Some(self.raw().to_move().opponent()),
        }
    }

    /// The stones of the lines that ended the game, as a set of [`bit`](super::Board::bit)s. In misère they are
    /// the loser's. It is empty if there is no winner.
    pub fn winning_cells(&self) -> B {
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
        // Lines are several times as quick to find in 64 bits.
        match self.raw().fit::<u64>() {
            Some(narrow) => narrow.final_score(),
            None => self.raw().final_score(),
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
            cell if cell.is_empty() => Err(MoveError::ColumnFull),
            cell => Ok(self.with_stone(cell)),
        }
    }

    /// Each column that can be played, from left to right, with the position after it.
    pub(crate) fn children(&self) -> impl Iterator<Item = (u8, Self)> {
        (0..self.board.width()).filter_map(|column| Some((column, self.play(column).ok()?)))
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

    /// The same position as a [`Position`] or as an [`AnyPosition`], if its board fits that.
    #[inline(always)]
    pub fn fit<Other: Bitboard>(&self) -> Option<PositionOf<Other>> {
        self.raw().fit().map(PositionOf::from_raw)
    }

    /// The same position as an [`AnyPosition`].
    #[inline(always)]
    pub fn to_any(&self) -> AnyPosition {
        PositionOf::from_raw(self.raw().cast())
    }

    /// The same position with all that the rules say of it. That is no stable interface.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn raw(&self) -> RawPosition<B> {
        RawPosition {
            board: self.board.geometry(),
            mover: self.mover,
            occupied: self.occupied,
        }
    }

    /// The inverse of [`raw`](Self::raw).
    #[inline(always)]
    pub(crate) const fn from_raw(raw: RawPosition<B>) -> Self {
        Self {
            board: BoardOf(raw.board),
            mover: raw.mover,
            occupied: raw.occupied,
        }
    }

    /// The stones of the side that moved last.
    #[inline]
    pub(crate) fn waiter(&self) -> B {
        self.raw().waiter()
    }

    /// The position after a stone is dropped on `cell`, which must be playable.
    #[inline]
    pub(crate) fn with_stone(self, cell: B) -> Self {
        Self::from_raw(self.raw().with_stone(cell))
    }

    /// Drops a stone on `cell`, which must be playable.
    #[inline]
    pub(crate) fn add_stone(&mut self, cell: B) {
        let next = self.raw().with_stone(cell);
        (self.mover, self.occupied) = (next.mover, next.occupied);
    }

    /// Takes back the last stone, which is on `cell`.
    #[inline]
    pub(crate) fn remove_stone(&mut self, cell: B) {
        self.occupied = self.occupied ^ cell;
        self.mover = self.waiter();
    }
}

/// The stones of the first and of the second player, where `cell(column, row)` owns each cell.
#[inline]
pub(super) fn stones_of_grid<B: Bitboard>(
    board: BoardOf<B>,
    mut cell: impl FnMut(u8, u8) -> Option<Player>,
) -> [B; 2] {
    let (mut first, mut second) = (B::EMPTY, B::EMPTY);
    for column in 0..board.width() {
        for row in 0..board.height() {
            match cell(column, row) {
                Some(Player::First) => first |= board.geometry().cell_at(column, row),
                Some(Player::Second) => second |= board.geometry().cell_at(column, row),
                None => {}
            }
        }
    }
    [first, second]
}

impl From<Position> for AnyPosition {
    fn from(position: Position) -> Self {
        position.to_any()
    }
}

impl<B: Bitboard> fmt::Debug for PositionOf<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Position")
            .field("board", &self.board)
            .field("mover", &self.mover)
            .field("occupied", &self.occupied)
            .finish()
    }
}

impl Score {
    /// How many more stones perfect play drops, if this is the score of `position`.
    pub fn plies_to_end<B: Bitboard>(self, position: &PositionOf<B>) -> u8 {
        let free = position.raw().free() as u8;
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
