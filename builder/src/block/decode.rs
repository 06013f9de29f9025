//! Reads a whole diagram block, front to back, and refuses one that is not consistent. It shares no
//! logic with the reader's walk, so each checks the other.

use super::bits::BitReader;
use crate::diagram::{Diagram, Draft, Node, Ref, TERMINALS};
use c4_reader::format::diagram::{
    CELL_BITS, CHUNK, MAX_COUNT_BITS, SHORT_BITS, TOTAL_EXTRA, width_below,
};

/// A block's diagram, in the block's numbering.
pub struct Decoded {
    /// The value of terminal 0; the others count up from it.
    pub least: i8,
    pub terminals: u32,
    /// The number of the root.
    root: u32,
    /// Each level's cell and nodes, from the top; numbers count down from the root's.
    pub levels: Vec<(u8, Vec<Node>)>,
}

/// What a block says of one level before its nodes.
struct Descriptor {
    cell: u8,
    short_bits: u32,
    len: u32,
    /// The number of skip edges in the level above. They have taken the first places of the level
    /// below.
    claimed: u32,
    /// The length of its chunks, in bits.
    size: u32,
}

impl Descriptor {
    fn read(bits: &mut BitReader, count_bits: u32) -> Option<Self> {
        Some(Self {
            cell: field(bits, CELL_BITS)? as u8,
            short_bits: field(bits, SHORT_BITS)?,
            len: field(bits, count_bits)?,
            claimed: field(bits, count_bits)?,
            size: field(bits, count_bits + TOTAL_EXTRA)?,
        })
    }
}

/// The part of a block after its descriptors. Its directory and its chunks are read side by side.
struct Body<'a> {
    directory: BitReader<'a>,
    chunks: BitReader<'a>,
    count_bits: u32,
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

fn field(bits: &mut BitReader, width: u32) -> Option<u32> {
    bits.take(width).map(|field| field as u32)
}

/// Decodes a block without its checksum, or gives `None` if it is not consistent.
pub fn decode(block: &[u8]) -> Option<Decoded> {
    let mut bits = BitReader::new(block);
    let least = field(&mut bits, 8)? as i8;
    let terminals = field(&mut bits, 8)?;
    let depth = field(&mut bits, 8)?;
    let count_bits = field(&mut bits, 8)?;
    require((1..=TERMINALS).contains(&terminals) && count_bits <= MAX_COUNT_BITS)?;
    if depth == 0 {
        require(terminals == 1 && bits.is_finished())?;
        return Some(Decoded {
            least,
            terminals,
            root: 0,
            levels: Vec::new(),
        });
    }
    let total_bits = count_bits + TOTAL_EXTRA;
    let total = field(&mut bits, total_bits)?;
    let entries = field(&mut bits, count_bits)?;
    let descriptors = (0..depth).map(|_| Descriptor::read(&mut bits, count_bits));
    let descriptors: Vec<_> = descriptors.collect::<Option<_>>()?;
    let chunks_start = bits.position + u64::from(entries * 3 * count_bits);
    let mut body = Body {
        directory: bits,
        chunks: bits,
        count_bits,
    };
    body.chunks.position = chunks_start;

    let levels = body.levels(&descriptors, total, terminals)?;
    require(body.directory.position == chunks_start && body.chunks.is_finished())?;
    Some(Decoded {
        least,
        terminals,
        root: total - 1,
        levels,
    })
}

impl Body<'_> {
    /// Each level's cell and nodes. `total` is the number of all nodes and terminals.
    fn levels(
        &mut self,
        descriptors: &[Descriptor],
        total: u32,
        terminals: u32,
    ) -> Option<Vec<(u8, Vec<Node>)>> {
        let len_of = |at: usize| descriptors.get(at).map_or(0, |level| level.len);
        let mut end = total;
        let mut skips_above = 0;
        let mut levels = Vec::new();
        for (at, level) in descriptors.iter().enumerate() {
            let below = end.checked_sub(level.len)?;
            require(below >= terminals && level.len > 0 && level.claimed == skips_above)?;
            let (edges, [nexts, skips, ..]) = self.level(level, below, len_of(at + 1))?;
            require(level.claimed + nexts <= len_of(at + 1) && skips <= len_of(at + 2))?;
            require(edges.iter().all(|&edge| edge < below))?;
            levels.push((level.cell, edges.as_chunks().0.to_vec()));
            end = below;
            skips_above = skips;
        }
        require(end == terminals)?;
        Some(levels)
    }

    /// The targets of a level's edges, and how many have each tag. `below` is the level's
    /// lowest number, and `next_len` the length of the level under it.
    fn level(
        &mut self,
        level: &Descriptor,
        below: u32,
        next_len: u32,
    ) -> Option<(Vec<u32>, [u32; 4])> {
        let start = self.chunks.position;
        let widths = [0, 0, level.short_bits, width_below(below)];
        let mut counts = [0; 4];
        let mut edges = Vec::new();
        for first in (0..level.len).step_by(CHUNK as usize) {
            if first > 0 {
                for &count in &counts[..3] {
                    require(field(&mut self.directory, self.count_bits)? == count)?;
                }
            }
            let chunk_edges = 2 * CHUNK.min(level.len - first);
            let high = self.plane(chunk_edges)?;
            let low = self.plane(chunk_edges)?;
            for edge in 0..chunk_edges {
                let tag = (high >> edge & 1) as usize * 2 + (low >> edge & 1) as usize;
                let explicit = field(&mut self.chunks, widths[tag])?;
                counts[tag] += 1;
                // How far under `below` a next edge and a skip edge would lead.
                let implicit = [level.claimed + counts[0], next_len + counts[1]];
                edges.push(
                    implicit
                        .get(tag)
                        .map_or(explicit, |&under| below.wrapping_sub(under)),
                );
            }
        }
        require(self.chunks.position - start == u64::from(level.size))?;
        Some((edges, counts))
    }

    /// One tag bit of each of a chunk's edges.
    fn plane(&mut self, edges: u32) -> Option<u128> {
        let head = edges.min(CHUNK);
        let first = self.chunks.take(head)?;
        let rest = self.chunks.take(edges - head)?;
        Some(u128::from(first) | u128::from(rest) << CHUNK)
    }
}

impl Decoded {
    pub fn nodes(&self) -> u64 {
        self.levels.iter().map(|level| level.1.len() as u64).sum()
    }

    /// The diagram whose variables are the cells and whose terminals are `terminal` of the values.
    pub fn to_diagram(&self, terminal: impl Fn(i8) -> Ref, draft: &mut Draft) -> Diagram {
        // The interner numbers pairs. So a node is requested as its number with a filler, and a
        // terminal as itself twice, which the interner leaves unnumbered.
        let request = |number: u32| {
            if number < self.terminals {
                [terminal(self.least.wrapping_add(number as i8)); 2]
            } else {
                [number, u32::MAX]
            }
        };
        let mut requests = vec![request(self.root)];
        let mut top = self.root;
        if self.levels.is_empty() {
            return Diagram::constant(requests[0][0]);
        }
        for (cell, level) in &self.levels {
            let edges = |number| {
                level
                    .get((top - number) as usize)
                    .copied()
                    .unwrap_or([number; 2])
            };
            let halves: Vec<_> = requests
                .iter()
                .flat_map(|&[number, _]| edges(number).map(request))
                .collect();
            let (nodes, interner) = draft.push_level(*cell, requests.len());
            requests = interner.intern(&halves, nodes.as_flattened_mut()).to_vec();
            top -= level.len() as u32;
        }
        draft.reduce(TERMINALS)
    }
}
