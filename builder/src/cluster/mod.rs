//! The processes that `mpirun` or `srun` has started, as a team.

mod mailbox;

use crate::{
    Error, Estimate, Options, Progress, Report,
    build::build_in_team,
    estimate,
    options::cores,
    team::{Placement, Team, Topic, launch, poll},
};
use c4_reader::Board;
use mailbox::Mailbox;
use mpi::{
    Threading, collective::SystemOperation, environment::Universe, request, traits::Communicator,
    traits::CommunicatorCollectives,
};
use std::{cell::RefCell, env, num::NonZeroUsize, path::Path};

/// The most cores of a machine that are told apart.
const MOST_CORES: usize = 1024;

/// This process as one rank of an MPI job. Needs the feature `mpi`.
///
/// Dropping it without [`leave`](Self::leave), as an error or a panic does, ends every rank with
/// exit status 1, so that none waits for ever. Print an error before that.
///
/// ```no_run
/// let cluster = c4_builder::Cluster::join()?;
/// let options = cluster.options("7x6".parse()?);
/// match cluster.build(&options, "7x6.c4t".as_ref(), |_| {}) {
///     Ok(_) => cluster.leave(),
///     Err(error) => eprintln!("rank {}: {error}", cluster.rank()),
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Cluster {
    team: MpiTeam,
    /// This rank's share of the cores.
    threads: NonZeroUsize,
    has_left: bool,
}

struct MpiTeam {
    placement: Placement,
    mailbox: RefCell<Mailbox>,
    /// Last, since dropping it ends MPI.
    universe: Universe,
}

impl Cluster {
    /// Starts MPI, which a process can do only once.
    pub fn join() -> Result<Self, Error> {
        let Some((universe, threading)) = mpi::initialize_with_threading(Threading::Funneled)
        else {
            return Err(Error::Mpi("this process has started it before"));
        };
        if threading < Threading::Funneled {
            return Err(Error::Mpi("it was built without support for threads"));
        }
        let world = universe.world();
        launch::check_tasks(world.size() as usize, |name| env::var(name).ok())?;
        let machine = world.split_shared(0);
        let (own, mut users) = (own_cores(), [0; MOST_CORES]);
        machine.all_reduce_into(&own[..], &mut users[..], SystemOperation::sum());
        let placement = Placement {
            rank: world.rank() as usize,
            ranks: world.size() as usize,
            ranks_on_machine: machine.size() as usize,
        };
        drop(machine);
        let team = MpiTeam {
            placement,
            mailbox: RefCell::new(Mailbox::new(world)),
            universe,
        };
        Ok(Self {
            team,
            threads: launch::fair_threads(&own, &users, cores()),
            has_left: false,
        })
    }

    /// The number of this process, from 0. Rank 0 writes the table.
    pub fn rank(&self) -> usize {
        self.team.placement.rank
    }

    /// The number of processes.
    pub fn ranks(&self) -> usize {
        self.team.placement.ranks
    }

    /// The default settings, with the cores and the memory shared among the ranks of this machine.
    pub fn options(&self, board: Board) -> Options {
        let ranks_on_machine = self.team.placement.ranks_on_machine;
        let mut options = Options::new(board);
        options.threads = self.threads;
        options.memory = Some(options.memory_limit() / ranks_on_machine as u64);
        options
    }

    /// As [`estimate`](crate::estimate). The memory is that of one rank, and the disk that of all.
    pub fn estimate(&self, options: &Options, path: &Path) -> Result<Estimate, Error> {
        Ok(estimate::fit(options, path, self.team.placement)?.estimate)
    }

    /// As [`build`](crate::build), and with the same bytes. Every rank must call it. The threads and
    /// the memory in `options` are this rank's, and `progress` hears of this rank's share.
    pub fn build(
        &self,
        options: &Options,
        path: &Path,
        mut progress: impl FnMut(Progress),
    ) -> Result<Report, Error> {
        build_in_team(&self.team, options, path, &mut progress)
    }

    /// Ends MPI in good order. Every rank must call it, and none after an error of its own.
    pub fn leave(mut self) {
        self.team.flush();
        (&self.team as &dyn Team).barrier();
        self.has_left = true;
    }
}

/// A 1 for each core on which this process may run.
fn own_cores() -> [u32; MOST_CORES] {
    #[cfg(target_os = "linux")]
    if let Ok(set) = rustix::thread::sched_getaffinity(None) {
        return std::array::from_fn(|core| set.is_set(core).into());
    }
    let cores = cores().get();
    std::array::from_fn(|core| (core < cores).into())
}

impl Drop for Cluster {
    fn drop(&mut self) {
        if !self.has_left {
            self.team.universe.world().abort(1);
        }
    }
}

impl Team for MpiTeam {
    fn placement(&self) -> Placement {
        self.placement
    }

    fn send(&self, to: usize, topic: Topic, bytes: Vec<u8>) {
        self.mailbox.borrow_mut().send(to, topic, bytes);
    }

    fn flush(&self) {
        poll(|| self.mailbox.borrow_mut().has_sent_all().then_some(()));
    }

    fn take(&self, topic: Topic, from: Option<usize>) -> Option<(usize, Vec<u8>)> {
        self.mailbox.borrow_mut().take(topic, from)
    }

    fn sum(&self, numbers: &mut [u64]) {
        let own = numbers.to_vec();
        let world = self.universe.world();
        request::scope(|scope| {
            let add = SystemOperation::sum();
            let mut request = Some(world.immediate_all_reduce_into(scope, &own[..], numbers, add));
            poll(|| {
                // Messages must keep moving: another rank may reach the sum only once this one has
                // received from it.
                self.mailbox.borrow_mut().has_sent_all();
                request = request.take()?.test().err();
                request.is_none().then_some(())
            });
        });
    }
}
