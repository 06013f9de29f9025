//! Positions as people hold them: games, records, lists, links, grids and lines of cells.
//!
//! A [`Notation`] reads all of them, without allocation or panic. What could mean two things is
//! refused, and the [`Error`] says what would settle it.
//!
//! ```
//! use c4_reader::{Board, notation::Notation};
//!
//! let notation = Notation::new(Board::STANDARD);
//! let position = notation.read("4453")?.position();
//! let grid = "
//!     .......
//!     .......
//!     .......
//!     .......
//!     ...o...
//!     ..oxx..";
//! for text in ["1. d1 d2 2. e1 c1", "[4, 4, 5, 3]", grid] {
//!     assert_eq!(notation.read(text)?.position(), position);
//! }
//! let game = notation.read(grid)?.find_game().unwrap();
//! assert_eq!(notation.write(game.columns()).to_string(), "4453");
//! # Ok::<(), c4_reader::notation::Error>(())
//! ```

mod error;
mod game;
pub(crate) mod grid;
pub(crate) mod stated;
mod text;
mod write;

pub use crate::rules::{AnyGame, GAME_STEPS, Game, GameOf, OutOfSteps};
pub use error::{Error, ErrorKind, Setting};
pub use grid::Mark;

use crate::{Bitboard, BoardOf, Numbering, Player, PositionOf};
use grid::{Grid, Reach};

/// How positions on a [`Board`](crate::Board) are written.
pub type Notation = NotationOf<u64>;

/// How positions on an [`AnyBoard`](crate::AnyBoard) are written.
pub type AnyNotation = NotationOf<u128>;

/// What a [`Notation`] has read.
pub type Reading = ReadingOf<u64>;

/// What an [`AnyNotation`] has read.
pub type AnyReading = ReadingOf<u128>;

/// How positions are written. Start from [`new`](Self::new), and set the fields that differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NotationOf<B: Bitboard> {
    /// The board that every position is on.
    pub board: BoardOf<B>,
    /// The digit of the leftmost column. The rows of squares always count from 1.
    pub numbering: Numbering,
    /// The order of a grid's cells, or `None` to let gravity tell.
    pub cells: Option<CellOrder>,
    /// Whether [`read`](Self::read) takes every text as a grid.
    pub grid: bool,
    /// The mark of the side that began, in a grid. With `None` it is the side with more stones, or
    /// else `x`, `1` or red. A grid is then refused if a game reaches it only when the other side began.
    pub first: Option<Mark>,
    /// Whether either mark may have begun. With equal counts, the side that a caption names is then to
    /// move, or else `x`, `1` or red, whether or not a game reaches that position.
    pub either_first: bool,
    /// The most steps in the search for a grid's game.
    pub game_steps: u64,
    /// Whether moves are one game however they are grouped. Otherwise `444447 3 1` is refused, since
    /// it looks like a game and two more fields.
    pub any_grouping: bool,
    /// Whether games are written as letters, which no spreadsheet takes for a number.
    pub letters: bool,
}

/// The order in which a grid lists its cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CellOrder {
    /// Row by row from the top, each from the left.
    Rows,
    /// Row by row from the bottom, each from the left.
    RowsUp,
    /// Column by column from the left, each from the bottom.
    Columns,
    /// Column by column from the left, each from the top.
    ColumnsDown,
}

impl CellOrder {
    const fn is_by_columns(self) -> bool {
        matches!(self, Self::Columns | Self::ColumnsDown)
    }
}

/// What a text holds: a position, and its game if it was written as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ReadingOf<B: Bitboard>(Form<B>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form<B: Bitboard> {
    Game(GameOf<B>),
    Grid(Grid<B>),
}

impl<B: Bitboard> ReadingOf<B> {
    /// The position.
    pub const fn position(&self) -> PositionOf<B> {
        match self.0 {
            Form::Game(game) => game.position(),
            Form::Grid(grid) => grid.position,
        }
    }

    /// The game as it was written, or `None` for a grid.
    pub const fn game(&self) -> Option<GameOf<B>> {
        match self.0 {
            Form::Game(game) => Some(game),
            Form::Grid(..) => None,
        }
    }

    /// The game as it was written, or for a grid one that reaches it, if the notation's
    /// [`game_steps`](NotationOf::game_steps) find any. A search that the reading needed is not repeated.
    pub fn find_game(&self) -> Option<GameOf<B>> {
        match self.0 {
            Form::Game(game) => Some(game),
            Form::Grid(grid) => match grid.reach {
                Reach::Searched(game) => game,
                Reach::Within(steps) => grid.position.find_game_within(steps).ok()?,
            },
        }
    }

    /// The order of a grid's cells, if no other would do. It can settle doubts about other grids
    /// from the same source.
    pub const fn cell_order(&self) -> Option<CellOrder> {
        match self.0 {
            Form::Game(_) => None,
            Form::Grid(grid) => grid.order,
        }
    }

