//! A game from the empty board. Its moves are legal, and lead to its position.

use super::{Bitboard, BoardOf, MoveError, PositionOf};
use core::fmt;

/// A game on a [`Board`](super::Board).
///
/// ```
/// use c4_reader::{Board, Position, notation::Game};
/// let game = Game::from_columns(Board::STANDARD, [3, 3, 4, 2])?;
/// assert_eq!(game.position(), Position::from_moves(Board::STANDARD, "4453")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type Game = GameOf<u64>;

/// A game on an [`AnyBoard`](super::AnyBoard).
pub type AnyGame = GameOf<u128>;

/// The moves of a game, and the position they lead to: a [`Game`] or an [`AnyGame`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct GameOf<B: Bitboard> {
    pub(super) position: PositionOf<B>,
    /// Zero past the last move.
    pub(super) columns: B::PerPly,
}

impl<B: Bitboard> GameOf<B> {
    /// The game with no moves yet.
    pub const fn new(board: BoardOf<B>) -> Self {
        Self {
            position: PositionOf::new(board),
            columns: B::NO_PLIES,
        }
    }

    /// The game with these columns, from 0.
    pub fn from_columns(
        board: BoardOf<B>,
        columns: impl IntoIterator<Item = u8>,
    ) -> Result<Self, MoveError> {
        let mut game = Self::new(board);
        columns
            .into_iter()
            .try_for_each(|column| game.play(column))?;
        Ok(game)
    }

    /// As [`from_columns`](Self::from_columns), but several times as quick, and with no cause if it fails.
    pub(crate) fn if_legal(board: BoardOf<B>, columns: impl Iterator<Item = u8>) -> Option<Self> {
        let mut played = B::NO_PLIES;
        let position = match board.fit::<u64>() {
            Some(narrow) => replay(narrow, columns, played.as_mut())?.fit()?,
            None => replay(board, columns, played.as_mut())?,
        };
        Some(Self {
            position,
            columns: played,
        })
    }

    /// Adds a move. After an error the game is as it was.
    pub fn play(&mut self, column: u8) -> Result<(), MoveError> {
        self.push(column, self.position.play(column)?);
        Ok(())
    }

    /// Adds a move that is known to lead to `position`.
    pub(crate) fn push(&mut self, column: u8, position: PositionOf<B>) {
        if let Some(next) = self
            .columns
            .as_mut()
            .get_mut(usize::from(self.position.raw().ply()))
        {
            *next = column;
        }
        self.position = position;
    }

    /// The column of each move, from 0.
    pub fn columns(&self) -> &[u8] {
        let played = self
            .columns
            .as_ref()
            .get(..self.position.raw().ply().into());
        played.unwrap_or_default()
    }

    /// The position after the last move.
    pub const fn position(&self) -> PositionOf<B> {
        self.position
    }

    /// The same game as an [`AnyGame`].
    pub fn to_any(&self) -> AnyGame {
        let mut columns = u128::NO_PLIES;
        (columns.iter_mut().zip(self.columns.as_ref())).for_each(|(to, &from)| *to = from);
        AnyGame {
            position: self.position.to_any(),
            columns,
        }
    }
}

/// The position after `columns`, which are copied to `played`, if they are a legal game.
fn replay<B: Bitboard>(
    board: BoardOf<B>,
    columns: impl Iterator<Item = u8>,
    played: &mut [u8],
) -> Option<PositionOf<B>> {
    let (mut position, mut before_last) = (PositionOf::new(board), PositionOf::new(board));
    for (ply, column) in columns.enumerate() {
        let column = Some(column).filter(|&column| column < board.width())?;
        let cell =
            Some(position.raw().playable() & board.column(column)).filter(|cell| cell.any())?;
        *played.get_mut(ply)? = column;
        (before_last, position) = (position, position.with_stone(cell));
    }
    // A line stays once it is made, so one look finds any that should have ended the game.
    (!board.has_line(before_last.mover) && !board.has_line(before_last.waiter()))
        .then_some(position)
}

impl<B: Bitboard> fmt::Debug for GameOf<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} on {}", self.columns(), self.position.board)
    }
}
