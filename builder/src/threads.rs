//! Shares a list of independent jobs among threads, and takes their results in the list's order, so
//! that nothing depends on how many threads there are.

use std::{
    collections::BTreeMap,
    convert::Infallible,
    slice::Chunks,
    sync::{
        atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
        mpsc,
    },
    thread,
};

/// The jobs that a thread takes at a time, so that the calling thread is seldom woken.
const BATCH: usize = 8;

/// The results of `work` for all `jobs`, which are few and long.
pub fn map<W: Send, J: Copy + Sync, T: Send>(
    workers: &mut [W],
    jobs: &[J],
    work: impl Fn(&mut W, J) -> T + Sync,
) -> Vec<T> {
    let mut results = Vec::with_capacity(jobs.len());
    let Ok(()) = in_batches(
        workers,
        jobs.chunks(1),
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
    in_batches(workers, jobs.chunks(BATCH), work, commit)
}

fn in_batches<W: Send, J: Copy + Sync, T: Send, E: Send>(
    workers: &mut [W],
    batches: Chunks<'_, J>,
    work: impl Fn(&mut W, J) -> Result<T, E> + Sync,
    mut commit: impl FnMut(T) -> Result<bool, E>,
) -> Result<(), E> {
    let batches = &batches;
    let next = &AtomicUsize::new(0);
    let stop = &AtomicBool::new(false);
    let work = &work;
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(64);
        for worker in workers.iter_mut().take(batches.len()) {
            let sender = sender.clone();
            scope.spawn(move || {
                while !stop.load(Relaxed) {
                    let number = next.fetch_add(1, Relaxed);
                    let Some(batch) = batches.clone().nth(number) else {
                        break;
                    };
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
        for (number, results) in receiver {
            early.insert(number, results?);
            while let Some(results) = early.remove(&due) {
                due += 1;
                for result in results {
                    stop.fetch_or(!commit(result)?, Relaxed);
                }
            }
        }
        Ok(())
    })
}
