//! A game, move by move, against perfect play.

use crate::{Error, Solver};
use c4_reader::{Position, Score, Verdict};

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
        self.moves.iter().rfind(|m| m.verdict == Verdict::Mistake)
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
        let mut positions = Vec::new();
        let mut end = Position::new(self.board());
        for (number, &column) in (1..).zip(columns) {
            positions.push(end);
            end = end
                .play(column)
                .map_err(|cause| Error::Move { number, cause })?;
        }
        let end_score = match end.final_score() {
            Some(score) => score,
            None => self.score(&end)?,
        };
        // Backwards, so that each search finds the line that was played already solved.
        let mut moves = Vec::new();
        let mut reply_score = end_score;
        for (position, &column) in positions.into_iter().zip(columns).rev() {
            let reviewed = self.review_move(position, column, -reply_score)?;
            reply_score = reviewed.best_score;
            moves.push(reviewed);
        }
        moves.reverse();
        Ok(Review {
            moves,
            end,
            end_score,
        })
    }

    fn review_move(
        &mut self,
        position: Position,
        column: u8,
        score: Score,
    ) -> Result<ReviewedMove, Error> {
        let best_score = self.score(&position)?;
        let verdict = Verdict::of(score, best_score);
        let best = match verdict {
            Verdict::Best => column,
            _ => self.best_move(&position)?,
        };
        let mut held_by = Vec::new();
        if verdict == Verdict::Mistake {
            for (column, outcome) in (0..).zip(self.column_outcomes(&position)?) {
                if outcome == Some(best_score.outcome()) {
                    held_by.push(column);
                }
            }
        }
        Ok(ReviewedMove {
            position,
            column,
            score,
            best_score,
            verdict,
            best,
            held_by,
        })
    }
}
