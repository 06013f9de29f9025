//! Reviews of random games against minimax.

use crate::engine::{board, grid_after};
use c4_engine::{Board, Bounds, Error, Game, Outcome, Position, Score, Solver, Tablebase, Verdict};
use c4_reader::{
    SearchError,
    review::{Evaluator, Reviewer},
};
use c4_tests::minimax::Minimax;
use fastrand::Rng;

#[test]
fn every_move_is_judged_as_minimax_would() {
    let board = board("5x4");
    let mut solver = Solver::on(Tablebase::new(board));
    let mut minimax = Minimax::default();
    let mut rng = Rng::with_seed(1);
    let mut mistakes = 0;
    for _ in 0..100 {
        let mut end = grid_after(board, &[]);
        for _ in 0..rng.u8(..30) {
            if let Some(column) = rng.choice(end.open_columns()) {
                end = end.play(column);
            }
        }
        let review = solver.review(end.moves()).unwrap();
        assert_eq!(review.moves.len(), end.moves().len());
        assert_eq!(review.end_score.unwrap().get(), minimax.score(&end));
        let mut deciding = None;
        for (ply, reviewed) in review.moves.iter().enumerate() {
            let grid = grid_after(board, &end.moves()[..ply]);
            let best = minimax.score(&grid);
            let mut worth = |column| -minimax.score(&grid.play(column));
            let score = worth(end.moves()[ply]);
            assert_eq!(
                (reviewed.score.get(), reviewed.best_score.get()),
                (score, best)
            );
            assert_eq!(worth(reviewed.best), best);
            let mut held_by = Vec::new();
            let verdict = if score == best {
                Verdict::Best
            } else if score.signum() == best.signum() {
                Verdict::Slower
            } else {
                held_by = grid.open_columns();
                held_by.retain(|&column| worth(column).signum() == best.signum());
                deciding = Some(reviewed);
                mistakes += 1;
                Verdict::Mistake
            };
            assert_eq!((reviewed.verdict, &reviewed.held_by), (verdict, &held_by));
        }
        assert_eq!(review.deciding_move(), deciding);
    }
    assert!(mistakes > 100, "{mistakes}");
}

#[test]
fn a_move_that_cannot_be_played_is_named() {
    let review = Solver::new().review(&[0, 1, 0, 1, 0, 1, 0, 1]);
    assert!(matches!(review, Err(Error::Move { number: 8, .. })));
}

/// Answers from a solver, until it has answered `questions`. It gives no scores if `weak`.
struct Rationed {
    solver: Solver,
    questions: usize,
    weak: bool,
}

impl Rationed {
    fn new(board: Board, questions: usize, weak: bool) -> Self {
        Self {
            solver: Solver::with_memory(Tablebase::new(board), 1 << 20).unwrap(),
            questions,
            weak,
        }
    }

    fn solver(&mut self) -> Result<&mut Solver, SearchError> {
        let left = self.questions.checked_sub(1);
        self.questions = left.ok_or(SearchError::OutOfBudget)?;
        Ok(&mut self.solver)
    }
}

impl Evaluator<u128> for Rationed {
    fn value(&mut self, position: &Position) -> Result<Bounds, SearchError> {
        if self.weak {
            return self.outcome(position).map(Bounds::from);
        }
        Ok(self.solver()?.score(position).unwrap().into())
    }

    fn outcome(&mut self, position: &Position) -> Result<Outcome, SearchError> {
        Ok(self.solver()?.outcome(position).unwrap())
    }

    fn best_move(&mut self, position: &Position) -> Result<Option<u8>, SearchError> {
        Ok(Some(self.solver()?.best_move(position).unwrap()))
    }
}

/// An unfinished game of 5x4, in which both sides err.
const GAME: [u8; 8] = [1, 0, 1, 1, 2, 2, 3, 3];

#[test]
fn a_review_that_runs_out_of_budget_goes_on_where_it_stopped() {
    let board = board("5x4");
    let whole = Solver::on(Tablebase::new(board)).review(&GAME).unwrap();
    let mut reviewer = Reviewer::new(Game::from_columns(board, GAME).unwrap());
    // The first question is the value of the unfinished end.
    let mut evaluator = Rationed::new(board, 1, false);
    for (ply, expected) in whole.moves.iter().enumerate().rev() {
        let stopped = reviewer.judge_previous(&mut evaluator);
        assert_eq!(stopped, Err(SearchError::OutOfBudget));
        assert_eq!(reviewer.moves_left(), ply + 1);
        evaluator.questions = 1;
        let judged = reviewer.judge_previous(&mut evaluator).unwrap().unwrap();
        assert_eq!(
            (judged.position, judged.played.score(), judged.verdict),
            (
                expected.position,
                Some(expected.score),
                Some(expected.verdict)
            )
        );
    }
    assert_eq!(reviewer.judge_previous(&mut evaluator), Ok(None));
}

#[test]
fn outcomes_alone_show_every_mistake_and_call_no_win_or_loss_best() {
    let board = board("5x4");
    let whole = Solver::on(Tablebase::new(board)).review(&GAME).unwrap();
    let mut reviewer = Reviewer::new(Game::from_columns(board, GAME).unwrap());
    let mut evaluator = Rationed::new(board, usize::MAX, true);
    let mut verdicts = Vec::new();
    for exact in whole.moves.iter().rev() {
        let judged = reviewer.judge_previous(&mut evaluator).unwrap().unwrap();
        let is_told = exact.verdict == Verdict::Mistake || exact.score.get() == 0;
        assert_eq!(judged.verdict, is_told.then_some(exact.verdict));
        assert_eq!(judged.held_by(&mut evaluator).unwrap()[..], exact.held_by);
        let is_draw = exact.best_score.get() == 0;
        let best_column = judged.best_column(&mut evaluator).unwrap();
        assert_eq!(best_column, is_draw.then_some(exact.best));
        verdicts.push(judged.verdict);
    }
    assert!(verdicts.contains(&None) && verdicts.contains(&Some(Verdict::Mistake)));
}

#[test]
fn a_move_that_is_worth_more_than_its_position_is_an_error() {
    /// Says that the side to move always loses.
    struct Liar(Bounds);

    impl Evaluator<u128> for Liar {
        fn value(&mut self, _: &Position) -> Result<Bounds, SearchError> {
            Ok(self.0)
        }

        fn outcome(&mut self, _: &Position) -> Result<Outcome, SearchError> {
            Ok(self.0.outcome().unwrap())
        }

        fn best_move(&mut self, _: &Position) -> Result<Option<u8>, SearchError> {
            Ok(None)
        }
    }

    for loss in [Outcome::Loss.into(), Score::new(-3).into()] {
        let mut reviewer = Reviewer::new(Game::from_columns(Board::STANDARD, [3]).unwrap());
        let judged = reviewer.judge_previous(&mut Liar(loss));
        assert_eq!(judged, Err(SearchError::Inconsistent));
    }
}
