//! The two widths in which a reference is held. Sixteen bits halve the memory and double the
//! references in a vector, and are enough for nearly every level.

use super::{Ref, TERMINALS};
use bytemuck::Pod;

/// A reference of 16 or 32 bits.
pub(super) trait Lane: Pod + Default + Ord + Into<Ref> {
    #[allow(dead_code, reason = "only the vector code reads it")]
    const IS_NARROW: bool = size_of::<Self>() == 2;
    /// The low bits of a reference.
    fn truncate(reference: Ref) -> Self;
    /// The index of the node that this refers to. For a terminal, it is beyond every level's end.
    fn index(self) -> Self;
}

impl Lane for u16 {
    #[inline(always)]
    fn truncate(reference: Ref) -> Self {
        reference as u16
    }

    #[inline(always)]
    fn index(self) -> Self {
        self.wrapping_sub(TERMINALS as u16)
    }
}

impl Lane for u32 {
    #[inline(always)]
    fn truncate(reference: Ref) -> Self {
        reference
    }

    #[inline(always)]
    fn index(self) -> Self {
        self.wrapping_sub(TERMINALS)
    }
}

/// The nodes of each operand of a minimum on one level, by lane.
///
/// The vector code loads nodes without bounds checks, and relies on this: every lane has a node at
/// index 0, and at each index below its entry in [`lens`](Self::lens).
pub(super) struct OperandLevels<'a, L, const N: usize> {
    lens: [L; N],
    nodes: [&'a [[L; 2]]; N],
}

impl<'a, L: Lane, const N: usize> OperandLevels<'a, L, N> {
    /// An operand that does not test the level's variable has no nodes, and gets the `placeholder`.
    #[inline(always)]
    pub fn new(operands: [&'a [[L; 2]]; N], placeholder: &'a [[L; 2]; 1]) -> Self {
        Self {
            lens: operands.map(|nodes| L::truncate(nodes.len() as Ref)),
            nodes: operands.map(|nodes| if nodes.is_empty() { placeholder } else { nodes }),
        }
    }

    /// The number of nodes of each operand. A placeholder does not count.
    #[inline(always)]
    pub fn lens(&self) -> [L; N] {
        self.lens
    }

    #[inline(always)]
    pub fn nodes(&self) -> [&'a [[L; 2]]; N] {
        self.nodes
    }
}
