//! The processes that share a build, as the solve loop sees them. One process is a team of one.
//!
//! Only the thread that called the build talks to the team. The collective calls (`sum`,
//! `broadcast`, `gather`, `any` and `barrier`) must be made by every rank, in the same order. A
//! rank that fails does not tell the others: whoever runs the team must end them all.

#[cfg(any(test, feature = "mpi"))]
pub mod launch;
mod partition;
#[cfg(test)]
pub mod threads;

pub use partition::{Partition, Workload};

use serde::{Serialize, de::DeserializeOwned};
use std::{thread, time::Duration};

/// What a message is about. Messages of one topic from one rank arrive in the order of sending.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    /// A message that the receiver waits for, with `receive`.
    Direct,
    /// Profiles whose diagrams the sender wants to borrow.
    Request,
    /// One diagram that was requested.
    Reply,
}

/// A process's place in its team.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placement {
    pub rank: usize,
    pub ranks: usize,
    /// The ranks on this machine, this one included.
    pub ranks_on_machine: usize,
}

impl Placement {
    pub const ALONE: Self = Self {
        rank: 0,
        ranks: 1,
        ranks_on_machine: 1,
    };

    /// The first rank writes the table and the records.
    pub fn is_first(self) -> bool {
        self.rank == 0
    }

    pub fn is_alone(self) -> bool {
        self.ranks == 1
    }
}

/// The ways in which ranks talk: over MPI, between threads in tests, or not at all.
pub trait Team {
    fn placement(&self) -> Placement;
    /// Starts to send a message, and returns at once. Later calls on the team complete the sending.
    fn send(&self, to: usize, topic: Topic, bytes: Vec<u8>);
    /// Returns once all that was sent has left.
    fn flush(&self);
    /// Takes a message that has arrived from the rank `from`, or from any, and gives its sender too.
    fn take(&self, topic: Topic, from: Option<usize>) -> Option<(usize, Vec<u8>)>;
    /// Replaces each number by its sum over all ranks.
    fn sum(&self, numbers: &mut [u64]);
}

impl dyn Team + '_ {
    /// Waits for the next [direct](Topic::Direct) message from a rank.
    pub fn receive(&self, from: usize) -> Vec<u8> {
        poll(|| self.take(Topic::Direct, Some(from))).1
    }

    /// Gives every rank the value of the first. The others must pass `None`.
    pub fn broadcast<T: Serialize + DeserializeOwned>(&self, value: Option<T>) -> T {
        let Some(value) = value else {
            return decode(&self.receive(0));
        };
        for rank in 1..self.placement().ranks {
            self.send(rank, Topic::Direct, encode(&value));
        }
        self.flush();
        value
    }

    /// Gives the first rank the values of all, in order. The others get `None`.
    pub fn gather<T: Serialize + DeserializeOwned>(&self, value: T) -> Option<Vec<T>> {
        if !self.placement().is_first() {
            self.send(0, Topic::Direct, encode(&value));
            self.flush();
            return None;
        }
        let others = (1..self.placement().ranks).map(|rank| decode(&self.receive(rank)));
        Some([value].into_iter().chain(others).collect())
    }

    /// Whether any rank passed true.
    pub fn any(&self, holds: bool) -> bool {
        let mut count = [u64::from(holds)];
        self.sum(&mut count);
        count[0] > 0
    }

    /// Returns once every rank has come this far.
    pub fn barrier(&self) {
        self.any(false);
    }
}

fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("a message is plain data")
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).expect("all ranks are of one version")
}

/// The pause after the first attempt of [`poll`]. Each further one is a quarter longer.
const FIRST_PAUSE: Duration = Duration::from_micros(10);

/// The longest pause between two attempts, and so the most that a result is noticed late.
const LONGEST_PAUSE: Duration = Duration::from_millis(1);

/// Repeats `attempt` until it gives a result, and sleeps in between. MPI's own waits would keep a
/// core busy.
pub fn poll<T>(mut attempt: impl FnMut() -> Option<T>) -> T {
    let mut pause = FIRST_PAUSE;
    loop {
        if let Some(result) = attempt() {
            return result;
        }
        thread::sleep(pause);
        pause = (pause * 5 / 4).min(LONGEST_PAUSE);
    }
}

/// The team of one, which has nobody to send to.
pub struct Alone;

impl Team for Alone {
    fn placement(&self) -> Placement {
        Placement::ALONE
    }

    fn send(&self, to: usize, _: Topic, _: Vec<u8>) {
        unreachable!("there is no rank {to}");
    }

    fn flush(&self) {}

    fn take(&self, _: Topic, _: Option<usize>) -> Option<(usize, Vec<u8>)> {
        None
    }

    fn sum(&self, _: &mut [u64]) {}
}