    /// The mark of a side's stones in a grid, if it has any.
    pub const fn mark(&self, player: Player) -> Option<Mark> {
        match (self.0, player) {
            (Form::Game(_), _) => None,
            (Form::Grid(grid), Player::First) => grid.marks[0],
            (Form::Grid(grid), Player::Second) => grid.marks[1],
        }
    }
}

impl<B: Bitboard> From<GameOf<B>> for ReadingOf<B> {
    fn from(game: GameOf<B>) -> Self {
        Self(Form::Game(game))
    }
}

impl<B: Bitboard> From<PositionOf<B>> for ReadingOf<B> {
    fn from(position: PositionOf<B>) -> Self {
        Self(Form::Grid(Grid {
            position,
            order: None,
            marks: [None; 2],
            reach: Reach::Within(GAME_STEPS),
        }))
    }
}

impl<B: Bitboard> NotationOf<B> {
    /// Columns from 1, and every form told by its looks.
    pub const fn new(board: BoardOf<B>) -> Self {
        Self {
            board,
            numbering: Numbering::FromOne,
            cells: None,
            grid: false,
            first: None,
            either_first: false,
            game_steps: GAME_STEPS,
            any_grouping: false,
            letters: false,
        }
    }

    /// Reads a position in any form. An empty text is the empty board.
    pub fn read(self, text: &str) -> Result<ReadingOf<B>, Error> {
        if self.grid {
            return self.read_grid(text);
        }
        // Only on a narrow board could as many marks as it has cells be moves too.
        let is_long = text.len() >= self.board.cells().into();
        if is_long && self.board.width() > 4 {
            match grid::read_line(self, text) {
                None | Some(Err(ErrorKind::Marks)) => {}
                Some(grid) => return self.reading(grid),
            }
        }
        let game = self.read_game(text);
        // On a board of two columns, most games that fill it would be some full grid too.
        let is_whole_game = self.numbering == Numbering::FromOne
            && game.is_ok_and(|game| game.position().raw().ply() == self.board.cells());
        if is_whole_game || (game.is_ok() && !is_long) {
            return game.map(ReadingOf::from);
        }
        match (game, self.read_grid(text)) {
            (Ok(game), Ok(grid)) if game.position() != grid.position() => {
                Err(self.error(ErrorKind::GameOrGrid))
            }
            (Ok(_), Err(error))
                if matches!(
                    error.kind(),
                    ErrorKind::CellOrder | ErrorKind::OtherBegan(_)
                ) =>
            {
                Err(self.error(ErrorKind::GameOrGrid))
            }
            (Ok(game), _) => Ok(game.into()),
            (Err(_), Ok(grid)) => Ok(grid),
            // Two games in the first two columns look like part of a grid.
            (Err(error), Err(other))
                if error.kind() == ErrorKind::SeveralLines
                    && matches!(
                        other.kind(),
                        ErrorKind::Size { .. } | ErrorKind::RowLength { .. }
                    ) =>
            {
                Err(error)
            }
            (Err(_), Err(error)) if grid::was_meant(self, text, error.kind()) => Err(error),
            (Err(error), Err(_)) => Err(error),
        }
    }

    /// Reads a game: moves, squares, a numbered record, a list or a link.
    pub fn read_game(self, text: &str) -> Result<GameOf<B>, Error> {
        game::read(self, text).map_err(|kind| self.error(kind))
    }

    /// Reads a grid: drawn, as nested lists, as one line of cells, or as FEN.
    pub fn read_grid(self, text: &str) -> Result<ReadingOf<B>, Error> {
        self.reading(grid::read(self, text))
    }

    /// Reads an array of cells, coded 0, 1, 2 or 0, 1, -1. The side with more stones moved first,
    /// and with equal counts it is [`first`](Self::first), or else 1. The order is never guessed: it is [`cells`](Self::cells), or
    /// else [`CellOrder::Rows`].
    ///
    /// ```
    /// use c4_reader::{Board, Position, notation::Notation};
    /// let board = Board::new(3, 2)?;
    /// let position = Notation::new(board).read_cells([0, 0, 0, -1, 1, -1])?;
    /// assert_eq!(position, Position::from_moves(board, "123")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read_cells(
        self,
        cells: impl IntoIterator<Item: Into<i64>>,
    ) -> Result<PositionOf<B>, Error> {
        grid::read_numbers(self, cells.into_iter().map(Into::into)).map_err(|kind| self.error(kind))
    }

    /// Whether `line` could be one row of a drawn grid. It may be a game as well.
    pub fn is_grid_row(self, line: &str) -> bool {
        grid::is_row(line, self.board.width().into())
    }

    fn reading(self, grid: Result<Grid<B>, ErrorKind>) -> Result<ReadingOf<B>, Error> {
        let reading = grid.map(|grid| ReadingOf(Form::Grid(grid)));
        reading.map_err(|kind| self.error(kind))
    }

    fn error(self, kind: ErrorKind) -> Error {
        Error::new(self, kind)
    }
}
