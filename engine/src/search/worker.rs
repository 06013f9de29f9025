//! One thread of a search, and how several share out one tree.
//!
//! Every thread runs the whole test from its root, and they meet only in the transposition table. To
//! keep them apart, a thread marks the child that it is in. Near the root, another thread puts off a
//! marked child until it has tried the others, by when the table usually has its answer. The first child
//! is never put off, since it often ends the node. This is Weill's ABDADA.
//!
//! A thread also looks now and then whether the table has an answer for a node on its own path. If so,
//! it leaves all that it was doing below that node.

#![allow(unsafe_code)]

use super::memory::SharedWord;
use c4_reader::{
    Bitboard, SearchError,
    internal::{Expansion, FAR_DEPTH, Halt, Host, Key, Meter, MoveList, Node, Tree, depth},
};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::Relaxed};

/// The plies from the root in which threads keep apart. `bench/solvers` shows the effect.
pub const SHARED_PLIES: i32 = 26;

/// The least [`depth`] of a node that is worth that. Its children must be in the table that is shared.
const SHARED_DEPTH: i32 = FAR_DEPTH + 3;

/// The nodes between two looks at the other threads.
const PAUSE_NODES: u64 = 1024;

/// The slots for marks. A collision costs only time.
const MARKS: usize = 1 << 12;

/// What the threads of one test share, beside the table.
pub struct Team {
    /// Set once the test has ended, or must be broken off.
    pub is_recalled: AtomicBool,
    /// The nodes of the query, as far as the threads have reported them.
    pub nodes: AtomicU64,
    /// The children that threads are in, each as a hash of its key and target.
    marks: Box<[AtomicU32]>,
}

impl Team {
    pub fn new(threads: usize, nodes: u64) -> Self {
        let marks = if threads > 1 { MARKS } else { 0 };
        Self {
            is_recalled: AtomicBool::new(false),
            nodes: AtomicU64::new(nodes),
            marks: (0..marks).map(|_| AtomicU32::new(0)).collect(),
        }
    }

    /// The slot of a test, and what marks it there.
    fn mark<B: Bitboard>(&self, key: Key<B>, target: i32) -> (&AtomicU32, u32) {
        let hash = (key.mixed() >> 32) as u32 ^ target as u32;
        (&self.marks[hash as usize % MARKS], hash | 1 << 31)
    }
}

/// A thread's part in a test, and when it ends.
pub struct Shift<'a, 'q> {
    pub team: &'a Team,
    /// Only the calling thread has it, since a watcher may need that thread.
    pub meter: Option<&'a mut Meter<'q>>,
    /// The thread keeps apart from others in nodes with more free cells than this.
    pub shares_above: i32,
    /// It recalls the team once it has visited this many nodes.
    pub most_nodes: u64,
    /// It also does so once its room in the table is less than this.
    pub least_room: usize,
}

/// A thread of a search. With `AVX2`, its search is compiled for those instructions, BMI and `popcnt`.
pub struct Worker<'a, 'q, B, const AVX2: bool> {
    shift: Shift<'a, 'q>,
    /// The nodes that it has reported to the team.
    reported: u64,
    /// The shared nodes that it is in, with their targets, from the root down.
    path: Vec<(Key<B>, i32)>,
    /// The place in the path of a node that another thread has answered, with the answer.
    answered: Option<(usize, i32)>,
    /// Whether its halt was no failure, and only the end of its shift.
    pub was_recalled: bool,
}

impl<'a, 'q, B: Bitboard, const AVX2: bool> Worker<'a, 'q, B, AVX2> {
    /// # Safety
    ///
    /// With `AVX2`, the processor must have [`Instructions::Avx2`](crate::instructions::Instructions).
    pub unsafe fn new(shift: Shift<'a, 'q>) -> Self {
        Self {
            shift,
            reported: 0,
            path: Vec::new(),
            answered: None,
            was_recalled: false,
        }
    }

    /// Tells the team that this thread has visited `nodes`, and gives those of the whole query.
    pub fn report(&mut self, nodes: u64) -> u64 {
        let new = nodes - std::mem::replace(&mut self.reported, nodes);
        self.shift.team.nodes.fetch_add(new, Relaxed) + new
    }
}

impl<B: Bitboard, const AVX2: bool> Host<B> for Worker<'_, '_, B, AVX2> {
    type Word = SharedWord;

    const BY_HEIGHT: bool = AVX2 || cfg!(not(target_arch = "x86_64"));

    const HAS_RECENT: bool = true;

    #[cold]
    #[inline(never)]
    fn pause(tree: &mut Tree<B, Self>) -> Result<(), Halt> {
        let all_nodes = tree.host.report(tree.nodes);
        let shift = &mut tree.host.shift;
        let allowed = match shift.meter.as_mut().map(|meter| meter.check(all_nodes)) {
            Some(Ok(next)) => next - all_nodes,
            Some(Err(cause)) => return Err(tree.halt(cause)),
            None => PAUSE_NODES,
        };
        let is_done = tree.nodes >= shift.most_nodes || tree.cache.fill.room < shift.least_room;
        if is_done || shift.team.is_recalled.load(Relaxed) {
            tree.host.was_recalled = true;
            return Err(tree.halt(SearchError::Stopped));
        }
        tree.pause = tree.nodes + allowed.min(PAUSE_NODES);

        let mut path = tree.host.path.iter().enumerate();
        tree.host.answered = path
            .find_map(|(place, &(key, target))| Some((place, tree.cache.get(key).decide(target)?)));
        tree.host.answered.map_or(Ok(()), |_| Err(Halt))
    }

