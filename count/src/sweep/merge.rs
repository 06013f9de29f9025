//! The sweep's inner loop: adds up the counters that flow into one group.
//!
//! Whether a counter survives the step, and whether it meets another, are both unpredictable. So
//! where all counters are small, as nearly all of a large count's are, neither takes a branch.

use super::page::{Counter, Group, Page};
use crate::Error;
use std::hint::select_unpredictable;

/// The index that stands for no state, and for no edge.
pub(super) const NONE: u32 = u32::MAX;

/// The entries of the hash table that a merge uses for each incoming counter. With more, fewer
/// clash, and with fewer, the table stays in the cache.
const PLACES_PER_COUNTER: usize = 16;

/// The fewest entries of the hash table that a merge uses.
const FEWEST_PLACES: usize = 1 << 14;

/// The counters of a group before the cell, on their way to a group after it.
#[derive(Clone, Copy)]
pub(super) struct Flow<'a> {
    pub group: Group<'a>,
    /// For each `Turns` before the cell, the one after it or [`NONE`].
    pub successors: &'a [u32],
    pub weight: i8,
}

/// One thread's working memory.
pub(super) struct Merger {
    /// Where in the sums a `Turns` last went, by its low bits. A stale entry points at some other
    /// counter, so it never needs clearing. Two that clash may stay apart, which changes no total.
    places: Vec<u32>,
    /// The terms and sums of a merge in which all counters fit 32 bits.
    small: Vec<(u32, i64)>,
    /// The sums of any other merge.
    large: Vec<Counter>,
}

impl Merger {
    /// For a step after which there are this many `Turns`.
    pub fn new(turns: usize) -> Self {
        Self {
            places: vec![0; turns.next_power_of_two()],
            small: Vec::new(),
            large: Vec::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.places)
            + size_of_val(&*self.small)
            + self.large.capacity() * size_of::<Counter>()
    }

    /// Adds a group to the page.
    pub fn merge(&mut self, flows: &[Flow], page: &mut Page) -> Result<(), Error> {
        let count: usize = flows.iter().map(|flow| flow.group.len()).sum();
        let places = (PLACES_PER_COUNTER * count).max(FEWEST_PLACES);
        let mask = places.next_power_of_two().min(self.places.len()) - 1;
        // Fewer than 2^30 terms of 33 bits cannot overflow 64.
        if count < 1 << 30 && flows.iter().all(|flow| flow.group.is_small()) {
            let sums = self.add_small(flows, count, mask);
            page.push_group(sums.iter().map(|&(turns, ways)| Counter {
                turns,
                ways: ways.into(),
            }));
        } else {
            self.add_large(flows, mask)?;
            page.push_group(self.large.drain(..));
        }
        Ok(())
    }

    fn add_small(&mut self, flows: &[Flow], count: usize, mask: usize) -> &[(u32, i64)] {
        if self.small.len() < count {
            self.small.resize(count, (0, 0));
        }
        let terms = &mut self.small[..count];
        let mut survivors = 0;
        for flow in flows {
            for (turns, ways) in flow.group.small() {
                let turns = flow.successors[turns as usize];
                terms[survivors] = (turns, i64::from(ways) * i64::from(flow.weight));
                survivors += usize::from(turns != NONE);
            }
        }
        // The sums take the place of the terms that have been read.
        let mut sums = 0;
        for at in 0..survivors {
            let (turns, ways) = terms[at];
            let place = &mut self.places[turns as usize & mask];
            let old = (*place as usize).min(at);
            let is_known = (old < sums) & (terms[old].0 == turns);
            let own = select_unpredictable(is_known, old, sums);
            terms[own] = (
                turns,
                ways + select_unpredictable(is_known, terms[old].1, 0),
            );
            *place = own as u32;
            sums += usize::from(!is_known);
        }
        &terms[..sums]
    }

    fn add_large(&mut self, flows: &[Flow], mask: usize) -> Result<(), Error> {
        let sums = &mut self.large;
        for flow in flows {
            for counter in flow.group.counters() {
                let turns = flow.successors[counter.turns as usize];
                if turns == NONE {
                    continue;
                }
                let place = &mut self.places[turns as usize & mask];
                if sums
                    .get(*place as usize)
                    .is_none_or(|old| old.turns != turns)
                {
                    *place = u32::try_from(sums.len()).map_err(|_| Error::Overflow)?;
                    sums.push(Counter { turns, ways: 0 });
                }
                let sum = &mut sums[*place as usize].ways;
                *sum = (counter.ways.checked_mul(flow.weight.into()))
                    .and_then(|ways| ways.checked_add(*sum))
                    .ok_or(Error::Overflow)?;
            }
        }
        Ok(())
    }
}
