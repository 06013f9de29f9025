//! Questions that run out of time. Each here is either trivial or would take years.

use crate::engine::{Shelf, board};
use c4_engine::{
    Analysis, Error, Goal, Limits, Position, Solver, Source, Tablebase, Values, Verdict,
    batch::Batch,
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
fn a_review_names_the_doubtful_ones_among_the_moves_that_it_cannot_judge() {
    let (game, limits) = ([3, 3, 4, 4, 5, 5, 6], Limits::nodes(100_000));
    let doubtful = solver("8x8").review_within(&game, limits).unwrap().doubtful;
    // The fourth move allows three in a row that are open at both ends.
    let doubt = doubtful.iter().find(|doubt| doubt.number() == 4).unwrap();
    assert!(doubt.column == 4 && [2, 5].contains(&doubt.better));
    assert!(doubtful.is_sorted_by(|one, next| one.fall() >= next.fall()));
}

#[test]
fn threads_share_the_estimates_and_find_the_only_defences() {
    let mut solver = solver("9x7");
    solver.set_threads(4.try_into().unwrap());
    let position = Position::from_moves(solver.board(), "415").unwrap();
    let mut analysis = Analysis::new(position, Goal::Columns, Values::Scores);
    while analysis.expected_line().is_none_or(|line| line.len() < 4) {
        solver.think(&mut analysis, SHORT).unwrap();
    }
    let is_open = |&column: &u8| analysis.column_estimate(column).is_some();
    assert_eq!(Vec::from_iter((0..9).filter(is_open)), [2, 5]);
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
