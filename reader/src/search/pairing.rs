//! An upper bound on the mover's score from zugzwang, found without search.
//!
//! The other side, the *follower*, splits each column into pairs of cells from the top down and
//! answers a lower cell with the upper one. A column with an odd number of free cells keeps one
//! *loose* cell, which is playable; the follower answers a loose cell with another. If the number
//! of loose cells is even, the follower always has an answer, and the mover never gets an upper
//! cell that is not loose.
//!
//! That needs only gravity, so it holds for lines of any length and on the cylinder. In misère the
//! same pairs are used to keep the follower from a line, and not the mover.

use super::{node::Node, shape::Shape};
use crate::rules::{Bitboard, Geometry};

/// Zugzwang wins late, so it seldom shows a score above this, except in misère.
pub(super) const MOST_SCORE: i32 = 6;

/// A score that the mover cannot exceed, if following up keeps the follower from losing.
#[inline(always)]
pub(crate) fn ceiling<B: Bitboard>(shape: &Shape<B>, node: &Node<B>) -> Option<i32> {
    if shape.board.rules().is_misere() {
        misere_ceiling(shape, node)
    } else {
        normal_ceiling(shape, node)
    }
}

/// Whether a move of `node` that makes no threat could lead to a [`ceiling`]. One look at the node
/// often spares a look at each such child.
#[inline(always)]
pub(super) fn may_follow_up<B: Bitboard>(shape: &Shape<B>, node: &Node<B>) -> bool {
    let board = shape.board;
    if board.rules().is_misere() {
        return true;
    }
    let covered = board.all() & !node.occupied & !board.playable(node.occupied);
    let threats = node.threats & covered;
    if node.free % 2 == 0 {
        return (threats & !shape.upper_rows).any();
    }
    // The other side gets at least these, whichever move is made.
    let lower = covered & !shape.upper_rows & !board.above(threats & shape.upper_rows);
    !board.has_line(node.waiter() | lower)
}

#[inline(always)]
fn normal_ceiling<B: Bitboard>(shape: &Shape<B>, node: &Node<B>) -> Option<i32> {
    let board = shape.board;
    let free = board.all() & !node.occupied;
    let covered = free & !board.playable(node.occupied);
    let mut upper = shape.upper_rows;
    if node.free % 2 == 1 {
        // The loose cells are odd in number. A threat of the follower's on a lower cell mends
        // that: play in its column ends there, so the column can be paired from the threat down.
        let threats = node.dangers & covered & !upper;
        if threats.is_empty() {
            return None;
        }
        upper = upper ^ board.column_around(threats ^ threats.without_first());
    }
    let claimed = upper & covered;
    let wins = claimed & node.dangers;
    let never_played = board.above(wins);
    if board.has_line(node.mover | (free & !claimed & !never_played)) {
        return None;
    }
    if wins.is_empty() {
        return Some(-i32::from(board.has_line(node.waiter() | claimed)));
    }
    // The mover can put off the end by playing every pair but those that a win tops.
    let last_pairs = (wins & !never_played).count();
    Some(-((never_played.count() / 2 + last_pairs) as i32))
}

/// In misère a column is *shut* at the lowest threat of the mover's: the mover cannot play there,
/// and the follower does not. So the follower pairs the cells below that, from the threat down.
pub(super) struct MiserePairs<B> {
    /// The lowest threat of each column that has one.
    pub ends: B,
    /// Those, and the cells above them.
    pub shut: B,
    /// The other free cells that the follower may get.
    pub upper: B,
    /// Those that the mover gets.
    pub lower: B,
}

impl<B: Bitboard> MiserePairs<B> {
    /// The pairs against a mover that has these `threats`, if the loose cells are even in number.
    #[inline(always)]
    pub fn new(board: Geometry<B>, upper_rows: B, occupied: B, threats: B) -> Option<Self> {
        let (ends, shut) = (
            threats & !board.above(threats),
            threats | board.above(threats),
        );
        let open = board.all() & !occupied & !shut;
        if open.count() % 2 == 1 {
            return None;
        }
        // A column that is shut at an upper cell has its pairs the other way round.
        let turned = (ends & upper_rows)
            .bits()
            .map(|bit| board.column_around(B::cell(bit)));
        let upper = turned.fold(upper_rows, |upper, column| upper ^ column);
        Some(Self {
            ends,
            shut,
            upper: open & upper,
            lower: open & !upper,
        })
    }
}

#[inline(always)]
fn misere_ceiling<B: Bitboard>(shape: &Shape<B>, node: &Node<B>) -> Option<i32> {
    let board = shape.board;
    let pairs = MiserePairs::new(board, shape.upper_rows, node.occupied, node.threats)?;
    if board.has_line(node.waiter() | pairs.upper) {
        return None;
    }
    if pairs.shut.any() {
        // At best the mover plays every open cell, and must then complete a line.
        return Some(board.soonest_loss(pairs.shut.count() as i32));
    }
    Some(-i32::from(board.has_line(node.mover | pairs.lower)))
}
