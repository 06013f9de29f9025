//! A team of threads in one process, so that tests of the shared solve loop need no MPI.

use super::{Placement, Team, Topic};
use std::{
    panic::resume_unwind,
    sync::{
        Mutex,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    thread,
};

type Inbox = Mutex<Vec<(Topic, usize, Vec<u8>)>>;

struct Member<'a> {
    rank: usize,
    inboxes: &'a [Inbox],
    has_failed: &'a AtomicBool,
}

/// Runs `work` on each rank. Once one fails, those that wait are ended and give `None`.
pub fn run<T: Send, E: Send>(
    ranks: usize,
    work: impl Fn(&dyn Team) -> Result<T, E> + Sync,
) -> Vec<Option<Result<T, E>>> {
    let inboxes = &Vec::from_iter((0..ranks).map(|_| Inbox::default()));
    let has_failed = &AtomicBool::new(false);
    let work = &work;
    thread::scope(|scope| {
        let start = |rank| {
            let member = Member {
                rank,
                inboxes,
                has_failed,
            };
            scope.spawn(move || {
                let result = scope.spawn(move || work(&member)).join().ok();
                has_failed.fetch_or(!matches!(result, Some(Ok(_))), Relaxed);
                result
            })
        };
        let members = Vec::from_iter((0..ranks).map(start));
        members.into_iter().map(|one| one.join().unwrap()).collect()
    })
}

impl Team for Member<'_> {
    fn placement(&self) -> Placement {
        Placement {
            rank: self.rank,
            ranks: self.inboxes.len(),
            ranks_on_machine: self.inboxes.len(),
        }
    }

    fn send(&self, to: usize, topic: Topic, bytes: Vec<u8>) {
        let message = (topic, self.rank, bytes);
        self.inboxes[to].lock().unwrap().push(message);
    }

    fn flush(&self) {}

    fn take(&self, topic: Topic, from: Option<usize>) -> Option<(usize, Vec<u8>)> {
        let has_failed = self.has_failed.load(Relaxed);
        let mut inbox = self.inboxes[self.rank].lock().unwrap();
        let found = (inbox.iter())
            .position(|message| message.0 == topic && from.is_none_or(|from| from == message.1))
            .map(|at| inbox.remove(at));
        drop(inbox);
        if found.is_none() && has_failed {
            resume_unwind(Box::new(()));
        }
        found.map(|(_, sender, bytes)| (sender, bytes))
    }

    fn sum(&self, numbers: &mut [u64]) {
        let team: &dyn Team = self;
        let sums = team.gather(numbers.to_vec()).map(|all| {
            Vec::from_iter((0..numbers.len()).map(|at| all.iter().map(|own| own[at]).sum::<u64>()))
        });
        numbers.copy_from_slice(&team.broadcast(sums));
    }
}
