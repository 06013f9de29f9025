//! Functions of a profile's last few variables, as arrays of bits that are counted by the word.

use crate::diagram::{Diagram, Ref, TERMINALS};
use bytemuck::{Pod, Zeroable, cast_slice_mut};

/// The number of variables in a truth table.
pub const VARIABLES: usize = 12;

/// The number of words in a truth table. The last six variables choose a bit within a word.
const WORDS: usize = 1 << (VARIABLES - 6);

/// A bit for each assignment. The last variable is the lowest bit of the index.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct TruthTable(pub [u64; WORDS]);

impl TruthTable {
    pub const FULL: Self = Self([!0; WORDS]);

    /// The table that is false just where all the variables in `bits` have this `value`.
    pub fn unless_all(bits: usize, value: bool) -> Self {
        let holds = |index: usize, bits: usize| index & bits == if value { bits } else { 0 };
        let within = (0..64).fold(0u64, |word, bit| {
            word | u64::from(holds(bit, bits % 64)) << bit
        });
        Self(std::array::from_fn(|word| {
            if holds(word, bits / 64) { !within } else { !0 }
        }))
    }
}

/// The truth table of each node at one depth of a diagram.
#[derive(Default)]
pub struct NodeTables {
    /// False, true, and then the nodes.
    tables: Vec<TruthTable>,
    /// Room for the tables of the next level up, while they are made.
    spare: Vec<TruthTable>,
    /// A bit for each terminal that counts as true.
    accepted: u64,
}

impl NodeTables {
    /// The index in `tables` of a reference.
    fn row(&self, reference: Ref) -> usize {
        match reference.checked_sub(TERMINALS) {
            Some(node) => node as usize + 2,
            None => (self.accepted >> reference & 1) as usize,
        }
    }

    /// Tabulates the nodes that test only the `last` variables. Where there are too few of those,
    /// the tables repeat.
    pub fn fill(&mut self, diagram: &Diagram, last: &[u8], accepts: impl Fn(Ref) -> bool) {
        self.accepted = (0..TERMINALS).fold(0, |set, t| set | u64::from(accepts(t)) << t);
        let mut levels = diagram.levels.iter().rev().peekable();
        let mut rows = 2;
        words(&mut self.tables, 2).copy_from_slice(&[0, 1]);
        for height in 0..VARIABLES {
            let level =
                levels.next_if(|level| Some(&level.variable) == last.iter().rev().nth(height));
            let halves: Vec<_> = match level {
                Some(level) => {
                    let nodes = level
                        .nodes
                        .iter()
                        .map(|node| node.map(|edge| self.row(edge)));
                    [[0, 0], [1, 1]].into_iter().chain(nodes).collect()
                }
                None => (0..rows).map(|row| [row; 2]).collect(),
            };
            let old_len = (1usize << height).div_ceil(64);
            let new_len = (2usize << height).div_ceil(64);
            let old = words(&mut self.tables, rows * old_len);
            let new = words(&mut self.spare, halves.len() * new_len);
            for (&[low, high], new) in halves.iter().zip(new.chunks_exact_mut(new_len)) {
                if new_len == 1 {
                    new[0] = old[low] | old[high] << (1 << height);
                } else {
                    new[..old_len].copy_from_slice(&old[low * old_len..][..old_len]);
                    new[old_len..].copy_from_slice(&old[high * old_len..][..old_len]);
                }
            }
            rows = halves.len();
            std::mem::swap(&mut self.tables, &mut self.spare);
        }
    }

    #[inline]
    pub fn get(&self, reference: Ref) -> &TruthTable {
        &self.tables[self.row(reference)]
    }
}

fn words(tables: &mut Vec<TruthTable>, len: usize) -> &mut [u64] {
    tables.resize(tables.len().max(len.div_ceil(WORDS)), TruthTable::FULL);
    &mut cast_slice_mut(tables)[..len]
}
