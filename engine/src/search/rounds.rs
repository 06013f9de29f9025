//! Runs one null-window test: on the calling thread, and if it lasts, on all threads.
//!
//! The table cannot grow while threads share it. So they go in rounds: the first thread to fill its share
//! of the room ends a round, the table grows, and all start again from the root. That repeats little,
//! since the table has every subtree that was finished.

#![allow(unsafe_code)]

use super::{
    memory::SharedWord,
    worker::{SHARED_PLIES, Shift, Team, Worker},
};
use crate::{file::CheckedFile, instructions::Instructions};
use c4_reader::{
    Bitboard, SearchError, Table, Values,
    internal::{Cache, Fill, History, Meter, Node, Oracle, Recent, Records, Shape, Tree},
};
use std::{
    sync::atomic::{AtomicBool, Ordering::Relaxed},
    thread,
};

/// The nodes after which a test gets more threads. They take twenty times as long as starting one.
const NODES_ALONE: u64 = 8192;

/// The words of each thread's table of recent nodes: 512 KiB.
const RECENT_WORDS: usize = 1 << 16;

/// What one thread keeps for itself, with room for any board. It shares no cache line with another's.
#[derive(Clone)]
#[repr(align(128))]
pub struct Private {
    history: [Records; 128],
    /// It is empty until the thread first searches.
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
pub struct Test<'a, B: Bitboard> {
    pub shape: Shape<'a, B>,
    pub node: Node<B>,
    pub target: i32,
    pub tables: &'a [Table<CheckedFile>],
    pub wanted: Values,
    pub words: &'a [SharedWord],
    pub instructions: Instructions,
}

/// What a test changes. There is a [`Private`] for each thread that it may use.
pub struct State<'a, 'q> {
    pub fill: &'a mut Fill,
    pub threads: &'a mut [Private],
    pub meter: &'a mut Meter<'q>,
}

impl<B: Bitboard> Test<'_, B> {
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
            self.grow(state.fill);
        }
        Ok(())
    }

    fn grow(&self, fill: &mut Fill) {
        let mut cache = self.cache(*fill);
        cache.grow::<B>();
        *fill = cache.fill;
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
                shares_above: self.node.free - SHARED_PLIES,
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
            self.grow(state.fill);
        }
        found
    }

    fn cache(&self, fill: Fill) -> Cache<'_, SharedWord> {
        let words = self.words;
        Cache { words, fill }
    }

    /// One thread's part, with the widest instructions that are allowed.
    fn work(&self, shift: Shift, fill: &mut Fill, own: &mut Private) -> Found {
        let instructions = self.instructions.min(Instructions::widest());
        if cfg!(target_arch = "x86_64") && instructions >= Instructions::Avx2 {
            // SAFETY: `widest` has found the instructions.
            return self.walk::<true>(unsafe { Worker::new(shift) }, fill, own);
        }
        // SAFETY: this worker needs no instructions.
        self.walk::<false>(unsafe { Worker::new(shift) }, fill, own)
    }

    fn walk<const AVX2: bool>(
        &self,
        worker: Worker<B, AVX2>,
        fill: &mut Fill,
        own: &mut Private,
    ) -> Found {
        if own.recent.is_empty() {
            own.recent = vec![0; RECENT_WORDS];
        }
        let history = B::first_cells_mut(&mut own.history).expect("it has room for any board");
        let oracle = Oracle::new(&self.tables, self.wanted);
        let mut tree = Tree::new(
            self.shape,
            oracle,
            History(history),
            self.cache(*fill),
            worker,
        );
        tree.recent = Recent(&mut own.recent);
        let result = tree.test(&self.node, self.target);
        tree.host.report(tree.nodes);
        *fill = tree.cache.fill;
        (!tree.host.was_recalled).then_some(result)
    }
}

/// Recalls the other threads when one ends, even by a panic.
struct Recall<'a>(&'a AtomicBool);

impl Drop for Recall<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}
