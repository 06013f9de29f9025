//! Truth tables of partial functions: for each colouring a terminal, and whether it matters.
//!
//! A terminal is stored one bit to a *plane*. A function is a run of words at the same place in each
//! plane and in the care tables. The first level is the highest bit of the index, so the two halves of
//! a run are the function's two children, and nothing is copied until they are less than a word.

use crate::diagram::{Level, Ref, TERMINALS, edges};

/// The levels whose colourings fill one word.
pub const WORD_LEVELS: usize = 6;

/// The words in a table over this many levels.
pub fn words_for(levels: usize) -> usize {
    1 << levels.saturating_sub(WORD_LEVELS)
}

/// A function, as the index of its first word.
pub type Function = usize;

#[derive(Default)]
pub struct Functions {
    /// The number of levels that the present functions depend on.
    pub levels: usize,
    pub care: Vec<u64>,
    pub planes: Vec<Vec<u64>>,
}

impl Functions {
    /// Starts again with a function for each node of the first of `levels`, on which nothing matters
    /// yet.
    #[inline(always)]
    pub fn load(&mut self, levels: &[Level]) {
        let targets = levels.iter().flat_map(|level| level.nodes.as_flattened());
        let bits = targets.fold(0, |bits, &target| {
            bits | if target < TERMINALS { target } else { 0 }
        });
        let planes = (Ref::BITS - bits.leading_zeros()) as usize;
        let (by_word, by_bit) = levels.split_at(levels.len().saturating_sub(WORD_LEVELS));
        // The reference that each word of each function stands for.
        let mut words = Vec::from_iter(TERMINALS..TERMINALS + levels[0].nodes.len() as Ref);
        for level in by_word {
            let pairs = Vec::from_iter(words.iter().map(|&word| edges(&level.nodes, word)));
            words = pairs.into_flattened();
        }
        self.levels = levels.len();
        self.care.clear();
        self.care.resize(words.len(), 0);
        self.planes.resize(planes, Vec::new());
        for (bit, plane) in self.planes.iter_mut().enumerate() {
            let tables = word_tables(by_bit, bit);
            plane.clear();
            plane.extend(words.iter().map(|&word| tables[word as usize]));
        }
    }

    /// The words in each of the present functions.
    #[inline(always)]
    pub fn words(&self) -> usize {
        words_for(self.levels)
    }

    #[inline(always)]
    pub fn care_of(&self, function: Function) -> &[u64] {
        &self.care[function..][..self.words()]
    }

    /// The number of colourings that matter.
    #[inline(always)]
    pub fn weight(&self, function: Function) -> u32 {
        let care = self.care_of(function).iter();
        care.map(|word| word.count_ones()).sum()
    }

    /// The terminal that a function has wherever it matters, if there is only one.
    #[inline(always)]
    pub fn constant(&self, function: Function) -> Option<Ref> {
        let care = self.care_of(function);
        let mut terminal = 0;
        for (bit, plane) in self.planes.iter().enumerate() {
            let (mut ones, mut zeros) = (0, 0);
            for (care, values) in care.iter().zip(&plane[function..]) {
                ones |= care & values;
                zeros |= care & !values;
            }
            if ones != 0 && zeros != 0 {
                return None;
            }
            terminal |= Ref::from(ones != 0) << bit;
        }
        Some(terminal)
    }

    /// Whether `other` has the values of `function` wherever that matters.
    #[inline(always)]
    pub fn can_replace(&self, other: Function, function: Function) -> bool {
        let care = self.care_of(function);
        self.planes.iter().all(|plane| {
            let (a, b) = (
                &plane[function..][..care.len()],
                &plane[other..][..care.len()],
            );
            if care.len() < 8 {
                return (0..care.len()).fold(0, |sum, at| sum | (a[at] ^ b[at]) & care[at]) == 0;
            }
            let (a, b, care) = (
                a.as_chunks::<8>().0,
                b.as_chunks::<8>().0,
                care.as_chunks::<8>().0,
            );
            (a.iter().zip(b).zip(care)).all(|((a, b), care)| {
                (0..8).fold(0, |sum, at| sum | (a[at] ^ b[at]) & care[at]) == 0
            })
        })
    }

    /// Notes that `other` stands for `function` too, and so matters wherever that does.
    #[inline(always)]
    pub fn replace(&mut self, other: Function, function: Function) {
        let words = self.words();
        let [to, from] = (self.care)
            .get_disjoint_mut([other..other + words, function..function + words])
            .expect("two functions share no word");
        for (to, from) in to.iter_mut().zip(from) {
            *to |= *from;
        }
    }

    /// Goes down a level, and returns the two children of each of `parents`.
    #[inline(always)]
    pub fn split(&mut self, parents: &[Function]) -> Vec<[Function; 2]> {
        self.levels -= 1;
        if self.levels >= WORD_LEVELS {
            let words = self.words();
            return Vec::from_iter(parents.iter().map(|&parent| [parent, parent + words]));
        }
        let bits = 1 << self.levels;
        let first = self.care.len();
        for table in self.planes.iter_mut().chain([&mut self.care]) {
            for &parent in parents {
                let word = table[parent];
                table.extend([word, word >> bits].map(|half| half & ((1 << bits) - 1)));
            }
        }
        Vec::from_iter((0..parents.len()).map(|at| [first + 2 * at, first + 2 * at + 1]))
    }
}

/// For each reference into the first of at most six `levels`, the table of one bit of its terminals.
fn word_tables(levels: &[Level], bit: usize) -> Vec<u64> {
    let constant = |terminal: Ref| u64::from(terminal >> bit & 1).wrapping_neg();
    let mut tables = Vec::from_iter((0..TERMINALS).map(constant));
    for (below, level) in levels.iter().rev().enumerate() {
        let bits = 1 << below;
        let half = |edge: Ref| tables[edge as usize] & ((1 << bits) - 1);
        let nodes = level.nodes.iter();
        let here = Vec::from_iter(nodes.map(|&[low, high]| half(low) | half(high) << bits));
        tables.truncate(TERMINALS as usize);
        tables.extend(here);
    }
    tables
}
