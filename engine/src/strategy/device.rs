//! Plays from a strategy on a host, with the code and the memory that a device has.

use super::Error;
use crate::{Position, Tablebase};
use c4_reader::{
    SearchError,
    strategy::{Decision, PlayError, Strategy},
};

/// A strategy, with what may help it [off its path](Strategy::choose_move_with).
#[derive(Debug)]
pub struct Device<'a> {
    strategy: Strategy<'a>,
    tablebase: Tablebase,
    /// The nodes of a further search, if there is to be one.
    further: Option<u32>,
    memory: Vec<u64>,
}

impl<'a> Device<'a> {
    /// Where the strategy proves no move, a search of up to `budget` nodes goes on, if it has more than the
    /// strategy had: a table, or a larger budget. By default that is the strategy's.
    pub fn new(strategy: Strategy<'a>, tablebase: Tablebase, budget: Option<u64>) -> Self {
        let own = strategy.limits().nodes();
        let budget = budget.map_or(own, |nodes| nodes.try_into().unwrap_or(u32::MAX));
        let has_more = budget > own || !tablebase.tables().is_empty();
        Self {
            strategy,
            tablebase,
            further: has_more.then_some(budget),
            memory: vec![0; strategy.limits().words()],
        }
    }

    /// Its tables.
    pub fn tablebase(&self) -> &Tablebase {
        &self.tablebase
    }

    /// Its move in an unfinished position.
    pub fn choose_move(&mut self, position: &Position) -> Result<Decision, Error> {
        let position = position.fit().ok_or(PlayError::WrongBoard)?;
        let (strategy, tablebase, memory) = (&self.strategy, &self.tablebase, &mut self.memory);
        let Some(nodes) = self.further else {
            return Ok(strategy.choose_move(&position, memory)?);
        };
        let tables = tablebase.tables();
        match tablebase.read(|| strategy.choose_move_with(&position, memory, tables, nodes)) {
            Ok(Err(PlayError::DamagedTable)) => {
                Err(tablebase.explain(SearchError::Inconsistent).into())
            }
            Ok(decision) => Ok(decision?),
            Err(error) => Err(tablebase.explain(error).into()),
        }
    }
}
