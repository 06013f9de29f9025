//! One thread's look-ups: it sorts them by their place in the table, and has the reader walk them.
//!
//! In that order, positions with one profile share the top of their block, neighbours share entries
//! of the page tables, and a table that is not yet in memory is read from front to back.

use super::task::{Entry, Rows, Task, UNKNOWN};
use crate::{Error, Tablebase, pool::Waiting};
use c4_reader::{
    MAX_PLIES, ProbeError, Tables,
    internal::{Begun, Request},
};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The low bits of a key, which hold the index of its request.
const INDEX_BITS: u32 = u64::BITS - Request::ORDER_BITS;

/// All that the look-ups of some rows need. Their board fits 64 bits.
pub(super) struct LookUps<'a> {
    pub tablebase: &'a Tablebase,
    pub task: &'a Task<'a>,
    pub rows: Rows<'a>,
    /// One for each table.
    pub waiting: &'a mut [Waiting],
    pub stop: &'a AtomicBool,
}

impl LookUps<'_> {
    /// Fills in the rows, with [`UNKNOWN`] where the tables do not tell. It is inlined into a
    /// function for each set of [`Instructions`](crate::Instructions).
    #[inline(always)]
    pub fn run(mut self) -> Result<(), Error> {
        let tablebase = self.tablebase;
        let read = tablebase.read(
            #[inline(always)]
            || {
                self.begin()?;
                self.finish().map_err(|error| self.explain(error))
            },
        );
        read.map_err(|error| tablebase.explain(error))?
    }

    /// Fills in what needs no diagram, and lists a request for the rest.
    #[inline(always)]
    fn begin(&mut self) -> Result<(), Error> {
        let task = self.task;
        let tables = self.tablebase.tables();
        // Each position goes to one table. What that does not tell is left to a solver, which
        // asks them all.
        let table_of_ply: [_; MAX_PLIES + 1] =
            std::array::from_fn(|ply| Tables::first_to_ask(tables, ply as u8, task.values));
        for waiting in self.waiting.iter_mut() {
            waiting.requests.clear();
            waiting.keys.clear();
        }
        let row_len = task.row_len();
        for row in 0..self.rows.numbers.len() / row_len {
            let position = task
                .row(self.rows.first + row)?
                .and_then(|any| any.fit::<u64>());
            for place in 0..row_len {
                let index = row * row_len + place;
                let asked = match task.entry(position.as_ref(), place) {
                    Entry::ValueOf(asked) => asked,
                    Entry::Ready(number) => {
                        self.rows.numbers[index] = number;
                        continue;
                    }
                };
                self.rows.numbers[index] = UNKNOWN;
                let Some(table) = table_of_ply[usize::from(asked.ply())] else {
                    continue;
                };
                match tables[table].begin_look_up(&asked) {
                    Ok(Begun::Known(known)) => self.rows.numbers[index] = task.number_of(known),
                    Ok(Begun::Waiting(request)) => {
                        let Waiting { requests, keys } = &mut self.waiting[table];
                        keys.push(request.order() << INDEX_BITS | requests.len() as u64);
                        requests.push((index as u32, request));
                    }
                    Err(error) => return Err(self.explain(error)),
                }
            }
        }
        Ok(())
    }

    /// Sorts the requests to each table, and answers them.
    #[inline(always)]
    fn finish(&mut self) -> Result<(), ProbeError> {
        for (table, waiting) in self.tablebase.tables().iter().zip(&mut *self.waiting) {
            if waiting.keys.is_empty() {
                continue;
            }
            waiting.keys.sort_unstable();
            // A table that is read from a disk can take long, so a stop is heeded at each request.
            let keys = waiting.keys.iter().take_while(|_| !self.stop.load(Relaxed));
            let requests = keys.map(|&key| waiting.requests[(key % (1 << INDEX_BITS)) as usize]);
            table.finish_look_ups(requests, |index, known| {
                self.rows.numbers[index as usize] = self.task.number_of(known);
            })?;
        }
        Ok(())
    }

    fn explain(&self, error: ProbeError) -> Error {
        self.tablebase.explain(error.into())
    }
}
