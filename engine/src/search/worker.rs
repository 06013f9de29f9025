//! One thread of a search, and how several share out one tree.
//!
//! Every thread runs the whole test from its root, and they meet only in the table of its method. To
//! keep them apart, a thread marks the child that it is in. Near the root, another thread puts off a
//! marked child until it has tried the others, by when the table usually has its answer. The first child
//! is never put off, since it often ends the node. This is Weill's ABDADA.
//!
//! A thread also looks now and then whether the table has an answer for a node on its own path. If so,
//! it leaves all that it was doing below that node.

#![allow(unsafe_code)]

use c4_reader::{
    Bitboard, SearchError,
    internal::{
        Compiler, FAR_DEPTH, Geometry, Halt, Host, Meter, Method, MoveList, Tested, Tree, TreeNode,
        Verdict, depth,
    },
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

    /// The slot of the test of the move on `bit`, and what marks it there.
    fn mark<B: Bitboard>(
        &self,
        board: Geometry<B>,
        node: &impl TreeNode<B>,
        bit: u32,
        target: i32,
    ) -> (&AtomicU32, u32) {
        let child = node.position(board).with_stone(B::cell(bit));
        let hash = ((child.mover + child.occupied).mixed() >> 32) as u32 ^ target as u32;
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
pub struct Worker<'a, 'q, B: Bitboard, M: Method<B>, const AVX2: bool> {
    shift: Shift<'a, 'q>,
    /// The nodes that it has reported to the team.
    reported: u64,
    /// The shared nodes that it is in, with their targets, from the root down.
    path: Vec<(M::Node, i32)>,
    /// The place in the path of a node that another thread has answered, with the answer.
    answered: Option<(usize, Verdict<M::Reason>)>,
    /// Whether its halt was no failure, and only the end of its shift.
    pub was_recalled: bool,
}

impl<'a, 'q, B: Bitboard, M: Method<B>, const AVX2: bool> Worker<'a, 'q, B, M, AVX2> {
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

impl<B: Bitboard, M: Method<B>, const AVX2: bool> Compiler for Worker<'_, '_, B, M, AVX2> {
    #[inline(always)]
    fn apart<T>(work: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if AVX2 {
            // SAFETY: only the tree of a worker calls this, and the caller of `Worker::new` has found the
            // instructions.
            return unsafe { with_avx2(work) };
        }
        portably(work)
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
#[inline(never)]
fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[inline(never)]
fn portably<T>(work: impl FnOnce() -> T) -> T {
    work()
}

impl<B: Bitboard, M: Method<B>, const AVX2: bool> Host<B, M> for Worker<'_, '_, B, M, AVX2> {
    const BY_HEIGHT: bool = AVX2 || cfg!(not(target_arch = "x86_64"));

    #[cold]
    #[inline(never)]
    fn pause(tree: &mut Tree<B, M, Self>) -> Result<(), Halt> {
        let all_nodes = tree.host.report(tree.nodes);
        let shift = &mut tree.host.shift;
        let allowed = match shift.meter.as_mut().map(|meter| meter.check(all_nodes)) {
            Some(Ok(next)) => next - all_nodes,
            Some(Err(cause)) => return Err(tree.halt(cause)),
            None => u64::MAX,
        };
        let is_done = tree.nodes >= shift.most_nodes || tree.method.fill().room < shift.least_room;
        if is_done || shift.team.is_recalled.load(Relaxed) {
            tree.host.was_recalled = true;
            return Err(tree.halt(SearchError::Stopped));
        }
        tree.pause = tree.nodes + allowed.min(PAUSE_NODES);

        let mut path = tree.host.path.iter().enumerate();
        tree.host.answered = path
            .find_map(|(place, (node, target))| Some((place, tree.method.look_up(node, *target)?)));
        tree.host.answered.map_or(Ok(()), |_| Err(Halt))
    }

    #[inline(always)]
    fn try_moves<const COPY: u8>(
        tree: &mut Tree<B, M, Self>,
        node: &M::Node,
        list: &MoveList<B>,
        target: i32,
        losing: bool,
    ) -> Tested<B, M> {
        if node.free() > tree.host.shift.shares_above && depth(node.free(), target) >= SHARED_DEPTH
        {
            Self::apart(
                #[inline(always)]
                move || share::<B, M, AVX2, COPY>(tree, node, list, target, losing),
            )
        } else {
            tree.try_in_order::<COPY>(node, list, target, losing)
        }
    }
}

/// Tries the moves of a shared node, unless another thread answers it first.
#[inline(always)]
fn share<B: Bitboard, M: Method<B>, const AVX2: bool, const COPY: u8>(
    tree: &mut Tree<B, M, Worker<B, M, AVX2>>,
    node: &M::Node,
    list: &MoveList<B>,
    target: i32,
    losing: bool,
) -> Tested<B, M> {
    let place = tree.host.path.len();
    tree.host.path.push((*node, target));
    let verdict = try_unmarked_first::<B, M, AVX2, COPY>(tree, node, list, target, losing);
    tree.host.path.pop();
    let answer = (tree.host.answered).take_if(|&mut (answered, _)| answered == place);
    answer.map_or(verdict, |(_, verdict)| Ok(verdict))
}

#[inline(always)]
fn try_unmarked_first<B: Bitboard, M: Method<B>, const AVX2: bool, const COPY: u8>(
    tree: &mut Tree<B, M, Worker<B, M, AVX2>>,
    node: &M::Node,
    list: &MoveList<B>,
    target: i32,
    losing: bool,
) -> Tested<B, M> {
    let (board, team) = (tree.board::<COPY>(), tree.host.shift.team);
    let (mut all, mut failed) = (Verdict::UNTRIED, B::EMPTY);
    for puts_off in [true, false] {
        for bit in list.sorted(tree.width()) {
            if (failed & B::cell(bit)).any() {
                continue;
            }
            let (slot, mark) = team.mark(board, node, bit, target);
            if puts_off && failed.any() && slot.load(Relaxed) == mark {
                continue;
            }
            slot.store(mark, Relaxed);
            // Another thread may have found since the expansion that the move succeeds.
            let verdict = tree.try_move::<COPY>(node, bit, target, losing, true);
            slot.store(0, Relaxed);
            let verdict = verdict?;
            if verdict.bound >= target {
                tree.history.record(node.free(), bit, failed);
                return Ok(verdict);
            }
            (all, failed) = (all.and(verdict), failed | B::cell(bit));
        }
    }
    Ok(all)
}
