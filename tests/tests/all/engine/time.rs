//! Questions that run out of time. Each here is either trivial or would take years.

use crate::engine::{Shelf, board};
use c4_engine::{
    Error, Limits, Position, Solver, Source, Tablebase, Values, Verdict, batch::Batch,
};
use std::time::Duration;

const SHORT: Duration = Duration::from_millis(50);

fn solver(name: &str) -> Solver {
    Solver::on(Tablebase::new(name.parse().unwrap()))
}

#[test]
fn an_exact_question_fails_when_its_time_is_up() {
    let mut solver = solver("9x7");
    let start = Position::new(solver.board());
    solver.set_time_limit(Some(SHORT));
    assert!(matches!(solver.score(&start), Err(Error::OutOfTime)));
    assert!(matches!(solver.best_move(&start), Err(Error::OutOfTime)));
    assert!(matches!(solver.review(&[4]), Err(Error::OutOfTime)));
    assert!(!solver.choose_move(&start).unwrap().proven);

    let mut batch = Batch::new(solver.tablebase().clone());
    batch.set_limits(SHORT);
    assert!(matches!(
        batch.values(&[start], Values::Scores),
        Err(Error::OutOfTime)
    ));
}

#[test]
fn a_review_works_back_as_far_as_it_gets() {
    let mut solver = solver("9x7");
    solver.set_limits(Limits::nodes(200_000));
    let review = solver
        .review_within(&[3, 3, 4, 4, 5, 5, 6], Duration::MAX)
        .unwrap();
    assert_eq!(
        (review.unjudged(), review.moves.len(), review.proven),
        (4, 3, false)
    );
    assert!(
        review
            .moves
            .iter()
            .all(|reviewed| reviewed.verdict == Verdict::Best)
    );
    assert_eq!(review.end_score.unwrap().get(), -29);

    let review = solver.review_within(&[4, 4], SHORT).unwrap();
    assert_eq!((review.unjudged(), review.end_score), (2, None));
}

#[test]
fn a_review_with_time_enough_is_the_exact_one() {
    let (mut solver, game) = (Solver::new(), [3, 3, 4, 4, 0, 2, 0, 1, 6, 6]);
    let exact = solver.review(&game).unwrap();
    assert!(
        exact
            .moves
            .iter()
            .any(|reviewed| reviewed.held_by.len() > 1)
    );
    let time = Duration::from_secs(1 << 20);
    assert_eq!(solver.review_within(&game, time).unwrap(), exact);
    for reviewed in solver.review_and_explain(&game, time).unwrap().moves {
        let is_mistake = reviewed.verdict == Verdict::Mistake;
        let why = is_mistake.then(|| solver.explain_move(&reviewed.position, reviewed.column));
        assert_eq!(reviewed.explanation, why.map(Result::unwrap));
    }
}

#[test]
fn a_large_board_takes_no_table_and_no_other_position() {
    let shelf = Shelf::new();
    let tablebase = shelf.exact(board("4x4"));
    let Some(Source::File(path)) = tablebase.sources().next() else {
        panic!("the table is a file");
    };
    let opened = Tablebase::open([path], Some("8x8".parse().unwrap()));
    assert!(matches!(opened, Err(Error::OtherBoard { .. })));
    let other = Position::new("9x7".parse().unwrap());
    assert!(matches!(
        solver("8x8").score(&other),
        Err(Error::WrongBoard { .. })
    ));
}
