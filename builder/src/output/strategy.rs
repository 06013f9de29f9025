//! Gives the file of a strategy, which `c4-engine` makes, the same care as a table.

use super::{Planned, SmallOutput};
use crate::Error;
use c4_reader::{
    Board,
    strategy::{Limits, Sides},
};
use std::path::Path;

/// The file to which a strategy is going to be written.
pub struct StrategyFile {
    output: SmallOutput,
    planned: (Board, Sides, Limits),
}

impl StrategyFile {
    /// To be called before the strategy is made. Refuses a `path` that cannot be written. Without
    /// `replace` it also refuses one that holds anything but a strategy of the same board and
    /// limits, for these `sides` or fewer.
    pub fn new(
        path: &Path,
        board: Board,
        sides: Sides,
        limits: Limits,
        replace: bool,
    ) -> Result<Self, Error> {
        let output = SmallOutput::file(path, replace)?;
        if let Some(loss) = output.loss(&Planned::Strategy(board, sides, limits)) {
            return Err(Error::WouldLose { loss });
        }
        let planned = (board, sides, limits);
        Ok(Self { output, planned })
    }

    /// Writes the strategy. The file appears, or is replaced, only when it is whole.
    pub fn write(self, bytes: &[u8]) -> Result<(), Error> {
        let (board, sides, limits) = self.planned;
        (self.output).write(&Planned::Strategy(board, sides, limits), bytes)
    }
}
