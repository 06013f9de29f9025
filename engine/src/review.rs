//! The reader's [review](c4_reader::review) of a game, run to its end and collected in lists.

use crate::{
    error::Error,
    solver::{SolverOf, deadline},
};
use c4_reader::{
    Analysis, Bitboard, Goal, Outcome, PositionOf, Score, SearchError, SearchOf, Values, Verdict,
    notation::GameOf,
    review::{self, Evaluator, JudgedMove, Proven, Reviewer},
};
use std::time::{Duration, Instant};

/// A review that has a time keeps one part in this many for the columns that would have held.
const HOLDS_SHARE: u32 = 5;

/// The nodes and the words of memory for finding out what a pass would be worth.
const PASS_NODES: u64 = 200_000;
const PASS_WORDS: usize = 1 << 16;

/// The review of a game on a [`Board`](crate::Board).
pub type Review = ReviewOf<u64>;

/// One move of a [`Review`].
pub type ReviewedMove = ReviewedMoveOf<u64>;

/// Each move of a game against the best one; see [`SolverOf::review`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReviewOf<B: Bitboard> {
    /// The moves, in order.
    pub moves: Vec<ReviewedMoveOf<B>>,
    /// The position after the last move.
    pub end: PositionOf<B>,
    /// The score of that position for the side to move, whether or not the game is over.
    pub end_score: Score,
}

/// One move of a review. Scores are for the side that made it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReviewedMoveOf<B: Bitboard> {
    /// The position in which it was made.
    pub position: PositionOf<B>,
    /// Its column.
    pub column: u8,
    /// What it is worth.
    pub score: Score,
    /// What the best move is worth.
    pub best_score: Score,
    /// How the two compare.
    pub verdict: Verdict,
    /// A column that is worth `best_score`: the move itself, if it is.
    pub best: u8,
    /// After a mistake, every column that would have kept the outcome. Otherwise it is empty.
    pub held_by: Vec<u8>,
}

/// The last moves of a game against the best ones; see [`SolverOf::review_within`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PartialReview<B: Bitboard> {
    /// The moves that were judged, in order. They are the last of the game.
    pub moves: Vec<ReviewedMoveOf<B>>,
    /// The number of moves before those.
    pub unjudged: usize,
    /// The position after the last move.
    pub end: PositionOf<B>,
    /// The score of that position for the side to move, if it is proven.
    pub end_score: Option<Score>,
    /// Whether nothing is missing. If not, the `held_by` of a mistake may lack columns too.
    pub proven: bool,
}

impl<B: Bitboard> ReviewOf<B> {
    /// The last mistake, after which the result never changed hands again.
    pub fn deciding_move(&self) -> Option<&ReviewedMoveOf<B>> {
        deciding_move(&self.moves)
    }
}

impl<B: Bitboard> PartialReview<B> {
    /// The last mistake of the game, if it is among the moves that were judged.
    pub fn deciding_move(&self) -> Option<&ReviewedMoveOf<B>> {
        deciding_move(&self.moves)
    }
}

impl<B: Bitboard> From<ReviewOf<B>> for PartialReview<B> {
    fn from(review: ReviewOf<B>) -> Self {
        Self {
            moves: review.moves,
            unjudged: 0,
            end: review.end,
            end_score: Some(review.end_score),
            proven: true,
        }
    }
}

fn deciding_move<B: Bitboard>(moves: &[ReviewedMoveOf<B>]) -> Option<&ReviewedMoveOf<B>> {
    let verdicts = moves.iter().map(|reviewed| reviewed.verdict);
    moves.get(review::deciding_move(verdicts)?)
}

impl<B: Bitboard> SolverOf<B> {
    /// Judges each move of a game, which starts on the empty board and need not be finished.
    ///
    /// ```
    /// use c4_engine::{Solver, Verdict};
    ///
    /// let review = Solver::new().review(&[3, 3, 4])?;
    /// assert_eq!(review.moves[2].verdict, Verdict::Mistake);
    /// assert_eq!(review.moves[2].held_by, [3]);
    /// # Ok::<(), c4_engine::Error>(())
    /// ```
    pub fn review(&mut self, columns: &[u8]) -> Result<ReviewOf<B>, Error> {
        let game = self.game(columns)?;
        let mut exact = Exact {
            deadline: self.time_limit().and_then(deadline),
            solver: self,
        };
        let review = exact.review(game);
        review.map_err(|error| self.tablebase().explain(error))
    }

    /// Judges as many moves of a game as `time` allows, from the last one back.
    pub fn review_within(
        &mut self,
        columns: &[u8],
        time: Duration,
    ) -> Result<PartialReview<B>, Error> {
        let (game, end) = (self.game(columns)?, deadline(time));
        let mut exact = Exact {
            deadline: deadline(time - time / HOLDS_SHARE),
            solver: self,
        };
        let review = exact.review_until(game, end);
        review.map_err(|error| self.tablebase().explain(error))
    }

