//! Shares a list of independent jobs among threads, and takes their results in the list's order, so
//! that nothing depends on how many threads there are.

use std::{
    collections::BTreeMap,
    convert::Infallible,
    ops::ControlFlow::{self, Continue},
    sync::{
        Condvar, Mutex, PoisonError,
        atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

/// The number of jobs that a thread takes at a time, so that the calling thread is seldom woken.
const BATCH_LEN: usize = 8;

/// The most finished batches that may wait for the calling thread, before the others block.
const QUEUE_LEN: usize = 64;

/// The longest time between two calls of a [`ReadyJobs`].
const PAUSE: Duration = Duration::from_millis(1);

/// The same while a thread is waiting for a job to become ready.
const SHORT_PAUSE: Duration = Duration::from_micros(100);

/// A callback for jobs that need input from elsewhere. It is given the number of jobs that threads
/// have taken, and returns how many of the first jobs have their input.
pub type ReadyJobs<'a, E> = &'a mut dyn FnMut(usize) -> Result<usize, E>;

/// The results of `work` for all `jobs`. Threads take one job at a time, which suits a few long
/// ones.
pub fn map<W: Send, J: Copy + Sync, T: Send>(
    workers: &mut [W],
    jobs: &[J],
    work: impl Fn(&mut W, J) -> T + Sync,
) -> Vec<T> {
    let mut results = Vec::with_capacity(jobs.len());
    let Ok(()) = in_batches(
        workers,
        jobs,
        1,
        None,
        |worker, job| Ok::<_, Infallible>(work(worker, job)),
        |result| {
            results.push(result);
            Ok(Continue(()))
        },
    );
    results
}

/// Runs `work` on each job, on a thread for each of `workers`, and hands the results to `commit` on
/// the calling thread, in the order of the jobs. The first error ends the work.
pub fn in_order<W: Send, J: Copy + Sync, T: Send, E: Send>(
    workers: &mut [W],
    jobs: &[J],
    work: impl Fn(&mut W, J) -> Result<T, E> + Sync,
    mut commit: impl FnMut(T),
) -> Result<(), E> {
    in_batches(workers, jobs, BATCH_LEN, None, work, |result| {
        commit(result);
        Ok(Continue(()))
    })
}

/// As [`in_order`], but a job waits until `ready_jobs` allows it. That runs on the calling thread
/// too. Once `commit` breaks, no further job is begun, but all that were begun are still committed.
pub fn in_order_when_ready<W: Send, J: Copy + Sync, T: Send, E: Send>(
    workers: &mut [W],
    jobs: &[J],
    ready_jobs: Option<ReadyJobs<E>>,
    work: impl Fn(&mut W, J) -> Result<T, E> + Sync,
    commit: impl FnMut(T) -> Result<ControlFlow<()>, E>,
) -> Result<(), E> {
    in_batches(workers, jobs, BATCH_LEN, ready_jobs, work, commit)
}

/// Holds threads back from the jobs that may not begin yet.
struct Gate {
    state: Mutex<GateState>,
    changed: Condvar,
}

#[derive(Clone, Copy, PartialEq)]
enum GateState {
    /// This many of the first jobs may begin.
    Open { jobs: usize },
    /// The calling thread has left, so no job may begin any more.
    Closed,
}

impl Gate {
    fn set(&self, state: GateState) {
        let mut own = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        if *own != state {
            *own = state;
            self.changed.notify_all();
        }
    }

    /// Waits until the first `count` jobs may begin. Returns false if they never will.
    fn wait_for(&self, count: usize) -> bool {
        let state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let must_wait =
            |state: &mut GateState| matches!(*state, GateState::Open { jobs } if jobs < count);
        let state = self.changed.wait_while(state, must_wait);
        state.is_ok_and(|state| *state != GateState::Closed)
    }
}

/// Runs when dropped, and so also on an error or a panic.
struct OnDrop<F: Fn()>(F);

impl<F: Fn()> Drop for OnDrop<F> {
    fn drop(&mut self) {
        self.0();
    }
}

fn in_batches<W: Send, J: Copy + Sync, T: Send, E: Send>(
    workers: &mut [W],
    jobs: &[J],
    size: usize,
    mut ready_jobs: Option<ReadyJobs<E>>,
    work: impl Fn(&mut W, J) -> Result<T, E> + Sync,
    mut commit: impl FnMut(T) -> Result<ControlFlow<()>, E>,
) -> Result<(), E> {
    let next = &AtomicUsize::new(0);
    let stop = &AtomicBool::new(false);
    let gate = &Gate {
        state: Mutex::new(GateState::Open {
            jobs: if ready_jobs.is_some() { 0 } else { usize::MAX },
        }),
        changed: Condvar::new(),
    };
    let work = &work;
    thread::scope(|scope| {
        let _release_threads = OnDrop(|| gate.set(GateState::Closed));
        let (sender, receiver) = mpsc::sync_channel(QUEUE_LEN);
        for worker in workers.iter_mut().take(jobs.len().div_ceil(size)) {
            let sender = sender.clone();
            scope.spawn(move || {
                // A panic shows only once all threads have ended, so they must end soon.
                let _stop_others = OnDrop(|| stop.store(true, Relaxed));
                while !stop.load(Relaxed) {
                    let number = next.fetch_add(1, Relaxed);
                    let Some(batch) = jobs.chunks(size).nth(number) else {
                        break;
                    };
                    if !gate.wait_for(number * size + batch.len()) {
                        break;
                    }
                    let results: Result<Vec<T>, E> =
                        batch.iter().map(|&job| work(worker, job)).collect();
                    if sender.send((number, results)).is_err() {
                        break;
                    }
                }
            });
        }
        drop(sender);
        // Batches that are done before their turn wait here.
        let mut early = BTreeMap::new();
        let mut due = 0;
        loop {
            let mut pause = Duration::MAX;
            if let Some(ready_jobs) = &mut ready_jobs {
                let taken = jobs.len().min(next.load(Relaxed) * size);
                let allowed = ready_jobs(taken)?;
                gate.set(GateState::Open { jobs: allowed });
                pause = if allowed < taken { SHORT_PAUSE } else { PAUSE };
            }
            match receiver.recv_timeout(pause) {
                Ok((number, results)) => early.insert(number, results?),
                Err(RecvTimeoutError::Timeout) => continue,
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            };
            while let Some(results) = early.remove(&due) {
                due += 1;
                for result in results {
                    stop.fetch_or(commit(result)?.is_break(), Relaxed);
                }
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

    #[test]
    fn a_job_waits_for_its_input_and_not_beyond_an_error() {
        let ready = AtomicUsize::new(0);
        let mut ready_jobs = |_| match ready.fetch_add(1, Relaxed) {
            50 => Err("the supply failed"),
            before => Ok(before + 1),
        };
        let work = |_: &mut (), job: usize| {
            assert!(job < ready.load(Relaxed));
            Ok(())
        };
        let jobs = Vec::from_iter(0..100);
        let ready_jobs = Some::<ReadyJobs<_>>(&mut ready_jobs);
        let result =
            in_order_when_ready(&mut [(); 3], &jobs, ready_jobs, work, |()| Ok(Continue(())));
        assert_eq!(result, Err("the supply failed"));
    }

    #[test]
    fn a_panic_in_one_thread_ends_the_others() {
        let begun = AtomicUsize::new(0);
        let work = |_: &mut (), job: usize| {
            if job == 0 {
                resume_unwind(Box::new(()));
            }
            begun.fetch_add(1, Relaxed);
            thread::sleep(PAUSE);
        };
        let jobs = Vec::from_iter(0..10_000);
        assert!(catch_unwind(AssertUnwindSafe(|| map(&mut [(); 2], &jobs, work))).is_err());
        assert!(begun.into_inner() < jobs.len() - 1);
    }
}
