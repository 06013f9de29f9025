//! Shares a task among threads, round by round, while the calling thread minds the watcher.
//!
//! The threads end with each phase, so a process may fork between calls, as Python's do.

use super::{
    Options,
    look_up::{LookUps, Waiting},
    task::{Rows, Task, UNKNOWN},
};
use crate::{Error, Solver, Tablebase};
use std::{
    panic,
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::{Duration, Instant},
};

/// The most numbers that a thread looks up together, at 40 bytes each. The more are sorted together,
/// the more they share; `bench/run batch` shows the effect.
const MOST_LOOK_UPS: usize = 1 << 18;
/// Fewer look-ups than this take less time than starting a thread.
const FEWEST_LOOK_UPS: usize = 1 << 10;
/// Searches differ a millionfold in length, so each thread takes its share in this many turns.
const SEARCH_TURNS: usize = 256;
/// The time between calls of the watcher.
const WATCH_EVERY: Duration = Duration::from_millis(20);

type Watcher = Box<dyn FnMut(u64) -> bool + Send>;

/// What the threads tell each other.
#[derive(Default)]
struct Signals {
    stop: AtomicBool,
    most_nodes: AtomicU64,
}

/// What a thread keeps from one call to the next.
struct Worker {
    waiting: Vec<Waiting>,
    solver: Option<Solver>,
}

/// The calling thread's part.
struct Foreman {
    signals: Arc<Signals>,
    watcher: Option<Watcher>,
    watched_at: Instant,
}

pub(super) struct Crew {
    pub tablebase: Tablebase,
    options: Options,
    workers: Vec<Worker>,
    foreman: Foreman,
}

impl Crew {
    pub fn new(tablebase: Tablebase, options: Options) -> Self {
        Self {
            tablebase,
            options,
            workers: Vec::new(),
            foreman: Foreman {
                signals: Arc::default(),
                watcher: None,
                watched_at: Instant::now(),
            },
        }
    }

    pub fn set_watcher(&mut self, watcher: Watcher) {
        self.foreman.watcher = Some(watcher);
    }

    pub fn nodes(&self) -> u64 {
        let solvers = self.workers.iter().flat_map(|worker| &worker.solver);
        solvers.map(Solver::nodes).sum()
    }

    /// Fills in `numbers`, which are whole rows.
    pub fn run(&mut self, task: &Task, numbers: &mut [i8]) -> Result<(), Error> {
        self.foreman.begin();
        let rows = numbers.len() / task.row_len();
        let most = (MOST_LOOK_UPS / task.row_len()).saturating_mul(self.options.threads.get());
        // Equal rounds, so that the last is not a small one.
        let round_len = rows.div_ceil(rows.div_ceil(most).max(1)).max(1);
        for Rows { first, numbers } in task.split(Rows { first: 0, numbers }, round_len) {
            self.look_up(task, Rows { first, numbers })?;
            self.search(task, Rows { first, numbers })?;
        }
        Ok(())
    }

    fn look_up(&mut self, task: &Task, rows: Rows) -> Result<(), Error> {
        let len = rows.numbers.len();
        let threads = self.hire(len / FEWEST_LOOK_UPS);
        let signals = self.foreman.signals.clone();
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
        self.foreman.share(workers, pieces, work)
    }

    fn search(&mut self, task: &Task, rows: Rows) -> Result<(), Error> {
        if !rows.numbers.contains(&UNKNOWN) {
            return Ok(());
        }
        let len = rows.numbers.len() / task.row_len();
        let threads = self.hire(rows.numbers.iter().filter(|&&n| n == UNKNOWN).count());
        let workers = &mut self.workers[..threads];
        for worker in workers.iter_mut().filter(|worker| worker.solver.is_none()) {
            let mut solver = Solver::with_memory(self.tablebase.clone(), self.options.memory)?;
            let signals = self.foreman.signals.clone();
            solver.set_watcher(move |nodes| {
                signals.most_nodes.fetch_max(nodes, Relaxed);
                !signals.stop.load(Relaxed)
            });
            worker.solver = Some(solver);
        }
        let signals = self.foreman.signals.clone();
        let pieces = task.split(rows, len.div_ceil(threads * SEARCH_TURNS));
        self.foreman.share(workers, pieces, |worker, rows| {
            let solver = worker.solver.as_mut().expect("each was given one above");
            // Row by row: many short searches would never ask their watcher.
            task.split(rows, 1)
                .take_while(|_| !signals.stop.load(Relaxed))
                .try_for_each(|row| task.search(solver, row))
        })
    }

    /// Makes sure of as many workers as are `wanted` and allowed, and gives their number.
    fn hire(&mut self, wanted: usize) -> usize {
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

impl Foreman {
    fn begin(&mut self) {
        self.signals.stop.store(false, Relaxed);
        self.signals.most_nodes.store(0, Relaxed);
        self.watched_at = Instant::now();
    }

    /// Has each worker take `pieces` on a thread of its own, until none is left or one fails.
    fn share<'a>(
        &mut self,
        workers: &mut [Worker],
        pieces: impl Iterator<Item = Rows<'a>> + Send,
        work: impl Fn(&mut Worker, Rows<'a>) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        let signals = self.signals.clone();
        let pieces = Mutex::new(pieces);
        let next = || pieces.lock().ok()?.next();
        let labour = |worker: &mut Worker| {
            while let Some(rows) = next().filter(|_| !signals.stop.load(Relaxed)) {
                work(worker, rows).inspect_err(|_| signals.stop.store(true, Relaxed))?;
            }
            Ok(())
        };
        let results: Vec<Result<(), Error>> = thread::scope(|scope| {
            // Nothing is sent: the channel closes when the last thread ends.
            let (alive, all_ended) = mpsc::channel::<()>();
            let mut threads = Vec::new();
            for worker in workers {
                let (alive, labour) = (alive.clone(), &labour);
                threads.push(scope.spawn(move || {
                    let _alive = alive;
                    labour(worker)
                }));
            }
            drop(alive);
            loop {
                let wait = WATCH_EVERY.saturating_sub(self.watched_at.elapsed());
                match all_ended.recv_timeout(wait) {
                    Err(RecvTimeoutError::Timeout) => self.watch(),
                    _ => break,
                }
            }
            let joined = threads.into_iter().map(|thread| thread.join());
            joined
                .map(|result| result.unwrap_or_else(|cause| panic::resume_unwind(cause)))
                .collect()
        });
        // A failure stops the other threads, and it is the one to report.
        let mut errors = results.into_iter().filter_map(Result::err);
        match errors.find(|error| !matches!(error, Error::Stopped)) {
            Some(error) => Err(error),
            None if signals.stop.load(Relaxed) => Err(Error::Stopped),
            None => Ok(()),
        }
    }

    fn watch(&mut self) {
        if let Some(watcher) = &mut self.watcher
            && !self.signals.stop.load(Relaxed)
            && !watcher(self.signals.most_nodes.load(Relaxed))
        {
            self.signals.stop.store(true, Relaxed);
        }
        self.watched_at = Instant::now();
    }
}
