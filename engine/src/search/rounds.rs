//! Runs one null-window test: on the calling thread, and if it lasts, on all threads.
//!
//! The table cannot grow while threads share it. So they go in rounds: the first thread to fill its share
//! of the room ends a round, the table grows, and all start again from the root. That repeats little,
//! since the table has every subtree that was finished.

#![allow(unsafe_code)]

use super::{
    methods::Lender,
    worker::{SHARED_PLIES, Shift, Team, Worker},
};
use crate::{file::CheckedFile, instructions::Instructions};
use c4_reader::{
    Bitboard, SearchError, Table, Values,
    internal::{Fill, History, Meter, Method, Oracle, RawPosition, Records, Tree},
};
use std::{
    sync::atomic::{AtomicBool, Ordering::Relaxed},
    thread,
};

/// The nodes after which a test gets more threads. They take twenty times as long as starting one.
const NODES_ALONE: u64 = 8192;

/// What one thread keeps for itself, with room for any board. It shares no cache line with another's.
#[repr(align(128))]
pub struct Private {
    history: [Records; 128],
    /// Its table of recent nodes. It is empty until the thread first searches by positions.
    recent: Vec<u64>,
}

impl Default for Private {
    fn default() -> Self {
        Self {
            history: [Records::default(); _],
            recent: Vec::new(),
        }
    }
}

/// What a thread found, or `None` if it was recalled first.
type Found = Option<Result<i32, SearchError>>;

/// A test, and what all its threads read.
pub struct Test<'a, B, L> {
    pub lender: L,
    pub position: RawPosition<B>,
    pub target: i32,
    pub tables: &'a [Table<CheckedFile>],
    pub wanted: Values,
    pub instructions: Instructions,
}

/// What a test changes. There is a [`Private`] for each thread that it may use.
pub struct State<'a, 'q> {
    pub fill: &'a mut Fill,
    pub threads: &'a mut [Private],
    pub meter: &'a mut Meter<'q>,
}

impl<B: Bitboard, L: Lender<B>> Test<'_, B, L> {
    pub fn run(&self, mut state: State) -> Result<i32, SearchError> {
        // Within a budget, every run must get as far as any other.
        let stays_alone = state.threads.len() == 1 || state.meter.has_budget();
        let team = Team::new(1, state.meter.nodes);
        let shift = Shift {
            team: &team,
            meter: Some(state.meter),
            shares_above: i32::MAX,
            most_nodes: if stays_alone { u64::MAX } else { NODES_ALONE },
            least_room: 0,
        };
        let mut found = self.work(shift, state.fill, &mut state.threads[0]);
        state.meter.nodes = team.nodes.into_inner();
        loop {
            if let Some(result) = found {
                return result;
            }
            self.finish_growing(&mut state)?;
            found = self.round(&mut state);
        }
    }

    /// Makes the steps that are left of the table's growth, for as long as the query's limits allow.
    fn finish_growing(&self, state: &mut State) -> Result<(), SearchError> {
        while state.fill.is_growing() {
            state.meter.check(state.meter.nodes)?;
            self.grow(state);
        }
        Ok(())
    }

    fn grow(&self, state: &mut State) {
        let mut method = self.lender.lend(*state.fill, &mut state.threads[0].recent);
        method.grow();
        *state.fill = *method.fill();
    }

    fn round(&self, state: &mut State) -> Found {
        let threads = state.threads.len();
        let team = Team::new(threads, state.meter.nodes);
        let (start, share) = (*state.fill, state.fill.room / threads);
        // Gives what a thread found, and the room that it took.
        let work = |own: &mut Private, meter: Option<&mut Meter>| {
            let _recall = Recall(&team.is_recalled);
            let shift = Shift {
                team: &team,
                meter,
                shares_above: self.position.free() - SHARED_PLIES,
                most_nodes: u64::MAX,
                least_room: usize::MAX - share,
            };
            // With endless room, the thread never makes the table grow.
            let mut fill = start;
            fill.room = usize::MAX;
            (self.work(shift, &mut fill, own), usize::MAX - fill.room)
        };
        let (own, others) = state.threads.split_first_mut()?;
        let results = thread::scope(|scope| {
            // If the system refuses a thread, the others do without it.
            let spawn = |own| thread::Builder::new().spawn_scoped(scope, || work(own, None));
            let helpers: Vec<_> = others.iter_mut().flat_map(spawn).collect();
            let mut results = vec![work(own, Some(state.meter))];
            for helper in helpers {
                results.push(
                    helper
                        .join()
                        .unwrap_or_else(|cause| std::panic::resume_unwind(cause)),
                );
            }
            results
        });
        state.meter.nodes = team.nodes.into_inner();

        let taken: usize = results.iter().map(|&(_, taken)| taken).sum();
        state.fill.room = start.room.saturating_sub(taken);
        // The calling thread comes first, so that a stop by its watcher is never lost.
        let found = results.into_iter().find_map(|(found, _)| found);
        if found.is_none() {
            self.grow(state);
        }
        found
    }

    /// One thread's part, with the widest instructions that are allowed.
    fn work(&self, shift: Shift, fill: &mut Fill, own: &mut Private) -> Found {
        let history = B::first_cells_mut(&mut own.history).expect("it has room for any board");
        let method = self.lender.lend(*fill, &mut own.recent);
        let instructions = self.instructions.min(Instructions::widest());
        if cfg!(target_arch = "x86_64") && instructions >= Instructions::Avx2 {
            // SAFETY: `widest` has found the instructions.
            return self.walk::<_, true>(
                unsafe { Worker::new(shift) },
                method,
                History(history),
                fill,
            );
        }
        // SAFETY: this worker needs no instructions.
        self.walk::<_, false>(
            unsafe { Worker::new(shift) },
            method,
            History(history),
            fill,
        )
    }

    fn walk<M: Method<B>, const AVX2: bool>(
        &self,
        worker: Worker<B, M, AVX2>,
        method: M,
        history: History<B>,
        fill: &mut Fill,
    ) -> Found {
        let oracle = Oracle::new(&self.tables, self.wanted);
        let mut tree = Tree::new(self.position.board, oracle, history, method, worker);
        let verdict = tree.test(&self.position, self.target);
        tree.host.report(tree.nodes);
        *fill = *tree.method.fill();
        (!tree.host.was_recalled).then_some(verdict.map(|verdict| verdict.bound))
    }
}

/// Recalls the other threads when one ends, even by a panic.
pub struct Recall<'a>(pub &'a AtomicBool);

impl Drop for Recall<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}
