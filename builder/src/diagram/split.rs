//! One level of a combine: each request, a tuple with a reference into every operand, is split on
//! the level's variable, and the halves that are not yet decided become the next level's requests.
//!
//! Equal halves are merged through a lossy table. One that slips through costs only time, since
//! the result is reduced afterwards.
//!
//! # Example
//!
//! With two operands, where `n0` is a reference to node 0 and a bare number is a terminal:
//!
//! ```text
//! operand A   n0 = [0, n1]   n1 = [n1, 2]
//! operand B   n0 = [n0, n0]
//!
//! request    false half                    true half                   node
//! (n0, n0)   (0, n0)   decided: 0          (n1, n0)  new: request 0    [0, n0]
//! (n1, n0)   (n1, n0)  known: request 0    (2, n0)   new: request 1    [n0, n1]
//! (n1, 1)    (n1, 1)   new: request 2      (2, 1)    decided: 1        [n2, 1]
//! ```
//!
//! A half is decided if a lane is 0, the least there is, or if all its lanes are terminals.

use super::{Node, TERMINALS, grown, prefetch::prefetch};
use std::hint::select_unpredictable;

/// The operands of one combine.
pub(super) const LANES: usize = 8;

/// The requests that go through each stage together, so that they stay in the first-level cache.
const BATCH: usize = 128;

/// The most slots in the table. Equal halves are mostly close together, and a table that outgrows
/// the second-level cache costs more than the repeats it would catch.
const MAX_SLOTS: usize = 1 << 14;

/// A reference of 16 or 32 bits.
pub(super) trait Lane: Copy + Default + Ord + Into<u32> {
    /// A node as packed levels of this width hold it.
    type Node: Copy;
    fn edges(node: Self::Node) -> [Self; 2];
    fn hash(tuple: &[Self; LANES]) -> u64;
}

fn mix(a: u64, b: u64) -> u64 {
    let product = u128::from(a ^ 0x9e37_79b9_7f4a_7c15) * u128::from(b ^ 0xd1b5_4a32_d192_ed03);
    product as u64 ^ (product >> 64) as u64
}

impl Lane for u16 {
    type Node = u32;

    #[inline(always)]
    fn edges(node: u32) -> [u16; 2] {
        [node as u16, (node >> 16) as u16]
    }

    #[inline(always)]
    fn hash(tuple: &[u16; LANES]) -> u64 {
        let [a, b]: [u64; 2] = bytemuck::cast(*tuple);
        mix(a, b)
    }
}

impl Lane for u32 {
    type Node = Node;

    #[inline(always)]
    fn edges(node: Node) -> Node {
        node
    }

    #[inline(always)]
    fn hash(tuple: &[u32; LANES]) -> u64 {
        let [a, b, c, d]: [u64; 4] = bytemuck::cast(*tuple);
        mix(a ^ b.rotate_left(16), c ^ d.rotate_left(16))
    }
}

/// The nodes of each operand on one level; empty where it does not test the variable.
pub(super) type Operands<'a, L> = [&'a [<L as Lane>::Node]; LANES];

/// The requests of the current level, and room for those of the next.
#[derive(Default)]
pub(super) struct Requests<L> {
    current: Vec<[L; LANES]>,
    len: usize,
    next: Vec<[L; LANES]>,
}

impl<L: Lane> Requests<L> {
    pub fn get(&self) -> &[[L; LANES]] {
        &self.current[..self.len]
    }

    pub fn set(&mut self, requests: impl Iterator<Item = [L; LANES]>) {
        self.len = 0;
        for request in requests {
            match self.current.get_mut(self.len) {
                Some(slot) => *slot = request,
                None => self.current.push(request),
            }
            self.len += 1;
        }
    }

    /// Moves on to the requests that `split` writes and counts, given the current ones.
    pub fn advance(&mut self, split: impl FnOnce(&[[L; LANES]], &mut [[L; LANES]]) -> usize) {
        self.len = split(
            &self.current[..self.len],
            grown(&mut self.next, 2 * self.len + 16),
        );
        std::mem::swap(&mut self.current, &mut self.next);
    }
}

/// The portable way to split requests.
pub(super) struct Splitter<L> {
    /// A tuple and its serial number, which counts on from level to level, as the
    /// [interner](super::interner)'s does.
    slots: Vec<([L; LANES], u32)>,
    next_serial: u32,
    halves: Vec<[[L; LANES]; 2]>,
}

