//! Puts the nodes of a diagram in the order of its block, and [tags](super) their edges.

use crate::diagram::{Diagram, Node, Ref, TERMINALS};
use c4_reader::format::diagram::Tag;
use std::{hint::select_unpredictable, ops::Range};

/// A diagram without the nodes that only carry a reference down, so edges may skip levels.
pub struct Graph {
    /// The terminals, then the levels from the bottom up.
    pub nodes: Vec<Node>,
    /// Each level's variable and nodes, from the top down.
    pub levels: Vec<(u8, Range<u32>)>,
    pub root: Ref,
}

impl Graph {
    pub fn new(diagram: &Diagram) -> Self {
        let mut nodes = vec![[0; 2]; TERMINALS as usize + diagram.size() + 1];
        let mut levels = Vec::new();
        let mut count = TERMINALS;
        let mut below: Vec<Ref> = (0..TERMINALS).collect();
        let mut here = below.clone();
        for level in diagram.levels.iter().rev() {
            let start = count;
            here.truncate(TERMINALS as usize);
            here.extend(level.nodes.iter().map(|node| {
                let [low, high] = node.map(|edge| below[edge as usize]);
                nodes[count as usize] = [low, high];
                count += u32::from(low != high);
                select_unpredictable(low == high, low, count - 1)
            }));
            std::mem::swap(&mut below, &mut here);
            if start < count {
                levels.push((level.variable, start..count));
            }
        }
        levels.reverse();
        nodes.truncate(count as usize);
        Self {
            nodes,
            levels,
            root: below[diagram.root as usize],
        }
    }
}

/// An edge that spells out its target.
#[derive(Clone, Copy, Default)]
pub struct Explicit {
    /// Its index among all edges.
    pub edge: u32,
    pub target: u32,
}

/// The graph in the order of the block.
pub struct Arrangement {
    /// The tag of each edge from the root down; all explicit ones are still `Long`.
    pub tags: Vec<u8>,
    /// The edges that are not first mentions, in the same order.
    pub explicit: Vec<Explicit>,
    /// Each node's place from the top: the root's is 0.
    pub places: Vec<u32>,
    /// For each level, the number of skip edges in the level above it. They have taken the first
    /// places of the level below it.
    pub claimed: Vec<u32>,
}

impl Arrangement {
    /// Goes down the levels. On each it first places the orphans, and then follows the edges of all
    /// its nodes in order, and places those that they mention first.
    #[inline(always)]
    pub fn new(graph: &Graph) -> Self {
        const UNPLACED: u32 = u32::MAX;
        let total = graph.nodes.len() as u32;
        let range = |at: usize| {
            graph
                .levels
                .get(at)
                .map_or(TERMINALS..TERMINALS, |l| l.1.clone())
        };
        let edges = 2 * (total - TERMINALS) as usize;
        let mut places = vec![UNPLACED; total as usize];
        // The node at each place. Unwanted writes go to the spare last entry, which saves a branch.
        let mut order = vec![0; total as usize + 1];
        let mut tags = vec![0; edges];
        let mut explicit = vec![Explicit::default(); edges];
        let mut spelt = 0;
        let mut claimed = Vec::new();
        // The next free place on this level and on the next.
        let mut free = 0;
        let mut free_next = total - range(1).end;
        for at in 0..graph.levels.len() {
            for (node, place) in range(at).zip(&mut places[range(at).start as usize..]) {
                let is_orphan = *place == UNPLACED;
                order[select_unpredictable(is_orphan, free, total) as usize] = node;
                *place = select_unpredictable(is_orphan, free, *place);
                free += u32::from(is_orphan);
            }
            claimed.push(free_next - (total - range(at + 1).end));
            let next = range(at + 1).start;
            let after = range(at + 2).start;
            let mut free_after = total - range(at + 2).end;
            for place in total - range(at).end..free {
                let node = graph.nodes[order[place as usize] as usize];
                for (edge, target) in (2 * place..).zip(node) {
                    let old = places[target as usize];
                    let is_new = (old == UNPLACED) & (target >= after);
                    let is_next = target >= next;
                    let new = select_unpredictable(is_next, free_next, free_after);
                    places[target as usize] = select_unpredictable(is_new, new, old);
                    order[select_unpredictable(is_new, new, total) as usize] = target;
                    free_next += u32::from(is_new & is_next);
                    free_after += u32::from(is_new & !is_next);
                    let implicit = select_unpredictable(is_next, Tag::Next, Tag::Skip);
                    tags[edge as usize] = select_unpredictable(is_new, implicit, Tag::Long) as u8;
                    explicit[spelt] = Explicit { edge, target };
                    spelt += usize::from(!is_new);
                }
            }
            free = free_next;
            free_next = free_after;
        }
        explicit.truncate(spelt);
        Self {
            tags,
            explicit,
            places,
            claimed,
        }
    }
}
