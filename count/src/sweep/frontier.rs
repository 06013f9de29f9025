//! The counters of the sweep between two cells, and the step from one cell to the next.
//!
//! A counter belongs to a pair of [`Lines`] and [`Turns`]. Counters with the same `Lines` lie
//! together, so each half of a state is stepped and hashed once, and no pair ever is.

use super::{
    lines::{Lines, Site, Step},
    page::{Counter, Page},
    turns::{Symbol, Turns},
};
use crate::{Error, Limits, alternation::Layer};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::{
    sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed},
    thread,
};

/// The groups of a page, which is a thread's unit of work.
const PAGE: usize = 1 << 12;

/// The end of a list, or a state that leads nowhere.
const NONE: u32 = u32::MAX;

/// A step that leads to some group from group `source`, and the next such edge.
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

/// The bytes that a step may still allocate.
struct Allowance(AtomicU64);

impl Allowance {
    fn spend(&self, bytes: usize) -> Result<(), Error> {
        let take = |left: u64| left.checked_sub(bytes as u64);
        let spent = self.0.fetch_update(Relaxed, Relaxed, take);
        spent.map(drop).map_err(|_| Error::Memory)
    }
}

/// One thread's working memory in a step.
struct Desk {
    /// Where in `group` each `Turns` last went. A stale entry points at some other counter, so it
    /// never needs clearing.
    places: Vec<usize>,
    group: Vec<Counter>,
    /// The page being filled. One page can hold most of the counters, so it is paid for as it grows.
    page: Page,
    paid: usize,
}

impl Desk {
    fn new(turns: usize, allowance: &Allowance) -> Result<Self, Error> {
        allowance.spend(turns * size_of::<usize>())?;
        Ok(Self {
            places: vec![0; turns],
            group: Vec::new(),
            page: Page::new(),
            paid: 0,
        })
    }

    /// Moves the group to the page.
    fn end_group(&mut self, allowance: &Allowance) -> Result<(), Error> {
        let counters = self.group.drain(..).filter(|counter| counter.ways != 0);
        self.page.push_group(counters);
        // A vector that has just doubled is there twice.
        let bytes = 2 * (self.page.bytes() + self.group.capacity() * size_of::<Counter>());
        if bytes > self.paid {
            allowance.spend(bytes - self.paid)?;
            self.paid = bytes;
        }
        Ok(())
    }
}

/// What an `IndexSet` takes for each item beside the item: a hash, and a table as it doubles.
const SET_OVERHEAD: usize = 32;

pub(super) struct Frontier {
    /// The state of each group.
    lines: Vec<Lines>,
    turns: Vec<Turns>,
    pages: Vec<Page>,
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

    /// Adds each counter to the sum for its number of stones, or to the first if those are not counted.
    pub fn add_to(&self, sums: &mut [i128]) -> Result<(), Error> {
        for counter in (0..self.lines.len()).flat_map(|index| self.group(index)) {
            let stones = self.turns[counter.turns as usize].stones;
            let sum = &mut sums[usize::from(stones.unwrap_or(0))];
            *sum = sum.checked_add(counter.ways).ok_or(Error::Overflow)?;
        }
        Ok(())
    }

    /// Two frontiers with about half of the counters each. One group is not cut.
    pub fn halves(&self, site: &Site) -> Result<[Self; 2], Error> {
        if self.lines.len() < 2 {
            return Err(Error::Memory);
        }
        let keys = self.lines.iter().map(|lines| lines.lasting_key(site));
        let mut groups = Vec::from_iter(keys.zip(0u32..));
        groups.sort_unstable();
        let mut left = self.counters() / 2;
        let fits = |&&(_, index): &&(u32, u32)| {
            left = left.saturating_sub(self.group(index as usize).len());
            left > 0
        };
        let cut = groups.iter().take_while(fits).count().max(1);
        let (first, second) = groups.split_at(cut);
        Ok([first, second].map(|groups| self.part(groups.iter().map(|group| group.1 as usize))))
    }

