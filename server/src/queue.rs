//! The searches. Only so many run at a time and so many wait, and each running one has one solver's
//! memory, whatever boards are asked for.

use crate::{Options, refusal::Refusal};
use c4_engine::{Error, Limits, Pool, Solver, Tablebase};
use c4_machine::Room;
use std::{num::NonZeroUsize, sync::Arc, time::Instant};
use tokio::{sync::Semaphore, task::spawn_blocking, time::timeout_at};

pub struct Queue {
    /// A permit for each search that runs or waits.
    places: Semaphore,
    /// A permit for each search that runs, and so for each solver of the pool.
    turns: Arc<Semaphore>,
    pool: Arc<Pool>,
}

/// A pool of so many `solvers`, each with one thread and this `memory`.
pub fn pool(solvers: NonZeroUsize, memory: u64) -> Pool {
    let mut options = c4_engine::Options::default();
    (options.threads, options.memory) = (NonZeroUsize::MIN, memory);
    Pool::new(&options, solvers)
}

impl Queue {
    pub fn new(options: &Options) -> Self {
        let (searches, memory) = Room::now().share(options.searches, options.memory);
        let places = searches.get().saturating_add(options.queue);
        Self {
            places: Semaphore::new(places.min(Semaphore::MAX_PERMITS)),
            turns: Arc::new(Semaphore::new(searches.get())),
            pool: pool(searches, memory).into(),
        }
    }

    /// Waits for a turn, and runs `search` with the time that is left. Dropping the future, as happens
    /// when the client leaves, gives up the place or stops the search.
    pub async fn run<T: Send + 'static>(
        &self,
        tablebase: Tablebase,
        deadline: Instant,
        search: impl FnOnce(&mut Solver, Limits) -> Result<T, Error> + Send + 'static,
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
        let (waiter, pool) = (Arc::downgrade(&is_awaited), self.pool.clone());
        let running = spawn_blocking(move || {
            let _turn = turn;
            pool.with(&tablebase, |solver| {
                let limits = Limits {
                    nodes: None,
                    time: Some(deadline.saturating_duration_since(Instant::now())),
                    stop: Some(Arc::new(move |_| waiter.strong_count() == 0)),
                };
                search(solver, limits)
            })
        });
        running.await.map_err(Refusal::failure)
    }
}
