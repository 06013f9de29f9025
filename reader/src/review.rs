//! A game, move by move, against perfect play.
//!
//! A [`Reviewer`] works back from the last move, so that each search finds the line that was played
//! already solved, and so that a review that runs out of time has judged the moves that are cheapest
//! to judge. It holds no tables and no search: it puts its questions to an [`Evaluator`].
//!
//! ```
//! use c4_reader::{
//!     Board, Bounds, Outcome, Position, Search, SearchError, Table, Verdict,
//!     notation::Game,
//!     review::{Evaluator, Reviewer},
//! };
//!
//! struct Solver<'a>(Search<'a>, Table<&'a [u8]>);
//!
//! impl Evaluator for Solver<'_> {
//!     fn value(&mut self, position: &Position) -> Result<Bounds, SearchError> {
//!         self.0.score(&self.1, position).map(Bounds::from)
//!     }
//!     fn outcome(&mut self, position: &Position) -> Result<Outcome, SearchError> {
//!         self.0.outcome(&self.1, position)
//!     }
//!     fn best_move(&mut self, position: &Position) -> Result<Option<u8>, SearchError> {
//!         self.0.best_move(&self.1, position).map(Some)
//!     }
//! }
//!
//! let board = Board::new(4, 4)?;
//! let mut memory = [0; 4096];
//! let mut solver = Solver(Search::new(&mut memory), Table::empty(board));
//! // The second player's last move fails to block the left column.
//! let mut reviewer = Reviewer::new(Game::from_columns(board, [0, 1, 0, 1, 0, 2])?);
//! let last = reviewer.judge_previous(&mut solver)?.unwrap();
//! assert_eq!(last.verdict, Some(Verdict::Mistake));
//! assert_eq!(last.held_by(&mut solver)?, [0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "network")]
use crate::{Analysis, Doubt, Goal, Values};
use crate::{
    rules::{Bitboard, Bounds, GameOf, List, Outcome, PositionOf, Score},
    search::SearchError,
};
use core::fmt;

/// How a move compares with the best one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// No move scores more.
    Best,
    /// The same outcome for a lower score: a later win, or a sooner loss.
    Slower,
    /// A worse outcome.
    Mistake,
}

impl Verdict {
    /// Judges a move that is worth `score`, where the best move is worth `best`.
    pub fn of(score: Score, best: Score) -> Self {
        if score >= best {
            Self::Best
        } else if score.outcome() == best.outcome() {
            Self::Slower
        } else {
            Self::Mistake
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Best => "best",
            Self::Slower => "slower",
            Self::Mistake => "mistake",
        })
    }
}

/// Answers the questions of a review, an explanation, tricky play or a drill. Each is about an unfinished
/// position, for the side to move.
pub trait Evaluator<B: Bitboard = u64> {
    /// The score, or only the outcome if the score would cost too much.
    fn value(&mut self, position: &PositionOf<B>) -> Result<Bounds, SearchError>;

    /// The outcome.
    fn outcome(&mut self, position: &PositionOf<B>) -> Result<Outcome, SearchError>;

    /// A column with the best score, or `None` if proving one would cost too much.
    fn best_move(&mut self, position: &PositionOf<B>) -> Result<Option<u8>, SearchError>;

    /// The [outcome after a pass](crate::Search::outcome_after_pass), or `None` if that would cost too
    /// much. Only an [explanation](crate::explain) asks, to find zugzwang.
    fn outcome_after_pass(&mut self, _: &PositionOf<B>) -> Result<Option<Outcome>, SearchError> {
        Ok(None)
    }

    /// Is told that questions about the moves of a position follow. An evaluator whose table is far away can
    /// fetch them all at once.
    fn expect_moves(&mut self, _: &PositionOf<B>) -> Result<(), SearchError> {
        Ok(())
    }
}

/// The outcome of a position, which may be finished.
pub(crate) fn outcome_of<B: Bitboard>(
    position: &PositionOf<B>,
    evaluator: &mut impl Evaluator<B>,
) -> Result<Outcome, SearchError> {
    match position.final_score() {
        Some(score) => Ok(score.outcome()),
        None => evaluator.outcome(position),
    }
}

/// Judges the moves of a game, from the last to the first. The game need not be finished.
///
/// After an error it is as it was. So the caller may give up and keep the moves judged so far, or
/// ask again with a larger budget.
#[derive(Clone, Debug)]
pub struct Reviewer<B: Bitboard> {
    /// The game up to the last move that is not judged yet.
    game: GameOf<B>,
    /// The value of the position after that move, once it is known.
    value: Option<Bounds>,
}

impl<B: Bitboard> Reviewer<B> {
    /// A review that has judged nothing yet.
    pub const fn new(game: GameOf<B>) -> Self {
        Self { game, value: None }
    }

    /// The number of moves, at the start of the game, that are not judged yet.
    pub fn moves_left(&self) -> usize {
        self.game.columns().len()
    }

