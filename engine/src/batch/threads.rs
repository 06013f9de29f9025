//! Runs workers on threads, while the calling thread asks whether to stop.
//!
//! The threads end before [`Coordinator::run`] returns, so a process may fork between calls to a
//! batch, as Python's do.

use crate::{Error, Stop};
use std::{
    iter, panic,
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::{Duration, Instant},
};

/// The time between two of those questions.
const WATCH_EVERY: Duration = Duration::from_millis(20);

/// What the workers and the calling thread tell each other.
#[derive(Default)]
pub(super) struct Signals {
    /// Set once a worker has failed, or the caller has said to stop.
    pub stop: AtomicBool,
    /// The nodes of the longest search so far.
    most_nodes: AtomicU64,
}

impl Signals {
    pub fn is_stopped(&self) -> bool {
        self.stop.load(Relaxed)
    }

    /// Notes that a search has reached this many nodes, and tells whether it must stop.
    pub fn report(&self, nodes: u64) -> bool {
        self.most_nodes.fetch_max(nodes, Relaxed);
        self.is_stopped()
    }
}

/// The calling thread's part: it starts the threads, waits for them, and stops them if need be.
pub(super) struct Coordinator {
    signals: Arc<Signals>,
    stop: Option<Stop>,
    /// When that was last called. It outlasts a phase, since each may be shorter than
    /// [`WATCH_EVERY`].
    watched_at: Instant,
}

impl Coordinator {
    pub fn new(stop: Option<Stop>) -> Self {
        Self {
            signals: Arc::default(),
            stop,
            watched_at: Instant::now(),
        }
    }

    pub fn signals(&self) -> Arc<Signals> {
        self.signals.clone()
    }

    /// Spawns so many `threads`. Each does the `work`, which takes `pieces` one at a time until none is
    /// left, one fails, or the caller says to stop.
    pub fn run<P>(
        &mut self,
        threads: usize,
        pieces: impl Iterator<Item = P> + Send,
        work: impl Fn(&mut dyn Iterator<Item = P>) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        let signals = self.signals();
        let pieces = Mutex::new(pieces);
        let next_piece = || pieces.lock().ok()?.next().filter(|_| !signals.is_stopped());
        let take_pieces = || {
            work(&mut iter::from_fn(next_piece)).inspect_err(|_| signals.stop.store(true, Relaxed))
        };
        let results: Vec<Result<(), Error>> = thread::scope(|scope| {
            // Nothing is sent: the channel closes when the last thread ends.
            let (alive, all_ended) = mpsc::channel::<()>();
            let (mut started, mut refusal) = (Vec::new(), None);
            for _ in 0..threads {
                let (alive, take_pieces) = (alive.clone(), &take_pieces);
                let spawned = thread::Builder::new().spawn_scoped(scope, move || {
                    let _alive = alive;
                    take_pieces()
                });
                match spawned {
                    Ok(thread) => started.push(thread),
                    Err(cause) => refusal = Some(cause),
                }
            }
            // If the system refuses a thread, the others do without it.
            if let Some(cause) = refusal.filter(|_| started.is_empty()) {
                return vec![Err(Error::Thread(cause))];
            }
            drop(alive);
            while all_ended.recv_timeout(self.time_to_watch()) == Err(RecvTimeoutError::Timeout) {
                self.watch();
            }
            let joined = started.into_iter().map(|thread| thread.join());
            joined
                .map(|result| result.unwrap_or_else(|cause| panic::resume_unwind(cause)))
                .collect()
        });
        // One thread's failure stops the others. That failure is reported, and not their stops.
        let mut errors = results.into_iter().filter_map(Result::err);
        match errors.find(|error| !matches!(error, Error::Stopped)) {
            Some(error) => Err(error),
            None if signals.is_stopped() => Err(Error::Stopped),
            None => Ok(()),
        }
    }

    fn time_to_watch(&self) -> Duration {
        WATCH_EVERY.saturating_sub(self.watched_at.elapsed())
    }

    /// Asks the caller, and stops the workers if it says so.
    fn watch(&mut self) {
        if let Some(stop) = &self.stop
            && !self.signals.is_stopped()
            && stop(self.signals.most_nodes.load(Relaxed))
        {
            self.signals.stop.store(true, Relaxed);
        }
        self.watched_at = Instant::now();
    }
}