impl<L: Lane> Splitter<L> {
    pub fn new() -> Self {
        let blank = [L::default(); LANES];
        Self {
            slots: vec![(blank, 0); MAX_SLOTS],
            next_serial: 1,
            halves: vec![[blank; 2]; BATCH],
        }
    }

    /// Writes a node for each request, and returns the number of `next` ones that they refer to.
    pub fn split(
        &mut self,
        requests: &[[L; LANES]],
        operands: &Operands<'_, L>,
        nodes: &mut [Node],
        next: &mut [[L; LANES]],
    ) -> usize {
        if self.next_serial >= 1 << 31 {
            *self = Self::new();
        }
        let mask = (4 * requests.len()).next_power_of_two().min(MAX_SLOTS) - 1;
        let slots = &mut self.slots[..=mask];
        let first = self.next_serial;
        let mut count = 0;
        // For each half its minimum if it is decided, and else its slot plus `MAX_SLOTS`, which is
        // no terminal and which the mask takes off again.
        let mut tags = [0; 2 * BATCH];
        for (requests, nodes) in requests.chunks(BATCH).zip(nodes.chunks_mut(BATCH)) {
            let halves = halve(requests, operands, &mut self.halves);
            for (half, tag) in halves.iter().zip(&mut tags) {
                let least: u32 = half.iter().copied().fold(half[0], L::min).into();
                let greatest: u32 = half.iter().copied().fold(half[0], L::max).into();
                let slot = (L::hash(half) >> 32) as usize & mask;
                prefetch(slots, slot);
                let decided = (least == 0) | (greatest < TERMINALS);
                *tag = select_unpredictable(decided, least, (slot + MAX_SLOTS) as u32);
            }
            // Whether a half is new is a coin toss, so this loop has no branch on it.
            for ((half, &tag), edge) in halves.iter().zip(&tags).zip(nodes.as_flattened_mut()) {
                let slot = &mut slots[tag as usize & mask];
                let known = (slot.0 == *half) & (slot.1 >= first);
                let serial = select_unpredictable(known, slot.1, first + count);
                *slot = (*half, serial);
                *edge = select_unpredictable(tag < TERMINALS, tag, serial - first + TERMINALS);
                next[count as usize] = *half;
                count += u32::from(!known & (tag >= TERMINALS));
            }
        }
        self.next_serial += count;
        count as usize
    }
}

/// The false and the true half of each request. A lane that has no node here stays as it is.
fn halve<'a, L: Lane>(
    requests: &[[L; LANES]],
    operands: &Operands<'_, L>,
    halves: &'a mut [[[L; LANES]; 2]],
) -> &'a [[L; LANES]] {
    let halves = &mut halves[..requests.len()];
    for (pair, request) in halves.iter_mut().zip(requests) {
        *pair = [*request; 2];
    }
    for (lane, nodes) in operands
        .iter()
        .enumerate()
        .filter(|(_, nodes)| !nodes.is_empty())
    {
        for pair in &mut *halves {
            let itself = pair[0][lane];
            let index = itself.into().wrapping_sub(TERMINALS) as usize;
            let [low, high] = L::edges(nodes[index.min(nodes.len() - 1)]);
            pair[0][lane] = select_unpredictable(index < nodes.len(), low, itself);
            pair[1][lane] = select_unpredictable(index < nodes.len(), high, itself);
        }
    }
    halves.as_flattened()
}

#[test]
fn the_example_holds() {
    use super::NEUTRAL;
    let [n0, n1, n2] = [0, 1, 2].map(|node| TERMINALS + node);
    let tuple = |lanes: [u32; 2]| std::array::from_fn(|at| *lanes.get(at).unwrap_or(&NEUTRAL));
    let levels: [&[Node]; 2] = [&[[0, n1], [n1, 2]], &[[n0, n0]]];
    let operands = std::array::from_fn(|lane| *levels.get(lane).unwrap_or(&&[][..]));
    let requests = [[n0, n0], [n1, n0], [n1, 1]].map(tuple);
    let mut nodes = [[0; 2]; 3];
    let mut next = [[0; LANES]; 6];
    let count = Splitter::<u32>::new().split(&requests, &operands, &mut nodes, &mut next);
    assert_eq!(nodes, [[0, n0], [n0, n1], [n2, 1]]);
    assert_eq!(next[..count], [[n1, n0], [2, n0], [n1, 1]].map(tuple));
}
