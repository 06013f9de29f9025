//! Numbers the distinct pairs of one level, by [scatter](super::scatter) or by a vector twin of it.

use super::{
    Node, Ref, TERMINALS, grown,
    scatter::Scatter,
    vectors::{Scratch, Vectors},
};

/// Memory that is reused from level to level, of which each level uses only what it needs.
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
    /// A pair of one terminal twice is not numbered: its reference is that terminal.
    pub fn intern(&mut self, pairs: &[Node], references: &mut [Ref]) -> &[Node] {
        let distinct = grown(&mut self.distinct, pairs.len() + 16);
        let terminal = |&[low, high]: &Node| ((low ^ high) | (low / TERMINALS) == 0).then_some(low);
        let count = match &mut self.vectors {
            Some((proof, scratch)) if pairs.len() >= 16 => {
                proof.intern(scratch, pairs, references, distinct)
            }
            _ => self.scatter.number(pairs, terminal, references, distinct),
        };
        &distinct[..count]
    }
}
