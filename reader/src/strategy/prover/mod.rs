//! The search that a strategy is made for. **It is part of format version 1, and is frozen**: a file
//! holds just the moves that this search cannot find, so any change to the moves it picks or the
//! nodes it counts breaks released files. `docs/format.md` is its specification.
//!
//! It shares only the rules with [`Search`](crate::Search), which is free to change. Its answer is a
//! function of the position and the limits. Once it has proven a win, it proves one again after
//! every reply, so a strategy needs no move below such a position.

mod memo;
mod node;
mod path;
mod proof;
mod rank;
mod root;
mod zugzwang;

pub use node::Keys;

use super::Limits;
use crate::{Board, Outcome, Position, Rules};
use core::ops::Not;
use rank::Geometry;
use root::Root;

/// What the mover needs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Win,
    /// A draw or a win.
    Draw,
}

impl Not for Goal {
    type Output = Self;

    /// The goal with which the other side denies this one.
    fn not(self) -> Self {
        match self {
            Self::Win => Self::Draw,
            Self::Draw => Self::Win,
        }
    }
}

/// What the search made of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Finding {
    /// The column to play.
    pub column: u8,
    /// Whether it keeps the outcome for certain.
    pub proven: bool,
    /// The outcome, if that was found. An only move is proven without it.
    pub outcome: Option<Outcome>,
    /// The nodes that were visited.
    pub nodes: u32,
}

/// The search, for one board and one set of limits.
#[derive(Clone, Copy)]
pub struct Prover {
    geometry: Geometry,
    limits: Limits,
}

impl Prover {
    /// `None` if a key of the board leaves no bit for the memo's answer, or its rules are not plain.
    pub fn new(board: Board, limits: Limits) -> Option<Self> {
        (board.width() * (board.height() + 1) < 64 && board.rules() == Rules::PLAIN).then(|| Self {
            geometry: Geometry::new(board),
            limits,
        })
    }

    /// The board.
    pub fn board(&self) -> Board {
        self.geometry.board
    }

    /// The limits.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// Searches an unfinished position of the board, in exactly [`Limits::words`] of `memory`.
    pub fn examine(&self, position: &Position, memory: &mut [u64]) -> Finding {
        Root::new(self, position, memory).examine()
    }
}
