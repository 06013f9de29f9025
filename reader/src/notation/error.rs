//! Why a text is no position, in words that suit any front end.

use super::{AnyNotation, Mark, NotationOf, OutOfSteps, write::letter};
use crate::{AnyBoard, Bitboard, MoveError, Numbering, ParseError, Rules};
use core::fmt;

/// Why a text or an array is no position. It shows as the cause and the remedy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error {
    /// The board and the numbering, which the message uses.
    notation: AnyNotation,
    /// The bits that the notation had for a board.
    bits: u32,
    kind: ErrorKind,
}

/// The cause of an [`Error`]. Columns and rows count from 0 at the bottom left, and lines from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A move cannot be read or played.
    Move(ParseError),
    /// The moves end in this number, which looks like a score.
    Score(i32),
    /// This number stands alone on a board that has such a column.
    OneMoveOrTwo(u8),
    /// A spreadsheet has taken the moves for a number.
    Spreadsheet,
    /// This move number of a record does not fit its moves.
    MoveNumber(u32),
    /// The end of a record could be its result or two moves.
    ResultOrMoves,
    /// Brackets do not enclose the whole game, once.
    Brackets,
    /// The lines could be one game or several.
    SeveralLines,
    /// There is a comment and nothing else.
    OnlyComment,
    /// The text is a game and also the grid of another position.
    GameOrGrid,
    /// This line of a grid is no row, frame, label or caption.
    NotARow(usize),
    /// A row of a grid is not as wide as the board.
    RowLength {
        /// Its line, or its place in a list of rows.
        line: usize,
        /// The cells in it.
        cells: usize,
    },
    /// A grid has another size than the board.
    Size {
        /// The cells in each row.
        width: usize,
        /// The rows.
        height: usize,
    },
    /// A line or an array has this many cells, and the board has not.
    CellCount(usize),
    /// An array holds this number, which is no code of a cell.
    CellValue(i64),
    /// The marks of a grid are not those of two sides and a free cell.
    Marks,
    /// The sides have equal counts, and their marks do not tell which moved first.
    FirstPlayer,
    /// A caption gives the turn to the side that the stones do not.
    Turn,
    /// The cells make different positions by rows and by columns.
    CellOrder,
    /// A stone has a free cell below it.
    Floating {
        /// Its column.
        column: u8,
        /// Its row.
        row: u8,
    },
    /// One side has two stones more than the other, or over.
    Counts {
        /// The stones of that side.
        more: u8,
        /// Those of the other.
        fewer: u8,
    },
    /// Both sides have a complete line.
    TwoWinners,
    /// The side to move has a complete line.
    PlayedOn,
    /// The moves are not grouped as those of one game, so they look like the fields of a record.
    Fields,
    /// Each move has the mark of its side before it, as in `x3 o4`.
    MarkedMoves,
    /// A name stands before the moves, as in `line = [4, 4]`.
    Name,
    /// A whole grid is followed by text and then by more rows.
    SeveralGrids,
    /// This mark is said to have begun, but the grid has more stones of another, or none of it.
    NotFirst(Mark),
    /// No game reaches the grid unless this mark began, which does not usually.
    OtherBegan(Mark),
    /// It takes too long to tell whether a game reaches the grid, and so which mark began.
    OutOfSteps,
    /// A caption or a link names a board of this width, height and rules.
    OtherBoard(u8, u8, Rules),
    /// It names one that is not solved here.
    UnknownBoard,
}

/// A field of [`NotationOf`] that may settle an [`Error`], for a front end to name its own option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// [`NotationOf::board`].
    Board,
    /// [`NotationOf::numbering`].
    Numbering,
    /// [`NotationOf::cells`].
    Cells,
    /// [`NotationOf::grid`].
    Grid,
    /// [`NotationOf::first`].
    First,
    /// [`NotationOf::any_grouping`].
    Grouping,
}

impl ErrorKind {
    pub(super) fn of_board(named: Option<AnyBoard>) -> Self {
        named.map_or(Self::UnknownBoard, |board| {
            Self::OtherBoard(board.width(), board.height(), board.rules())
        })
    }
}

impl Error {
    pub(super) fn new<B: Bitboard>(notation: NotationOf<B>, kind: ErrorKind) -> Self {
        Self {
            notation: AnyNotation {
                numbering: notation.numbering,
                ..AnyNotation::new(notation.board.to_any())
            },
            bits: B::BITS,
            kind,
        }
    }

