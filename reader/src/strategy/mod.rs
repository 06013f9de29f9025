//! A perfect player that needs no table: a small search, and the few moves that it cannot find.
//!
//! `c4-cli strategy` makes the file. If the player has made all of one side's moves since the empty
//! board, each is proven to keep the outcome, whatever the other side does.
//!
//! ```
//! use c4_reader::{Position, strategy::Strategy};
//!
//! /// Plays both sides of a game.
//! fn play(file: &[u8]) -> Result<Position, Box<dyn std::error::Error>> {
//!     let strategy = Strategy::new(file)?;
//!     let mut memory = [0; 4096];
//!     let mut position = Position::new(strategy.board());
//!     while !position.is_over() {
//!         let decision = strategy.choose_move(&position, &mut memory)?;
//!         position = position.play(decision.column)?;
//!     }
//!     Ok(position)
//! }
//! ```

mod error;
// These two are shared with the engine, which makes strategies. They are no stable interface.
#[doc(hidden)]
pub mod file;
mod limits;
mod off_path;
#[doc(hidden)]
pub mod prover;

pub use error::{OpenError, PlayError};
pub use limits::{Limits, LimitsError};

use crate::{Board, Player, Position};
use core::fmt;
use file::{Entries, Header, Sections};
use prover::Prover;

/// The sides that a strategy plays perfectly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sides {
    /// The side that drops the first stone.
    First = 1,
    /// The other side.
    Second = 2,
    /// Either of them.
    #[default]
    Both = 3,
}

impl Sides {
    /// Whether `player` is one of them.
    pub const fn has(self, player: Player) -> bool {
        !matches!(
            (self, player),
            (Self::First, Player::Second) | (Self::Second, Player::First)
        )
    }

    fn from_byte(byte: u8) -> Option<Self> {
        let all = [Self::First, Self::Second, Self::Both];
        all.into_iter().find(|&sides| sides as u8 == byte)
    }
}

/// The move that [`Strategy::choose_move`] settled on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decision {
    /// The column, from 0.
    pub column: u8,
    /// Whether the move is certain to keep the outcome, though it may not be the fastest win. That
    /// is so all along the strategy's path, and elsewhere if the search finished.
    pub proven: bool,
    /// The nodes that were searched; 0 for a stored move.
    pub nodes: u32,
}

/// A strategy file, played from in place.
///
/// No bytes make it panic, loop or read out of bounds.
#[derive(Clone, Copy)]
pub struct Strategy<'a> {
    prover: Prover,
    sides: Sides,
    body: &'a [u8],
    stored_moves: usize,
}

impl<'a> Strategy<'a> {
    /// Opens a strategy in memory or in flash, and tests all of it against its checksum.
    pub fn new(bytes: &'a [u8]) -> Result<Self, OpenError> {
        let (header, body) = Header::read(bytes)?;
        Ok(Self {
            prover: Prover::new(header.board, header.limits).ok_or(OpenError::Damaged)?,
            sides: header.sides,
            body,
            stored_moves: count_moves(header.board, body).ok_or(OpenError::Damaged)?,
        })
    }

    /// The board that it plays on.
    pub fn board(&self) -> Board {
        self.prover.board()
    }

    /// The sides that it plays perfectly.
    pub fn sides(&self) -> Sides {
        self.sides
    }

    /// The nodes and the memory that a move may take.
    pub fn limits(&self) -> Limits {
        self.prover.limits()
    }

    /// The number of positions for which it holds a move. Mirror images count once.
    pub fn stored_moves(&self) -> usize {
        self.stored_moves
    }

    /// The move for any unfinished position of the board.
    ///
    /// `memory` needs at least [`Limits::words`], with any contents. The move depends on the position
    /// and the file alone, and is the same in every release.
    pub fn choose_move(
        &self,
        position: &Position,
        memory: &mut [u64],
    ) -> Result<Decision, PlayError> {
        if position.board() != self.board() {
            return Err(PlayError::WrongBoard);
        }
        if position.is_over() {
            return Err(PlayError::GameOver);
        }
        let memory = memory.get_mut(..self.limits().words());
        let memory = memory.ok_or(PlayError::TooLittleMemory)?;

        let section = Sections::new(self.board(), self.body).nth(position.ply().into());
        if let Some(column) = file::look_up(section.unwrap_or_default(), position) {
            position.play(column).map_err(|_| PlayError::Damaged)?;
            return Ok(Decision {
                column,
                proven: true,
                nodes: 0,
            });
        }
        let finding = self.prover.examine(position, memory);
        Ok(Decision {
            column: finding.column,
            proven: finding.proven,
            nodes: finding.nodes,
        })
    }
}

/// The number of entries, if they fill the sections exactly and those fill the file.
fn count_moves(board: Board, body: &[u8]) -> Option<usize> {
    let mut sections = Sections::new(board, body);
    let mut moves = 0;
    for ply in 0..board.cells() {
        let mut entries = Entries::new(sections.next()?, board, ply);
        moves += entries.by_ref().count();
        if !entries.rest.is_empty() {
            return None;
        }
    }
    sections.rest.is_empty().then_some(moves)
}

impl fmt::Debug for Strategy<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Strategy({}, {} moves)", self.board(), self.stored_moves)
    }
}
