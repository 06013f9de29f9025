//! The counters of the sweep between two cells, and the step from one cell to the next.
//!
//! A counter belongs to a pair of [`Lines`] and [`Turns`]. Counters with the same `Lines` lie
//! together, as a *group*. So each `Lines` and each `Turns` is stepped and hashed once, and no pair
//! ever is.

use super::{
    lines::{CellGeometry, Lines, Step},
    merge::{Flow, Merger, NONE},
    page::{Counter, Group, Page},
    turns::{Symbol, Turns},
};
use crate::{Error, Limits, alternation::Layer};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::{
    iter::successors,
    sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed},
    thread,
};

/// The number of groups in a page. A thread fills one page at a time.
pub(super) const GROUPS_PER_PAGE: usize = 1 << 12;

/// A step that leads to some group from group `source`, and the next such edge or [`NONE`].
#[derive(Clone, Copy)]
struct Edge {
    source: u32,
    step: Step,
    next: u32,
}

/// For each group after a cell, the list of the edges that lead to it.
struct Edges {
    heads: Vec<u32>,
    edges: Vec<Edge>,
}

impl Edges {
    fn from(&self, head: u32) -> impl Iterator<Item = &Edge> {
        successors(self.edges.get(head as usize), |edge| {
            self.edges.get(edge.next as usize)
        })
    }
}

/// The bytes that a step may still allocate.
struct MemoryQuota(AtomicU64);

impl MemoryQuota {
    fn spend(&self, bytes: usize) -> Result<(), Error> {
        let take = |left: u64| left.checked_sub(bytes as u64);
        let spent = self.0.fetch_update(Relaxed, Relaxed, take);
        spent.map(drop).map_err(|_| Error::Memory)
    }
}

/// One thread's working memory in a step.
struct Worker {
    merger: Merger,
    /// The page being filled. One page can hold most of the counters, so it is charged to the quota
    /// as it grows.
    page: Page,
    /// The bytes that have been charged so far.
    charged: usize,
}

impl Worker {
    fn add_group(&mut self, flows: &[Flow], quota: &MemoryQuota) -> Result<(), Error> {
        self.merger.merge(flows, &mut self.page)?;
        // A vector that has just doubled is there twice.
        let bytes = 2 * self.page.bytes() + self.merger.bytes();
        if bytes > self.charged {
            quota.spend(bytes - self.charged)?;
            self.charged = bytes;
        }
        Ok(())
    }
}

/// The bytes that an `IndexSet` takes for each item beside the item: a hash, and a table as it
/// doubles.
const SET_OVERHEAD: usize = 32;

#[derive(Default)]
pub(super) struct Frontier {
    /// The state of each group.
    pub lines: Vec<Lines>,
    pub turns: Vec<Turns>,
    pub pages: Vec<Page>,
}

impl Frontier {
    /// Before the first cell. Counting `by_ply` takes several times the counters.
    pub fn new(by_ply: bool) -> Self {
        let mut start = Turns::START;
        start.stones = by_ply.then_some(0);
        let mut page = Page::new();
        page.push_group([Counter { turns: 0, ways: 1 }]);
        Self {
            lines: vec![Lines::default()],
            turns: vec![start],
            pages: vec![page],
        }
    }

    pub fn counters(&self) -> usize {
        self.pages.iter().map(Page::counters).sum()
    }

    /// The memory that it takes, with the tables that a step makes for its `Turns`.
    pub fn bytes(&self) -> u64 {
        let bytes = self.pages.iter().map(Page::bytes).sum::<usize>()
            + self.lines.len() * size_of::<Lines>()
            + self.turns.len() * size_of::<(Turns, u16, [u32; Symbol::COUNT])>();
        bytes as u64
    }

    /// Adds each counter to the sum for its number of stones, or to the first if those are not
    /// counted.
    pub fn add_to(&self, sums: &mut [i128]) -> Result<(), Error> {
        for counter in (0..self.lines.len()).flat_map(|index| self.group(index).counters()) {
            let stones = self.turns[counter.turns as usize].stones;
            let sum = &mut sums[usize::from(stones.unwrap_or(0))];
            *sum = sum.checked_add(counter.ways).ok_or(Error::Overflow)?;
        }
        Ok(())
    }

    /// The frontier one cell later.
    pub fn after(&self, site: &CellGeometry, layer: &Layer, limits: Limits) -> Result<Self, Error> {
        let quota = MemoryQuota(limits.memory.into());
        quota.spend(self.bytes() as usize)?;
        let mut wanted = vec![0; self.turns.len()];
        let (lines, edges) = self.step_lines(site, &mut wanted, &quota)?;
        let (turns, table) = self.step_turns(layer, &wanted, &quota)?;
        let pages = self.fill_pages(&edges, &table, turns.len(), limits, &quota)?;
        Ok(Self {
            lines,
            turns,
            pages,
        })
    }

