//! The solvers that run in this process: c4 in its several ways, and `connect-four-ai`.

use super::timing::{Pass, Policy, Solver, time_pass};
use crate::files::Set;
use anyhow::Result;
use c4_reader::{Search, Table};

/// Tables, and a search for whatever they leave out.
pub struct TableAndSearch<'a> {
    pub tables: Vec<Table<&'a [u8]>>,
    pub memory: Vec<u64>,
}

impl Solver for TableAndSearch<'_> {
    fn pass(&mut self, set: &Set, policy: Policy) -> Result<Pass> {
        let mut search = Search::new(&mut self.memory);
        time_pass(
            &mut search,
            &set.cases,
            policy,
            Search::clear,
            |search, case| {
                Ok(search.using(&self.tables[..]).score(&case.position)?.get() == case.score)
            },
        )
    }
}

/// One look-up in a table of scores.
pub struct ScoreProbe<'a>(pub Table<&'a [u8]>);

impl Solver for ScoreProbe<'_> {
    fn pass(&mut self, set: &Set, _: Policy) -> Result<Pass> {
        time_pass(
            &mut self.0,
            &set.cases,
            Policy::LOOK_UP,
            |_| (),
            |table, case| Ok(table.probe_score(&case.position)?.get() == case.score),
        )
    }
}

/// One look-up of the outcome alone.
pub struct OutcomeProbe<'a>(pub Table<&'a [u8]>);

impl Solver for OutcomeProbe<'_> {
    fn pass(&mut self, set: &Set, _: Policy) -> Result<Pass> {
        time_pass(
            &mut self.0,
            &set.cases,
            Policy::LOOK_UP,
            |_| (),
            |table, case| Ok(table.probe(&case.position)? as i8 == case.score.signum()),
        )
    }
}

impl Solver for connect_four_ai::Solver {
    fn pass(&mut self, set: &Set, policy: Policy) -> Result<Pass> {
        let inputs = set
            .cases
            .iter()
            .map(|case| {
                Ok((
                    connect_four_ai::Position::from_moves(&case.moves)?,
                    case.score,
                ))
            })
            .collect::<Result<Vec<_>>>()?;
        time_pass(
            self,
            &inputs,
            policy,
            Self::reset,
            |solver, (position, score)| Ok(solver.solve(position) == *score),
        )
    }
}
