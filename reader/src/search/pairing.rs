//! An upper bound on the mover's score from zugzwang, found without search.
//!
//! The other side, the *follower*, splits each column into pairs of cells from the top down and
//! answers a lower cell with the upper one. A column with an odd number of free cells keeps one
//! *loose* cell, which is playable; the follower answers a loose cell with another. If the number
//! of loose cells is even, the follower always has an answer, and the mover never gets an upper
//! cell that is not loose.

use super::{node::Node, shape::Shape};
use crate::Board;

/// A score that the mover cannot exceed, if following up keeps the mover from every four.
#[inline(always)]
pub(super) fn ceiling(shape: &Shape, node: &Node) -> Option<i32> {
    let board = shape.board;
    let free = board.all() & !node.occupied;
    let covered = free & !board.playable(node.occupied);
    let mut upper = shape.upper_rows;
    if node.free % 2 == 1 {
        // The loose cells are odd in number. A threat of the follower's on a lower cell mends
        // that: play in its column ends there, so the column can be paired from the threat down.
        let threats = node.dangers & covered & !upper;
        if threats == 0 {
            return None;
        }
        upper ^= column_of(board, threats & threats.wrapping_neg());
    }
    let claimed = upper & covered;
    let wins = claimed & node.dangers;
    let never_played = above(board, wins);
    if board.has_four(node.mover | (free & !claimed & !never_played)) {
        return None;
    }
    if wins == 0 {
        return Some(-i32::from(board.has_four(node.waiter() | claimed)));
    }
    // The mover can put off the end by playing every pair but those that a win tops.
    let last_pairs = (wins & !never_played).count_ones();
    Some(-((never_played.count_ones() / 2 + last_pairs) as i32))
}

/// The cells that lie above any of `cells`.
#[inline(always)]
fn above(board: Board, cells: u64) -> u64 {
    // Subtracting the bottom row flips each column up to its lowest marked bit.
    let marked = cells | board.bottom() << board.height();
    board.all() & !(marked ^ (marked - board.bottom()))
}

/// The cells in the column of `cell`.
#[inline(always)]
fn column_of(board: Board, cell: u64) -> u64 {
    // The carry runs up to the column's spare bit.
    let spare = (cell + board.all()) & !board.all();
    spare - (spare >> board.height())
}
