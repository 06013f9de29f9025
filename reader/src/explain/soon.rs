//! What happens in the first moves of a line. A learner can check that, where the end of the line is far off.

use super::{
    Replies,
    line::{Line, settle},
    threat::{Cell, threat_cells},
};
use crate::{Bitboard, Outcome, SearchError, review::Evaluator, rules::Settled};

/// The moves of a line that count as soon.
const MOVES: usize = 6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Soon {
    /// The first free choice of a side that has not lost, and the number of moves before it.
    pub choice: Option<(usize, Replies)>,
    /// The first move that is forced or that makes a threat, and the number of moves before it.
    pub pressure: Option<(usize, Pressure)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pressure {
    /// The move has to block this cell. In misère it is the only one that completes no line.
    Forced(Cell),
    /// It makes a threat on this cell.
    Threat { cell: Cell, must_be_blocked: bool },
}

impl Soon {
    pub fn of<B: Bitboard>(
        line: &Line<B>,
        evaluator: &mut impl Evaluator<B>,
    ) -> Result<Self, SearchError> {
        let mut soon = Self::default();
        for (at, position) in line.positions().enumerate().take(MOVES) {
            let has_lost = line.outcome() == [Outcome::Loss, Outcome::Win][at % 2];
            if soon.choice.is_none() && !has_lost && settle(&position) == Settled::Quiet {
                soon.choice = Some((at, Replies::of(&position, evaluator)?));
            }
            soon.pressure = soon.pressure.or_else(|| Some((at, pressure(line, at)?)));
        }
        Ok(soon)
    }
}

/// That of the move which follows `at` moves of the line.
fn pressure<B: Bitboard>(line: &Line<B>, at: usize) -> Option<Pressure> {
    let (before, after) = (line.after(at), line.after(at + 1));
    let (board, mover) = (before.board(), before.raw().to_move());
    if let Settled::Forced(cell) = settle(&before) {
        return Some(Pressure::Forced(Cell::first_of(board, cell)));
    }
    if after.is_over() || board.rules().is_misere() {
        return None;
    }
    let (cells, must_be_blocked) = match settle(&after) {
        Settled::Forced(cell) => (cell, true),
        _ => (
            threat_cells(&after, mover) & !threat_cells(&before, mover),
            false,
        ),
    };
    cells.any().then(|| Pressure::Threat {
        cell: Cell::first_of(board, cells),
        must_be_blocked,
    })
}
