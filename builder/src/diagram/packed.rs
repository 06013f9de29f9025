//! A finished diagram as one array of words, which can be combined in place or written to disk.
//!
//! The words are the root, then for each level its variable (plus 256 if the level is wide), its
//! length and its nodes. A level whose references all fit 16 bits, as nearly all do, takes one word
//! a node; a wide one takes two.

use super::{Diagram, Level, Node, Ref, TERMINALS};
use std::borrow::Cow;

/// The most nodes that 16-bit references reach.
pub(super) const NARROW: usize = (1 << 16) - 1 - TERMINALS as usize;

/// A diagram in half the memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Packed(pub Box<[u32]>);

/// The nodes of one level.
#[derive(Clone, Debug)]
pub(super) enum Nodes<'a> {
    /// The false edge in the low half of each word.
    Narrow(Cow<'a, [u32]>),
    Wide(Cow<'a, [Node]>),
}

impl Nodes<'_> {
    pub fn wide(&self) -> Cow<'_, [Node]> {
        match self {
            Self::Narrow(words) => words
                .iter()
                .map(|word| [word & 0xffff, word >> 16])
                .collect(),
            Self::Wide(nodes) => Cow::Borrowed(nodes),
        }
    }

    /// The true edge of a reference.
    #[inline]
    pub fn high(&self, reference: Ref) -> Ref {
        let index = reference.wrapping_sub(TERMINALS) as usize;
        match self {
            Self::Narrow(words) => words.get(index).map_or(reference, |word| word >> 16),
            Self::Wide(nodes) => nodes.get(index).map_or(reference, |node| node[1]),
        }
    }
}

impl Packed {
    /// Packs a diagram.
    pub fn new(diagram: &Diagram) -> Self {
        Self::narrow_up_to(NARROW, diagram)
    }

    /// Tests lower the `limit`, so that small diagrams have wide levels too.
    pub(super) fn narrow_up_to(limit: usize, diagram: &Diagram) -> Self {
        let levels = &diagram.levels;
        let is_wide = |at: usize| {
            levels
                .get(at + 1)
                .is_some_and(|next| next.nodes.len() > limit)
        };
        let len = |at: usize| 2 + (levels[at].nodes.len() << u8::from(is_wide(at)));
        let mut words = Vec::with_capacity(1 + (0..levels.len()).map(len).sum::<usize>());
        words.push(diagram.root);
        for (at, Level { variable, nodes }) in levels.iter().enumerate() {
            words.extend([
                u32::from(*variable) | u32::from(is_wide(at)) << 8,
                nodes.len() as u32,
            ]);
            if is_wide(at) {
                words.extend(nodes.as_flattened());
            } else {
                words.extend(nodes.iter().map(|node| node[0] | node[1] << 16));
            }
        }
        Self(words.into())
    }

    /// The memory that it takes, with the allocator's share.
    pub fn bytes(&self) -> u64 {
        4 * self.0.len() as u64 + 64
    }

    pub(super) fn root(&self) -> Ref {
        self.0[0]
    }

    pub(super) fn levels(&self) -> impl Iterator<Item = (u8, Nodes<'_>)> {
        let mut rest = &self.0[1..];
        std::iter::from_fn(move || {
            let (&[head, len], tail) = rest.split_first_chunk()?;
            let is_wide = head >> 8 != 0;
            let words = &tail[..(len as usize) << u8::from(is_wide)];
            rest = &tail[words.len()..];
            let nodes = if is_wide {
                Nodes::Wide(words.as_chunks().0.into())
            } else {
                Nodes::Narrow(words.into())
            };
            Some((head as u8, nodes))
        })
    }

    /// The diagram that was packed.
    pub fn unpack(&self) -> Diagram {
        let level = |(variable, nodes): (u8, Nodes)| Level {
            variable,
            nodes: nodes.wide().into(),
        };
        Diagram {
            root: self.root(),
            levels: self.levels().map(level).collect(),
        }
    }
}