    /// The value of the position after those moves, for the side to move. Before any move is
    /// judged, that is the end of the game.
    pub fn value(&mut self, evaluator: &mut impl Evaluator<B>) -> Result<Bounds, SearchError> {
        let position = self.game.position();
        let value = match self.value.or(position.final_score().map(Bounds::from)) {
            Some(value) => value,
            None => evaluator.value(&position)?,
        };
        self.value = Some(value);
        Ok(value)
    }

    /// Judges the last move that is not judged yet; `None` if there is none.
    ///
    /// A move that is worth more than its position gives [`SearchError::Inconsistent`].
    pub fn judge_previous(
        &mut self,
        evaluator: &mut impl Evaluator<B>,
    ) -> Result<Option<JudgedMove<B>>, SearchError> {
        let Some((earlier, column)) = without_last_move(&self.game) else {
            return Ok(None);
        };
        let position = earlier.position();
        let played = -self.value(evaluator)?;
        let best = evaluator.value(&position)?;
        let verdict = verdict(played, best)?;
        self.game = earlier;
        self.value = Some(best);
        Ok(Some(JudgedMove {
            position,
            column,
            played,
            best,
            verdict,
        }))
    }
}

/// The game before its last move, and the column of that move.
fn without_last_move<B: Bitboard>(game: &GameOf<B>) -> Option<(GameOf<B>, u8)> {
    let (&last, earlier) = game.columns().split_last()?;
    let earlier = GameOf::from_columns(game.position().board(), earlier.iter().copied());
    Some((earlier.ok()?, last))
}

/// The verdict on a move that is worth `played`, as far as the proven values tell it.
fn verdict(played: Bounds, best: Bounds) -> Result<Option<Verdict>, SearchError> {
    if played.low > best.high {
        return Err(SearchError::Inconsistent);
    }
    Ok(match played.score().zip(best.score()) {
        Some((played, best)) => Some(Verdict::of(played, best)),
        None => (played.high().outcome() < best.low().outcome()).then_some(Verdict::Mistake),
    })
}

/// One move of a review. Values are for the side that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct JudgedMove<B: Bitboard> {
    /// The position in which it was made.
    pub position: PositionOf<B>,
    /// Its column.
    pub column: u8,
    /// What it is worth.
    pub played: Bounds,
    /// What the best move is worth.
    pub best: Bounds,
    /// How the two compare; `None` if the move keeps the outcome and a score is not proven.
    pub verdict: Option<Verdict>,
}

impl<B: Bitboard> JudgedMove<B> {
    /// A column with the best score, which is the move itself if that is one. It is `None` if the
    /// best score or a move that has it is not proven.
    pub fn best_column(
        &self,
        evaluator: &mut impl Evaluator<B>,
    ) -> Result<Option<u8>, SearchError> {
        match (self.verdict, self.best.score()) {
            (Some(Verdict::Best), _) => Ok(Some(self.column)),
            (_, Some(_)) => evaluator.best_move(&self.position),
            (_, None) => Ok(None),
        }
    }

    /// After a mistake, every column that would have kept the outcome, from left to right.
    /// Otherwise it is empty.
    pub fn held_by(
        &self,
        evaluator: &mut impl Evaluator<B>,
    ) -> Result<B::ColumnList<u8>, SearchError> {
        let mut columns = B::ColumnList::default();
        if self.verdict != Some(Verdict::Mistake) {
            return Ok(columns);
        }
        for (column, after) in self.position.children() {
            if column != self.column && Some(-outcome_of(&after, evaluator)?) == self.best.outcome()
            {
                columns.add(column);
            }
        }
        Ok(columns)
    }
}

/// The index of the move that decided a game, among the verdicts of its moves in the order of play.
/// It is the last mistake, after which the result never changed hands again.
pub fn deciding_move(verdicts: impl IntoIterator<Item: Into<Option<Verdict>>>) -> Option<usize> {
    let verdicts = verdicts.into_iter().map(Into::into).enumerate();
    let mistakes = verdicts.filter(|&(_, verdict)| verdict == Some(Verdict::Mistake));
    mistakes.map(|(index, _)| index).last()
}

/// Those of the first `count` moves of a game that [seem to be mistakes](Analysis::doubt), the costliest first.
/// It is for moves that are too early to judge.
///
/// `work` is to work on each analysis for a while. It is told how many moves are left with that one, so that it
/// can share out a time.
#[cfg(feature = "network")]
pub fn doubts<E>(
    game: &GameOf<u128>,
    count: usize,
    mut work: impl FnMut(&mut Analysis, u32) -> Result<(), E>,
) -> Result<heapless::Vec<Doubt, 127>, E> {
    let (mut position, mut doubts) = (
        PositionOf::new(game.position().board()),
        heapless::Vec::new(),
    );
    let columns = game.columns().iter().take(count);
    for (moves_left, &column) in (1..=columns.len() as u32).rev().zip(columns) {
        let mut analysis = Analysis::new(position, Goal::Columns, Values::Outcomes);
        work(&mut analysis, moves_left)?;
        doubts.extend(analysis.doubt(column));
        position = position.play(column).unwrap_or(position);
    }
    doubts.sort_unstable_by_key(|doubt: &Doubt| {
        (core::cmp::Reverse(doubt.fall().to_bits()), doubt.number())
    });
    Ok(doubts)
}
