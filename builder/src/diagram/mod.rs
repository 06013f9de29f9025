//! The kernel: ordered decision diagrams with small integers at the terminals. It knows no game, and
//! uses nothing else of this crate.
//!
//! A diagram is a list of levels, one for each variable that it depends on. An edge leads to a
//! terminal or to the very next level, so a reference is an index into one small array, and every
//! operation streams through a level at a time. No two nodes of a level are equal.
//!
//! The main operation is the [minimum](combine) of several diagrams. These words recur in it:
//!
//! | Word | Means |
//! |---|---|
//! | Operand | One of the diagrams whose minimum is taken |
//! | Request | A tuple with a reference into each operand. It stands for the minimum of those |
//! | Lane | An operand's place in a request, and the integer type that holds its reference |
//! | Half | What a request becomes when the level's variable is set to false, or to true |
//! | Draft | The result as it is laid out from the top, before equal nodes are merged |
//! | Interning | Giving equal pairs of edges the same number, which makes them one node |

mod bottom;
mod combine;
mod compress;
mod cubes;
mod dispatch;
mod interner;
mod key;
mod lane;
mod packed;
mod prefetch;
mod reduce;
mod reorder;
mod scatter;
mod sift;
mod split;
#[cfg(test)]
mod tests;
// CI sets `c4_no_vectors`, to compile on x86-64 what other processors get.
#[cfg(all(target_arch = "x86_64", not(c4_no_vectors)))]
#[path = "x86/mod.rs"]
mod vectors;
#[cfg(any(not(target_arch = "x86_64"), c4_no_vectors))]
#[path = "no_vectors.rs"]
mod vectors;
mod window;

pub use combine::{Combiner, Operand};
pub use cubes::any_cube;
pub use dispatch::with_vectors;
pub use interner::Interner;
pub use packed::PackedDiagram;
pub use reduce::Draft;
pub use vectors::Vectors;

use bytemuck::cast;
use std::hint::select_unpredictable;

/// A terminal if below [`TERMINALS`], else `TERMINALS` plus an index into the next level.
pub type Ref = u32;

/// The edges taken when the variable is false and when it is true.
pub type Node = [Ref; 2];

/// The number of terminal values.
pub const TERMINALS: Ref = 64;

/// The greatest terminal. An operand that has this value does not affect a minimum.
pub const NEUTRAL: Ref = TERMINALS - 1;

/// The nodes that test one variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level {
    /// The variable, below 64. Lower ones are tested first.
    pub variable: u8,
    /// The nodes; one whose edges are equal only carries a reference down a level.
    pub nodes: Vec<Node>,
}

/// A function from up to 64 Boolean variables to terminals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagram {
    /// The reference into the first level.
    pub root: Ref,
    /// The levels, by ascending variable until [`Diagram::shrink`] has reordered them.
    pub levels: Vec<Level>,
}

/// The edges of `reference` in a level. A terminal leads to itself, as does every reference when
/// `nodes` is empty, which stands for a variable that the diagram does not test.
#[inline(always)]
pub fn edges(nodes: &[Node], reference: Ref) -> Node {
    let index = reference.wrapping_sub(TERMINALS) as usize;
    let Some(last) = nodes.len().checked_sub(1) else {
        return [reference; 2];
    };
    choose(index <= last, nodes[index.min(last)], [reference; 2])
}

/// `a` if the condition holds, else `b`: in registers, and with no branch to mispredict.
#[inline(always)]
fn choose(condition: bool, a: Node, b: Node) -> Node {
    cast::<u64, _>(select_unpredictable(condition, cast(a), cast(b)))
}

impl Diagram {
    /// The function that is `terminal` everywhere.
    pub fn constant(terminal: Ref) -> Self {
        Self {
            root: terminal,
            levels: Vec::new(),
        }
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.levels.iter().map(|level| level.nodes.len()).sum()
    }

    /// The nodes that test a variable, if any do.
    pub fn nodes_of(&self, variable: u8) -> &[Node] {
        self.levels
            .iter()
            .find(|level| level.variable == variable)
            .map_or(&[], |level| &level.nodes)
    }

    /// The terminal reached when variable `v` is bit `v` of `assignment`.
    pub fn evaluate(&self, assignment: u64) -> Ref {
        self.levels.iter().fold(self.root, |reference, level| {
            edges(&level.nodes, reference)[(assignment >> level.variable & 1) as usize]
        })
    }

    /// Negates every variable.
    pub fn flip(&mut self) {
        for node in self.levels.iter_mut().flat_map(|level| &mut level.nodes) {
            node.reverse();
        }
    }
}

/// The numbers of the bits that are set.
#[inline(always)]
pub fn set_bits(mut set: u64) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as u8)?;
        set &= set - 1;
        Some(lowest)
    })
}

/// The first `len` items of `buffer`, which grows if it is shorter. Nothing is cleared, so the items
/// keep whatever they held.
fn grow_to<T: Clone + Default>(buffer: &mut Vec<T>, len: usize) -> &mut [T] {
    if buffer.len() < len {
        buffer.resize(len, T::default());
    }
    &mut buffer[..len]
}
