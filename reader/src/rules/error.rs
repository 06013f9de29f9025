//! Why a board, a move or a position is against the rules.

use core::fmt;

/// Why a size or a name is not a [`Board`](super::Board).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BoardError {
    /// The text is not of the form `7x6`.
    Syntax,
    /// The width or the height is 0.
    Empty,
    /// `width * (height + 1)` is above 64.
    TooLarge,
    /// A suffix of the name is no rule, or comes twice.
    UnknownRule,
    /// A line would have fewer than 3 stones, or more than 8.
    LineLength,
    /// A cylinder has fewer columns than a line has stones.
    NarrowCylinder,
    /// The rules are not the plain ones, and this crate was built without its feature `other-rules`.
    RulesLeftOut,
    /// `width * (height + 1)` is above 128, which is too large even for an
    /// [`AnyBoard`](super::AnyBoard).
    TooLargeToSearch,
}

impl fmt::Display for BoardError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Syntax => "write a board as WIDTHxHEIGHT, such as 7x6",
            Self::Empty => "a board needs at least one column and one row",
            Self::TooLarge => "the board is too large: width * (height + 1) may be at most 64",
            Self::TooLargeToSearch => {
                "the board is too large: width * (height + 1) may be at most 128, and for a table at \
                 most 64"
            }
            Self::UnknownRule => {
                "a board's rules are -connectK, -cylinder and -misere, each at most once, as in \
                 7x6-connect5-misere"
            }
            Self::RulesLeftOut => "other rules need the feature `other-rules` of c4-reader",
            Self::LineLength => "a line has from 3 to 8 stones, as in 7x6-connect5",
            Self::NarrowCylinder => {
                "a cylinder needs at least as many columns as a line has stones"
            }
        })
    }
}

impl core::error::Error for BoardError {}

/// Why a stone cannot be dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MoveError {
    /// The column is off the board.
    NoSuchColumn,
    /// The column has no free cell.
    ColumnFull,
    /// A side has completed a line, or the board is full.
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

/// Why a set of stones is not a [`Position`](super::Position).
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
    /// The side to move has a line, so play went on after the game had ended.
    PlayedOn,
}

impl fmt::Display for PositionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OffBoard => "a stone is off the board; a cell is bit column * (height + 1) + row",
            Self::Overlap => "both sides have a stone in one cell",
            Self::Floating => "a stone floats above a free cell; row 0 is the bottom",
            Self::Unbalanced => "the first player needs as many stones as the second, or one more",
            Self::PlayedOn => "the side to move already has a complete line, such as four in a row",
        })
    }
}

impl core::error::Error for PositionError {}
