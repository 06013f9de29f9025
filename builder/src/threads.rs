//! Shares a list of independent jobs among threads, and takes their results in the list's order, so
//! that nothing depends on how many threads there are.

use std::{
    collections::BTreeMap,
    sync::{
        atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
        mpsc,
    },
    thread,
};

/// The jobs that a thread takes at a time, so that the calling thread is seldom woken.
const BATCH: usize = 8;

/// Runs `work` on each job, on a thread for each of `workers`, and hands the results to `commit` on
/// the calling thread. Once `commit` returns false no further job is begun; all that were begun
/// are still committed.
pub fn in_order<W: Send, J: Copy + Sync, T: Send, E: Send>(
    workers: &mut [W],
    jobs: &[J],
    work: impl Fn(&mut W, J) -> Result<T, E> + Sync,
    mut commit: impl FnMut(T) -> Result<bool, E>,
) -> Result<(), E> {
    let next = &AtomicUsize::new(0);
    let stop = &AtomicBool::new(false);
    let work = &work;
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(64);
        for worker in workers.iter_mut().take(jobs.len().div_ceil(BATCH)) {
            let sender = sender.clone();
            scope.spawn(move || {
                while !stop.load(Relaxed) {
                    let number = next.fetch_add(1, Relaxed);
                    let Some(batch) = jobs.chunks(BATCH).nth(number) else {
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