    /// Adds up the counters of each group after the cell, on several threads. `table` is what
    /// [`Self::step_turns`] gave, along with this many `turns`.
    fn fill_pages(
        &self,
        edges: &Edges,
        table: &[Vec<u32>],
        turns: usize,
        limits: Limits,
        quota: &MemoryQuota,
    ) -> Result<Vec<Page>, Error> {
        let taken = AtomicUsize::new(0);
        let work = || -> Result<_, Error> {
            let mut worker = Worker {
                merger: Merger::new(turns),
                page: Page::new(),
                charged: 0,
            };
            let mut flows = Vec::new();
            let mut pages = Vec::new();
            loop {
                let index = taken.fetch_add(1, Relaxed);
                let Some(heads) = edges.heads.chunks(GROUPS_PER_PAGE).nth(index) else {
                    return Ok(pages);
                };
                worker.page.clear();
                for &head in heads {
                    flows.clear();
                    flows.extend(edges.from(head).map(|edge| Flow {
                        group: self.group(edge.source as usize),
                        successors: &table[edge.step.symbol.index()],
                        weight: edge.step.weight,
                    }));
                    worker.add_group(&flows, quota)?;
                }
                quota.spend(worker.page.bytes())?;
                pages.push((index, worker.page.clone()));
            }
        };
        let threads = limits
            .threads
            .get()
            .min(edges.heads.len().div_ceil(GROUPS_PER_PAGE));
        let mut pages = thread::scope(|scope| {
            // If the system refuses a thread, the others do without it.
            let spawn = |_| thread::Builder::new().spawn_scoped(scope, work);
            let others: Vec<_> = (1..threads).flat_map(spawn).collect();
            let mut pages = work()?;
            for other in others {
                let done = other.join();
                pages.extend(done.unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
            }
            Ok::<_, Error>(pages)
        })?;
        pages.sort_unstable_by_key(|&(index, _)| index);
        Ok(pages.into_iter().map(|(_, page)| page).collect())
    }

    pub fn group(&self, index: usize) -> Group<'_> {
        self.pages[index / GROUPS_PER_PAGE].group(index % GROUPS_PER_PAGE)
    }

    /// Steps every `Lines`, and notes in `wanted` the symbols that each `Turns` has to read.
    fn step_lines(
        &self,
        site: &CellGeometry,
        wanted: &mut [u16],
        quota: &MemoryQuota,
    ) -> Result<(Vec<Lines>, Edges), Error> {
        let mut states = IndexSet::with_capacity_and_hasher(self.lines.len(), FxBuildHasher);
        let mut heads = Vec::new();
        let mut edges = Vec::new();
        for (source, lines) in self.lines.iter().enumerate() {
            let group = self.group(source);
            if group.len() == 0 {
                continue;
            }
            let mut symbols = 0;
            let heads_before = heads.len();
            let edges_before = edges.len();
            lines.steps(site, |step, lines| {
                symbols |= 1 << step.symbol.index();
                let target = states.insert_full(lines).0;
                heads.resize(states.len(), NONE);
                let next = std::mem::replace(&mut heads[target], edges.len() as u32);
                let source = source as u32;
                edges.push(Edge { source, step, next });
            });
            if edges.len() >= NONE as usize {
                return Err(Error::Overflow);
            }
            quota.spend(
                (heads.len() - heads_before) * (size_of::<Lines>() + SET_OVERHEAD)
                    + (edges.len() - edges_before) * size_of::<Edge>(),
            )?;
            for counter in group.counters() {
                wanted[counter.turns as usize] |= symbols;
            }
        }
        Ok((states.into_iter().collect(), Edges { heads, edges }))
    }

    /// Steps every `Turns`. The table gives the index of its successor, by symbol and old index.
    fn step_turns(
        &self,
        layer: &Layer,
        wanted: &[u16],
        quota: &MemoryQuota,
    ) -> Result<(Vec<Turns>, Vec<Vec<u32>>), Error> {
        let mut states = IndexSet::<Turns, FxBuildHasher>::default();
        let mut table = vec![vec![NONE; self.turns.len()]; Symbol::COUNT];
        for (index, (turns, wanted)) in self.turns.iter().zip(wanted).enumerate() {
            let before = states.len();
            for symbol in Symbol::all().filter(|symbol| wanted >> symbol.index() & 1 != 0) {
                if let Some(next) = turns.after(symbol, layer) {
                    table[symbol.index()][index] = states.insert_full(next).0 as u32;
                }
            }
            if states.len() >= NONE as usize {
                return Err(Error::Overflow);
            }
            quota.spend((states.len() - before) * (size_of::<Turns>() + SET_OVERHEAD))?;
        }
        Ok((states.into_iter().collect(), table))
    }
}
