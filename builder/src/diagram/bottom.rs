//! The last levels of a minimum, by truth tables.
//!
//! Near the bottom, many different requests give the same function: there are ten for each node of
//! the result. But a function of so few variables fits a few words. So each operand's nodes become
//! truth tables, a request is the minimum of its lanes' tables, and the distinct results are cut
//! in halves until they are nodes again.
//!
//! A node's table is that of its false edge, and then that of its true edge. With two variables:
//!
//! ```text
//! operand A's node    2 2 0 1
//! operand B's node    1 2 2 2
//! minimum             1 2 0 1     a node, with the halves
//!                     1 2   0 1   two nodes, with the terminals as edges
//! ```

use super::{
    Level, Node, Ref, TERMINALS, Vectors, grow_to, lane::Lane, packed::Nodes, scatter::Scatter,
    with_vectors,
};
use bytemuck::{cast, cast_slice_mut};
use std::{array::from_fn, mem::swap};

/// The words in a truth table of all the bottom's variables. Larger tables would not stay in the
/// cache.
const WORDS: usize = 4;

type TableWords = [u64; WORDS];

/// How terminals are written in a table.
#[derive(Clone, Copy)]
pub(super) struct EntryCoding {
    /// The greatest entry. Greater terminals are written as this one.
    ceiling: Ref,
}

impl EntryCoding {
    pub fn up_to(ceiling: Ref) -> Self {
        Self { ceiling }
    }

    /// The bits of an entry. The values 0, 1 and 2 are written 0b00, 0b01 and 0b11, so that their
    /// minimum is a bitwise and. If there are more values, each takes a byte.
    fn bits(self) -> u32 {
        if self.ceiling <= 2 { 2 } else { 8 }
    }

    /// The number of variables in a full table, which is the number of levels in the bottom.
    pub fn depth(self) -> usize {
        (64 * WORDS as u32 / self.bits()).ilog2() as usize
    }

    fn entry(self, terminal: Ref) -> u64 {
        let value = terminal.min(self.ceiling);
        if self.bits() == 2 {
            (1 << value) - 1
        } else {
            value.into()
        }
    }

    /// The terminal of a table of `bits` bits, if all its entries are equal.
    #[inline(always)]
    fn constant<const W: usize>(self, table: &[u64; W], bits: u32) -> Option<Ref> {
        let entry = table[0] & ((1 << self.bits()) - 1);
        let ones = if self.bits() == 2 {
            0x5555_5555_5555_5555_u64
        } else {
            0x0101_0101_0101_0101
        };
        let word = entry * (ones >> (64 - bits.min(64)));
        let is_constant = table.iter().fold(0, |all, own| all | own ^ word) == 0;
        is_constant.then(|| match self.bits() {
            2 => entry.count_ones(),
            _ => entry as Ref,
        })
    }
}

/// The memory of one thread's truth tables.
pub(super) struct Bottom {
    /// For each operand, the table of each reference into the bottom.
    operands: Vec<Vec<u64>>,
    /// The tables of the level at hand.
    tables: Vec<u64>,
    /// The output of a step, before it becomes the `tables` of the next one.
    spare: Vec<u64>,
    scatter: Scatter,
    vectors: Option<Vectors>,
}

impl Bottom {
    pub fn new(vectors: Option<Vectors>) -> Self {
        Self {
            operands: Vec::new(),
            tables: Vec::new(),
            spare: Vec::new(),
            scatter: Scatter::default(),
            vectors,
        }
    }

