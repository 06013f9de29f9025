//! Finds the simplest reason for the result of a perfect line.

use super::{
    Kind,
    line::{Line, settle},
    threat::{Cell, playable_threats},
};
use crate::{Bitboard, Outcome, PositionOf, SearchError, review::Evaluator, rules::Settled};

/// The most of the loser's last free choices in a line that are tested for zugzwang.
const MOST_PASSES: usize = 3;

/// The winner, the loser and the last cell are those of the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The line has at most one move.
    Immediate,
    /// The loser faces threats on both cells, at once or after the winner's first move.
    DoubleThreat([Cell; 2]),
    ForcingSequence,
    /// The side to move `after` some moves would get the outcome `by_pass` if it could pass.
    Zugzwang {
        after: u8,
        by_pass: Outcome,
    },
    /// On the loser's last turn, each of its moves is under a threat.
    OnlyMovesUnderThreats,
    Line,
    /// The move before the line could have been `column`, which wins for a simple reason of this kind.
    MissedWin {
        column: u8,
        by: Kind,
    },
    /// It did not block the last cell.
    MissedBlock,
    /// It was just under the last cell.
    PlayedUnderThreat,
    /// It was just under its own side's threat on this cell, which the line's first move blocks.
    SpoiltOwnThreat(Cell),
}

impl Reason {
    pub fn kind(self) -> Kind {
        match self {
            Self::Immediate => Kind::Immediate,
            Self::DoubleThreat(_) => Kind::DoubleThreat,
            Self::ForcingSequence => Kind::ForcingSequence,
            Self::Zugzwang { .. } => Kind::Zugzwang,
            Self::OnlyMovesUnderThreats | Self::PlayedUnderThreat | Self::SpoiltOwnThreat(_) => {
                Kind::UnderThreat
            }
            Self::Line => Kind::Line,
            Self::MissedWin { .. } => Kind::MissedWin,
            Self::MissedBlock => Kind::MissedBlock,
        }
    }

    /// Whether it shows only later in the line.
    pub fn is_far_off(self) -> bool {
        matches!(
            self,
            Self::ForcingSequence
                | Self::Zugzwang { after: 1.., .. }
                | Self::OnlyMovesUnderThreats
                | Self::Line
        )
    }

    pub fn of<B: Bitboard>(
        line: &Line<B>,
        evaluator: &mut impl Evaluator<B>,
    ) -> Result<Self, SearchError> {
        if let Some(reason) = Self::by_force(line) {
            return Ok(reason);
        }
        let (outcome, len) = (line.outcome(), line.columns.len());
        let is_free = |&after: &usize| settle(&line.after(after)) == Settled::Quiet;
        let now = (outcome != Outcome::Win && len > 0).then_some(0);
        let later = losers_turns(line).rev().filter(|&after| after > 0);
        for after in now
            .into_iter()
            .filter(is_free)
            .chain(later.filter(is_free).take(MOST_PASSES))
        {
            let by_move = if outcome == Outcome::Draw {
                outcome
            } else {
                Outcome::Loss
            };
            let by_pass = evaluator.outcome_after_pass(&line.after(after))?;
            if let Some(by_pass) = by_pass.filter(|&by_pass| by_pass > by_move) {
                let after = after as u8;
                return Ok(Self::Zugzwang { after, by_pass });
            }
        }
        Ok(if ends_under_threat(line) {
            Self::OnlyMovesUnderThreats
        } else {
            Self::Line
        })
    }

    /// The reason for a win in which the loser never has a choice.
    fn by_force<B: Bitboard>(line: &Line<B>) -> Option<Self> {
        let is_free = |after| settle(&line.after(after)) == Settled::Quiet;
        if line.outcome() == Outcome::Draw || losers_turns(line).any(is_free) {
            return None;
        }
        let board = line.start.board();
        Some(match line.columns.len() {
            0 | 1 => Self::Immediate,
            len @ (2 | 3) if !board.rules().is_misere() => {
                // The loser blocks one threat, and the winner takes the other.
                let block = line.after(len - 2).occupied ^ line.after(len - 1).occupied;
                Self::DoubleThreat([Cell::first_of(board, block), line.last_cell()?])
            }
            _ => Self::ForcingSequence,
        })
    }

    /// The reason why the move from `before` to the start of `line` is no better than it is.
    pub fn of_move<B: Bitboard>(
        before: &PositionOf<B>,
        line: &Line<B>,
        evaluator: &mut impl Evaluator<B>,
    ) -> Result<Self, SearchError> {
        let (board, mover) = (before.board(), before.raw().to_move());
        let (outcome, len) = (line.outcome(), line.columns.len());
        if board.rules().is_misere() || outcome == Outcome::Loss {
            return Self::of(line, evaluator);
        }
        let wins = playable_threats(before, mover);
        if wins.any() {
            let (column, by) = (Cell::first_of(board, wins).column, Kind::Immediate);
            return Ok(Self::MissedWin { column, by });
        }
        if (outcome, len) == (Outcome::Win, 1) {
            let taken = line.start.occupied ^ line.end.occupied;
            let was_playable = (taken & before.raw().playable()).any();
            return Ok(if was_playable {
                Self::MissedBlock
            } else {
                Self::PlayedUnderThreat
            });
        }
        if outcome == Outcome::Draw && evaluator.outcome(before)? == Outcome::Win {
            let missed = Line::perfect(*before, evaluator)?;
            if let Some((reason, &column)) = Self::by_force(&missed).zip(missed.columns.first()) {
                let by = reason.kind();
                return Ok(Self::MissedWin { column, by });
            }
            let above = (before.occupied ^ line.start.occupied) << 1;
            if (above & super::threat_cells(before, mover)).any() {
                return Ok(Self::SpoiltOwnThreat(Cell::first_of(board, above)));
            }
        }
        Self::of(line, evaluator)
    }
}

/// The numbers of moves after which the loser is to move; none in a draw.
fn losers_turns<B: Bitboard>(line: &Line<B>) -> impl DoubleEndedIterator<Item = usize> {
    let turns = match line.outcome() {
        Outcome::Win => 1..line.columns.len(),
        Outcome::Draw => 0..0,
        Outcome::Loss => 0..line.columns.len(),
    };
    turns.step_by(2)
}

/// Whether the loser faces no threat on its last turn. Since even its best move then loses at once,
/// each of them is under a threat.
pub fn ends_under_threat<B: Bitboard>(line: &Line<B>) -> bool {
    let is_free = |after| settle(&line.after(after)) == Settled::Quiet;
    !line.start.board().rules().is_misere() && losers_turns(line).next_back().is_some_and(is_free)
}
