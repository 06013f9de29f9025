//! What bitboards alone say about a position. Tables store only what this leaves open, so these
//! rules are part of the file format.

use super::{Position, Score};

/// The state of an unfinished position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Settled {
    /// The game ends within a few plies, with this score.
    Decided(Score),
    /// Every move loses at once but the one on this cell.
    Forced(u64),
    /// Neither side has a playable threat.
    Quiet,
}

/// Classifies a position that holds no four.
// A call would leave behind the instructions that a batch enables, and its constant board.
#[cfg_attr(target_os = "none", inline)]
#[cfg_attr(not(target_os = "none"), inline(always))]
pub fn settle(position: &Position) -> Settled {
    let (board, ply) = (position.board, position.ply());
    let playable = board.playable(position.occupied);
    if playable == 0 {
        return Settled::Decided(Score(0));
    }
    if board.threats(position.mover) & playable != 0 {
        return Settled::Decided(Score::win(board.cells(), ply));
    }
    match board.threats(position.waiter()) & playable {
        0 => Settled::Quiet,
        cell if cell.is_power_of_two() => Settled::Forced(cell),
        _ => Settled::Decided(-Score::win(board.cells(), ply + 1)),
    }
}
