//! The second half of every operation: a draft that was laid out from the top is reduced from the
//! bottom, which merges equal nodes and drops the levels that decide nothing.

use super::{Diagram, Interner, Level, Node, Ref, TERMINALS, Vectors, grow_to};

/// A diagram that may have equal nodes. Its memory is reused from one operation to the next.
pub struct Draft {
    /// The variable of each level, and where its nodes end.
    levels: Vec<(u8, usize)>,
    nodes: Vec<Node>,
    /// What each reference into the level below has become; terminals stay themselves.
    reduced: Vec<Ref>,
    /// Only [`Self::reduce`] needs it, so callers may use it at any other time.
    pub interner: Interner,
}

impl Draft {
    /// An empty draft; `vectors` is as for [`Interner::new`].
    pub fn new(vectors: Option<Vectors>) -> Self {
        let reduced = (0..TERMINALS).collect();
        Self {
            levels: Vec::new(),
            nodes: Vec::new(),
            reduced,
            interner: Interner::new(vectors),
        }
    }

    /// Appends a level of `len` nodes, all of which the caller must write.
    pub fn push_level(&mut self, variable: u8, len: usize) -> (&mut [Node], &mut Interner) {
        let start = self.levels.last().map_or(0, |&(_, end)| end);
        self.levels.push((variable, start + len));
        (
            &mut grow_to(&mut self.nodes, start + len)[start..],
            &mut self.interner,
        )
    }

    /// For a draft that will stand on levels that are already reduced. Its last level refers to
    /// `len` nodes, and the caller writes here which reference into those levels each of them
    /// stands for.
    pub(super) fn references_below(&mut self, len: usize) -> &mut [Ref] {
        &mut grow_to(&mut self.reduced, TERMINALS as usize + len)[TERMINALS as usize..]
    }

    /// The reduced diagram, which leaves the draft empty.
    pub fn reduce(&mut self, root: Ref) -> Diagram {
        let mut levels = Vec::with_capacity(self.levels.len());
        while let Some((variable, end)) = self.levels.pop() {
            let nodes = &mut self.nodes[self.levels.last().map_or(0, |&(_, end)| end)..end];
            let mut differences = 0;
            let below = &self.reduced[..];
            for node in &mut *nodes {
                *node = [below[node[0] as usize], below[node[1] as usize]];
                differences |= node[0] ^ node[1];
            }
            let reduced = grow_to(&mut self.reduced, TERMINALS as usize + nodes.len());
            let reduced = &mut reduced[TERMINALS as usize..];
            if differences == 0 {
                for (reference, node) in reduced.iter_mut().zip(nodes) {
                    *reference = node[0];
                }
            } else {
                let nodes = self.interner.intern(nodes, reduced).to_vec();
                levels.push(Level { variable, nodes });
            }
        }
        levels.reverse();
        Diagram {
            root: self.reduced[root as usize],
            levels,
        }
    }
}