    /// The cause.
    pub const fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The board that a caption or a link names, if that is the cause.
    pub fn other_board(&self) -> Option<AnyBoard> {
        let ErrorKind::OtherBoard(width, height, rules) = self.kind else {
            return None;
        };
        AnyBoard::new(width, height).ok()?.with_rules(rules).ok()
    }

    /// The setting under which the text may be right as it is.
    pub fn setting(&self) -> Option<Setting> {
        let board = self.notation.board;
        match self.kind {
            ErrorKind::Move(ParseError::ColumnZero { .. }) => Some(Setting::Numbering),
            ErrorKind::Move(ParseError::Move { column, .. })
                if self.notation.numbering == Numbering::FromZero && column == board.width() =>
            {
                Some(Setting::Numbering)
            }
            ErrorKind::GameOrGrid => Some(Setting::Grid),
            ErrorKind::CellOrder => Some(Setting::Cells),
            ErrorKind::FirstPlayer | ErrorKind::NotFirst(_) | ErrorKind::OtherBegan(_) => {
                Some(Setting::First)
            }
            ErrorKind::OtherBoard(..) => Some(Setting::Board),
            ErrorKind::Fields => Some(Setting::Grouping),
            ErrorKind::Size { width, height } if is_turned(board, width, height) => {
                Some(Setting::Cells)
            }
            ErrorKind::Size { width, height } => {
                let other = AnyBoard::new(width.try_into().ok()?, height.try_into().ok()?).ok()?;
                let fits = width * (height + 1) <= self.bits as usize;
                (fits && other.with_rules(board.rules()).is_ok()).then_some(Setting::Board)
            }
            _ => None,
        }
    }

    fn write_move(&self, f: &mut fmt::Formatter<'_>, error: ParseError) -> fmt::Result {
        let notation = self.notation;
        match error {
            ParseError::Character {
                number,
                character: '\0' | char::REPLACEMENT_CHARACTER,
            } => write!(
                f,
                "move {number}: this is not UTF-8 or UTF-16 text; save it as UTF-8"
            ),
            ParseError::Move {
                number,
                column,
                cause: MoveError::ColumnFull,
            } => write!(
                f,
                "move {number}: column {} is full",
                notation.label(column)
            ),
            ParseError::Move {
                number,
                cause: MoveError::NoSuchColumn,
                ..
            } => write!(
                f,
                "move {number}: no such column; a {} board has columns {}-{}",
                notation.board,
                notation.label(0),
                notation.label(notation.board.width() - 1)
            ),
            _ => write!(f, "{error}"),
        }
    }

    fn write_floating(&self, f: &mut fmt::Formatter<'_>, column: u8, row: u8) -> fmt::Result {
        let row = row + 1;
        let label = self.notation.number(column);
        write!(f, "the stone in column {label}, row {row} from the bottom")?;
        if let Some(letter) = letter(column) {
            write!(f, " ({letter}{row})")?;
        }
        f.write_str(" floats above a free cell; check that cell, and the order of the cells")
    }
}

