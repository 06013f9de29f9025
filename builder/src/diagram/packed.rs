//! A finished diagram as one array of words, which can be combined in place.
//!
//! The words are the root and the number of levels, then each level's variable (plus 256 if the
//! level is wide) and length, and then the nodes. A level whose references all fit 16 bits, as
//! nearly all do, takes one word a node; a wide one takes two.

use super::{
    Diagram, Level, Node, Ref, TERMINALS,
    lane::Lane,
    prefetch::{CACHE_LINE, prefetch},
};
use bytemuck::{cast, cast_slice};
use std::{borrow::Cow, hint::select_unpredictable};

/// The most nodes that 16-bit references reach.
pub(super) const MAX_NARROW_NODES: usize = (1 << 16) - 1 - TERMINALS as usize;

/// The bit in the first word of a level's head that says that the level is wide.
const WIDE_BIT: u32 = 8;

/// The most bytes of a level that are prefetched. The processor's own prefetcher takes over from
/// there.
const PREFETCH_BYTES: usize = 1024;

/// The bytes that are counted for the allocator's overhead on each diagram.
const ALLOCATION_OVERHEAD: u64 = 64;

/// A diagram in half the memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PackedDiagram(pub Box<[u32]>);

/// The nodes of one level.
#[derive(Clone, Debug)]
pub(super) enum Nodes<'a> {
    Narrow(Cow<'a, [[u16; 2]]>),
    Wide(Cow<'a, [Node]>),
}

impl Default for Nodes<'_> {
    fn default() -> Self {
        Self::Narrow(Cow::Borrowed(&[]))
    }
}

impl Nodes<'_> {
    pub fn len(&self) -> usize {
        match self {
            Self::Narrow(nodes) => nodes.len(),
            Self::Wide(nodes) => nodes.len(),
        }
    }

    /// Starts to load the first nodes into the cache.
    pub fn prefetch(&self) {
        let bytes: &[u8] = match self {
            Self::Narrow(nodes) => cast_slice(nodes),
            Self::Wide(nodes) => cast_slice(nodes),
        };
        for at in (0..bytes.len().min(PREFETCH_BYTES)).step_by(CACHE_LINE) {
            prefetch(bytes, at);
        }
    }

    /// The two words that describe a packed level.
    pub fn head(&self, variable: u8) -> [u32; 2] {
        head(variable, matches!(self, Self::Wide(_)), self.len())
    }

    /// Whether the level with this head is wide, and how many words its nodes take.
    pub fn shape([kind, len]: [u32; 2]) -> (bool, usize) {
        let is_wide = kind >> WIDE_BIT != 0;
        (is_wide, (len as usize) << u8::from(is_wide))
    }

    pub fn narrow(&self) -> &[[u16; 2]] {
        match self {
            Self::Narrow(nodes) => nodes,
            Self::Wide(_) => unreachable!("a wide level makes the requests wide"),
        }
    }

    pub fn wide(&self) -> Cow<'_, [Node]> {
        match self {
            Self::Narrow(nodes) => nodes.iter().map(|&[a, b]| [a.into(), b.into()]).collect(),
            Self::Wide(nodes) => Cow::Borrowed(nodes),
        }
    }

    /// The true edge of a reference.
    pub fn high(&self, reference: Ref) -> Ref {
        match self {
            Self::Narrow(nodes) => high(nodes, reference),
            Self::Wide(nodes) => high(nodes, reference),
        }
    }

    /// These nodes, with each edge led on through the true edge of its node in `below`.
    pub fn through_true_edges(&self, below: &Self) -> Nodes<'static> {
        match (self, below) {
            (Self::Narrow(nodes), Self::Narrow(below)) => Nodes::Narrow(skip(nodes, below)),
            (Self::Wide(nodes), Self::Narrow(below)) => Nodes::Narrow(skip(nodes, below)),
            (Self::Narrow(nodes), Self::Wide(below)) => Nodes::Wide(skip(nodes, below)),
            (Self::Wide(nodes), Self::Wide(below)) => Nodes::Wide(skip(nodes, below)),
        }
    }
}

