//! A packed diagram in well under half its bytes, for the disk.
//!
//! A level's nodes are numbered in order of first mention, so half of all edges lead to "the next
//! new node", and many others equal their sibling. Three flags a node say so, and only the other
//! edges are spelt out. Any diagram comes back as it was; one in another order only takes more room.
//!
//! The diagrams that go to the disk have been [flipped](PackedDiagram::flipped), so it is the true
//! edge of a node that is mentioned first:
//!
//! ```text
//! node [false, true]   true is new   false is new   false is true   spelt out
//! [n1, n0]             yes           yes
//! [n2, n2]             yes                          yes
//! [2, n1]                                                           n1, 2
//! ```
//!
//! The bytes begin with three words: the length of the [`PackedDiagram`], its root and its number
//! of levels. Words have 32 bits and are little-endian. Then each level has:
//!
//! 1. the two words of its head in [`PackedDiagram`];
//! 2. a word for the bits of one spelt edge, and a word for the bytes of all of them;
//! 3. a byte of flags for each two nodes;
//! 4. the spelt edges.

use super::{PackedDiagram, Ref, TERMINALS, lane::Lane, packed::Nodes};
use bytemuck::cast_slice_mut;
use std::hint::select_unpredictable;

/// The number of zero bytes at the end, so that a whole word can be read or written at any byte
/// before them.
const SLACK: usize = 8;

/// A node's flag: its true edge leads to the next new node.
const TRUE_IS_NEW: u8 = 1;
/// A node's flag: its false edge leads to the next new node.
const FALSE_IS_NEW: u8 = 2;
/// A node's flag: its two edges are equal.
const FALSE_IS_TRUE: u8 = 4;

impl PackedDiagram {
    /// The bytes from which [`Self::decompress`] makes this diagram again.
    pub fn compress(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        bytes.extend((self.0.len() as u32).to_le_bytes());
        bytes.extend(self.0[..2].iter().flat_map(|word| word.to_le_bytes()));
        for (variable, nodes) in self.levels() {
            bytes.extend(nodes.head(variable).map(u32::to_le_bytes).as_flattened());
            match &nodes {
                Nodes::Narrow(nodes) => compress_level(nodes, &mut bytes),
                Nodes::Wide(nodes) => compress_level(nodes, &mut bytes),
            }
        }
        bytes.extend([0; SLACK]);
        bytes
    }

    /// Takes what [`Self::compress`] gave, and may panic on anything else.
    pub fn decompress(mut bytes: &[u8]) -> Self {
        let mut words = vec![0; take_word(&mut bytes) as usize];
        words[..2].fill_with(|| take_word(&mut bytes));
        let levels = words[1] as usize;
        let (heads, mut rest) = words[2..].split_at_mut(2 * levels);
        for head in heads.as_chunks_mut::<2>().0 {
            head.fill_with(|| take_word(&mut bytes));
            let (is_wide, len) = Nodes::shape(*head);
            let nodes;
            (nodes, rest) = rest.split_at_mut(len);
            if is_wide {
                decompress_level::<u32>(&mut bytes, cast_slice_mut(nodes));
            } else {
                decompress_level::<u16>(&mut bytes, cast_slice_mut(nodes));
            }
        }
        Self(words.into())
    }
}

fn take_word(bytes: &mut &[u8]) -> u32 {
    let (word, rest) = bytes.split_first_chunk().expect("a compressed word");
    *bytes = rest;
    u32::from_le_bytes(*word)
}

fn compress_level<L: Lane>(nodes: &[[L; 2]], bytes: &mut Vec<u8>) {
    let edges = nodes.as_flattened().iter();
    let width = Ref::BITS
        - edges
            .fold(0, |all, &edge| all | edge.into())
            .leading_zeros();
    bytes.extend(width.to_le_bytes());
    let start = bytes.len();
    let flag_bytes = nodes.len().div_ceil(2);
    let most = (2 * nodes.len() * width as usize).div_ceil(8);
    bytes.resize(start + 4 + flag_bytes + most + SLACK, 0);
    let (len, rest) = bytes[start..].split_at_mut(4);
    let (flags, spelt) = rest.split_at_mut(flag_bytes);

    // The bits that do not fill a byte yet. They are stored at once, and again when there are more.
    let mut partial = 0u64;
    let mut position = 0;
    let mut spell = |edge: Ref, is_known: bool| {
        partial |= u64::from(select_unpredictable(is_known, 0, edge)) << (position % 8);
        spelt[position / 8..][..8].copy_from_slice(&partial.to_le_bytes());
        let end = position + select_unpredictable(is_known, 0, width as usize);
        partial >>= 8 * (end / 8 - position / 8);
        position = end;
    };
    let mut next = TERMINALS;
    for (two, flags) in nodes.chunks(2).zip(flags) {
        for (at, node) in two.iter().enumerate() {
            let [low, high]: [Ref; 2] = [node[0].into(), node[1].into()];
            let high_is_new = high == next;
            next += Ref::from(high_is_new);
            let low_is_new = low == next;
            next += Ref::from(low_is_new);
            spell(high, high_is_new);
            spell(low, low_is_new | (low == high));
            let own = (TRUE_IS_NEW * u8::from(high_is_new))
                | (FALSE_IS_NEW * u8::from(low_is_new))
                | (FALSE_IS_TRUE * u8::from(low == high));
            *flags |= own << (4 * at);
        }
    }
    let used = position.div_ceil(8);
    len.copy_from_slice(&(used as u32).to_le_bytes());
    bytes.truncate(start + 4 + flag_bytes + used);
}

fn decompress_level<L: Lane>(bytes: &mut &[u8], nodes: &mut [[L; 2]]) {
    let width = take_word(bytes) as usize;
    let used = take_word(bytes) as usize;
    let (flags, spelt) = bytes.split_at(nodes.len().div_ceil(2));
    *bytes = &spelt[used..];

    let mut position = 0;
    let mut read_unless = |is_known: bool, known: Ref| {
        let word = spelt[position / 8..].first_chunk().expect("slack");
        let edge = u64::from_le_bytes(*word) >> (position % 8) & ((1 << width) - 1);
        position += select_unpredictable(is_known, 0, width);
        select_unpredictable(is_known, known, edge as Ref)
    };
    let mut next = TERMINALS;
    for (two, flags) in nodes.chunks_mut(2).zip(flags) {
        for (at, node) in two.iter_mut().enumerate() {
            let has = |flag: u8| flags >> (4 * at) & flag != 0;
            let high = read_unless(has(TRUE_IS_NEW), next);
            next += Ref::from(has(TRUE_IS_NEW));
            let known = select_unpredictable(has(FALSE_IS_NEW), next, high);
            let low = read_unless(has(FALSE_IS_NEW | FALSE_IS_TRUE), known);
            next += Ref::from(has(FALSE_IS_NEW));
            *node = [L::truncate(low), L::truncate(high)];
        }
    }
}