/// Whether a grid has a row for each column of the board.
fn is_turned(board: AnyBoard, width: usize, height: usize) -> bool {
    (width, height) == (board.height().into(), board.width().into())
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let board = self.notation.board;
        let (columns, rows) = (board.width(), board.height());
        let lengths = ["three", "four", "five", "six", "seven", "eight"];
        let line = lengths.get(usize::from(board.rules().line_length()).wrapping_sub(3));
        let line = line.unwrap_or(&"enough");
        match self.kind {
            ErrorKind::Move(error) => self.write_move(f, error),
            ErrorKind::Score(score) => write!(
                f,
                "the final {score} looks like a score; if it is a move, separate all the moves \
                 alike or none"
            ),
            ErrorKind::Fields => f.write_str(
                "these look like several fields, and not like one game; its moves are all run \
                 together, all set apart, or in equal groups of up to five",
            ),
            ErrorKind::MarkedMoves => f.write_str(
                "the moves have the marks of the sides before them; write the columns alone, as in \
                 4453",
            ),
            ErrorKind::Name => f.write_str(
                "a name stands before the moves; give the moves or their list alone",
            ),
            ErrorKind::SeveralGrids => f.write_str(
                "there are several grids with other text between them; give one, or in a file of \
                 many put an empty line after each",
            ),
            ErrorKind::NotFirst(mark) => write!(
                f,
                "{mark} is said to have begun, but the grid has more stones of another mark; check \
                 which side began"
            ),
            ErrorKind::OtherBegan(mark) => write!(
                f,
                "no game reaches this grid unless {mark} began; if it did, swap the two marks"
            ),
            ErrorKind::OutOfSteps => OutOfSteps.fmt(f),
            ErrorKind::OtherBoard(..) => {
                let other = self.other_board().unwrap_or(board);
                write!(f, "the text is for {other}, but the board is {board}")
            }
            ErrorKind::UnknownBoard => f.write_str(
                "the text names a board that is not solved here; the name of one is like 7x6 or \
                 9x7-connect5-cylinder-misere",
            ),
            ErrorKind::OneMoveOrTwo(number) => write!(
                f,
                "{number} could be one move or two on this board; use letters, or separate two moves"
            ),
            ErrorKind::Spreadsheet => f.write_str(
                "a spreadsheet has rounded these moves to a number; format its column as text",
            ),
            ErrorKind::MoveNumber(number) => write!(
                f,
                "the move number {number} does not fit the moves; number every move or every pair \
                 from 1, as in `1. d1 d2 2. e1`, or none"
            ),
            ErrorKind::ResultOrMoves => f.write_str(
                "the end could be a result or two moves; drop the result, or separate all the moves \
                 alike",
            ),
            ErrorKind::Brackets => f.write_str(
                "the brackets do not enclose one list of moves; write it as [4, 4, 5, 3], with \
                 nothing after it",
            ),
            ErrorKind::SeveralLines => f.write_str(
                "these lines could be one game or several; put one game on one line, or number its \
                 moves",
            ),
            ErrorKind::OnlyComment => {
                f.write_str("there is only a comment; put the position before the #")
            }
            ErrorKind::GameOrGrid => f.write_str(
                "this could be a game or a grid; write a game in letters, or say that it is a grid",
            ),
            ErrorKind::NotARow(line) => write!(
                f,
                "line {line} of the grid is no row of cells; write {columns} marks, such as x, o \
                 and . or 1, 2 and 0"
            ),
            ErrorKind::RowLength { line, cells } => write!(
                f,
                "line {line} of the grid has {cells} cells, but a row of a {board} board has \
                 {columns}; give every free cell a mark"
            ),
            ErrorKind::Size { width, height } => {
                write!(
                    f,
                    "the grid has {height} rows of {width} cells, but a {board} board has {rows} \
                     rows of {columns}; "
                )?;
                f.write_str(if is_turned(board, width, height) {
                    "if each is a column, say so"
                } else {
                    "give one whole grid of that board"
                })
            }
            ErrorKind::CellCount(cells) => write!(
                f,
                "there are {cells} cells, but a {board} board has {}; give all {rows} rows of \
                 {columns}",
                board.cells()
            ),
            ErrorKind::CellValue(value) => write!(
                f,
                "a cell holds {value}; use 0 for a free cell, and 1 and 2 or 1 and -1 for the sides"
            ),
            ErrorKind::Marks => f.write_str(
                "the marks are not those of two sides and a free cell; use x, o and . or 1, 2 and 0 \
                 or 1, -1 and 0",
            ),
            ErrorKind::FirstPlayer => f.write_str(
                "the sides have as many stones each, and their marks do not tell who moved first; \
                 write that side as x, 1 or red",
            ),
            ErrorKind::Turn => f.write_str(
                "the caption gives the turn to the other side than the stones do; the side with more \
                 stones moved first, and with equal counts x, 1 or red, so swap the marks or drop \
                 the caption",
            ),
            ErrorKind::CellOrder => f.write_str(
                "these cells make one position by rows and another by columns; say which order they \
                 are in",
            ),
            ErrorKind::Floating { column, row } => self.write_floating(f, column, row),
            ErrorKind::Counts { more, fewer } => write!(
                f,
                "one side has {more} stones and the other {fewer}; they take turns, so the counts \
                 may differ by one at most"
            ),
            ErrorKind::TwoWinners => write!(
                f,
                "both sides have {line} in a row; a game ends at the first, so take back the later \
                 stones",
            ),
            ErrorKind::PlayedOn => write!(
                f,
                "the side to move already has {line} in a row; take back the stones after it, or with \
                 equal counts write the side that moved first as x, 1 or red",
            ),
        }
    }
}

impl core::error::Error for Error {}
