//! One level of a combine: each request, a tuple with a reference into every operand, is split on
//! the level's variable, and the halves that are not yet decided become the next level's requests.
//!
//! Equal halves are merged through a [window] of recent ones. One that slips through costs only
//! time, since the result is reduced afterwards.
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
//! A half is decided if a lane is 0, the least there is. One of other terminals alone is too rare
//! to test for, and goes on to the [bottom](super::bottom).

mod portable;
pub(super) mod window;

use super::{Node, Ref, TERMINALS, Vectors, grown, prefetch::prefetch};
use bytemuck::{Pod, zeroed_box};
use window::{BATCH, Window};

/// A reference of 16 or 32 bits.
pub(super) trait Lane: Pod + Default + Ord + Into<Ref> {
    #[allow(dead_code, reason = "only the vector twins ask")]
    const IS_NARROW: bool = size_of::<Self>() == 2;
    /// The low bits of a reference.
    fn cut(reference: Ref) -> Self;
    /// The index of the node that this refers to. For a terminal, it is beyond every level's end.
    fn index(self) -> Self;
}

impl Lane for u16 {
    #[inline(always)]
    fn cut(reference: Ref) -> Self {
        reference as u16
    }

    #[inline(always)]
    fn index(self) -> Self {
        self.wrapping_sub(TERMINALS as u16)
    }
}

impl Lane for u32 {
    #[inline(always)]
    fn cut(reference: Ref) -> Self {
        reference
    }

    #[inline(always)]
    fn index(self) -> Self {
        self.wrapping_sub(TERMINALS)
    }
}

/// The requests of a combine, as tuples of `N` lanes, and the means to take them down a level.
pub(super) struct Splitter<L, const N: usize> {
    requests: Vec<[L; N]>,
    len: usize,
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
        let lanes = grown(&mut self.requests, self.len).as_flattened_mut();
        for (lane, &reference) in lanes.iter_mut().zip(requests.as_flattened()) {
            *lane = L::cut(reference.into());
        }
    }

    /// Writes a node for each request, and goes on to the requests that those refer to.
    pub fn split(&mut self, operands: [&[[L; 2]]; N], nodes: &mut [Node]) {
        let total = self.len;
        let next = grown(&mut self.next, 2 * total + 16);
        let window = &mut *self.window;
        let spare = [[L::default(); 2]];
        let level = Operands {
            lens: operands.map(|nodes| L::cut(nodes.len() as Ref)),
            nodes: operands.map(|nodes| if nodes.is_empty() { &spare } else { nodes }),
        };
        let mut fetched = [0; N];
        window.begin_level(total);
        // The vector twins take whole eights; what the last ones hold does not matter.
        let batches = grown(&mut self.requests, total.next_multiple_of(8)).chunks(BATCH / 2);
        for (requests, nodes) in batches.zip(nodes.chunks_mut(BATCH / 2)) {
            // Requests meet the nodes of a level roughly in order, and all of those come from memory.
            let share = (window.done + 2 * BATCH) as f32 / total as f32;
            for (nodes, fetched) in operands.iter().zip(&mut fetched) {
                let wanted = nodes.len().min((share * nodes.len() as f32) as usize + 256);
                while *fetched < wanted {
                    prefetch(nodes, *fetched);
                    *fetched += 64 / size_of::<[L; 2]>();
                }
            }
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

/// The nodes of each operand on one level.
pub(super) struct Operands<'a, L, const N: usize> {
    /// 0 for an operand that does not test the level's variable.
    pub lens: [L; N],
    /// Such an operand has one spare node here, so that index 0 can always be loaded.
    pub nodes: [&'a [[L; 2]]; N],
}

#[test]
fn the_example_holds() {
    use super::NEUTRAL;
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
