//! What the program that started the ranks has arranged: how many tasks, and on which cores.

use crate::Error;
use std::num::NonZeroUsize;

/// The variables in which launchers say how many tasks they have started: Open MPI's, that of MPICH
/// and Intel MPI, and Slurm's. Within a Slurm job `mpirun` uses `srun` for its own helpers, so Slurm's
/// counts only if no other is set.
const TASK_COUNTS: [&str; 3] = ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"];

/// Refuses a world of `ranks` that is not all that the launcher has started. `variable` reads the
/// environment.
pub fn check_tasks(ranks: usize, variable: impl Fn(&str) -> Option<String>) -> Result<(), Error> {
    let count = |name| Some((name, variable(name)?.parse().ok()?));
    match TASK_COUNTS.into_iter().find_map(count) {
        Some((variable, tasks)) if tasks != ranks => Err(Error::Launcher {
            variable,
            tasks,
            ranks,
        }),
        _ => Ok(()),
    }
}

/// A rank's threads: each core that it may use is shared equally among the ranks that may use it.
/// `own` has 1 for each of its cores, and `users` is the sum of that over the machine's ranks. A quota
/// of processor time may allow only `most` cores' worth, which they share in the same way.
pub fn fair_threads(own: &[u32], users: &[u32], most: NonZeroUsize) -> NonZeroUsize {
    let cores = own.iter().zip(users).filter(|&(&own, _)| own > 0);
    let shares = Vec::from_iter(cores.map(|(_, &users)| 1.0 / f64::from(users)));
    let mean = shares.iter().sum::<f64>() / shares.len() as f64;
    // The margin keeps three thirds from being rounded down.
    let threads = mean * most.get().min(shares.len()) as f64 + 1e-6;
    NonZeroUsize::new(threads as usize).unwrap_or(NonZeroUsize::MIN)
}

#[test]
fn tasks_that_mpi_has_not_joined_are_refused() {
    let check = |ranks, set: &[(&str, &str)]| {
        let value = |name: &str| Some(set.iter().find(|pair| pair.0 == name)?.1.to_owned());
        check_tasks(ranks, value).map_err(|error| error.to_string())
    };
    let srun = ("SLURM_STEP_NUM_TASKS", "64");
    assert!(check(1, &[srun]).unwrap_err().contains("srun --mpi=pmix"));
    assert!(check(1, &[("PMI_SIZE", "4")]).is_err());
    assert_eq!(check(64, &[srun]), Ok(()));
    assert_eq!(check(512, &[srun, ("OMPI_COMM_WORLD_SIZE", "512")]), Ok(()));
    assert_eq!(check(1, &[]), Ok(()));
}

#[test]
fn ranks_share_only_the_cores_that_they_may_use() {
    // Each of 64 cores has `users` if it is among the first `used`.
    let threads = |own: usize, used: usize, users: u32, most: usize| {
        let first = |count, value| Vec::from_iter((0..64).map(|c| u32::from(c < count) * value));
        fair_threads(
            &first(own, 1),
            &first(used, users),
            most.try_into().unwrap(),
        )
        .get()
    };
    assert_eq!(threads(64, 64, 8, 64), 8, "unbound");
    assert_eq!(threads(8, 64, 1, 8), 8, "each bound to its own cores");
    assert_eq!(threads(12, 12, 3, 12), 4, "all in one cpuset");
    assert_eq!(threads(64, 64, 2, 4), 2, "under a quota");
    assert_eq!(threads(2, 2, 5, 2), 1, "more ranks than cores");
}
