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
//!
//! On a sample of 7x6 diagrams these four tags take 12.8 bits a node. `next` and `long` alone take 15.0,
//! and 14.0 with `short`. A window on the following levels in place of `skip` takes 13.6, and a dictionary
//! of common targets 13.1, without the dictionary itself.

mod arrange;

use super::{EncodedBlock, bits::BitWriter};
use crate::{
    diagram::{Diagram, Ref, TERMINALS, Vectors, with_vectors},
    solve::Scale,
};
use arrange::{Arrangement, Explicit, Graph};
use c4_reader::format::diagram::{
    CELL_BITS, CHUNK, MAX_COUNT_BITS, SHORT_BITS, TOTAL_EXTRA, Tag, width_below,
};
use std::hint::select_unpredictable;

/// The bits in which a level writes the targets of its explicit edges.
#[derive(Clone, Copy)]
struct EdgeWidths {
    short_bits: u32,
    long_bits: u32,
}

impl EdgeWidths {
    /// The widths that make a level smallest, if its long edges need `long_bits`.
    #[inline(always)]
    fn best(explicit: &[Explicit], long_bits: u32) -> Self {
        let mut by_width = [0u64; 33];
        for edge in explicit {
            by_width[width_below(edge.target + 1) as usize] += 1;
        }
        let savings = (0..=long_bits).scan(0, |fitting, width| {
            *fitting += by_width[width as usize];
            Some((*fitting * u64::from(long_bits - width), width))
        });
        let short_bits = savings.max().map_or(0, |(_, width)| width);
        Self {
            short_bits,
            long_bits,
        }
    }

    #[inline(always)]
    fn is_short(self, edge: &Explicit) -> bool {
        edge.target >> self.short_bits == 0
    }

    #[inline(always)]
    fn of(self, edge: &Explicit) -> u32 {
        select_unpredictable(self.is_short(edge), self.short_bits, self.long_bits)
    }
}

/// One bit of each of up to 64 tags.
#[inline(always)]
fn plane(tags: &[u8], bit: u32) -> u64 {
    let (eights, rest) = tags.as_chunks();
    let one = |word, &tag: &u8| word << 1 | u64::from(tag >> bit & 1);
    let eight = |word, &tags| {
        // The product has the lowest bit of each byte in its top byte.
        let lowest = u64::from_le_bytes(tags) >> bit & 0x0101_0101_0101_0101;
        word << 8 | lowest.wrapping_mul(0x0102_0408_1020_4080) >> 56
    };
    eights.iter().rfold(rest.iter().rfold(0, one), eight)
}

/// Writes the tags of one chunk, and returns how many there are of each.
#[inline(always)]
fn write_tags(tags: &[u8], out: &mut BitWriter) -> [u32; 4] {
    let (first, second) = tags.split_at(tags.len().min(CHUNK as usize));
    let [high, low] = [1, 0].map(|bit| {
        let words = [plane(first, bit), plane(second, bit)];
        out.push(words[0], first.len() as u32);
        out.push(words[1], second.len() as u32);
        u128::from(words[0]) << 64 | u128::from(words[1])
    });
    let [skip, short, long] = [!high & low, high & !low, high & low].map(u128::count_ones);
    [tags.len() as u32 - skip - short - long, skip, short, long]
}

/// The block of a diagram of regrets. `cells` has the bit number of each variable.
pub fn encode(
    regrets: &Diagram,
    cells: &[u8],
    scale: Scale,
    vectors: Option<Vectors>,
) -> EncodedBlock {
    with_vectors(
        vectors,
        #[inline(always)]
        || write(regrets, cells, scale),
    )
}