    #[inline(always)]
    fn visit<const COPY: u8>(
        tree: &mut Tree<B, Self>,
        node: &Node<B>,
        target: i32,
        winning: bool,
    ) -> Result<i32, Halt> {
        #[cfg(target_arch = "x86_64")]
        if AVX2 {
            // SAFETY: the caller of `Worker::new` has found the instructions.
            return unsafe { avx2::visit::<B, Self, COPY>(tree, node, target, winning) };
        }
        portable::visit::<B, Self, COPY>(tree, node, target, winning)
    }

    #[inline(always)]
    fn expand<const COPY: u8>(
        tree: &Tree<B, Self>,
        node: &Node<B>,
        moves: B,
        target: i32,
        list: &mut MoveList<B>,
    ) -> Expansion {
        #[cfg(target_arch = "x86_64")]
        if AVX2 {
            // SAFETY: the caller of `Worker::new` has found the instructions.
            return unsafe { avx2::expand::<B, Self, COPY>(tree, node, moves, target, list) };
        }
        portable::expand::<B, Self, COPY>(tree, node, moves, target, list)
    }

    #[inline(always)]
    fn try_moves<const COPY: u8>(
        tree: &mut Tree<B, Self>,
        node: &Node<B>,
        list: &MoveList<B>,
        target: i32,
        losing: bool,
    ) -> Result<i32, Halt> {
        if node.free > tree.host.shift.shares_above && depth(node, target) >= SHARED_DEPTH {
            share::<B, AVX2, COPY>(tree, node, list, target, losing)
        } else {
            tree.try_in_order::<COPY>(node, list, target, losing)
        }
    }
}

/// Tries the moves of a shared node, unless another thread answers it first.
#[inline(never)]
fn share<B: Bitboard, const AVX2: bool, const COPY: u8>(
    tree: &mut Tree<B, Worker<B, AVX2>>,
    node: &Node<B>,
    list: &MoveList<B>,
    target: i32,
    losing: bool,
) -> Result<i32, Halt> {
    let place = tree.host.path.len();
    tree.host.path.push((node.key(), target));
    let bound = try_unmarked_first::<B, AVX2, COPY>(tree, node, list, target, losing);
    tree.host.path.pop();
    let answer = tree
        .host
        .answered
        .take_if(|&mut (answered, _)| answered == place);
    answer.map_or(bound, |(_, bound)| Ok(bound))
}

fn try_unmarked_first<B: Bitboard, const AVX2: bool, const COPY: u8>(
    tree: &mut Tree<B, Worker<B, AVX2>>,
    node: &Node<B>,
    list: &MoveList<B>,
    target: i32,
    losing: bool,
) -> Result<i32, Halt> {
    let (shape, team) = (tree.shape::<COPY>(), tree.host.shift.team);
    let (mut best, mut failed) = (i32::MIN, B::EMPTY);
    for puts_off in [true, false] {
        for bit in list.sorted(tree.width::<COPY>()) {
            if (failed & B::cell(bit)).any() {
                continue;
            }
            let (slot, mark) = team.mark(node.key_after(&shape, bit), target);
            if puts_off && failed.any() && slot.load(Relaxed) == mark {
                continue;
            }
            slot.store(mark, Relaxed);
            let bound = tree.try_move::<COPY>(node, bit, target, losing);
            slot.store(0, Relaxed);
            best = best.max(bound?);
            if best >= target {
                tree.history.record(node, bit, failed);
                return Ok(best);
            }
            failed |= B::cell(bit);
        }
    }
    Ok(best)
}

/// The two functions in which a search spends its time, compiled for one set of instructions.
macro_rules! compiled {
    ($name:ident $(, #[$features:meta])?) => {
        mod $name {
            use super::{Bitboard, Expansion, Halt, Host, MoveList, Node, Tree};

            $(#[$features])?
            #[inline(never)]
            pub fn visit<B: Bitboard, H: Host<B>, const COPY: u8>(
                tree: &mut Tree<B, H>,
                node: &Node<B>,
                target: i32,
                winning: bool,
            ) -> Result<i32, Halt> {
                tree.visit::<COPY>(node, target, winning)
            }

            $(#[$features])?
            #[inline(never)]
            pub fn expand<B: Bitboard, H: Host<B>, const COPY: u8>(
                tree: &Tree<B, H>,
                node: &Node<B>,
                moves: B,
                target: i32,
                list: &mut MoveList<B>,
            ) -> Expansion {
                tree.expand::<COPY>(node, moves, target, list)
            }
        }
    };
}

compiled!(portable);
#[cfg(target_arch = "x86_64")]
compiled!(avx2, #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]);
