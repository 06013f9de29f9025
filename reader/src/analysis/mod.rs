//! The answer to a question that may run out of time: what is proven so far, and a good move.
//!
//! An [`Analysis`] holds `findings`: bounds for a position and for each of its columns. `prove` narrows
//! them, a test at a time, and may stop anywhere. The columns that may still be the best are then rated: by the
//! network's search, in `guided`, `best_first`, `summary` and `graph`, or else by `playouts`. Only the exact
//! search ever changes a bound. `think` shares a query's limits between proving and rating.

#[cfg(feature = "network")]
pub(crate) mod best_first;
#[cfg(feature = "network")]
mod estimate;
pub(crate) mod findings;
#[cfg(feature = "network")]
pub(crate) mod graph;
#[cfg(feature = "network")]
pub(crate) mod guided;
mod playouts;
mod prove;
#[cfg(feature = "network")]
pub(crate) mod summary;
mod think;

#[cfg(feature = "network")]
pub use estimate::{Doubt, Estimate};

use crate::{AnyPosition, Bitboard, Bounds, PositionOf, Values};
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
/// let (mut memory, mut tree) = (vec![0; 1 << 16], vec![0; 1 << 14]);
/// let mut analysis = Analysis::new(position, Goal::Columns, Values::Scores);
/// let began = Instant::now();
/// let (time, elapsed) = (Duration::from_millis(200), || began.elapsed());
/// AnySearch::new(&mut memory).using(&()).analyse(&mut analysis, time, &elapsed, &mut tree)?;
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
    /// Otherwise it is the best by the estimates, among the moves that are not proven to be worse.
    pub fn choice(&self) -> Option<Choice> {
        self.findings.view().choice()
    }

    /// The chances of the side to move; `None` if the outcome is proven. It is also `None` until the network has
    /// had some time, and on a board that it does not [know](crate::Network::knows).
    #[cfg(feature = "network")]
    pub fn estimate(&self) -> Option<Estimate> {
        self.findings.view().estimate()
    }

    /// The same for the side that drops in a column. [`Goal::Columns`] gives each column a fair share of the time.
    #[cfg(feature = "network")]
    pub fn column_estimate(&self, column: u8) -> Option<Estimate> {
        self.findings.view().column_estimate(column)
    }

    /// Where there is an [`estimate`](Self::estimate), up to 16 columns that both sides are expected to play. The
    /// first is the [`choice`](Self::choice).
    #[cfg(feature = "network")]
    pub fn expected_line(&self) -> Option<&[u8]> {
        self.findings.view().expected_line()
    }

    /// What seems wrong with playing `column`, if its chances are clearly below those of the
    /// [`choice`](Self::choice). A proven outcome counts as a certain one. It is meant for [`Goal::Columns`].
    #[cfg(feature = "network")]
    pub fn doubt(&self, column: u8) -> Option<Doubt> {
        let proven = |column| Some(self.column(column)?.outcome()?.into());
        let chances = |column| self.column_estimate(column).or_else(|| proven(column));
        let better = self.choice()?.column;
        let doubt = Doubt {
            position: self.position(),
            column,
            better,
            before: chances(better)?,
            after: chances(column)?,
        };
        (doubt.fall() >= Doubt::LEAST_FALL).then_some(doubt)
    }

    /// Rates the columns that are not proven to be worse, for as long as `goes_on` says, which is told the steps of
    /// this call. A step is a visit of the built-in network's search or else a playout, and takes microseconds.
    ///
    /// `memory` may have any contents at first. If it is left alone, the next call goes on with the tree
    /// that is in it. About 16 words for each step let the tree grow freely; with fewer than 132 in all,
    /// nothing may be rated.
    pub fn play_out(&mut self, memory: &mut [u64], mut goes_on: impl FnMut(u32) -> bool) {
        let findings: &mut Findings = &mut self.findings;
        #[cfg(feature = "network")]
        if let Some(network) = findings.known_to(crate::Network::DEFAULT) {
            findings.rate_by_network((network, &()), memory, None, &mut goes_on);
            return;
        }
        findings.play_out::<u128>(memory, &mut goes_on);
    }
}
