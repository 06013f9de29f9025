//! Merges the functions of one level: each is replaced by an earlier one that has its values wherever
//! it matters, if there is one. Those that matter most come first, since they are the hardest to
//! replace.
//!
//! The search is quadratic, so it has a filter. The functions that are kept are also stored in
//! *columns*, one for each word of each plane. A function picks the few columns that say most about
//! it, and only those that pass on all of them are compared in full.

use super::functions::{Function, Functions};
use crate::diagram::{Ref, TERMINALS, set_bits};
use std::cmp::Reverse;

/// The most kept functions that a function is compared with, which bounds the time on a wide level.
const MOST_COMPARED: usize = 4096;

/// The columns that a function is filtered on.
const FILTERS: usize = 3;

/// The functions that pass through the filter at a time.
const LANES: usize = 16;

/// One test of the filter.
#[derive(Clone, Copy, Default)]
struct Filter {
    column: usize,
    values: u64,
    care: u64,
}

/// One thread's memory for merging.
#[derive(Default)]
pub struct Merger {
    columns: Vec<[u64; LANES]>,
    /// The length of a column, in groups of [`LANES`].
    stride: usize,
}

impl Merger {
    /// Returns the functions that are kept, and a reference for each of `all`: a terminal, or one of
    /// those.
    #[inline(always)]
    pub fn merge(
        &mut self,
        functions: &mut Functions,
        all: &[Function],
    ) -> (Vec<Function>, Vec<Ref>) {
        let mut references = vec![0; all.len()];
        let mut queue = Vec::with_capacity(all.len());
        for (at, &function) in all.iter().enumerate() {
            match functions.constant(function) {
                Some(terminal) => references[at] = terminal,
                None => queue.push((Reverse(functions.weight(function)), at as u32)),
            }
        }
        queue.sort_unstable();
        // An odd stride spreads the columns over the sets of the processor's cache.
        self.stride = queue.len().min(MOST_COMPARED).div_ceil(LANES) | 1;
        let len = self.stride * functions.words() * functions.planes.len();
        if self.columns.len() < len {
            self.columns.resize(len, [0; LANES]);
        }
        let mut kept = Vec::new();
        for (_, at) in queue {
            let function = all[at as usize];
            let found = self.find(functions, &kept[..kept.len().min(MOST_COMPARED)], function);
            references[at as usize] = TERMINALS + found.unwrap_or(kept.len()) as Ref;
            match found {
                Some(index) => functions.replace(kept[index], function),
                None => {
                    if kept.len() < MOST_COMPARED {
                        self.store(functions, function, kept.len());
                    }
                    kept.push(function);
                }
            }
        }
        (kept, references)
    }

    /// Copies the values of a function into the columns, at `index`.
    #[inline(always)]
    fn store(&mut self, functions: &Functions, function: Function, index: usize) {
        let mut group = index / LANES;
        for plane in &functions.planes {
            for &word in &plane[function..][..functions.words()] {
                self.columns[group][index % LANES] = word;
                group += self.stride;
            }
        }
    }

    /// The index of the first of `kept` that can replace `function`.
    #[inline(always)]
    fn find(&self, functions: &Functions, kept: &[Function], function: Function) -> Option<usize> {
        let filters = best_filters(functions, function);
        let groups = kept.len().div_ceil(LANES);
        let columns = filters.map(|filter| &self.columns[filter.column * self.stride..][..groups]);
        for group in 0..groups {
            let mut passed = 0u16;
            for lane in 0..LANES {
                let mut differences = 0;
                for (column, filter) in columns.iter().zip(&filters) {
                    differences |= (column[group][lane] ^ filter.values) & filter.care;
                }
                passed |= u16::from(differences == 0) << lane;
            }
            for lane in set_bits(passed.into()) {
                let index = group * LANES + usize::from(lane);
                // The last group ends in what an earlier level has left there.
                if functions.can_replace(*kept.get(index)?, function) {
                    return Some(index);
                }
            }
        }
        None
    }
}

/// The columns in which a function has many ones and many zeros that matter. Few others equal it there.
#[inline(always)]
fn best_filters(functions: &Functions, function: Function) -> [Filter; FILTERS] {
    let care = functions.care_of(function);
    let mut best = [(0, Filter::default()); FILTERS];
    for (bit, plane) in functions.planes.iter().enumerate() {
        for (at, (&care, &values)) in care.iter().zip(&plane[function..]).enumerate() {
            let (ones, zeros) = ((care & values).count_ones(), (care & !values).count_ones());
            let merit = 4 * ones.min(zeros) + ones + zeros;
            if merit > best[FILTERS - 1].0 {
                let column = bit * functions.words() + at;
                best[FILTERS - 1] = (
                    merit,
                    Filter {
                        column,
                        values,
                        care,
                    },
                );
                for place in (1..FILTERS).rev() {
                    if best[place].0 > best[place - 1].0 {
                        best.swap(place, place - 1);
                    }
                }
            }
        }
    }
    best.map(|(_, filter)| filter)
}
