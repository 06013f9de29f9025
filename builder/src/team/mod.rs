//! The processes that share a build, as the solve loop sees them. One process is a team of one.
//!
//! Only the thread that called the build talks to the team. Every rank makes the same calls that
//! involve all ranks, in the same order. A rank that fails does not tell the others: whoever runs
//! the team must end them all.

#[cfg(feature = "mpi")]
mod cluster;
mod partition;
#[cfg(feature = "mpi")]
mod post;
#[cfg(test)]
pub mod threads;

#[cfg(feature = "mpi")]
pub use cluster::Cluster;
pub use partition::{Load, Partition};

use serde::{Serialize, de::DeserializeOwned};
use std::{thread, time::Duration};

/// What a message is about. Those of one topic from one rank come in the order of sending.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    /// What the other rank is known to be waiting for.
    Awaited,
    /// Profiles whose diagrams the sender wants to borrow.
    Wanted,
    /// One such diagram.
    Lent,
}

/// A process's place in its team.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seat {
    pub rank: usize,
    pub ranks: usize,
    /// The ranks on this machine, this one included.
    pub neighbours: usize,
}

impl Seat {
    pub const ALONE: Self = Self {
        rank: 0,
        ranks: 1,
        neighbours: 1,
    };

    /// The first rank writes the table and the records.
    pub fn is_first(self) -> bool {
        self.rank == 0
    }

    pub fn is_alone(self) -> bool {
        self.ranks == 1
    }
}

pub trait Team {
    fn seat(&self) -> Seat;
    /// Returns at once. The message moves on during later calls.
    fn send(&self, to: usize, topic: Topic, bytes: Vec<u8>);
    /// Returns once all that was sent has left.
    fn flush(&self);
    /// A message that has come, with its sender: `from`, or any if none is named.
    fn take(&self, topic: Topic, from: Option<usize>) -> Option<(usize, Vec<u8>)>;
    /// Replaces each number by its sum over all ranks.
    fn sum(&self, numbers: &mut [u64]);
}

impl dyn Team + '_ {
    pub fn wait_for(&self, from: usize) -> Vec<u8> {
        poll(|| self.take(Topic::Awaited, Some(from))).1
    }

    /// The value of the first rank, which alone has one.
    pub fn broadcast<T: Serialize + DeserializeOwned>(&self, value: Option<T>) -> T {
        let Some(value) = value else {
            return decode(&self.wait_for(0));
        };
        for rank in 1..self.seat().ranks {
            self.send(rank, Topic::Awaited, encode(&value));
        }
        self.flush();
        value
    }

    /// On the first rank, the value of each.
    pub fn gather<T: Serialize + DeserializeOwned>(&self, value: T) -> Option<Vec<T>> {
        if !self.seat().is_first() {
            self.send(0, Topic::Awaited, encode(&value));
            self.flush();
            return None;
        }
        let others = (1..self.seat().ranks).map(|rank| decode(&self.wait_for(rank)));
        Some([value].into_iter().chain(others).collect())
    }

    /// Whether it holds on any rank.
    pub fn any(&self, holds: bool) -> bool {
        let mut count = [u64::from(holds)];
        self.sum(&mut count);
        count[0] > 0
    }

    /// Returns once every rank has come this far.
    pub fn meet(&self) {
        self.any(false);
    }
}

fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("a message is plain data")
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).expect("all ranks are of one version")
}

/// Tries until there is a result, ever more rarely. MPI's own waits would keep a core busy.
pub fn poll<T>(mut attempt: impl FnMut() -> Option<T>) -> T {
    let mut pause = Duration::from_micros(10);
    loop {
        if let Some(result) = attempt() {
            return result;
        }
        thread::sleep(pause);
        pause = (pause * 5 / 4).min(Duration::from_millis(1));
    }
}

/// The team of one, which has nobody to send to.
pub struct Alone;

impl Team for Alone {
    fn seat(&self) -> Seat {
        Seat::ALONE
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
