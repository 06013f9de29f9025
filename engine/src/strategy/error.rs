//! Why a strategy cannot be made, or fails its check.

use super::MOST_MOVES;
use c4_reader::{Board, Outcome, Position, strategy::PlayError};

/// Why a strategy cannot be made, or fails its check.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No table answers every position without search.
    #[error(
        "a strategy needs a full table, with no plies trimmed; `c4-cli build --board {0}` makes one"
    )]
    NoFullTable(Board),
    /// The table is damaged.
    #[error(transparent)]
    Table(#[from] crate::Error),
    /// A [`Device`](super::Device) has no move.
    #[error(transparent)]
    Play(#[from] PlayError),
    /// The board has `width * (height + 1) = 64`.
    #[error("a strategy's board needs width * (height + 1) <= 63, which {0} exceeds")]
    BoardTooLarge(Board),
    /// The board's rules are not the plain ones, which are all that the strategy's search knows.
    #[error(
        "a strategy needs the plain rules, which {0} does not have; play from its table instead"
    )]
    OtherRules(Board),
    /// The strategy and the table are for different boards.
    #[error(
        "the strategy is for {strategy}, but the table is for {table}; name one for {strategy}"
    )]
    OtherBoard {
        /// The strategy's board.
        strategy: Board,
        /// The table's.
        table: Board,
    },
    /// The search finds so little that more than [`MOST_MOVES`] would have to be stored.
    #[error(
        "the strategy would need more than {MOST_MOVES} moves; give it a larger budget or more memory"
    )]
    TooManyMoves,
    /// The positions of one ply do not fit in memory.
    #[error(
        "the games that the strategy allows are too many to walk: ply {ply} has more positions \
         than fit in the free memory, or in 2 GB"
    )]
    TooManyPositions {
        /// The ply.
        ply: u8,
    },
    /// The check has found a position on the strategy's path that is not played perfectly.
    #[error("the strategy fails at ply {}: {fault}", position.ply())]
    Unsound {
        /// The position.
        position: Position,
        /// What goes wrong there.
        fault: Fault,
    },
}

/// What is wrong with a strategy's move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// There is none.
    #[error(transparent)]
    NoMove(PlayError),
    /// It is against the rules.
    #[error("its move is illegal")]
    Illegal,
    /// It gives up a win or a draw.
    #[error("its move turns a {before} into a {after}")]
    Mistake {
        /// The outcome of the position.
        before: Outcome,
        /// The outcome of the move.
        after: Outcome,
    },
    /// The player does not call it proven.
    #[error("its move is unproven")]
    Unproven,
    /// It took more nodes than the file allows.
    #[error("its move exceeds the budget")]
    OverBudget,
}
