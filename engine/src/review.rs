//! The reader's [review](c4_reader::review) of a game, run as far as its limits allow.

use crate::{
    Analysis, Doubt, Error, Explanation, Game, Goal, Limits, Position, Score, Solver, Values,
    Verdict, exact::Exact, limits::time_left,
};
use c4_reader::{
    Network, SearchError,
    review::{self, Reviewer},
};
use std::time::Instant;

/// A review that has a time keeps one part in this many for the columns that would have held, and for
/// estimates of the moves that it could not judge. One such column may take far longer to prove than all
/// the verdicts.
const HOLDS_SHARE: u32 = 5;

/// One that explains keeps one part in this many for that.
const EXPLAINING_SHARE: u32 = 4;

const EXACT: &str = "`Exact` proves every score and every best move";

/// The moves of a game against the best ones; see [`Solver::review`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Review {
    /// The game.
    pub game: Game,
    /// The moves that were judged, in order. They are the last of the game.
    pub moves: Vec<ReviewedMove>,
    /// The score of the game's last position for the side to move, if it is proven.
    pub end_score: Option<Score>,
    /// Whether nothing is missing. If not, the `held_by` of a mistake may lack columns too.
    pub proven: bool,
    /// Those of the moves that were not judged which seem to be mistakes, the costliest first.
    pub doubtful: Vec<Doubt>,
}

/// One move of a review. Scores are for the side that made it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReviewedMove {
    /// The position in which it was made.
    pub position: Position,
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
    /// What refutes a mistake, if that was [asked for](Solver::review_and_explain) and found in time.
    pub explanation: Option<Explanation>,
}

impl Review {
    /// The number of moves at the start of the game that were not judged.
    pub fn unjudged(&self) -> usize {
        self.game.columns().len() - self.moves.len()
    }

    /// The last mistake, after which the result never changed hands again, if it is among those judged.
    pub fn deciding_move(&self) -> Option<&ReviewedMove> {
        let verdicts = self.moves.iter().map(|reviewed| reviewed.verdict);
        self.moves.get(review::deciding_move(verdicts)?)
    }

    /// The last mistakes matter most and take the least time, so they come first.
    fn mistakes(&mut self) -> Vec<&mut ReviewedMove> {
        let moves = self.moves.iter_mut().rev();
        Vec::from_iter(moves.filter(|reviewed| reviewed.verdict == Verdict::Mistake))
    }
}

impl Solver {
    /// Judges each move of a game, which starts on the empty board and need not be finished. As in the other
    /// short calls, reaching a limit of the solver's is an error.
    ///
    /// ```
    /// use c4_engine::{Solver, Verdict};
    ///
    /// let review = Solver::new().review(&[3, 3, 4])?;
    /// assert_eq!(review.moves[2].verdict, Verdict::Mistake);
    /// assert_eq!(review.moves[2].held_by, [3]);
    /// # Ok::<(), c4_engine::Error>(())
    /// ```
    pub fn review(&mut self, columns: &[u8]) -> Result<Review, Error> {
        match self.review_within(columns, None)? {
            review if review.proven => Ok(review),
            _ if self.limits.time.is_some() => Err(Error::OutOfTime),
            _ => Err(Error::OutOfBudget),
        }
    }

    /// Judges as many moves as the `limits` allow, from the last one back. The time is for the whole game,
    /// and the nodes are for each search. Earlier moves get only estimates, in [`Review::doubtful`].
    pub fn review_within(
        &mut self,
        columns: &[u8],
        limits: impl Into<Limits>,
    ) -> Result<Review, Error> {
        let mut review = Review {
            game: Game::new(self.board()),
            moves: Vec::new(),
            end_score: None,
            proven: false,
            doubtful: Vec::new(),
        };
        for (number, &column) in (1..).zip(columns) {
            (review.game.play(column)).map_err(|cause| Error::Move { number, cause })?;
        }
        self.within(limits.into(), |solver| {
            let end = solver.limits.deadline();
            let time = solver.limits.time.map(|time| time - time / HOLDS_SHARE);
            match solver.within(time.into(), |solver| judge(solver, &mut review)) {
                Ok(()) => review.proven = true,
                Err(SearchError::OutOfTime | SearchError::OutOfBudget) => {}
                Err(error) => return Err(solver.tablebase().explain(error)),
            }
            let estimates = review.unjudged() > 0 && Network::knows(solver.board());
            let halfway = time_left(end).map(|left| Instant::now() + left / 2);
            let holds = find_holds(solver, &mut review, if estimates { halfway } else { end });
            holds.map_err(|error| solver.tablebase().explain(error))?;
            if estimates {
                let doubts = review::doubts(&review.game, review.unjudged(), |analysis, shares| {
                    solver.think(analysis, time_left(end).map(|left| left / shares))
                });
                review.doubtful = doubts?.to_vec();
            }
            Ok(review)
        })
    }

    /// The same, with an explanation of each mistake that the limits allow.
    pub fn review_and_explain(
        &mut self,
        columns: &[u8],
        limits: impl Into<Limits>,
    ) -> Result<Review, Error> {
        self.within(limits.into(), |solver| {
            let end = solver.limits.deadline();
            let time = solver.limits.time;
            let mut review =
                solver.review_within(columns, time.map(|time| time - time / EXPLAINING_SHARE))?;
            for mistake in review.mistakes() {
                mistake.explanation = solver.explain_within(
                    &mistake.position,
                    Some(mistake.column),
                    time_left(end),
                )?;
            }
            Ok(review)
        })
    }
}

/// Adds moves to `review` until it has all or a search fails.
fn judge(solver: &mut Solver, review: &mut Review) -> Result<(), SearchError> {
    let (exact, mut reviewer) = (&mut Exact::new(solver), Reviewer::new(review.game));
    review.end_score = reviewer.value(exact)?.score();
    while let Some(judged) = reviewer.judge_previous(exact)? {
        let reviewed = ReviewedMove {
            position: judged.position,
            column: judged.column,
            score: judged.played.score().expect(EXACT),
            best_score: judged.best.score().expect(EXACT),
            verdict: judged.verdict.expect(EXACT),
            best: judged.best_column(exact)?.expect(EXACT),
            held_by: Vec::new(),
            explanation: None,
        };
        review.moves.insert(0, reviewed);
    }
    Ok(())
}

/// Seeks the columns that would have held. Each mistake gets an equal share of the time that is left.
fn find_holds(
    solver: &mut Solver,
    review: &mut Review,
    end: Option<Instant>,
) -> Result<(), SearchError> {
    let (mistakes, mut are_proven) = (review.mistakes(), true);
    for (shares, mistake) in (1..=mistakes.len() as u32).rev().zip(mistakes) {
        let deadline = time_left(end).map(|left| Instant::now() + left / shares);
        let mut holds = Analysis::new(mistake.position, Goal::BestMoves, Values::Outcomes);
        solver.query(deadline, |query| query.prove(&mut holds))?;
        let (columns, best) = (0..mistake.position.board().width(), mistake.best);
        mistake.held_by = columns.filter(|&c| c == best || holds.is_best(c)).collect();
        are_proven &= holds.is_proven();
    }
    review.proven &= are_proven;
    Ok(())
}
