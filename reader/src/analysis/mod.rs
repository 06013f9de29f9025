//! The answer to a question that may run out of time: what is proven so far, and a good move.
//!
//! An [`Analysis`] holds `findings`: bounds for a position and for each of its columns. `prove` narrows
//! them, a test at a time, and may stop anywhere. `playouts` then rates the columns that may still be the best.
//! Nothing that the playouts find ever changes a bound. `think` shares a query's limits between the two.

pub(crate) mod findings;
mod playouts;
mod prove;
mod think;

use crate::{AnyPosition, Bitboard, Bounds, PositionOf, Values};
use core::time::Duration;
use findings::{COLUMNS, Column, Findings};
use heapless::Vec;

/// A move to play.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// The column, from 0.
    pub column: u8,
    /// Whether no move is better; for an [`Opponent`](crate::Opponent), whether the values that it chose
    /// by are proven. If not, the budget or the time ran out, and the move is a guess.
    pub proven: bool,
}

/// What an [`Analysis`] is to prove. Each takes more search than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Goal {
    /// The value of the position.
    Value,
    /// The move that [`best_move`](crate::SearchOf::best_move) gives.
    BestMove,
    /// The value, and every move that has it.
    BestMoves,
    /// The value of each column.
    Columns,
}

/// What is proven of a position and of each of its moves, and the move to play. It can be worked on in any
/// number of calls, each of which goes on where the last stopped.
///
/// ```
/// use c4_reader::{Analysis, AnyPosition, AnySearch, Goal, Outcome, Values};
/// use std::time::{Duration, Instant};
///
/// let position = AnyPosition::from_moves("8x8".parse()?, "445")?;
/// let (mut memory, mut playouts) = (vec![0; 1 << 16], vec![0; 1 << 14]);
/// let mut analysis = Analysis::new(position, Goal::Columns, Values::Scores);
/// let began = Instant::now();
/// let (time, elapsed) = (Duration::from_millis(200), || began.elapsed());
/// AnySearch::new(&mut memory).using(&()).analyse(&mut analysis, time, &elapsed, &mut playouts)?;
///
/// assert!(!analysis.is_proven());
/// assert!(!analysis.choice().unwrap().proven);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Analysis {
    pub(crate) findings: Findings<Vec<Column, COLUMNS>>,
}

impl Analysis {
    /// What the rules alone say of a position, which may be finished. With [`Values::Outcomes`], the
    /// goal is reached once outcomes are proven, and a best move is one that keeps the outcome.
    pub fn new(position: impl Into<AnyPosition>, goal: Goal, values: Values) -> Self {
        let position = position.into();
        let mut analysis = Self::blank(&position, goal, values);
        analysis.start(&position);
        analysis
    }

    /// Nothing yet: [`start`](Self::start) comes next.
    #[inline(always)]
    pub(crate) fn blank<B: Bitboard>(position: &PositionOf<B>, goal: Goal, values: Values) -> Self {
        let findings = Findings::blank(position.to_any(), goal, values);
        Self { findings }
    }

    /// Adds what the rules say of its `position`, with no code for a wider board than the caller has.
    pub(crate) fn start<B: Bitboard>(&mut self, position: &PositionOf<B>) {
        let view: &mut Findings = &mut self.findings;
        match position.fit::<u64>() {
            Some(narrow) if B::BITS > u64::BITS => view.start(&narrow),
            _ => view.start(position),
        }
    }

    /// The part of `time` that [`analyse`](crate::Query::analyse) keeps for playouts. More of them
    /// gain less and less, so a long time goes nearly all to the proof.
    pub fn playout_time(time: Duration) -> Duration {
        let share = Duration::from_millis(300).saturating_add(time / 10);
        share.min(time / 5 * 2).min(Duration::from_secs(2))
    }

    /// The position.
    pub const fn position(&self) -> AnyPosition {
        self.findings.position
    }

    /// The kind of values that it is to prove.
    pub const fn values(&self) -> Values {
        self.findings.values
    }

    /// What is proven of its score, for the side to move.
    pub const fn bounds(&self) -> Bounds {
        self.findings.view().bounds()
    }

    /// What is proven of a column's score, for the side that drops there; `None` if it cannot be played.
    pub fn column(&self, column: u8) -> Option<Bounds> {
        self.findings.view().column(column)
    }

    /// The same for each column, from the left.
    pub fn columns(&self) -> impl Iterator<Item = Option<Bounds>> {
        (0..self.position().board().width()).map(|column| self.column(column))
    }

    /// Whether the goal is reached.
    pub fn is_proven(&self) -> bool {
        self.findings.view().is_proven()
    }

    /// Whether it is proven that no move is better than this one.
    pub fn is_best(&self, column: u8) -> bool {
        self.findings.view().is_best(column)
    }

    /// The columns of which that is proven, from the left.
    pub fn best_moves(&self) -> impl Iterator<Item = u8> {
        (0..self.position().board().width()).filter(|&column| self.is_best(column))
    }

    /// The move to play; `None` if the game is over. If it is proven, it depends on the position alone.
    /// Otherwise it is the best by the playouts, among the moves that are not proven to be worse.
    pub fn choice(&self) -> Option<Choice> {
        self.findings.view().choice()
    }

    /// Rates the columns that are not proven to be worse, for as long as `goes_on` says, which is told
    /// the playouts of this call. Each takes a few microseconds.
    ///
    /// `memory` may have any contents at first. If it is left alone, the next call goes on with the tree
    /// that is in it. About 8 words for each playout let the tree grow freely; with fewer than 132 in all,
    /// nothing may be rated.
    pub fn play_out(&mut self, memory: &mut [u64], mut goes_on: impl FnMut(u32) -> bool) {
        Findings::play_out::<u128>(&mut self.findings, memory, &mut goes_on);
    }
}
