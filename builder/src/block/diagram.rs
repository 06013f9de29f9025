//! Writes the diagram coding. The reader's `format::diagram` walks what this lays out.
//!
//! # The edge tags
//!
//! Nodes are placed in the order in which edges first mention them, so a first mention needs no
//! number: it means "the next free place" of the next level ([`Tag::Next`]) or of the level after
//! that ([`Tag::Skip`]). Every other edge spells out its target's number. Take this diagram, with
//! the terminals 0 and 1:
//!
//! ```text
//! level   node   edges   tags          why
//! 0       A      D, B    skip, next    the first mentions of D and of B
//! 1       B      D, C    short, next   D has its place, so its number is given; C is new
//! 2       D      0, 1    short, long   terminals always have numbers
//!         C      1, 0    long, short
//! ```
//!
//! A's skip took the first place of level 2, so B's `next` means the second: level 1 records
//! `claimed` = 1. From the root down the numbers are A 5, B 4, D 3, C 2, and the terminals are 1
//! and 0. Each level then picks the width of short edges that saves the most bits, and an explicit
//! edge that fits it becomes [`Tag::Short`]. On level 2 that width is 0, so an edge to terminal 0
//! is a tag alone.
//!
//! A node that no edge from the two levels above mentions is an *orphan*. Orphans take the places
//! that are left at the end of their level.

use super::{Encoded, bits::BitWriter};
use crate::{
    diagram::{Diagram, Node, Ref, TERMINALS},
    solve::Scale,
};
use c4_reader::format::diagram::{
    CELL_BITS, CHUNK, MAX_COUNT_BITS, SHORT_BITS, TOTAL_EXTRA, Tag, width_below,
};
use std::{hint::select_unpredictable, ops::Range};

/// A diagram without the nodes that only carry a reference down, so edges may skip levels.
struct Graph {
    /// The terminals, then the levels from the bottom up.
    nodes: Vec<Node>,
    /// Each level's variable and nodes, from the top down.
    levels: Vec<(u8, Range<u32>)>,
    root: Ref,
}