fn head(variable: u8, is_wide: bool, len: usize) -> [u32; 2] {
    [
        u32::from(variable) | u32::from(is_wide) << WIDE_BIT,
        len as u32,
    ]
}

#[inline(always)]
fn high<L: Lane>(nodes: &[[L; 2]], reference: Ref) -> Ref {
    let Some(last) = nodes.len().checked_sub(1) else {
        return reference;
    };
    let index = reference.wrapping_sub(TERMINALS) as usize;
    select_unpredictable(index <= last, nodes[index.min(last)][1].into(), reference)
}

fn skip<From: Lane, To: Lane>(nodes: &[[From; 2]], below: &[[To; 2]]) -> Cow<'static, [[To; 2]]> {
    let on = |edge: From| To::truncate(high(below, edge.into()));
    nodes
        .iter()
        .map(|&[low, high]| [on(low), on(high)])
        .collect()
}

impl PackedDiagram {
    /// Packs a diagram.
    pub fn new(diagram: &Diagram) -> Self {
        Self::narrow_up_to(MAX_NARROW_NODES, diagram)
    }

    /// Packs a diagram with every variable negated, and each terminal `t` replaced by `top - t`.
    #[inline(always)]
    pub fn flipped(diagram: &Diagram, top: Ref) -> Self {
        let renamed = |edge| select_unpredictable(edge < TERMINALS, top.wrapping_sub(edge), edge);
        let flipped = |[low, high]: Node| [renamed(high), renamed(low)];
        Self::pack(
            MAX_NARROW_NODES,
            renamed(diagram.root),
            &diagram.levels,
            flipped,
        )
    }

    /// Packs a diagram, in which a level is wide if the next has over `limit` nodes. Tests lower
    /// that limit, so that small diagrams have wide levels too.
    pub(super) fn narrow_up_to(limit: usize, diagram: &Diagram) -> Self {
        Self::pack(limit, diagram.root, &diagram.levels, |node| node)
    }

    #[inline(always)]
    fn pack(limit: usize, root: Ref, levels: &[Level], change: impl Fn(Node) -> Node) -> Self {
        let is_wide = |at: usize| {
            levels
                .get(at + 1)
                .is_some_and(|next| next.nodes.len() > limit)
        };
        let len = |at: usize| 2 + (levels[at].nodes.len() << u8::from(is_wide(at)));
        let mut words = Vec::with_capacity(2 + (0..levels.len()).map(len).sum::<usize>());
        words.extend([root, levels.len() as u32]);
        for (at, Level { variable, nodes }) in levels.iter().enumerate() {
            words.extend(head(*variable, is_wide(at), nodes.len()));
        }
        for (at, level) in levels.iter().enumerate() {
            let nodes = level.nodes.iter().map(|&node| change(node));
            if is_wide(at) {
                words.extend(nodes.flatten());
            } else {
                words.extend(nodes.map(|[low, high]| cast::<_, u32>([low as u16, high as u16])));
            }
        }
        Self(words.into())
    }

    /// The bytes of memory that it takes.
    pub fn bytes(&self) -> u64 {
        4 * self.0.len() as u64 + ALLOCATION_OVERHEAD
    }

    pub(super) fn root(&self) -> Ref {
        self.0[0]
    }

    pub(super) fn levels(&self) -> impl Iterator<Item = (u8, Nodes<'_>)> {
        let (heads, mut rest) = self.0[2..].split_at(2 * self.0[1] as usize);
        heads.as_chunks().0.iter().map(move |&head| {
            let (is_wide, len) = Nodes::shape(head);
            let words;
            (words, rest) = rest.split_at(len);
            let nodes = if is_wide {
                Nodes::Wide(words.as_chunks().0.into())
            } else {
                Nodes::Narrow(cast_slice(words).into())
            };
            (head[0] as u8, nodes)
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
