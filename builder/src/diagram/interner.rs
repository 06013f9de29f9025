//! Merges the equal nodes of one level, by numbering its distinct pairs of edges in order of first
//! appearance. The [portable code](super::scatter) and the vector code give the same numbers.

use super::{
    Node, Ref, TERMINALS, grow_to,
    scatter::Scatter,
    vectors::{Scratch, Vectors},
};

/// The pairs in the widest vector. A shorter list goes to the portable code, and the vector code may
/// write up to this many pairs past the last distinct one.
const VECTOR_LEN: usize = 16;

/// One thread's memory for interning, which is reused from level to level.
pub struct Interner {
    scatter: Scatter,
    distinct: Vec<Node>,
    vectors: Option<(Vectors, Scratch)>,
}

impl Interner {
    /// An interner that uses these vector instructions, or none.
    pub fn new(vectors: Option<Vectors>) -> Self {
        Self {
            scatter: Scatter::default(),
            distinct: Vec::new(),
            vectors: vectors.map(|proof| (proof, Scratch::default())),
        }
    }

    /// The vector instructions that it uses.
    pub fn vectors(&self) -> Option<Vectors> {
        self.vectors.as_ref().map(|&(proof, _)| proof)
    }

    /// Writes a reference for each of `pairs` to `references`, and returns the distinct pairs.
    /// A pair whose edges lead to the same terminal needs no node: its reference is that terminal.
    pub fn intern(&mut self, pairs: &[Node], references: &mut [Ref]) -> &[Node] {
        let distinct = grow_to(&mut self.distinct, pairs.len() + VECTOR_LEN);
        let terminal = |&[low, high]: &Node| ((low ^ high) | (low / TERMINALS) == 0).then_some(low);
        let count = match &mut self.vectors {
            Some((proof, scratch)) if pairs.len() >= VECTOR_LEN => {
                proof.intern(scratch, pairs, references, distinct)
            }
            _ => self.scatter.number(pairs, terminal, references, distinct),
        };
        &distinct[..count]
    }
}
