//! What a build would take on many ranks: the real partition, run on the sizes and the times of one
//! solve. It leaves out the waits for the network and the writing of the table.

use super::{
    context::Context,
    store::MemoryQuota,
    worker::{PlyInputs, Worker},
};
use crate::{
    Error, Options, estimate,
    geometry::{Geometry, Profile},
    team::{Alone, Workload},
    threads::in_order,
};
use rustc_hash::FxHashMap;
use std::time::Instant;

/// A time before any of a ply's clocks, which start at 0.
const BEFORE_THE_PLY: f64 = -1.0;

/// A build on some ranks of one thread each.
#[derive(Clone, Debug, Default)]
pub struct Simulated {
    /// The number of ranks.
    pub ranks: usize,
    /// The seconds of all ranks together.
    pub work: f64,
    /// The sum over the plies of the slowest rank's seconds.
    pub seconds: f64,
    /// The bytes of all diagrams.
    pub bytes_solved: u64,
    /// The bytes of those that ranks lend each other, as in [`Report`](crate::Report).
    pub bytes_lent: u64,
    /// The most bytes of diagrams that any rank holds at one time.
    pub peak_bytes: u64,
}

/// What solving a profile took and gave.
#[derive(Clone, Copy)]
struct Measured {
    profile: Profile,
    seconds: f64,
    bytes: u64,
}

/// Solves a board in memory, and simulates its build on each number of ranks.
pub fn simulate(options: &Options, ranks: &[usize]) -> Result<Vec<Simulated>, Error> {
    estimate::fit_in_memory(options, false)?;
    let geometry = &options.geometry()?;
    let context = Context {
        options,
        geometry,
        quota: &MemoryQuota::unlimited(),
        workspace: None,
        team: &Alone,
    };
    let store = |profiles| context.store(profiles, String::new());
    let mut workers = Worker::for_each_thread(geometry, options);
    let mut simulations = Vec::from_iter(ranks.iter().map(|&ranks| Simulation::new(ranks)));
    let mut children = store(Vec::new());
    for ply in (0..=options.board.cells()).rev() {
        let solved = store(geometry.canonical_profiles(ply));
        for &child in &children.profiles {
            children.expect_uses(child, geometry.users(child).count() as u32);
        }
        let inputs = PlyInputs {
            options,
            geometry,
            ply,
            children: &children,
            borrowed: &children,
            solved: &solved,
            reached: None,
        };
        let measured = measure(&mut workers, &inputs)?;
        for simulation in &mut simulations {
            simulation.step(geometry, ply, &measured);
        }
        children = solved;
    }
    Ok(simulations.into_iter().map(|one| one.result).collect())
}

fn measure(workers: &mut [Worker], inputs: &PlyInputs) -> Result<Vec<Measured>, Error> {
    let mut times = Vec::new();
    in_order(
        workers,
        &inputs.solved.profiles,
        |worker, profile| {
            let began = Instant::now();
            worker.solve(inputs, profile).map(|_| began.elapsed())
        },
        |time| {
            times.push(time.as_secs_f64());
        },
    )?;
    let measured = |((profile, bytes), seconds)| Measured {
        profile,
        seconds,
        bytes,
    };
    Ok(inputs.solved.sizes().zip(times).map(measured).collect())
}

/// A solved profile and the rank that has it.
struct Held {
    rank: usize,
    bytes: u64,
}

struct Simulation {
    children: FxHashMap<Profile, Held>,
    result: Simulated,
}

impl Simulation {
    fn new(ranks: usize) -> Self {
        Self {
            children: FxHashMap::default(),
            result: Simulated {
                ranks,
                ..Simulated::default()
            },
        }
    }

    /// Plays through one ply, with a clock for each rank.
    fn step(&mut self, geometry: &Geometry, ply: u8, measured: &[Measured]) {
        let ranks = self.result.ranks;
        let mut load = Workload::new(0..geometry.slots.count(ply), ranks);
        for (&child, held) in &self.children {
            load.add_child(geometry, child, held.bytes);
        }
        let partition = load.cut();

        let mut clocks = vec![0.0; ranks];
        // By rank, each time that its memory changes, and by how much.
        let mut changes = vec![Vec::new(); ranks];
        // When a rank first and last needs a child.
        let mut needs = FxHashMap::<(Profile, usize), [f64; 2]>::default();
        let mut solved = FxHashMap::default();
        for one in measured {
            let rank = partition.owner(geometry.slots.of(one.profile));
            let began = clocks[rank];
            clocks[rank] += one.seconds;
            for (_, child) in geometry.children(one.profile) {
                let need = needs.entry((geometry.canonical(child), rank));
                need.or_insert([began; 2])[1] = clocks[rank];
            }
            let bytes = one.bytes;
            changes[rank].push((clocks[rank], bytes as i64));
            solved.insert(one.profile, Held { rank, bytes });
            self.result.bytes_solved += bytes;
        }

        self.hold_children(needs, &mut changes);

        let peaks = changes.into_iter().map(peak);
        self.result.peak_bytes = peaks.fold(self.result.peak_bytes, u64::max);
        self.result.work += clocks.iter().sum::<f64>();
        self.result.seconds += clocks.into_iter().fold(0.0, f64::max);
        self.children = solved;
    }

    /// Adds the changes of memory that the children cause. An owner holds a child from before the
    /// ply until it last uses or lends it, and a borrower from its first use to its last.
    fn hold_children(
        &mut self,
        needs: FxHashMap<(Profile, usize), [f64; 2]>,
        changes: &mut [Vec<(f64, i64)>],
    ) {
        let mut kept_until = FxHashMap::<Profile, f64>::default();
        for ((child, rank), [first, last]) in needs {
            let held = &self.children[&child];
            let until = kept_until.entry(child).or_default();
            if held.rank == rank {
                *until = until.max(last);
            } else {
                *until = until.max(first);
                changes[rank].extend([(first, held.bytes as i64), (last, -(held.bytes as i64))]);
                self.result.bytes_lent += held.bytes;
            }
        }
        for (child, until) in kept_until {
            let Held { rank, bytes } = self.children[&child];
            changes[rank].extend([(BEFORE_THE_PLY, bytes as i64), (until, -(bytes as i64))]);
        }
    }
}

/// The greatest running sum, in the order of time. Of changes at the same time, gains count first.
fn peak(mut changes: Vec<(f64, i64)>) -> u64 {
    changes.sort_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
    let mut held = 0;
    let mut peak = 0;
    for (_, change) in changes {
        held += change;
        peak = peak.max(held);
    }
    peak as u64
}