#[inline(always)]
fn write(regrets: &Diagram, cells: &[u8], scale: Scale) -> EncodedBlock {
    let graph = Graph::new(regrets);
    if graph.levels.is_empty() {
        // A constant: its value, one terminal, no levels and no bits for counts.
        return EncodedBlock::new(vec![scale.value(graph.root) as u8, 1, 0, 0], 0);
    }
    let Arrangement {
        mut tags,
        mut explicit,
        places,
        claimed,
    } = Arrangement::new(&graph);
    let nodes = graph.nodes.len() as u32 - TERMINALS;
    let (worst, terminals) = number_targets(&mut explicit, places, nodes);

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

    let mut edges = 0..0;
    let mut explicit = &explicit[..];
    for ((variable, range), claimed) in graph.levels.iter().zip(claimed) {
        edges = edges.end..edges.end + 2 * range.len();
        let spelt;
        let len = explicit.partition_point(|spelt| (spelt.edge as usize) < edges.end);
        (spelt, explicit) = explicit.split_at(len);
        let widths = EdgeWidths::best(spelt, width_below(range.start - TERMINALS + terminals));
        for edge in spelt {
            tags[edge.edge as usize] =
                select_unpredictable(widths.is_short(edge), Tag::Short, Tag::Long) as u8;
        }
        let start = chunks.position();
        write_chunks(
            &tags[edges.clone()],
            spelt,
            widths,
            count_bits,
            &mut directory,
            &mut chunks,
        );
        head.push(cells[usize::from(*variable)], CELL_BITS);
        head.push(widths.short_bits, SHORT_BITS);
        head.push(range.len() as u32, count_bits);
        head.push(claimed, count_bits);
        head.push(chunks.position() - start, total_bits);
    }
    head.append(&directory);
    head.append(&chunks);
    EncodedBlock::new(head.into_bytes(), nodes.into())
}

/// Changes the target of each explicit edge to its number in the block. Those count up from the
/// greatest regret, and down from the root. Returns that regret, and the number of terminals.
#[inline(always)]
fn number_targets(explicit: &mut [Explicit], places: Vec<u32>, nodes: u32) -> (Ref, u32) {
    let used = explicit
        .iter()
        .fold(0u64, |used, edge| used | 1u64.unbounded_shl(edge.target));
    let (best, worst) = (used.trailing_zeros(), used.ilog2());
    let terminals = worst - best + 1;
    let mut numbers = places;
    for (node, number) in (0..).zip(&mut numbers) {
        *number = if node < TERMINALS {
            worst.saturating_sub(node)
        } else {
            terminals + nodes - 1 - *number
        };
    }
    for edge in explicit {
        edge.target = numbers[edge.target as usize];
    }
    (worst, terminals)
}

/// Writes the chunks of one level, and a directory entry for each but the first. `spelt` has the
/// level's explicit edges.
#[inline(always)]
fn write_chunks(
    tags: &[u8],
    mut spelt: &[Explicit],
    widths: EdgeWidths,
    count_bits: u32,
    directory: &mut BitWriter,
    chunks: &mut BitWriter,
) {
    let mut counts = [0; 3];
    for (at, tags) in tags.chunks(2 * CHUNK as usize).enumerate() {
        if at > 0 {
            for count in counts {
                directory.push(count, count_bits);
            }
        }
        let [next, skip, short, long] = write_tags(tags, chunks);
        counts = [counts[0] + next, counts[1] + skip, counts[2] + short];
        let own;
        (own, spelt) = spelt.split_at((short + long) as usize);
        chunks.push_all(own.iter().map(|edge| (edge.target, widths.of(edge))));
    }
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
    let tags = [Tag::Skip, Tag::Next, Tag::Long, Tag::Next];
    assert_eq!(arrangement.tags[..4], tags.map(|tag| tag as u8));
    assert_eq!(arrangement.claimed, [0, 1, 0]);

    let scale = Scale::new(Board::STANDARD, Values::Outcomes, 20);
    let block = encode(&diagram, &[0, 1, 2], scale, None);
    let decoded = super::decode::decode(super::strip_checksum(&block.bytes).unwrap()).unwrap();
    let nodes = decoded.levels.into_iter().flat_map(|(_, nodes)| nodes);
    assert_eq!(Vec::from_iter(nodes), [[3, 4], [3, 2], [0, 1], [1, 0]]);
}
