//! Solvers that threads borrow.

use crate::engine::board;
use c4_engine::{Limits, Options, Pool, Position, Solver, Tablebase};
use std::{
    num::NonZeroUsize,
    sync::atomic::{AtomicUsize, Ordering::SeqCst},
    thread,
};

fn pool(solvers: usize) -> Pool {
    Pool::new(&Options::default(), NonZeroUsize::new(solvers).unwrap())
}

#[test]
fn a_solver_keeps_what_it_learnt_on_its_tables_and_no_limits() {
    let (pool, small) = (pool(1), Tablebase::new(board("4x4")));
    let solve = |solver: &mut Solver| {
        solver.score(&Position::new(solver.board()))?;
        solver.set_limits(Limits::nodes(0));
        Ok(solver.nodes())
    };
    let first = pool.with(&small, solve).unwrap();
    let both = pool.with(&small, solve).unwrap();
    assert!(first < both && both < first + first / 10, "{first} {both}");
    pool.with(&Tablebase::new(board("3x4")), solve).unwrap();
    assert_eq!(pool.with(&small, solve).unwrap(), first);
}

#[test]
fn no_more_solvers_are_in_use_than_the_pool_holds() {
    let (pool, tablebase, busy) = (pool(2), Tablebase::new(board("4x4")), AtomicUsize::new(0));
    let ask = |solver: &mut Solver| {
        assert!(busy.fetch_add(1, SeqCst) < 2);
        solver.clear();
        let score = solver.score(&Position::new(solver.board()));
        busy.fetch_sub(1, SeqCst);
        score
    };
    thread::scope(|scope| {
        for _ in 0..12 {
            scope.spawn(|| assert_eq!(pool.with(&tablebase, ask).unwrap().get(), 0));
        }
    });
}
