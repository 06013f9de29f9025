//! Searches that are cut short by a node budget.

use crate::search::check::{endgame, position_of};
use c4_reader::{Board, Position, Search, SearchError, Table};
use c4_tests::minimax::Minimax;
use fastrand::Rng;

#[test]
fn a_budget_stops_a_query_and_asking_again_goes_on() {
    let table = Table::empty(Board::STANDARD);
    let position = Position::from_moves(Board::STANDARD, "475772722323").unwrap();
    let mut memory = vec![0; 1 << 20];
    let mut search = Search::new(&mut memory);
    let (score, nodes) = (search.score(&table, &position), search.nodes());
    assert_eq!(score.unwrap().get(), 4);
    for (budget, expected) in [(nodes, score), (nodes - 1, Err(SearchError::OutOfBudget))] {
        search.clear();
        search.set_budget(Some(budget));
        assert_eq!(
            (search.score(&table, &position), search.nodes()),
            (expected, budget)
        );
    }

    search.clear();
    search.set_budget(Some(nodes / 20));
    assert_eq!(
        search.best_move(&table, &position),
        Err(SearchError::OutOfBudget)
    );
    let answer = (0..40)
        .map(|_| search.score(&table, &position))
        .find(Result::is_ok);
    assert_eq!(answer, Some(score));
}

#[test]
fn any_budget_gives_a_sensible_move() {
    let (board, mut rng) = (Board::STANDARD, Rng::with_seed(4));
    let (table, mut memory) = (Table::empty(board), [0; 2000]);
    let mut unproven = 0;
    for _ in 0..100 {
        let (grid, mut minimax) = (endgame(board, 13, &mut rng), Minimax::default());
        let position = position_of(board, &grid);
        let best = Search::new(&mut []).best_move(&table, &position).unwrap();
        for budget in [0, 1, 10, 100, 1000] {
            let mut search = Search::new(&mut memory);
            search.set_budget(Some(budget));
            let choice = search.choose_move(&table, &position).unwrap();
            assert!(search.nodes() <= budget);
            assert!(!choice.proven || choice.column == best);
            unproven += usize::from(!choice.proven);
            // With 13 cells free, a win at once scores 7 and a loss to the reply -6.
            let (chosen, score) = (
                -minimax.score(&grid.play(choice.column)),
                minimax.score(&grid),
            );
            assert_eq!((chosen == 7, chosen == -6), (score == 7, score == -6));
        }
    }
    assert!(unproven > 0, "no budget was small enough");
}
