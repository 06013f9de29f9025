//! Shares a list of independent jobs among threads, and takes their results in the list's order, so
//! that nothing depends on how many threads there are.

use std::{
    collections::BTreeMap,
    convert::Infallible,
    sync::{
        Condvar, Mutex, PoisonError,
        atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

/// The jobs that a thread takes at a time, so that the calling thread is seldom woken.
const BATCH: usize = 8;

/// The longest time between two calls of a [`Supply`], and the same while a thread waits for it.
const PAUSE: Duration = Duration::from_millis(1);
const SHORT_PAUSE: Duration = Duration::from_micros(100);

/// Hears how many jobs have been taken, and says how many may begin.
pub type Supply<'a, E> = &'a mut dyn FnMut(usize) -> Result<usize, E>;

/// The results of `work` for all `jobs`, which are few and long.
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
            Ok(true)
        },
    );
    results
}

/// Runs `work` on each job, on a thread for each of `workers`, and hands the results to `commit` on
/// the calling thread. Once `commit` returns false no further job is begun; all that were begun
/// are still committed.
pub fn in_order<W: Send, J: Copy + Sync, T: Send, E: Send>(
    workers: &mut [W],
    jobs: &[J],
    work: impl Fn(&mut W, J) -> Result<T, E> + Sync,
    commit: impl FnMut(T) -> Result<bool, E>,
) -> Result<(), E> {
    in_batches(workers, jobs, BATCH, None, work, commit)
}

/// As [`in_order`], but a job waits until `supply` allows it. That runs on the calling thread too.
pub fn in_order_as_supplied<W: Send, J: Copy + Sync, T: Send, E: Send>(
    workers: &mut [W],
    jobs: &[J],
    supply: Option<Supply<E>>,
    work: impl Fn(&mut W, J) -> Result<T, E> + Sync,
    commit: impl FnMut(T) -> Result<bool, E>,
) -> Result<(), E> {
    in_batches(workers, jobs, BATCH, supply, work, commit)
}

/// Holds threads back from the jobs that may not begin yet.
struct Gate {
    /// The jobs that may; `None` once no more ever will.
    allowed: Mutex<Option<usize>>,
    changed: Condvar,
}

impl Gate {
    fn set(&self, allowed: Option<usize>) {
        let mut own = self.allowed.lock().unwrap_or_else(PoisonError::into_inner);
        if *own != allowed {
            *own = allowed;
            self.changed.notify_all();
        }
    }

    /// Waits until so many jobs are allowed. False if they never will be.
    fn passes(&self, jobs: usize) -> bool {
        let allowed = self.allowed.lock().unwrap_or_else(PoisonError::into_inner);
        let is_short = |allowed: &mut Option<usize>| allowed.is_some_and(|count| count < jobs);
        let allowed = self.changed.wait_while(allowed, is_short);
        allowed.is_ok_and(|allowed| allowed.is_some())
    }
}

/// Runs when dropped, and so also on an error or a panic.
struct AtEnd<F: Fn()>(F);

impl<F: Fn()> Drop for AtEnd<F> {
    fn drop(&mut self) {
        self.0();
    }
}

fn in_batches<W: Send, J: Copy + Sync, T: Send, E: Send>(
    workers: &mut [W],
    jobs: &[J],
    size: usize,
    mut supply: Option<Supply<E>>,
    work: impl Fn(&mut W, J) -> Result<T, E> + Sync,
    mut commit: impl FnMut(T) -> Result<bool, E>,
) -> Result<(), E> {
    let next = &AtomicUsize::new(0);
    let stop = &AtomicBool::new(false);
    let gate = &Gate {
        allowed: Mutex::new(Some(if supply.is_some() { 0 } else { usize::MAX })),
        changed: Condvar::new(),
    };
    let work = &work;
    thread::scope(|scope| {
        let _release_threads = AtEnd(|| gate.set(None));
        let (sender, receiver) = mpsc::sync_channel(64);
        for worker in workers.iter_mut().take(jobs.len().div_ceil(size)) {
            let sender = sender.clone();
            scope.spawn(move || {
                // A panic shows only once all threads have ended, so they must end soon.
                let _stop_others = AtEnd(|| stop.store(true, Relaxed));
                while !stop.load(Relaxed) {
                    let number = next.fetch_add(1, Relaxed);
                    let Some(batch) = jobs.chunks(size).nth(number) else {
                        break;
                    };
                    if !gate.passes(number * size + batch.len()) {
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
            if let Some(supply) = &mut supply {
                let taken = jobs.len().min(next.load(Relaxed) * size);
                let allowed = supply(taken)?;
                gate.set(Some(allowed));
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
                    stop.fetch_or(!commit(result)?, Relaxed);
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
    fn a_job_waits_for_its_supply_and_not_beyond_an_error() {
        let supplied = AtomicUsize::new(0);
        let mut supply = |_| match supplied.fetch_add(1, Relaxed) {
            50 => Err("the supply failed"),
            before => Ok(before + 1),
        };
        let work = |_: &mut (), job: usize| {
            assert!(job < supplied.load(Relaxed));
            Ok(())
        };
        let jobs = Vec::from_iter(0..100);
        let supply = Some::<Supply<_>>(&mut supply);
        let result = in_order_as_supplied(&mut [(); 3], &jobs, supply, work, |()| Ok(true));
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
