//! The outcome of any position, from a full table and never from a search.

use super::Error;
use crate::{Tablebase, error::narrow, file::CheckedFile};
use c4_reader::{Outcome, Position, Table};

#[derive(Clone, Copy)]
pub(super) struct Truth<'a> {
    tablebase: &'a Tablebase,
    table: &'a Table<CheckedFile>,
}

impl<'a> Truth<'a> {
    /// Takes the first table that is full. A probe bridges single plies that are left out.
    pub fn new(tablebase: &'a Tablebase) -> Result<Self, Error> {
        let board = narrow(tablebase.board())?;
        let is_full = |table: &&Table<CheckedFile>| {
            (1..board.cells()).all(|ply| table.holds(ply - 1).or(table.holds(ply)).is_some())
        };
        let table = tablebase.tables().iter().find(is_full);
        Ok(Self {
            tablebase,
            table: table.ok_or(Error::NoFullTable(board))?,
        })
    }

    /// The outcome for the side to move, also in a finished game.
    pub fn outcome(self, position: &Position) -> Result<Outcome, Error> {
        if let Some(score) = position.final_score() {
            return Ok(score.outcome());
        }
        let probed = self.tablebase.read(|| Ok(self.table.probe(position)?));
        (probed.flatten()).map_err(|error| self.tablebase.explain(error).into())
    }
}