    /// These groups, with only the `Turns` that they use.
    fn part(&self, groups: impl Iterator<Item = usize>) -> Self {
        let mut groups = Vec::from_iter(groups);
        groups.sort_unstable();
        let mut turns = Vec::new();
        let mut numbers = vec![NONE; self.turns.len()];
        let mut page = Page::new();
        let mut pages = Vec::new();
        for chunk in groups.chunks(PAGE) {
            page.clear();
            for &index in chunk {
                page.push_group(self.group(index).map(|counter| {
                    let number = &mut numbers[counter.turns as usize];
                    if *number == NONE {
                        *number = turns.len() as u32;
                        turns.push(self.turns[counter.turns as usize]);
                    }
                    Counter {
                        turns: *number,
                        ..counter
                    }
                }));
            }
            pages.push(page.clone());
        }
        Self {
            lines: groups.iter().map(|&index| self.lines[index]).collect(),
            turns,
            pages,
        }
    }

    /// The frontier one cell later.
    pub fn after(&self, site: &Site, layer: &Layer, limits: Limits) -> Result<Self, Error> {
        let allowance = Allowance(limits.memory.into());
        allowance.spend(self.bytes() as usize)?;
        let mut wanted = vec![0; self.turns.len()];
        let (lines, edges) = self.step_lines(site, &mut wanted, &allowance)?;
        let (turns, table) = self.step_turns(layer, &wanted, &allowance)?;

        let taken = AtomicUsize::new(0);
        let work = || -> Result<_, Error> {
            let mut desk = Desk::new(turns.len(), &allowance)?;
            let mut pages = Vec::new();
            loop {
                let index = taken.fetch_add(1, Relaxed);
                let Some(heads) = edges.heads.chunks(PAGE).nth(index) else {
                    return Ok(pages);
                };
                desk.page.clear();
                for &head in heads {
                    self.merge(head, &edges.edges, &table, &mut desk)?;
                    desk.end_group(&allowance)?;
                }
                allowance.spend(desk.page.bytes())?;
                pages.push((index, desk.page.clone()));
            }
        };
        let threads = limits.threads.get().min(lines.len().div_ceil(PAGE));
        let mut pages = thread::scope(|scope| {
            let others: Vec<_> = (1..threads).map(|_| scope.spawn(work)).collect();
            let mut pages = work()?;
            for other in others {
                let done = other.join();
                pages.extend(done.unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
            }
            Ok::<_, Error>(pages)
        })?;
        pages.sort_unstable_by_key(|&(index, _)| index);
        Ok(Self {
            lines,
            turns,
            pages: pages.into_iter().map(|(_, page)| page).collect(),
        })
    }

    fn group(&self, index: usize) -> impl ExactSizeIterator<Item = Counter> {
        self.pages[index / PAGE].group(index % PAGE)
    }

    /// Steps every `Lines`, and notes in `wanted` the symbols that each `Turns` has to read.
    fn step_lines(
        &self,
        site: &Site,
        wanted: &mut [u16],
        allowance: &Allowance,
    ) -> Result<(Vec<Lines>, Edges), Error> {
        let mut states = IndexSet::<Lines, FxBuildHasher>::default();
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
            allowance.spend(
                (heads.len() - heads_before) * (size_of::<Lines>() + SET_OVERHEAD)
                    + (edges.len() - edges_before) * size_of::<Edge>(),
            )?;
            for counter in group {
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
        allowance: &Allowance,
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
            allowance.spend((states.len() - before) * (size_of::<Turns>() + SET_OVERHEAD))?;
        }
        Ok((states.into_iter().collect(), table))
    }

    /// Adds up, in the desk's group, the counters that flow along the list of edges from `link` on.
    fn merge(
        &self,
        mut link: u32,
        edges: &[Edge],
        table: &[Vec<u32>],
        desk: &mut Desk,
    ) -> Result<(), Error> {
        let Desk { places, group, .. } = desk;
        while link != NONE {
            let Edge { source, step, next } = edges[link as usize];
            let successors = &table[step.symbol.index()];
            for counter in self.group(source as usize) {
                let turns = successors[counter.turns as usize];
                if turns == NONE {
                    continue;
                }
                let place = &mut places[turns as usize];
                if group.get(*place).is_none_or(|old| old.turns != turns) {
                    *place = group.len();
                    group.push(Counter { turns, ways: 0 });
                }
                let sum = &mut group[*place].ways;
                *sum = (counter.ways.checked_mul(step.weight.into()))
                    .and_then(|ways| ways.checked_add(*sum))
                    .ok_or(Error::Overflow)?;
            }
            link = next;
        }
        Ok(())
    }
}
