//! A game from the empty board. Its moves are legal, and lead to its position.

use super::{Board, MoveError, Position};
use core::fmt;

/// The most stones on any board.
pub(super) const MAX_CELLS: usize = 63;

/// The moves of a game, and the position they lead to.
///
/// ```
/// use c4_reader::{Board, Position, notation::Game};
/// let game = Game::from_columns(Board::STANDARD, [3, 3, 4, 2])?;
/// assert_eq!(game.position(), Position::from_moves(Board::STANDARD, "4453")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Game {
    pub(super) position: Position,
    /// Zero past the last move.
    pub(super) columns: [u8; MAX_CELLS],
}

impl Game {
    /// The game with no moves yet.
    pub const fn new(board: Board) -> Self {
        Self {
            position: Position::new(board),
            columns: [0; MAX_CELLS],
        }
    }

    /// The game with these columns, from 0.
    pub fn from_columns(
        board: Board,
        columns: impl IntoIterator<Item = u8>,
    ) -> Result<Self, MoveError> {
        let mut game = Self::new(board);
        columns
            .into_iter()
            .try_for_each(|column| game.play(column))?;
        Ok(game)
    }

    /// Adds a move. After an error the game is as it was.
    pub fn play(&mut self, column: u8) -> Result<(), MoveError> {
        self.push(column, self.position.play(column)?);
        Ok(())
    }

    /// Adds a move that is known to lead to `position`.
    pub(crate) fn push(&mut self, column: u8, position: Position) {
        if let Some(next) = self.columns.get_mut(usize::from(self.position.ply())) {
            *next = column;
        }
        self.position = position;
    }

    /// The column of each move, from 0.
    pub fn columns(&self) -> &[u8] {
        let played = self.columns.get(..self.position.ply().into());
        played.unwrap_or_default()
    }

    /// The position after the last move.
    pub const fn position(&self) -> Position {
        self.position
    }
}

impl fmt::Debug for Game {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} on {}", self.columns(), self.position.board)
    }
}
