//! The care set of a node as a truth table: which colourings of the levels from its own down complete
//! some way to the node into a colouring of the block's care set.
//!
//! Bit `b` of a table's index is the colour on the level that has `b` levels under it. So the lowest
//! six bits choose a bit of a word, and the others choose the word.

use super::{
    care::{LevelCare, Prefix},
    functions::{WORD_LEVELS, words_for},
    upper::Visit,
};
use crate::diagram::set_bits;
use rustc_hash::FxHashMap;

/// The bits of a word whose index passes a test.
fn bits_where(test: impl Fn(u32) -> bool) -> u64 {
    (0..64).map(|index| u64::from(test(index)) << index).sum()
}

/// The part of a cube that lies on the levels of the tables.
struct Cube {
    /// Its levels that choose a word.
    word_bits: usize,
    /// For each side, the bits of a word in which that side has all its other levels.
    filled: [u64; 2],
}

/// Tables that are made once for each key, and lie one after another.
#[derive(Default)]
struct Cache {
    starts: FxHashMap<u64, usize>,
    tables: Vec<u64>,
}

impl Cache {
    #[inline(always)]
    fn get(&mut self, key: u64, words: usize, make: impl FnOnce(&mut [u64])) -> &[u64] {
        let end = self.tables.len();
        let start = *self.starts.entry(key).or_insert(end);
        if start == end {
            self.tables.resize(end + words, u64::MAX);
            make(&mut self.tables[end..]);
        }
        &self.tables[start..][..words]
    }
}

/// Writes the care tables of a level that has `levels` levels from itself down. `tables` starts as
/// zeros, and has room for each node.
#[inline(always)]
pub fn fill(tables: &mut [u64], levels: usize, visits: &[Visit], care: &LevelCare) {
    let words = words_for(levels);
    let cubes = Vec::from_iter(care.cubes.iter().map(|&cube| Cube::new(cube, levels)));
    // These are open for both sides whatever came before, so they go with the counts.
    let untouched = care.select(|cube| cube >> levels == 0);
    let mut common = vec![bits_where(|index| u64::from(index) >> levels == 0); words];
    for side in 0..2 {
        remove_filled(&mut common, &cubes, untouched, side);
    }
    let by_count: [u64; WORD_LEVELS + 1] =
        std::array::from_fn(|count| bits_where(|index| index.count_ones() as usize == count));
    let [mut balanced, mut opponent, mut mover] = [(); 3].map(|()| Cache::default());
    for visit in visits {
        let Prefix { open, counts } = visit.prefix;
        let open = open.map(|open| open & !untouched);
        let balanced = balanced.get(
            counts,
            words,
            #[inline(always)]
            |table| {
                for (index, (word, common)) in table.iter_mut().zip(&common).enumerate() {
                    let left = set_bits(counts >> index.count_ones() & ((2 << WORD_LEVELS) - 1));
                    *word = common & left.map(|count| by_count[usize::from(count)]).sum::<u64>();
                }
            },
        );
        let opponent = opponent.get(
            open[0],
            words,
            #[inline(always)]
            |table| remove_filled(table, &cubes, open[0], 0),
        );
        let mover = mover.get(
            open[1],
            words,
            #[inline(always)]
            |table| remove_filled(table, &cubes, open[1], 1),
        );
        let table = &mut tables[visit.node as usize * words..][..words];
        for at in 0..words {
            table[at] |= balanced[at] & opponent[at] & mover[at];
        }
    }
}

impl Cube {
    fn new(cube: u64, levels: usize) -> Self {
        let part = cube & ((1 << levels) - 1);
        let in_word = part as u32 % 64;
        Self {
            word_bits: (part >> WORD_LEVELS) as usize,
            filled: [0, in_word].map(|colours| bits_where(|index| index & in_word == colours)),
        }
    }
}

/// Clears the colourings in which `side` has all of one of the `chosen` cubes.
#[inline(always)]
fn remove_filled(table: &mut [u64], cubes: &[Cube], chosen: u64, side: usize) {
    for index in set_bits(chosen) {
        let Cube { word_bits, filled } = cubes[usize::from(index)];
        let (colours, filled) = (word_bits * side, filled[side]);
        for (index, word) in table.iter_mut().enumerate() {
            *word &= !if index & word_bits == colours {
                filled
            } else {
                0
            };
        }
    }
}
