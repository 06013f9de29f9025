//! The reader's [review](c4_reader::review) of a game, run to its end and collected in lists.

use crate::{error::Error, solver::Solver};
use c4_reader::{
    Outcome, Position, Score, SearchError, Verdict,
    notation::Game,
    review::{self, Evaluator, Proven, Reviewer},
};

/// Each move of a game against the best one; see [`Solver::review`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Review {
    /// The moves, in order.
    pub moves: Vec<ReviewedMove>,
    /// The position after the last move.
    pub end: Position,
    /// The score of that position for the side to move, whether or not the game is over.
    pub end_score: Score,
}

/// One move of a [`Review`]. Scores are for the side that made it.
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
}

impl Review {
    /// The last mistake, after which the result never changed hands again.
    pub fn deciding_move(&self) -> Option<&ReviewedMove> {
        let verdicts = self.moves.iter().map(|reviewed| reviewed.verdict);
        self.moves.get(review::deciding_move(verdicts)?)
    }
}

impl Solver {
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
    pub fn review(&mut self, columns: &[u8]) -> Result<Review, Error> {
        let board = self.board();
        let mut game = Game::new(board);
        for (number, &column) in (1..).zip(columns) {
            game.play(column)
                .map_err(|cause| Error::Move { number, cause })?;
        }
        let review = review_game(game, &mut Exact(self));
        review.map_err(|error| self.tablebase().explain(error, board))
    }
}

fn review_game(game: Game, solver: &mut Exact) -> Result<Review, SearchError> {
    const EXACT: &str = "`Exact` proves every score and every best move";
    let mut reviewer = Reviewer::new(game);
    let end_score = reviewer.value(solver)?.score().expect(EXACT);
    let mut moves = Vec::new();
    while let Some(judged) = reviewer.judge_previous(solver)? {
        moves.push(ReviewedMove {
            position: judged.position,
            column: judged.column,
            score: judged.played.score().expect(EXACT),
            best_score: judged.best.score().expect(EXACT),
            verdict: judged.verdict.expect(EXACT),
            best: judged.best_column(solver)?.expect(EXACT),
            held_by: judged.held_by(solver)?.to_vec(),
        });
    }
    moves.reverse();
    Ok(Review {
        moves,
        end: game.position(),
        end_score,
    })
}

/// A solver that searches until it has the exact answer, or fails.
struct Exact<'a>(&'a mut Solver);

impl Evaluator for Exact<'_> {
    fn value(&mut self, position: &Position) -> Result<Proven, SearchError> {
        self.0
            .query(|query| query.score(position).map(Proven::from))
    }

    fn outcome(&mut self, position: &Position) -> Result<Outcome, SearchError> {
        self.0.query(|query| query.outcome(position))
    }

    fn best_move(&mut self, position: &Position) -> Result<Option<u8>, SearchError> {
        self.0.query(|query| query.best_move(position).map(Some))
    }
}
