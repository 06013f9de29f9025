//! Answers the questions of the reader's reviews, explanations, drills and tricky play, all within one time.

use crate::{Bounds, Outcome, Position, Solver};
use c4_reader::{AnySearch, SearchError, review::Evaluator};
use std::{cell::OnceCell, time::Instant};

/// The nodes and the words of memory for finding out what a pass would be worth.
const PASS_NODES: u64 = 200_000;
const PASS_WORDS: usize = 1 << 16;

/// A solver that searches until it has the exact answer, or fails.
pub struct Exact<'a> {
    solver: &'a mut Solver,
    deadline: OnceCell<Option<Instant>>,
}

impl<'a> Exact<'a> {
    /// The solver's time begins with the first question.
    pub fn new(solver: &'a mut Solver) -> Self {
        let deadline = OnceCell::new();
        Self { solver, deadline }
    }

    fn deadline(&self) -> Option<Instant> {
        *self.deadline.get_or_init(|| self.solver.limits.deadline())
    }
}

impl Evaluator<u128> for Exact<'_> {
    fn value(&mut self, position: &Position) -> Result<Bounds, SearchError> {
        (self.solver).query(self.deadline(), |query| Ok(query.score(position)?.into()))
    }

    fn outcome(&mut self, position: &Position) -> Result<Outcome, SearchError> {
        (self.solver).query(self.deadline(), |query| query.outcome(position))
    }

    fn best_move(&mut self, position: &Position) -> Result<Option<u8>, SearchError> {
        (self.solver).query(self.deadline(), |query| query.best_move(position).map(Some))
    }

    fn outcome_after_pass(&mut self, position: &Position) -> Result<Option<Outcome>, SearchError> {
        // With a memory of its own, how far the budget goes does not depend on earlier questions.
        let mut memory = vec![0; PASS_WORDS];
        let mut search = AnySearch::new(&mut memory);
        search.set_budget(Some(PASS_NODES));
        let deadline = self.deadline();
        let is_late = || deadline.is_some_and(|end| Instant::now() >= end);
        match search
            .using(&())
            .until(&is_late)
            .outcome_after_pass(position)
        {
            Err(SearchError::OutOfTime) => Err(SearchError::OutOfTime),
            outcome => Ok(outcome.ok()),
        }
    }
}
