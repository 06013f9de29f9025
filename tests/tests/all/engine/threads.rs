//! One position on several threads, and with each set of instructions.

use c4_engine::{
    Board, Error, Game, Goal, Instructions, Limits, Options, Position, Solver, Tablebase, Values,
    batch::Batch, reader::AnySearch,
};
use c4_tests::minimax::Grid;
use fastrand::Rng;
use std::{num::NonZeroUsize, sync::Arc, time::Duration};

fn solver(board: Board, threads: usize, bytes: u64) -> Solver {
    let mut solver = Solver::with_memory(Tablebase::new(board).files_only(), bytes).unwrap();
    solver.set_threads(NonZeroUsize::new(threads).unwrap());
    solver
}

/// Positions that take enough nodes for threads to join in, with what the reader finds on one.
fn hard_positions(name: &str, free: usize, count: usize) -> Vec<(Position, i8, u8)> {
    let (board, mut rng, mut found) = (name.parse().unwrap(), Rng::with_seed(8), Vec::new());
    let mut memory = vec![0; 1 << 18];
    let mut search = AnySearch::new(&mut memory);
    while found.len() < count {
        let grid = Grid::named(name).endgame(free, &mut rng);
        let game = Game::from_columns(board, grid.moves().iter().copied());
        let position = game.unwrap().position();
        search.set_budget(Some(300_000));
        if let (Ok(score), 40_000..) = (search.using(&()).score(&position), search.nodes()) {
            search.set_budget(None);
            found.push((
                position,
                score.get(),
                search.using(&()).best_move(&position).unwrap(),
            ));
        }
    }
    found
}

/// A small memory makes the threads fight over the same buckets, and a large one has to grow.
#[test]
fn values_and_best_moves_do_not_depend_on_threads_or_instructions() {
    for (name, free) in [
        ("7x6", 30),
        ("9x5", 30),
        ("7x6-cylinder-misere", 26),
        ("10x6", 34),
        ("9x7", 35),
        ("8x8", 36),
    ] {
        let positions = hard_positions(name, free, 3);
        let board = name.parse().unwrap();
        for (threads, bytes) in [
            (1, 1 << 22),
            (2, 1 << 24),
            (3, 1 << 17),
            (4, 66_000),
            (8, 1 << 22),
        ] {
            let mut solver = solver(board, threads, bytes);
            for &(position, score, best) in &positions {
                assert_eq!(
                    solver.score(&position).unwrap().get(),
                    score,
                    "{position:?}"
                );
                solver.clear();
                assert_eq!(solver.best_move(&position).unwrap(), best, "{position:?}");
                // With a time, the proof takes turns between the columns.
                let time = (threads % 2 == 0).then_some(Duration::from_secs(1 << 20));
                let analysis = solver.analyse(&position, Goal::BestMove, Values::Scores, time);
                assert_eq!(analysis.unwrap().choice().unwrap().column, best);
            }
        }
        let mut options = Options::default();
        (options.instructions, options.threads) =
            (Instructions::Portable, NonZeroUsize::new(4).unwrap());
        let mut batch = Batch::with_options(Tablebase::new(board).files_only(), &options);
        for &(position, score, _) in &positions {
            assert_eq!(
                batch.values(&[position], Values::Scores).unwrap()[0].number(Values::Scores),
                Some(score)
            );
        }
    }
    if Instructions::widest() == Instructions::Portable {
        eprintln!("NOT TESTED: the search with AVX2, which this processor lacks");
    }
}

#[test]
fn threads_agree_with_the_opening_table() {
    let (mut truth, mut solver) = (Solver::new(), solver(Board::STANDARD, 4, 1 << 24));
    let mut rng = Rng::with_seed(9);
    for _ in 0..20 {
        let grid = Grid::new(7, 6).endgame(31, &mut rng);
        let game = Game::from_columns(Board::STANDARD, grid.moves().iter().copied());
        let position = game.unwrap().position();
        assert_eq!(
            solver.score(&position).unwrap(),
            truth.score(&position).unwrap()
        );
    }
    assert!(solver.nodes() > 500_000, "{}", solver.nodes());
}

#[test]
fn a_caller_stops_every_thread_and_a_budget_keeps_to_one() {
    let board = "8x8".parse().unwrap();
    let (mut solver, start) = (solver(board, 4, 1 << 22), Position::new(board));
    solver.set_limits(Limits::nodes(50_000));
    assert!(matches!(solver.score(&start), Err(Error::OutOfBudget)));
    assert_eq!(solver.nodes(), 50_000);
    let caller = std::thread::current().id();
    let stop = move |nodes| {
        assert_eq!(std::thread::current().id(), caller);
        nodes > 300_000
    };
    solver.set_limits(Limits {
        stop: Some(Arc::new(stop)),
        ..Limits::default()
    });
    assert!(matches!(solver.score(&start), Err(Error::Stopped)));
}