    fn game(&self, columns: &[u8]) -> Result<GameOf<B>, Error> {
        let mut game = GameOf::new(self.board());
        for (number, &column) in (1..).zip(columns) {
            game.play(column)
                .map_err(|cause| Error::Move { number, cause })?;
        }
        Ok(game)
    }
}

/// A solver that searches until it has the exact answer, or fails.
pub(crate) struct Exact<'a, B: Bitboard> {
    solver: &'a mut SolverOf<B>,
    deadline: Option<Instant>,
}

const EXACT: &str = "`Exact` proves every score and every best move";

impl<'a, B: Bitboard> Exact<'a, B> {
    pub fn new(solver: &'a mut SolverOf<B>, deadline: Option<Instant>) -> Self {
        Self { solver, deadline }
    }

    fn review(&mut self, game: GameOf<B>) -> Result<ReviewOf<B>, SearchError> {
        let mut reviewer = Reviewer::new(game);
        let end_score = reviewer.value(self)?.score().expect(EXACT);
        let mut moves = Vec::new();
        while let Some(judged) = reviewer.judge_previous(self)? {
            let mut reviewed = self.reviewed(&judged)?;
            reviewed.held_by = judged.held_by(self)?.to_vec();
            moves.push(reviewed);
        }
        moves.reverse();
        Ok(ReviewOf {
            moves,
            end: game.position(),
            end_score,
        })
    }

    /// Gives verdicts until its own deadline, and then seeks the columns that would have held until
    /// `end`. One such column may take far longer to prove than all the verdicts.
    fn review_until(
        &mut self,
        game: GameOf<B>,
        end: Option<Instant>,
    ) -> Result<PartialReview<B>, SearchError> {
        let mut review = PartialReview {
            moves: Vec::new(),
            unjudged: game.columns().len(),
            end: game.position(),
            end_score: None,
            proven: false,
        };
        match self.judge(game, &mut review) {
            Ok(()) => review.proven = true,
            Err(SearchError::OutOfTime | SearchError::OutOfBudget) => {}
            Err(error) => return Err(error),
        }
        let is_mistake = |reviewed: &&mut ReviewedMoveOf<B>| reviewed.verdict == Verdict::Mistake;
        let mut mistakes: Vec<_> = review.moves.iter_mut().filter(is_mistake).collect();
        while let Some(mistake) = mistakes.pop() {
            let left = end.map(|end| end.saturating_duration_since(Instant::now()));
            let share = left.and_then(|left| deadline(left / (mistakes.len() as u32 + 1)));
            let mut holds =
                Analysis::new(mistake.position.to_any(), Goal::BestMoves, Values::Outcomes);
            self.solver.query(share, |query| query.prove(&mut holds))?;
            let columns = 0..mistake.position.board().width();
            let best = mistake.best;
            mistake.held_by = columns.filter(|&c| c == best || holds.is_best(c)).collect();
            review.proven &= holds.is_proven();
        }
        Ok(review)
    }

    /// Adds to `review` until it is whole or a search fails.
    fn judge(&mut self, game: GameOf<B>, review: &mut PartialReview<B>) -> Result<(), SearchError> {
        let mut reviewer = Reviewer::new(game);
        review.end_score = reviewer.value(self)?.score();
        while let Some(judged) = reviewer.judge_previous(self)? {
            review.moves.insert(0, self.reviewed(&judged)?);
            review.unjudged -= 1;
        }
        Ok(())
    }

    /// A move without the columns that would have held.
    fn reviewed(&mut self, judged: &JudgedMove<B>) -> Result<ReviewedMoveOf<B>, SearchError> {
        Ok(ReviewedMoveOf {
            position: judged.position,
            column: judged.column,
            score: judged.played.score().expect(EXACT),
            best_score: judged.best.score().expect(EXACT),
            verdict: judged.verdict.expect(EXACT),
            best: judged.best_column(self)?.expect(EXACT),
            held_by: Vec::new(),
        })
    }
}

impl<B: Bitboard> Evaluator<B> for Exact<'_, B> {
    fn value(&mut self, position: &PositionOf<B>) -> Result<Proven, SearchError> {
        let score = self
            .solver
            .query(self.deadline, |query| query.score(position));
        score.map(Proven::from)
    }

    fn outcome(&mut self, position: &PositionOf<B>) -> Result<Outcome, SearchError> {
        self.solver
            .query(self.deadline, |query| query.outcome(position))
    }

    fn best_move(&mut self, position: &PositionOf<B>) -> Result<Option<u8>, SearchError> {
        let best = self
            .solver
            .query(self.deadline, |query| query.best_move(position));
        best.map(Some)
    }

    fn outcome_after_pass(
        &mut self,
        position: &PositionOf<B>,
    ) -> Result<Option<Outcome>, SearchError> {
        // With a memory of its own, how far the budget goes does not depend on earlier questions.
        let mut memory = vec![0; PASS_WORDS];
        let mut search = SearchOf::new(&mut memory);
        search.set_budget(Some(PASS_NODES));
        Ok(search.outcome_after_pass(position).ok())
    }
}
