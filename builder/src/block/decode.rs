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

/// Decodes a block without its checksum.
pub fn decode(block: &[u8]) -> Option<Decoded> {
    let require = |condition: bool| condition.then_some(());
    let mut bits = BitReader::new(block);
    let mut byte = || bits.take(8).map(|byte| byte as u32);
    let (least, terminals, depth, count_bits) = (byte()? as i8, byte()?, byte()?, byte()?);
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
    let mut field = |width| bits.take(width).map(|field| field as u32);
    let (total, entries) = (field(total_bits)?, field(count_bits)?);
    let mut described = Vec::new();
    for _ in 0..depth {
        let (cell, short_bits) = (field(CELL_BITS)? as u8, field(SHORT_BITS)?);
        described.push((
            cell,
            short_bits,
            field(count_bits)?,
            field(count_bits)?,
            field(total_bits)?,
        ));
    }
    let len_of = |at: usize| described.get(at).map_or(0, |level| level.2);
    let mut directory = bits;
    bits.position += u64::from(entries * 3 * count_bits);
    let chunks_start = bits.position;

    let (mut end, mut skips_above, mut levels) = (total, 0, Vec::new());
    for (at, &(cell, short_bits, len, claimed, size)) in described.iter().enumerate() {
        let below = end
            .checked_sub(len)
            .filter(|&below| below >= terminals && len > 0)?;
        require(claimed == skips_above)?;
        let (start, mut counts, mut edges) = (bits.position, [0; 4], Vec::new());
        for first in (0..len).step_by(CHUNK as usize) {
            for &count in counts[..3].iter().filter(|_| first > 0) {
                require(directory.take(count_bits)? == u64::from(count))?;
            }
            let chunk_edges = 2 * CHUNK.min(len - first);
            let mut plane = || {
                let head = chunk_edges.min(CHUNK);
                Some(
                    u128::from(bits.take(head)?)
                        | u128::from(bits.take(chunk_edges - head)?) << CHUNK,
                )
            };
            let (high, low) = (plane()?, plane()?);
            for edge in 0..chunk_edges {
                let tag = (high >> edge & 1) as usize * 2 + (low >> edge & 1) as usize;
                let explicit = bits.take([0, 0, short_bits, width_below(below)][tag])? as u32;
                counts[tag] += 1;
                let passed = [claimed + counts[0], len_of(at + 1) + counts[1]];
                edges.push(
                    passed
                        .get(tag)
                        .map_or(explicit, |&passed| below.wrapping_sub(passed)),
                );
            }
        }
        require(claimed + counts[0] <= len_of(at + 1) && counts[1] <= len_of(at + 2))?;
        require(
            bits.position - start == u64::from(size) && edges.iter().all(|&edge| edge < below),
        )?;
        levels.push((cell, edges.as_chunks().0.to_vec()));
        (end, skips_above) = (below, counts[1]);
    }
    require(end == terminals && directory.position == chunks_start && bits.is_finished())?;
    Some(Decoded {
        least,
        terminals,
        root: total - 1,
        levels,
    })
}

impl Decoded {
    /// The diagram whose variables are the cells and whose terminals are `terminal` of the values.
    pub fn to_diagram(&self, terminal: impl Fn(i8) -> Ref, draft: &mut Draft) -> Diagram {
        // A request is a pair, as the interner wants it: a number and a filler, or a terminal twice.
        let request = |number: u32| match number < self.terminals {
            true => [terminal(self.least.wrapping_add(number as i8)); 2],
            false => [number, u32::MAX],
        };
        let (mut requests, mut top) = (vec![request(self.root)], self.root);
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
