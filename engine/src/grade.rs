//! How good an agent's moves are, over any number of positions.

use crate::{
    Error, Position, Score, Values, Verdict,
    batch::{Batch, FULL, SKIPPED},
};
use c4_reader::puzzle::{Difficulty, is_quiet};
use std::collections::BTreeMap;

/// An agent's moves against the best ones.
///
/// ```
/// use c4_engine::{Board, Grade, Position, Tablebase, batch::Batch};
///
/// // Only the centre wins the empty board.
/// let (empty, mut grade) = (Position::new(Board::STANDARD), Grade::default());
/// let mut batch = Batch::new(Tablebase::new(Board::STANDARD));
/// grade.add(&mut batch, 7, true, |column| Some((empty, column as u8)))?;
/// assert_eq!((grade.count, grade.keeps_outcome, grade.decisive.count), (7, 1, 7));
/// assert_eq!(grade.scores, [-2, -1, 0, 1, 0, -1, -2]);
/// # Ok::<(), c4_engine::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Grade {
    /// The moves that were graded.
    pub count: u64,
    /// Those that keep a win a win and a draw a draw. In a lost position all legal ones do.
    pub keeps_outcome: u64,
    /// Those with the best score.
    pub best_move: u64,
    /// Those that cannot be played.
    pub illegal: u64,
    /// For each row, what its move is worth to the agent; [`FULL`] if it is illegal or was left out.
    pub scores: Vec<i8>,
    /// For each row, what the best move is worth; [`FULL`] if it was left out.
    pub best_scores: Vec<i8>,
    /// The figures on [decisive](c4_reader::puzzle) positions alone.
    pub decisive: Decisions,
    /// The same for each number of stones.
    pub by_ply: BTreeMap<u8, Decisions>,
    /// The same for each [difficulty](Difficulty::get).
    pub by_difficulty: BTreeMap<u8, Decisions>,
}

/// An agent's moves in some decisive positions.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Decisions {
    /// The moves.
    pub count: u64,
    /// Those that keep the outcome.
    pub keeps_outcome: u64,
    /// How many are expected to keep it if each is any legal move.
    pub random: f64,
}

impl Grade {
    /// Adds so many `rows`. `played` gives a row's position and the agent's column, or `None` to leave
    /// it out; finished games are left out too. After an error, the grade is as it was.
    ///
    /// The figures on `decisive` positions take the score of every move in each quiet one.
    pub fn add(
        &mut self,
        batch: &mut Batch,
        rows: usize,
        decisive: bool,
        played: impl Fn(usize) -> Option<(Position, u8)> + Sync,
    ) -> Result<(), Error> {
        let before = |row| played(row).map(|(position, _)| position);
        let after = |row| played(row).and_then(|(position, column)| position.play(column).ok());
        let unfinished = |row| before(row).filter(|position| !position.is_over());
        let quiet = |row| before(row).filter(is_quiet);

        let width = usize::from(batch.tablebase().board().width());
        let (mut best_scores, mut replies) = (vec![0; rows], vec![0; rows]);
        let mut columns = vec![0; if decisive { rows * width } else { 0 }];
        batch.fill_values(&mut best_scores, Values::Scores, unfinished)?;
        batch.fill_values(&mut replies, Values::Scores, after)?;
        batch.fill_column_values(&mut columns, Values::Scores, quiet)?;

        for (best, reply) in best_scores.into_iter().zip(replies) {
            self.add_move(best, reply);
        }
        for (row, numbers) in columns.chunks(width).enumerate() {
            if numbers[0] != SKIPPED
                && let Some((position, column)) = played(row)
            {
                self.add_decision(&position, column, numbers);
            }
        }
        Ok(())
    }

    /// Adds a move by the scores of the positions before and after it, which may be [`SKIPPED`].
    fn add_move(&mut self, best: i8, reply: i8) {
        let (is_graded, is_legal) = (best != SKIPPED, reply != SKIPPED);
        self.best_scores.push(if is_graded { best } else { FULL });
        self.scores.push(if is_legal { -reply } else { FULL });
        self.count += u64::from(is_graded);
        self.illegal += u64::from(is_graded && !is_legal);
        if is_legal {
            let verdict = Verdict::of(Score::new(-reply), Score::new(best));
            self.keeps_outcome += u64::from(verdict != Verdict::Mistake);
            self.best_move += u64::from(verdict == Verdict::Best);
        }
    }

    /// Adds a move in a quiet position whose columns have these `numbers`, if that is decisive.
    fn add_decision(&mut self, position: &Position, column: u8, numbers: &[i8]) {
        let scores = Vec::from_iter(numbers.iter().map(|&n| (n != FULL).then(|| Score::new(n))));
        let Some(difficulty) = Difficulty::of(position, &scores) else {
            return;
        };
        let best = scores.iter().flatten().max().map(|score| score.outcome());
        let keeps = |score: &&Option<Score>| score.map(Score::outcome) == best;
        let (keeping, legal) = (scores.iter().filter(keeps), scores.iter().flatten());
        let chance = keeping.count() as f64 / legal.count() as f64;
        let is_kept = scores.get(usize::from(column)).filter(keeps).is_some();
        for part in [
            &mut self.decisive,
            self.by_ply.entry(position.ply()).or_default(),
            self.by_difficulty.entry(difficulty.get()).or_default(),
        ] {
            part.count += 1;
            part.keeps_outcome += u64::from(is_kept);
            part.random += chance;
        }
    }
}
