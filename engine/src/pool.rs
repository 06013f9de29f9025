//! Solvers that threads borrow: those of a batch, of the server and of Python.
//!
//! Each has a lock of its own, and nobody waits for one. So if the process forks while a solver is in use,
//! the child merely does without that solver.

use crate::{Error, Options, Solver, Tablebase};
use c4_machine::Room;
use c4_reader::internal::Request;
use std::{
    fmt,
    num::NonZeroUsize,
    sync::{Mutex, MutexGuard, TryLockError},
    thread,
    time::Duration,
};

/// How long a thread sleeps if every solver is in use.
const RETRY: Duration = Duration::from_micros(200);

/// Lends solvers to any number of threads, for any boards. A solver is made when it is first needed, and
/// keeps what it has learnt for the next question on the same tables.
///
/// ```
/// use c4_engine::{Board, Options, Pool, Position, Tablebase};
///
/// let options = Options::default();
/// let (pool, tablebase) = (Pool::new(&options, options.threads), Tablebase::new(Board::STANDARD));
/// let position = Position::from_moves(Board::STANDARD, "4453")?;
/// assert_eq!(pool.with(&tablebase, |solver| solver.best_move(&position))?, 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Pool {
    options: Options,
    /// The bytes that the caps leave each of its threads.
    pub(crate) room_each: u64,
    slots: Box<[Mutex<Slot>]>,
}

/// The memory that one thread works in.
#[derive(Default)]
pub(crate) struct Slot {
    solver: Option<Box<Solver>>,
    /// A batch's requests to each table.
    pub waiting: Vec<Waiting>,
}

/// The requests to one table. The lists are kept from call to call for their memory.
#[derive(Default)]
pub(crate) struct Waiting {
    /// Each comes with the index of the number of the output that it fills in.
    pub requests: Vec<(u32, Request)>,
    /// What is sorted: a request's place in the table, above its index in `requests`.
    pub keys: Vec<u64>,
}

impl Pool {
    /// A pool that holds at most so many `solvers`. A thread that finds them all in use waits.
    pub fn new(options: &Options, solvers: NonZeroUsize) -> Self {
        let (mut options, room) = (options.clone(), Room::now());
        (options.threads, options.memory) = room.share(options.threads, options.memory);
        Self {
            room_each: room.memory() / options.threads.get() as u64,
            options,
            slots: (0..solvers.get()).map(|_| Mutex::default()).collect(),
        }
    }

    /// Its options, as far as they fit the caps on memory.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Lends `questions` a solver on these tables, which has no limits and all threads of the options.
    pub fn with<T>(
        &self,
        tablebase: &Tablebase,
        questions: impl FnOnce(&mut Solver) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut slot = self.slot(tablebase);
        // The memory of a solver on other tables is freed before a new one takes any.
        let mut solver = match slot
            .solver
            .take()
            .filter(|own| own.tablebase().is_same(tablebase))
        {
            Some(solver) => solver,
            None => Box::new(Solver::with_memory(tablebase.clone(), self.options.memory)?),
        };
        solver.searcher.instructions = self.options.instructions;
        solver.searcher.set_threads(self.options.threads);
        let answer = questions(&mut solver);
        // What a search has learnt from a damaged table must not be used again.
        if !matches!(answer, Err(Error::Damaged { .. })) {
            solver.set_limits(None);
            slot.solver = Some(solver);
        }
        answer
    }

    /// A free slot: one whose solver is on these tables if there is one, and else the first.
    pub(crate) fn slot(&self, tablebase: &Tablebase) -> MutexGuard<'_, Slot> {
        let is_on = |slot: &MutexGuard<Slot>| {
            slot.solver
                .as_ref()
                .map(|own| own.tablebase().is_same(tablebase))
        };
        loop {
            // Slots are filled from the front, so no solver is to be expected behind an empty one.
            let mut filled = self.free_slots().take_while(|slot| is_on(slot).is_some());
            let fitting = filled.find(|slot| is_on(slot) == Some(true));
            match fitting.or_else(|| self.free_slots().next()) {
                Some(slot) => return slot,
                None => thread::sleep(RETRY),
            }
        }
    }

    fn free_slots(&self) -> impl Iterator<Item = MutexGuard<'_, Slot>> {
        self.slots.iter().filter_map(|slot| match slot.try_lock() {
            Ok(slot) => Some(slot),
            // The thread that panicked has taken the solver with it.
            Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        })
    }
}

impl fmt::Debug for Pool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pool")
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}