impl Graph {
    fn new(diagram: &Diagram) -> Self {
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

/// The graph in the order of the block.
struct Arrangement {
    /// The edges from the root down, each with its tag; all explicit ones are still `Long`.
    edges: Vec<(Tag, Ref)>,
    /// Each node's place from the top: the root's is 0.
    places: Vec<u32>,
    /// For each level, how many nodes of the next were claimed from the level before.
    claimed: Vec<u32>,
}

impl Arrangement {
    fn new(graph: &Graph) -> Self {
        const UNPLACED: u32 = u32::MAX;
        let total = graph.nodes.len() as u32;
        let range = |at: usize| {
            graph
                .levels
                .get(at)
                .map_or(TERMINALS..TERMINALS, |l| l.1.clone())
        };
        let mut places = vec![UNPLACED; total as usize];
        // Its last entry takes the writes that a branch would skip.
        let mut order = vec![0; total as usize + 1];
        let mut edges = Vec::with_capacity(2 * total as usize);
        let mut claimed = Vec::new();
        // The next free place on this level and on the next.
        let mut free = 0;
        let mut free_next = total - range(1).end;
        for at in 0..graph.levels.len() {
            for node in range(at) {
                let is_orphan = places[node as usize] == UNPLACED;
                order[select_unpredictable(is_orphan, free, total) as usize] = node;
                places[node as usize] =
                    select_unpredictable(is_orphan, free, places[node as usize]);
                free += u32::from(is_orphan);
            }
            claimed.push(free_next - (total - range(at + 1).end));
            let next = range(at + 1).start;
            let after = range(at + 2).start;
            let mut free_after = total - range(at + 2).end;
            for place in total - range(at).end..free {
                for target in graph.nodes[order[place as usize] as usize] {
                    let old = places[target as usize];
                    let is_new = (old == UNPLACED) & (target >= after);
                    let is_next = target >= next;
                    let new = select_unpredictable(is_next, free_next, free_after);
                    places[target as usize] = select_unpredictable(is_new, new, old);
                    order[select_unpredictable(is_new, new, total) as usize] = target;
                    free_next += u32::from(is_new & is_next);
                    free_after += u32::from(is_new & !is_next);
                    let implicit = select_unpredictable(is_next, Tag::Next, Tag::Skip);
                    edges.push((select_unpredictable(is_new, implicit, Tag::Long), target));
                }
            }
            free = free_next;
            free_next = free_after;
        }
        Self {
            edges,
            places,
            claimed,
        }
    }
}

/// The width of short edges that makes a level smallest.
fn best_short_bits(edges: &[(Tag, u32)], long_bits: u32) -> u32 {
    let mut by_width = [0u64; 34];
    for &(tag, number) in edges {
        by_width[select_unpredictable(tag == Tag::Long, width_below(number + 1), 33) as usize] += 1;
    }
    let savings = (0..=long_bits).scan(0, |fitting, width| {
        *fitting += by_width[width as usize];
        Some((*fitting * u64::from(long_bits - width), width))
    });
    savings.max().map_or(0, |(_, width)| width)
}

/// Writes one chunk and adds its tags to `counts`.
fn write_chunk(edges: &[(Tag, u32)], widths: [u32; 4], counts: &mut [u32; 4], out: &mut BitWriter) {
    for plane in [1, 0] {
        for half in edges.chunks(CHUNK as usize) {
            let word = half
                .iter()
                .rev()
                .fold(0, |word, &(tag, _)| word << 1 | (tag as u64 >> plane & 1));
            out.push(word, half.len() as u32);
        }
    }
    for &(tag, number) in edges {
        counts[tag as usize] += 1;
        out.push(number, widths[tag as usize]);
    }
}

/// The block of a diagram of regrets. `cells` has the bit number of each variable.
pub fn encode(regrets: &Diagram, cells: &[u8], scale: Scale) -> Encoded {
    let graph = Graph::new(regrets);
    if graph.levels.is_empty() {
        return Encoded::new(vec![scale.value(graph.root) as u8, 1, 0, 0], 0);
    }
    let Arrangement {
        mut edges,
        mut places,
        claimed,
    } = Arrangement::new(&graph);
    let used = edges
        .iter()
        .fold(0u64, |used, &(_, target)| used | 1u64.unbounded_shl(target));
    let best = used.trailing_zeros();
    let worst = used.ilog2();
    let terminals = worst - best + 1;
    let nodes = graph.nodes.len() as u32 - TERMINALS;
    // Numbers count up from the worst terminal, and down from the root.
    for (node, place) in (0..).zip(&mut places) {
        *place = if node < TERMINALS {
            worst.saturating_sub(node)
        } else {
            terminals + nodes - 1 - *place
        };
    }
    let numbers = places;

    let lens = graph.levels.iter().map(|(_, range)| range.len() as u32);
    let entries: u32 = lens.clone().map(|len| (len - 1) / CHUNK).sum();
    let count_bits = width_below((2 * lens.max().unwrap_or(0)).max(entries) + 1);
    assert!(
        count_bits <= MAX_COUNT_BITS,
        "a level has too many nodes for the format"
    );
    let total_bits = count_bits + TOTAL_EXTRA;
    let [mut head, mut directory, mut chunks] = [(); 3].map(|()| BitWriter::default());
    head.push(scale.value(worst) as u8, 8);
    head.push(terminals, 8);
    head.push(graph.levels.len() as u32, 8);
    head.push(count_bits, 8);
    head.push(terminals + nodes, total_bits);
    head.push(entries, count_bits);

    let mut rest = &mut edges[..];
    for ((variable, range), claimed) in graph.levels.iter().zip(claimed) {
        let level;
        (level, rest) = rest.split_at_mut(2 * range.len());
        for (tag, target) in &mut *level {
            *target = select_unpredictable(*tag == Tag::Long, numbers[*target as usize], 0);
        }
        let long_bits = width_below(range.start - TERMINALS + terminals);
        let short_bits = best_short_bits(level, long_bits);
        for (tag, number) in &mut *level {
            *tag = select_unpredictable(
                (*tag == Tag::Long) & (*number >> short_bits == 0),
                Tag::Short,
                *tag,
            );
        }
        let start = chunks.position();
        let mut counts = [0; 4];
        for (at, chunk) in level.chunks(2 * CHUNK as usize).enumerate() {
            if at > 0 {
                for &count in &counts[..3] {
                    directory.push(count, count_bits);
                }
            }
            write_chunk(
                chunk,
                [0, 0, short_bits, long_bits],
                &mut counts,
                &mut chunks,
            );
        }
        head.push(cells[usize::from(*variable)], CELL_BITS);
        head.push(short_bits, SHORT_BITS);
        head.push(range.len() as u32, count_bits);
        head.push(claimed, count_bits);
        head.push(chunks.position() - start, total_bits);
    }
    head.append(&directory);
    head.append(&chunks);
    Encoded::new(head.into_bytes(), nodes.into())
}

#[test]
fn the_example_holds() {
    use crate::diagram::Level;
    use c4_reader::{Board, Values};
    let [first, second] = [TERMINALS, TERMINALS + 1];
    // As regrets the terminals 0 and 1 change places, and a node carries A's edge past level 1.
    let levels = [
        vec![[second, first]],
        vec![[second, first], [second, second]],
        vec![[0, 1], [1, 0]],
    ];
    let levels = (0..).zip(levels);
    let diagram = Diagram {
        root: first,
        levels: Vec::from_iter(levels.map(|(variable, nodes)| Level { variable, nodes })),
    };
    let arrangement = Arrangement::new(&Graph::new(&diagram));
    let tags = Vec::from_iter(arrangement.edges.iter().map(|edge| edge.0));
    assert_eq!(tags[..4], [Tag::Skip, Tag::Next, Tag::Long, Tag::Next]);
    assert_eq!(arrangement.claimed, [0, 1, 0]);

    let scale = Scale::new(Board::STANDARD, Values::Outcomes, 20);
    let block = encode(&diagram, &[0, 1, 2], scale);
    let decoded = super::decode::decode(super::unsealed(&block.bytes).unwrap()).unwrap();
    let nodes = decoded.levels.into_iter().flat_map(|(_, nodes)| nodes);
    assert_eq!(Vec::from_iter(nodes), [[3, 4], [3, 2], [0, 1], [1, 0]]);
}
