//! Reviews of random games against minimax.

use crate::{board, grid_after};
use c4_engine::{Error, Solver, Tablebase, Verdict};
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
        assert_eq!(review.end_score.get(), minimax.score(&end));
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
