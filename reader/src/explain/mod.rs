//! Why a position is won, drawn or lost, and why a move was a mistake.
//!
//! An [`Explanation`] is a perfect game from the position, and the simplest [reason](Kind) that holds
//! for it. Every reason is checked, by the rules or by an [`Evaluator`].
//!
//! ```
//! use c4_reader::{Board, Player, Position, explain::threats};
//!
//! let position = Position::from_moves(Board::STANDARD, "44553")?;
//! let columns: Vec<_> = threats(&position).map(|threat| threat.cell.column).collect();
//! assert_eq!(columns, [1, 5]);
//! assert!(threats(&position).all(|threat| threat.player == Player::First && threat.is_odd()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod line;
mod reason;
mod replies;
mod soon;
mod text;
mod threat;

pub(crate) use line::{obvious_move, settle};
pub use replies::Replies;
pub(crate) use threat::threat_cells;
pub use threat::{Cell, Threat, threats};

use crate::{
    Bitboard, Outcome, PositionOf, SearchError, notation::NotationOf, review::Evaluator,
    rules::Settled,
};
use core::fmt;
use line::Line;
use reason::Reason;
use soon::Soon;

/// The sort of reason that an explanation gives. It displays as a word, such as `double_threat`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// The next stone completes a line, or the last one did.
    Immediate,
    /// The winner has two threats that cannot both be blocked, or makes them with its move.
    DoubleThreat,
    /// Every move of the loser is forced, up to the end.
    ForcingSequence,
    /// A side would do better if it could pass, now or later in the line.
    Zugzwang,
    /// A stone goes, or has to go, just under a threat.
    UnderThreat,
    /// The move let a win at once, by a double threat or by a forcing sequence go.
    MissedWin,
    /// The move left a threat unblocked.
    MissedBlock,
    /// No simpler reason was found, so the line has to show it.
    Line,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Immediate => "immediate",
            Self::DoubleThreat => "double_threat",
            Self::ForcingSequence => "forcing_sequence",
            Self::Zugzwang => "zugzwang",
            Self::UnderThreat => "under_threat",
            Self::MissedWin => "missed_win",
            Self::MissedBlock => "missed_block",
            Self::Line => "line",
        })
    }
}

/// A perfect game from a position, and the reason for its result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation<B: Bitboard> {
    line: Line<B>,
    reason: Reason,
    soon: Soon,
}

impl<B: Bitboard> Explanation<B> {
    /// Explains a position, which may be finished.
    ///
    /// A best move that the evaluator cannot prove gives [`SearchError::OutOfBudget`].
    pub fn of(
        position: &PositionOf<B>,
        evaluator: &mut impl Evaluator<B>,
    ) -> Result<Self, SearchError> {
        let line = Line::perfect(*position, evaluator)?;
        let reason = Reason::of(&line, evaluator)?;
        Self::with_soon(line, reason, evaluator)
    }

    /// Explains what is wrong with a move. All else here is then about the position after it, so the
    /// line is its refutation. A move that cannot be played gives [`SearchError::GameOver`].
    pub fn of_move(
        position: &PositionOf<B>,
        column: u8,
        evaluator: &mut impl Evaluator<B>,
    ) -> Result<Self, SearchError> {
        let after = position.play(column).map_err(|_| SearchError::GameOver)?;
        let line = Line::perfect(after, evaluator)?;
        let reason = Reason::of_move(position, &line, evaluator)?;
        Self::with_soon(line, reason, evaluator)
    }

    fn with_soon(
        line: Line<B>,
        reason: Reason,
        evaluator: &mut impl Evaluator<B>,
    ) -> Result<Self, SearchError> {
        let soon = if reason.is_far_off() {
            Soon::of(&line, evaluator)?
        } else {
            Soon::default()
        };
        Ok(Self { line, reason, soon })
    }

    /// The position in which the line starts.
    pub fn position(&self) -> PositionOf<B> {
        self.line.start
    }

    /// Its outcome for the side to move.
    pub fn outcome(&self) -> Outcome {
        self.line.outcome()
    }

    /// The columns of a perfect game from there to its end.
    pub fn line(&self) -> &[u8] {
        &self.line.columns
    }

    /// The places in the [line](Self::line) of the moves that are forced: the only block of a threat,
    /// or in misère the only move that completes no line.
    pub fn forced(&self) -> impl Iterator<Item = usize> {
        let is_forced =
            |position: &PositionOf<B>| matches!(line::settle(position), Settled::Forced(_));
        let positions = self.line.positions().enumerate();
        positions.filter_map(move |(at, position)| is_forced(&position).then_some(at))
    }

    /// The cell of the stone that ends the line, unless it is a draw or has no moves.
    pub fn deciding_cell(&self) -> Option<Cell> {
        self.line
            .last_cell()
            .filter(|_| self.outcome() != Outcome::Draw)
    }

    /// The sort of reason.
    pub fn kind(&self) -> Kind {
        self.reason.kind()
    }

    /// For [`Kind::Zugzwang`], the number of moves of the line after which a pass would be better.
    pub fn zugzwang_after(&self) -> Option<usize> {
        match self.reason {
            Reason::Zugzwang { after, .. } => Some(after.into()),
            _ => None,
        }
    }

    /// The reason in up to three sentences. If it lies far off, they begin with what happens soon: a threat or
    /// a forced reply, and how few moves hold. X is the first player, and O the second.
    pub fn text(&self, notation: NotationOf<B>) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            text::write_soon(f, &self.line, self.soon, notation)?;
            text::write_reason(f, &self.line, self.reason, notation)
        })
    }
}
