//! Shares a task among workers. It goes in rounds, and each round has two phases: the look-ups,
//! and then the searches for what the tables did not tell.

use super::{
    look_up::{LookUps, Waiting},
    options::Options,
    task::{Rows, Task, UNKNOWN},
    threads::Coordinator,
};
use crate::{
    error::Error,
    solver::{AnySolver, Watcher},
    tablebase::AnyTablebase,
};
use c4_machine::Room;
use std::num::NonZeroUsize;

/// The most numbers that a thread looks up together. The more are sorted together, the more they
/// share; `bench/run batch` shows the effect.
const MOST_LOOK_UPS: usize = 1 << 18;
/// The bytes of each, in lists that may be twice as long as they need to be.
const LOOK_UP_BYTES: u64 = 2 * 40;
/// The fewest look-ups that get a thread. Fewer take less time than starting it.
const FEWEST_LOOK_UPS: usize = 1 << 10;
/// The pieces into which each thread's share of the searches is cut. Searches differ a millionfold
/// in length, so with one piece each, most threads would wait for the unluckiest.
const SEARCH_PIECES: usize = 256;

/// The memory that one thread works in. It is kept from one call to the next.
struct Worker {
    /// The requests to each table.
    waiting: Vec<Waiting>,
    /// Made when the worker first has to search.
    solver: Option<AnySolver>,
}

/// The workers of a batch, which are added as tasks need them.
pub(super) struct WorkerPool {
    tablebase: AnyTablebase,
    /// Fitted to the caps on memory.
    options: Options,
    /// The most numbers that a thread looks up together under those caps.
    most_look_ups: usize,
    workers: Vec<Worker>,
    coordinator: Coordinator,
}

impl WorkerPool {
    pub fn new(tablebase: AnyTablebase, mut options: Options) -> Self {
        let room = Room::now();
        (options.threads, options.memory) = room.share(options.threads, options.memory);
        // The look-ups get a quarter as much as the searches may.
        let look_ups = room.memory() / 4 / options.threads.get() as u64 / LOOK_UP_BYTES;
        Self {
            tablebase,
            options,
            most_look_ups: look_ups.clamp(FEWEST_LOOK_UPS as u64, MOST_LOOK_UPS as u64) as usize,
            workers: Vec::new(),
            coordinator: Coordinator::new(),
        }
    }

    pub fn set_watcher(&mut self, watcher: Watcher) {
        self.coordinator.set_watcher(watcher);
    }

    pub fn nodes(&self) -> u64 {
        let solvers = self.workers.iter().flat_map(|worker| &worker.solver);
        solvers.map(AnySolver::nodes).sum()
    }

    /// Fills in `numbers`, which are whole rows.
    pub fn run(&mut self, task: &Task, numbers: &mut [i8]) -> Result<(), Error> {
        self.coordinator.reset();
        let rows = numbers.len() / task.row_len();
        let most = (self.most_look_ups / task.row_len()).saturating_mul(self.options.threads.get());
        // Equal rounds, so that the last is not a small one.
        let round_len = rows.div_ceil(rows.div_ceil(most).max(1)).max(1);
        for Rows { first, numbers } in task.split(Rows { first: 0, numbers }, round_len) {
            self.look_up(task, Rows { first, numbers })?;
            self.search(task, Rows { first, numbers })?;
        }
        Ok(())
    }

    /// Fills in what the tables tell, and [`UNKNOWN`] elsewhere.
    fn look_up(&mut self, task: &Task, rows: Rows) -> Result<(), Error> {
        if task.board.fit::<u64>().is_none() {
            rows.numbers.fill(UNKNOWN);
            return Ok(());
        }
        let len = rows.numbers.len();
        let threads = self.ensure_workers(len / FEWEST_LOOK_UPS);
        let signals = self.coordinator.signals();
        let work = |worker: &mut Worker, rows: Rows<'_>| {
            self.options.instructions.run(LookUps {
                tablebase: &self.tablebase,
                task,
                rows,
                waiting: &mut worker.waiting,
                stop: &signals.stop,
            })
        };
        if len < 2 * FEWEST_LOOK_UPS {
            return work(&mut self.workers[0], rows);
        }
        let pieces = task.split(rows, (len / task.row_len()).div_ceil(threads));
        let workers = &mut self.workers[..threads];
        self.coordinator.run(workers, pieces, work)
    }

    /// Replaces each [`UNKNOWN`] by what a search finds.
    fn search(&mut self, task: &Task, rows: Rows) -> Result<(), Error> {
        if !rows.numbers.contains(&UNKNOWN) {
            return Ok(());
        }
        let len = rows.numbers.len() / task.row_len();
        let all_rows = rows.numbers.chunks(task.row_len());
        let threads = self.ensure_workers(all_rows.filter(|row| row.contains(&UNKNOWN)).count());
        // If there are fewer rows than threads, each row gets several.
        let threads_each = NonZeroUsize::new(self.options.threads.get() / threads);
        let workers = &mut self.workers[..threads];
        for worker in workers.iter_mut().filter(|worker| worker.solver.is_none()) {
            let mut solver = AnySolver::with_memory(self.tablebase.clone(), self.options.memory)?;
            solver.set_instructions(self.options.instructions);
            solver.set_time_limit(self.options.time_limit);
            let signals = self.coordinator.signals();
            solver.set_watcher(move |nodes| {
                signals.report(nodes);
                !signals.is_stopped()
            });
            worker.solver = Some(solver);
        }
        let signals = self.coordinator.signals();
        let pieces = task.split(rows, len.div_ceil(threads * SEARCH_PIECES));
        self.coordinator.run(workers, pieces, |worker, rows| {
            let solver = worker.solver.as_mut().expect("each was given one above");
            solver.set_fitted_threads(threads_each.unwrap_or(NonZeroUsize::MIN));
            // A short search ends before it asks its watcher, so a stop is also heeded at each row.
            task.split(rows, 1)
                .take_while(|_| !signals.is_stopped())
                .try_for_each(|row| task.search(solver, row))
        })
    }

    /// Gives the number of workers to use, which is `wanted` as far as the options allow and at
    /// least 1, and adds those that are missing.
    fn ensure_workers(&mut self, wanted: usize) -> usize {
        let threads = wanted.clamp(1, self.options.threads.get());
        while self.workers.len() < threads {
            let tables = self.tablebase.tables().iter();
            self.workers.push(Worker {
                waiting: tables.map(|_| Waiting::default()).collect(),
                solver: None,
            });
        }
        threads
    }
}
