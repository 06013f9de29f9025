//! Why the engine has no answer. Each message names the cause, and the file if one is at fault.

use crate::Board;
use c4_reader::{DrillError, MoveError, OpenError, SearchError, puzzle::ScopeError};
use std::{io, path::PathBuf};

/// Why a table cannot be used, or a question has no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be opened or mapped.
    #[error("cannot open the table {}: {cause}", path.display())]
    Io {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A path names a directory.
    #[error("{} is a directory; name a table file, such as 7x6.c4t", .0.display())]
    Directory(PathBuf),
    /// A path names a pipe or a device.
    #[error(
        "{} is not a regular file; a table is read in place, so save it to a file first",
        .0.display()
    )]
    NotAFile(PathBuf),
    /// A file is no table that this release reads.
    #[error("{}: {cause}", path.display())]
    Open {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        cause: OpenError,
    },
    /// A table in pieces is not whole.
    #[error(
        "{} lists the pieces of a table, but {problem}; copy the list and all its pieces again",
        path.display()
    )]
    Pieces {
        /// The list.
        path: PathBuf,
        /// What is wrong.
        problem: String,
    },
    /// A table is for another board than the one that was asked for, or than the tables before it.
    #[error(
        "{} is a table for {found}, but the board is {wanted}; use the board {found}, or {}",
        path.display(),
        wanted.fit::<u64>().map_or("no table: it is too large for any".into(), |_| format!("a table for {wanted}"))
    )]
    OtherBoard {
        /// The file.
        path: PathBuf,
        /// Its board.
        found: Board,
        /// The board that was asked for.
        wanted: Board,
    },
    /// A board does not fit 64 bits, so it has no table, and nothing that is made like one.
    #[error(
        "{0} is too large for this, which needs width * (height + 1) <= 64; choose a smaller board"
    )]
    TooLarge(Board),
    /// The table that `$C4_TABLE` names cannot be used.
    #[error("$C4_TABLE: {0}")]
    Variable(Box<Error>),
    /// A table turned out to be damaged while it was read.
    #[error("{table}: {cause}")]
    Damaged {
        /// The name of the table, or of those that it may be.
        table: String,
        /// What was found.
        cause: SearchError,
    },
    /// A position is on another board than the solver's.
    #[error("the position is on a {position} board, but the solver is for {solver}")]
    WrongBoard {
        /// The position's board.
        position: Board,
        /// The solver's.
        solver: Board,
    },
    /// The game is over; [`Position::final_score`](c4_reader::Position::final_score) says how.
    #[error("the game is already over")]
    GameOver,
    /// A move of a game cannot be played.
    #[error("move {number}: {cause}")]
    Move {
        /// The move, from 1.
        number: usize,
        /// Why not.
        cause: MoveError,
    },
    /// The nodes of the [limits](crate::Limits) ran out.
    #[error("the search used up its node budget; raise it")]
    OutOfBudget,
    /// Their time ran out.
    #[error(
        "the search ran out of time; allow more, or ask for an analysis, which gives what is proven"
    )]
    OutOfTime,
    /// The caller said to stop.
    #[error("stopped before the answer was found")]
    Stopped,
    /// The system refused this many bytes, or they would pass a cap on memory.
    #[error("cannot get {0} bytes of memory; ask for less, or raise the limit on memory")]
    Memory(u64),
    /// No game on the board has a ply that was asked for.
    #[error("a game on {board} has no ply {ply}; the last is {}", board.cells())]
    NoSuchPly {
        /// The board.
        board: Board,
        /// The ply.
        ply: u8,
    },
    /// The positions up to a ply are too many to [list](crate::Reachable).
    #[error(
        "{board} has too many positions up to ply {ply} to list them; a list goes up to ply {last} on this board, and a sample may be of any ply"
    )]
    TooMany {
        /// The board.
        board: Board,
        /// The ply that was asked for.
        ply: u8,
        /// The last that can be listed.
        last: u8,
    },
    /// A [sample](crate::sample) asks for more positions than there are to draw.
    #[error(
        "these plies give no more than {most} distinct unfinished positions; ask for fewer, or for more plies"
    )]
    TooFew {
        /// A number that they do not exceed.
        most: u64,
    },
    /// Next to none of the positions of a sample's plies pass its filters.
    #[error(
        "next to no position of these plies is decisive, or of this split; choose other plies, a larger board or a shorter line"
    )]
    NoneKept,
    /// No further [puzzle](crate::puzzle) was found.
    #[error(
        "no further puzzle was found on {0}; ask for fewer, for other plies or another difficulty, or for a larger board or a shorter line"
    )]
    NoPuzzle(Board),
    /// No puzzle can have the plies or the start that were asked for.
    #[error(transparent)]
    Scope(#[from] ScopeError),
    /// The side that was asked for has nothing to keep in a [drill](crate::Drill).
    #[error(transparent)]
    Drill(DrillError),
    /// Nearly no colouring of a ply is a position, as on very tall and narrow boards.
    #[error(
        "the positions of ply {ply} are too rare to draw uniformly; choose earlier plies, or draw them from play"
    )]
    TooRare {
        /// The ply.
        ply: u8,
    },
    /// The system would not start even one thread.
    #[error("cannot start a thread: {0}; raise the limit on memory or on processes")]
    Thread(io::Error),
}

/// The board in 64 bits, for work that only those boards have.
pub(crate) fn narrow(board: Board) -> Result<c4_reader::Board, Error> {
    board.fit().ok_or(Error::TooLarge(board))
}
