//! The searches. Only so many run at a time and so many wait, and each running one has one solver's
//! memory, whatever boards are asked for.

use crate::{Options, refusal::Refusal};
use c4_engine::{AnySolver, AnyTablebase, Error};
use c4_machine::Room;
use std::{
    sync::{Arc, Mutex, PoisonError},
    time::{Duration, Instant},
};
use tokio::{sync::Semaphore, task::spawn_blocking, time::timeout_at};

pub struct Pool {
    /// A permit for each search that runs or waits.
    places: Semaphore,
    /// A permit for each search that runs.
    turns: Arc<Semaphore>,
    /// Solvers that no search is using. With those in use, they are never more than the turns.
    idle: Arc<Mutex<Vec<AnySolver>>>,
    memory: u64,
}

impl Pool {
    pub fn new(options: &Options) -> Self {
        let (searches, memory) = Room::now().share(options.searches, options.memory);
        let places = searches.get().saturating_add(options.queue);
        Self {
            places: Semaphore::new(places.min(Semaphore::MAX_PERMITS)),
            turns: Arc::new(Semaphore::new(searches.get())),
            idle: Arc::default(),
            memory,
        }
    }

    /// Waits for a turn, and runs `search` with the time that is left. Dropping the future, as happens
    /// when the client leaves, gives up the place or stops the search.
    pub async fn run<T: Send + 'static>(
        &self,
        tablebase: AnyTablebase,
        deadline: Instant,
        search: impl FnOnce(&mut AnySolver, Duration) -> Result<T, Error> + Send + 'static,
    ) -> Result<Result<T, Error>, Refusal> {
        let _place = (self.places.try_acquire())
            .map_err(|_| Refusal::busy("the queue of searches is full; try again"))?;
        let Ok(Ok(turn)) = timeout_at(deadline.into(), self.turns.clone().acquire_owned()).await
        else {
            return Err(Refusal::busy(
                "no search was free within the request's time; try again",
            ));
        };
        let is_awaited = Arc::new(());
        let waiter = Arc::downgrade(&is_awaited);
        let (idle, memory) = (self.idle.clone(), self.memory);
        let running = spawn_blocking(move || {
            let _turn = turn;
            let lock = || idle.lock().unwrap_or_else(PoisonError::into_inner);
            let taken = take_fittest(&mut lock(), &tablebase);
            // The memory of a solver for another board is freed before the new one takes any.
            let mut solver = match taken.filter(|solver| solver.board() == tablebase.board()) {
                Some(solver) => solver,
                None => AnySolver::with_memory(tablebase, memory)?,
            };
            solver.set_watcher(move |_| waiter.strong_count() > 0);
            let result = search(
                &mut solver,
                deadline.saturating_duration_since(Instant::now()),
            );
            // What a search has learnt from a damaged table must not be used again.
            if !matches!(result, Err(Error::Damaged { .. })) {
                lock().push(solver);
            }
            result
        });
        running.await.map_err(Refusal::failure)
    }
}

/// Takes a solver of the same board, which may remember something of use, or else the longest idle.
fn take_fittest(idle: &mut Vec<AnySolver>, tablebase: &AnyTablebase) -> Option<AnySolver> {
    let same = idle
        .iter()
        .rposition(|solver| solver.board() == tablebase.board());
    (!idle.is_empty()).then(|| idle.remove(same.unwrap_or(0)))
}
