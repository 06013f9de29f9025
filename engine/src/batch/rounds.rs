//! Shares a task among threads. It goes in rounds, and each round has two phases: the look-ups, and then
//! the searches for what the tables did not tell.

use super::{
    look_up::LookUps,
    task::{Rows, Task, UNKNOWN},
    threads::Coordinator,
};
use crate::{Error, Limits, Pool, Tablebase};
use std::{
    num::NonZeroUsize,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

/// The most numbers that a thread looks up together. The more are sorted together, the more they
/// share; `bench/run batch` shows the effect.
const MOST_LOOK_UPS: u64 = 1 << 18;
/// The bytes of each, in lists that may be twice as long as they need to be.
const LOOK_UP_BYTES: u64 = 2 * 40;
/// The fewest look-ups that get a thread. Fewer take less time than starting it.
const FEWEST_LOOK_UPS: usize = 1 << 10;
/// The pieces into which each thread's share of the searches is cut. Searches differ a millionfold
/// in length, so with one piece each, most threads would wait for the unluckiest.
const SEARCH_PIECES: usize = 256;

/// One call to a batch, and all that it works with.
pub(super) struct Rounds<'a> {
    pub task: &'a Task<'a>,
    pub tablebase: &'a Tablebase,
    pub pool: &'a Pool,
    pub limits: &'a Limits,
    /// Is given the nodes of the searches.
    pub nodes: &'a AtomicU64,
}

impl Rounds<'_> {
    /// Fills in `numbers`, which are whole rows.
    pub fn run(&self, numbers: &mut [i8]) -> Result<(), Error> {
        let (task, options) = (self.task, self.pool.options());
        let coordinator = &mut Coordinator::new(self.limits.stop.clone());
        // The look-ups get a quarter as much memory as the searches may.
        let look_ups = self.pool.room_each / 4 / LOOK_UP_BYTES;
        let look_ups = look_ups.clamp(FEWEST_LOOK_UPS as u64, MOST_LOOK_UPS) as usize;
        let most = (look_ups / task.row_len()).saturating_mul(options.threads.get());
        // Equal rounds, so that the last is not a small one.
        let rows = numbers.len() / task.row_len();
        let round_len = rows.div_ceil(rows.div_ceil(most).max(1)).max(1);
        for Rows { first, numbers } in task.split(Rows { first: 0, numbers }, round_len) {
            self.look_up(coordinator, Rows { first, numbers })?;
            self.search(coordinator, Rows { first, numbers })?;
        }
        Ok(())
    }

    /// Fills in what the tables tell, and [`UNKNOWN`] elsewhere.
    fn look_up(&self, coordinator: &mut Coordinator, rows: Rows) -> Result<(), Error> {
        let Self {
            task, tablebase, ..
        } = *self;
        if task.board.fit::<u64>().is_none() {
            rows.numbers.fill(UNKNOWN);
            return Ok(());
        }
        let len = rows.numbers.len();
        let signals = coordinator.signals();
        let work = |pieces: &mut dyn Iterator<Item = Rows>| {
            let waiting = &mut self.pool.slot(tablebase).waiting;
            waiting.resize_with(tablebase.tables().len(), Default::default);
            for rows in pieces {
                self.pool.options().instructions.run(LookUps {
                    tablebase,
                    task,
                    rows,
                    waiting,
                    stop: &signals.stop,
                })?;
            }
            Ok(())
        };
        if len < 2 * FEWEST_LOOK_UPS {
            return work(&mut [rows].into_iter());
        }
        let threads = self.threads(len / FEWEST_LOOK_UPS);
        let pieces = task.split(rows, (len / task.row_len()).div_ceil(threads));
        coordinator.run(threads, pieces, work)
    }

    /// Replaces each [`UNKNOWN`] by what a search finds.
    fn search(&self, coordinator: &mut Coordinator, rows: Rows) -> Result<(), Error> {
        if !rows.numbers.contains(&UNKNOWN) {
            return Ok(());
        }
        let task = self.task;
        let len = rows.numbers.len() / task.row_len();
        let all_rows = rows.numbers.chunks(task.row_len());
        let threads = self.threads(all_rows.filter(|row| row.contains(&UNKNOWN)).count());
        // If there are fewer rows than threads, each row gets several.
        let threads_each = NonZeroUsize::new(self.pool.options().threads.get() / threads);
        let (signals, reports) = (coordinator.signals(), coordinator.signals());
        let limits = Limits {
            stop: Some(Arc::new(move |nodes| reports.report(nodes))),
            ..self.limits.clone()
        };
        let pieces = task.split(rows, len.div_ceil(threads * SEARCH_PIECES));
        coordinator.run(threads, pieces, |pieces| {
            self.pool.with(self.tablebase, |solver| {
                (solver.searcher).set_threads(threads_each.unwrap_or(NonZeroUsize::MIN));
                solver.set_limits(limits.clone());
                let before = solver.nodes();
                // A short search ends before it reports, so a stop is also heeded at each row.
                let searched = pieces
                    .flat_map(|rows| task.split(rows, 1))
                    .take_while(|_| !signals.is_stopped())
                    .try_for_each(|row| task.search(solver, row));
                self.nodes.fetch_add(solver.nodes() - before, Relaxed);
                searched
            })
        })
    }

    /// The threads that are `wanted`, as far as the options allow, and at least one.
    fn threads(&self, wanted: usize) -> usize {
        wanted.clamp(1, self.pool.options().threads.get())
    }
}
