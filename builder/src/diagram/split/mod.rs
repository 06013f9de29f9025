//! One level of a combine: each request, a tuple with a reference into every operand, is split on
//! the level's variable, and the halves that are not yet decided become the next level's requests.
//!
//! Equal halves are merged through a [window](super::window) of recent ones. One that slips through
//! costs only time, since the result is reduced afterwards.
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
//! (n1, 1)    (n1, 1)   new: request 2      (2, 1)    new: request 3    [n2, n3]
//! ```
//!
//! A half is decided if any lane is 0, since no terminal is less. A half whose lanes are all other
//! terminals is decided too, but is too rare to test for, and goes on to the
//! [bottom](super::bottom).

mod portable;

use super::{
    Node, Vectors, grow_to,
    lane::{Lane, OperandLevels},
    prefetch::{CACHE_LINE, prefetch},
    window::{BATCH_LEN, Window},
};
use bytemuck::zeroed_box;

/// How many nodes of an operand are prefetched beyond the place that the requests have reached.
const NODES_AHEAD: usize = 256;

/// The requests of a combine, as tuples of `N` lanes, and the means to take them down a level.
pub(super) struct Splitter<L, const N: usize> {
    /// Only the first `len` are requests. The buffer never shrinks.
    requests: Vec<[L; N]>,
    len: usize,
    /// Room for the requests of the next level.
    next: Vec<[L; N]>,
    window: Box<Window<L, N>>,
    vectors: Option<Vectors>,
}

impl<L: Lane, const N: usize> Splitter<L, N>
where
    [L; N]: Default,
{
    pub fn new(vectors: Option<Vectors>) -> Self {
        Self {
            requests: Vec::new(),
            len: 0,
            next: Vec::new(),
            window: zeroed_box(),
            vectors,
        }
    }

    pub fn requests(&self) -> &[[L; N]] {
        &self.requests[..self.len]
    }

    /// Takes over requests whose references all fit these lanes.
    pub fn set<From: Lane>(&mut self, requests: &[[From; N]]) {
        self.len = requests.len();
        let lanes = grow_to(&mut self.requests, self.len).as_flattened_mut();
        for (lane, &reference) in lanes.iter_mut().zip(requests.as_flattened()) {
            *lane = L::truncate(reference.into());
        }
    }

    /// Writes a node for each request, and goes on to the requests that those refer to.
    pub fn split(&mut self, operands: [&[[L; 2]]; N], nodes: &mut [Node]) {
        let total = self.len;
        let next = grow_to(&mut self.next, 2 * total + 16);
        let window = &mut *self.window;
        let placeholder = [[L::default(); 2]];
        let level = OperandLevels::new(operands, &placeholder);
        let mut fetched = [0; N];
        window.begin_level(total);
        // The vector code takes requests eight at a time. What fills up the last eight is ignored.
        let batches = grow_to(&mut self.requests, total.next_multiple_of(8)).chunks(BATCH_LEN / 2);
        for (requests, nodes) in batches.zip(nodes.chunks_mut(BATCH_LEN / 2)) {
            let share = (window.done + 2 * BATCH_LEN) as f32 / total as f32;
            prefetch_share(&operands, share, &mut fetched);
            let references = nodes.as_flattened_mut();
            match self.vectors {
                Some(vectors) => vectors.split(window, requests, &level, references, next),
                None => portable::split(window, requests, &level, references, next),
            }
        }
        self.len = window.count;
        std::mem::swap(&mut self.requests, &mut self.next);
    }
}

/// Prefetches the first `share` of each operand's nodes, going on from those that are `fetched`.
/// Requests use the nodes of a level roughly in order, and none of those is in the cache yet.
#[inline(always)]
fn prefetch_share<L, const N: usize>(
    operands: &[&[[L; 2]]; N],
    share: f32,
    fetched: &mut [usize; N],
) {
    for (nodes, fetched) in operands.iter().zip(fetched) {
        let wanted = nodes
            .len()
            .min((share * nodes.len() as f32) as usize + NODES_AHEAD);
        while *fetched < wanted {
            prefetch(nodes, *fetched);
            *fetched += CACHE_LINE / size_of::<[L; 2]>();
        }
    }
}

#[test]
fn the_example_holds() {
    use super::{NEUTRAL, TERMINALS};
    let [n0, n1, n2, n3] = [0, 1, 2, 3].map(|node| TERMINALS + node);
    let tuple = |lanes: [u32; 2]| std::array::from_fn(|at| *lanes.get(at).unwrap_or(&NEUTRAL));
    let levels: [&[Node]; 2] = [&[[0, n1], [n1, 2]], &[[n0, n0]]];
    let level = |lane: usize| levels.get(lane).copied().unwrap_or_default();
    let mut splitter = Splitter::<u32, 8>::new(None);
    splitter.set(&[[n0, n0], [n1, n0], [n1, 1]].map(tuple));
    let mut nodes = [[0; 2]; 3];
    splitter.split(std::array::from_fn(level), &mut nodes);
    assert_eq!(nodes, [[0, n0], [n0, n1], [n2, n3]]);
    let next = [[n1, n0], [2, n0], [n1, 1], [2, 1]];
    assert_eq!(splitter.requests(), next.map(tuple));
}