    /// Makes the tables of an operand from its last levels, which come from the bottom up, and are
    /// empty where it does not test the variable.
    pub fn tabulate<'a>(
        &mut self,
        lane: usize,
        coding: EntryCoding,
        mut levels: impl Iterator<Item = Nodes<'a>>,
    ) {
        let mut len = TERMINALS as usize;
        for (terminal, table) in (0..).zip(grow_to(&mut self.tables, len)) {
            *table = coding.entry(terminal);
        }
        for step in 0..coding.depth() {
            let bits = coding.bits() << step;
            let words = bits.div_ceil(64) as usize;
            let nodes = levels.next().unwrap_or_default();
            // Terminals stay themselves, as does every reference where the level is empty.
            let carried = match nodes.len() {
                0 => len,
                _ => TERMINALS as usize,
            };
            let below = &self.tables[..len * words];
            len = carried + nodes.len();
            if lane >= self.operands.len() {
                self.operands.push(Vec::new());
            }
            let is_last = step + 1 == coding.depth();
            let out = if is_last {
                &mut self.operands[lane]
            } else {
                &mut self.spare
            };
            let above = grow_to(out, len * (2 * bits).div_ceil(64) as usize);
            match &nodes {
                Nodes::Narrow(nodes) => join(below, bits, carried, nodes, above),
                Nodes::Wide(nodes) => join(below, bits, carried, nodes, above),
            }
            swap(&mut self.tables, &mut self.spare);
        }
    }

    /// The levels of the minima of `requests`, from the top down, with a reference for each request.
    /// `variables` ascend, and the first `lanes` operands have been tabulated.
    pub fn minima<L: Lane, const N: usize>(
        &mut self,
        requests: &[[L; N]],
        lanes: usize,
        coding: EntryCoding,
        variables: &[u8],
        references: &mut [Ref],
    ) -> Vec<Level> {
        let minima = grow_to(&mut self.tables, WORDS * requests.len());
        let minima = minima.as_chunks_mut().0;
        let operands = &self.operands[..lanes];
        let of_bits = |a: TableWords, b: TableWords| from_fn(|at| a[at] & b[at]);
        let of_bytes = |a: TableWords, b: TableWords| {
            let [a, b]: [[u8; 8 * WORDS]; 2] = cast([a, b]);
            cast::<[u8; 8 * WORDS], _>(from_fn(|at| a[at].min(b[at])))
        };
        with_vectors(
            self.vectors,
            #[inline(always)]
            || match coding.bits() {
                2 => least(operands, requests, minima, of_bits),
                _ => least(operands, requests, minima, of_bytes),
            },
        );
        let mut bits = 64 * WORDS as u32;
        let mut count = self.intern(coding, bits, references);
        let mut levels = Vec::with_capacity(variables.len());
        for step in (0..coding.depth()).rev() {
            bits /= 2;
            self.halve(count, bits);
            let mut nodes: Vec<Node> = vec![[0; 2]; count];
            count = self.intern(coding, bits, nodes.as_flattened_mut());
            // A level that only carries references down leaves their numbers as they are.
            if nodes.iter().any(|[low, high]| low != high) {
                let variable = variables[variables.len() - 1 - step];
                levels.push(Level { variable, nodes });
            }
        }
        levels
    }

    /// Numbers the `tables`, which have `bits` bits. Leaves the distinct ones in `spare`, and
    /// counts them.
    fn intern(&mut self, coding: EntryCoding, bits: u32, references: &mut [Ref]) -> usize {
        match bits.div_ceil(64) {
            1 => self.intern_words::<1>(coding, bits, references),
            2 => self.intern_words::<2>(coding, bits, references),
            _ => self.intern_words::<WORDS>(coding, bits, references),
        }
    }

    fn intern_words<const W: usize>(
        &mut self,
        coding: EntryCoding,
        bits: u32,
        references: &mut [Ref],
    ) -> usize {
        let words = W * references.len();
        let tables = self.tables[..words].as_chunks::<W>().0;
        let distinct = grow_to(&mut self.spare, words).as_chunks_mut().0;
        let terminal = |table: &_| coding.constant(table, bits);
        with_vectors(
            self.vectors,
            #[inline(always)]
            || self.scatter.number(tables, terminal, references, distinct),
        )
    }

    /// Cuts the `count` tables in `spare` into `tables` of `bits` bits.
    fn halve(&mut self, count: usize, bits: u32) {
        if bits >= 64 {
            return swap(&mut self.tables, &mut self.spare);
        }
        let halves: &mut [[u64; 2]] = cast_slice_mut(grow_to(&mut self.tables, 2 * count));
        for (halves, table) in halves.iter_mut().zip(&self.spare) {
            *halves = [table & ((1 << bits) - 1), table >> bits];
        }
    }
}

/// Makes the tables of a level in `above`, from the tables of `bits` bits in the level `below`. The
/// first `carried` references do not depend on the variable, so each repeats its own table. The
/// `nodes` follow, each with the tables of its two edges.
#[inline(never)]
fn join<L: Lane>(below: &[u64], bits: u32, carried: usize, nodes: &[[L; 2]], above: &mut [u64]) {
    fn sized<const W: usize, L: Lane>(
        below: &[u64],
        carried: usize,
        edges: &[L],
        above: &mut [u64],
    ) {
        let below = below.as_chunks::<W>().0;
        let (own, above) = above.as_chunks_mut().0.split_at_mut(2 * carried);
        for (halves, &below) in own.as_chunks_mut().0.iter_mut().zip(below) {
            *halves = [below; 2];
        }
        for (half, &edge) in above.iter_mut().zip(edges) {
            *half = below[edge.into() as usize];
        }
    }
    match bits {
        ..64 => {
            let (own, above) = above.split_at_mut(carried);
            for (table, &below) in own.iter_mut().zip(below) {
                *table = below | below << bits;
            }
            for (table, &[low, high]) in above.iter_mut().zip(nodes) {
                *table = below[low.into() as usize] | below[high.into() as usize] << bits;
            }
        }
        64 => sized::<1, L>(below, carried, nodes.as_flattened(), above),
        _ => sized::<{ WORDS / 2 }, L>(below, carried, nodes.as_flattened(), above),
    }
}

/// For each request, the least of its lanes' tables.
#[inline(always)]
fn least<L: Lane, const N: usize>(
    operands: &[Vec<u64>],
    requests: &[[L; N]],
    minima: &mut [TableWords],
    lesser: impl Fn(TableWords, TableWords) -> TableWords,
) {
    let operands = Vec::from_iter(operands.iter().map(|tables| tables.as_chunks::<WORDS>().0));
    for (request, minimum) in requests.iter().zip(minima) {
        let lanes = operands.iter().zip(request);
        let tables = lanes.map(|(tables, &lane)| tables[lane.into() as usize]);
        *minimum = tables.fold([u64::MAX; WORDS], &lesser);
    }
}
