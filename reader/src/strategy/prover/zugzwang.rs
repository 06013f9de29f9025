//! What one side is sure of if it only ever answers on top of the other's last stone.
//!
//! The *follower* has just moved. It pairs the free cells of each column from the top down, and
//! answers a lower cell with the upper one. A playable cell that is left over is *loose*, and is
//! answered with another loose cell. Here X is to move, and O follows:
//!
//! ```text
//! o o o ?      O is sure of each `o`. X can have at most the cells marked `.` and the loose
//! . . . O      ones, `?`. Those make no four with X's stones, so O has at least a draw.
//! ? o o X
//! X . . O
//! ```
//!
//! Following up keeps whatever this rule has promised, so the rule then promises it again.

use super::{
    Goal,
    node::{Node, pop},
    rank::Geometry,
};

/// Whether the side that has just moved reaches `goal` by following up.
#[inline(always)]
pub(super) fn follower_reaches(geometry: &Geometry, node: &Node, goal: Goal) -> bool {
    let board = geometry.board;
    let free = board.all() & !node.occupied;
    let covered = free & !board.playable(node.occupied);
    if node.free.is_multiple_of(2) {
        return holds(geometry, node, geometry.upper_rows & covered, goal);
    }
    // One loose cell would have no partner. But play in a column ends at a threat of the
    // follower's, so if that is on a lower cell, the column can be paired the other way.
    let mut threats = node.their_threats & covered & !geometry.upper_rows;
    while let Some(threat) = pop(&mut threats) {
        // The carry runs up to the column's spare bit.
        let spare = (threat + board.all()) & !board.all();
        let column = spare - (spare >> board.height());
        let claimed = (geometry.upper_rows ^ column) & covered;
        if holds(geometry, node, claimed, goal) {
            return true;
        }
    }
    false
}

/// Whether the follower reaches `goal` if it gets every `claimed` cell.
#[inline(always)]
fn holds(geometry: &Geometry, node: &Node, claimed: u64, goal: Goal) -> bool {
    let board = geometry.board;
    // Subtracting the bottom row flips each column up to the first cell on which the follower
    // wins, or else up to the spare bit. Higher cells are never played.
    let stops = (claimed & node.their_threats) | board.bottom() << board.height();
    let reached = board.all() & (stops ^ (stops - board.bottom()));
    let follower = node.mover ^ node.occupied;
    !board.has_line(reached & !claimed & !follower)
        && (goal == Goal::Draw || board.has_line(follower | claimed))
}
