//! Goes through a [`Tree`] in a loop, with the path from the root in lent memory. Recursion takes a few
//! hundred bytes of stack for each ply, which a chip does not have. Both visit the same nodes.
//!
//! Each node on the path that has a choice of moves has a frame there. A node with one move needs none,
//! since its answer is that of the move.
//!
//! | Words of a frame | Hold |
//! |---|---|
//! | 2 | Its [`Progress`] |
//! | 5 for each 64 bits of the board | The [`Node`] |
//! | 1 for each 4 columns | Its [`MoveList`] |

use crate::{
    Board, Bounds,
    rules::{Bitboard, Geometry},
    search::{
        method::Method,
        move_list::{Move, MoveList},
        node::Node,
        tree::{ANY_GAME, Halt, Host, Pending, Tree, Visit},
    },
};

/// The words of stack that are taken at a time if too few are lent. They hold any path on 7x6.
const STACK_WORDS: usize =
    Board::STANDARD.cells() as usize * frame_words::<u64>(Board::STANDARD.width());

/// The words of the longest path on a board.
pub(in crate::search) fn path_words<B: Bitboard>(board: Geometry<B>) -> usize {
    usize::from(board.cells()) * frame_words::<B>(board.width)
}

#[inline(always)]
const fn frame_words<B: Bitboard>(width: u8) -> usize {
    2 + Node::<B>::WORDS + MoveList::<B>::words(width)
}

/// The parts of a frame.
struct Frame<'a> {
    progress: &'a mut [u64; 2],
    node: &'a mut [u64],
    moves: &'a mut [u64],
}

impl<'a> Frame<'a> {
    /// The frame of `size` words from `start`, if the path has room for it.
    #[inline(always)]
    fn at<B: Bitboard>(path: &'a mut [u64], start: usize, size: usize) -> Option<Self> {
        let words = path.get_mut(start..)?.get_mut(..size)?;
        let (progress, rest) = words.split_first_chunk_mut()?;
        let (node, moves) = rest.split_at_mut_checked(Node::<B>::WORDS)?;
        Some(Self {
            progress,
            node,
            moves,
        })
    }
}

/// How far the test of a node has come.
struct Progress {
    pending: Pending,
    /// The move that is being tried.
    last: Move,
    target: i32,
    /// The node's free cells.
    free: u8,
}

impl Progress {
    #[inline(always)]
    fn pack(&self) -> [u64; 2] {
        let Pending {
            bounds,
            best,
            start,
        } = self.pending;
        let [last_low, last_high] = self.last.0.to_le_bytes();
        let (low, high, target) = (bounds.low as u8, bounds.high as u8, self.target as u8);
        let bytes = [
            last_low, last_high, best as u8, low, high, target, self.free, 0,
        ];
        [u64::from_le_bytes(bytes), start]
    }

    #[inline(always)]
    fn unpack([bytes, start]: [u64; 2]) -> Self {
        let [last_low, last_high, best, low, high, target, free, _] = bytes.to_le_bytes();
        let signed = |byte: u8| i32::from(byte as i8);
        let bounds = Bounds {
            low: signed(low),
            high: signed(high),
        };
        Self {
            pending: Pending {
                bounds,
                best: signed(best),
                start,
            },
            last: Move(i16::from_le_bytes([last_low, last_high])),
            target: signed(target),
            free,
        }
    }
}

/// Tests a node, as [`Tree::visit`] does, and leaves any other in its place. `path` may have any
/// contents and any length.
#[inline(never)]
pub(in crate::search) fn visit<
    B: Bitboard,
    M: Method<B, Node = Node<B>, Reason = ()>,
    H: Host<B, M>,
>(
    tree: &mut Tree<B, M, H>,
    node: &mut Node<B>,
    root_target: i32,
    mut winning: bool,
    path: &mut [u64],
) -> Result<i32, Halt> {
    let width = tree.board::<ANY_GAME>().width;
    let size = frame_words::<B>(width);
    let (mut target, mut used) = (root_target, 0usize);
    loop {
        let mut list = MoveList::new();
        let bit = 'next: {
            let mut bound = match Frame::at::<B>(path, used, size) {
                None => visit_on_stack(tree, node, target, winning)?,
                Some(frame) => match tree.enter::<ANY_GAME>(node, target, winning, &mut list)? {
                    Visit::Decided(verdict) => verdict.bound,
                    Visit::Forced { bit, losing } => {
                        winning = losing;
                        break 'next bit;
                    }
                    Visit::Open(pending) => {
                        let (last, free) = (Move::START, node.free as u8);
                        *frame.progress = Progress {
                            pending,
                            last,
                            target,
                            free,
                        }
                        .pack();
                        node.save(frame.node);
                        list.save(frame.moves);
                        used += size;
                        // As if a move before the first had failed.
                        Bounds::ANY.low
                    }
                },
            };
            // Pass the bound up, until a node has another move to try. The two sides never have the same
            // target, so that tells whose bound it is.
            loop {
                let Some(frame) = Frame::at::<B>(path, used.wrapping_sub(size), size) else {
                    return Ok(if target == root_target { bound } else { -bound });
                };
                let mut progress = Progress::unpack(*frame.progress);
                if target != progress.target {
                    (bound, target) = (-bound, progress.target);
                }
                node.restore(frame.node, tree.board::<ANY_GAME>().bottom, progress.free);
                list.restore(frame.moves);
                progress.pending.best = progress.pending.best.max(bound);
                if bound >= target {
                    let failed = list.before(progress.last, width);
                    tree.history.record(node.free, progress.last.bit(), failed);
                } else if let Some(next) = list.after(progress.last, width) {
                    progress.last = next;
                    frame.progress[0] = progress.pack()[0];
                    winning = progress.pending.is_losing();
                    break 'next next.bit();
                }
                bound = tree.leave(node, target, &progress.pending, ()).bound;
                used -= size;
            }
        };
        *node = tree.method.play(tree.board::<ANY_GAME>(), node, bit);
        target = 1 - target;
    }
}

/// Goes on where the lent memory ends. Only then does a path take any stack.
#[cold]
#[inline(never)]
fn visit_on_stack<B: Bitboard, M: Method<B, Node = Node<B>, Reason = ()>, H: Host<B, M>>(
    tree: &mut Tree<B, M, H>,
    node: &mut Node<B>,
    target: i32,
    winning: bool,
) -> Result<i32, Halt> {
    visit(tree, node, target, winning, &mut [0; STACK_WORDS])
}

#[cfg(test)]
mod tests {
    extern crate std;

    use super::*;
    use crate::{
        AnyBoard, AnyPosition, Values,
        rules::{RawPosition, Settled},
        search::{
            SearchError,
            fill::Fill,
            meter::Meter,
            order::History,
            positions::{ByPosition, cache::Cache, recent::Recent},
            shape::CellFacts,
            tester::Oracle,
        },
    };
    use core::cell::Cell;
    use std::{vec, vec::Vec};

    /// All that a test gives and leaves behind: by a walk with so many words for its path, or by recursion.
    fn traces<B: Bitboard>(
        position: &RawPosition<B>,
        target: i32,
        path: Option<usize>,
    ) -> (Result<i32, SearchError>, u64, Vec<u64>, Vec<[i16; 2]>) {
        let (mut facts, mut history) = (CellFacts::<B>::default(), B::per_cell([0; 2]));
        facts.describe(position.board);
        let (mut words, mut meter) = (vec![0; 512], Meter::new(3000));
        let cache = Cache {
            words: Cell::from_mut(&mut words[..]).as_slice_of_cells(),
            fill: Fill::default(),
        };
        let (shape, oracle) = (
            facts.shape(position.board).unwrap(),
            Oracle::new(&(), Values::Scores),
        );
        let recent = Recent(&mut []);
        let method = ByPosition::<B, _, false> {
            shape,
            cache,
            recent,
        };
        let mut tree = Tree::new(
            position.board,
            oracle,
            History(&mut history),
            method,
            &mut meter,
        );
        let mut node = Node::new(position);
        let bound = match path {
            Some(len) => visit(
                &mut tree,
                &mut node,
                target,
                false,
                &mut vec![u64::MAX; len],
            ),
            None => (tree.visit::<ANY_GAME>(&node, target, false)).map(|verdict| verdict.bound),
        };
        let (bound, nodes) = (bound.map_err(|Halt| tree.failure), tree.nodes);
        (bound, nodes, words, history.as_ref().to_vec())
    }

    /// Gives the nodes that were compared.
    fn compare<B: Bitboard>(position: &RawPosition<B>, target: i32) -> u64 {
        let recursion = traces(position, target, None);
        for len in [0, 40, path_words(position.board)] {
            assert_eq!(
                traces(position, target, Some(len)),
                recursion,
                "{len} words"
            );
        }
        recursion.1
    }

    #[test]
    fn a_walk_does_what_recursion_does_with_any_room_for_its_path() {
        let mut random = 1u64;
        let mut below = |limit: u8| {
            random = random.wrapping_mul(0xd134_2543_de82_ef95).wrapping_add(1);
            (random >> 33) as u32 % u32::from(limit)
        };
        let plain = ["7x6", "4x4", "9x6", "21x2", "2x31", "8x8", "13x8"];
        let others = ["6x5-misere", "6x4-connect3-cylinder"];
        for name in plain
            .iter()
            .chain(others.iter().filter(|_| cfg!(feature = "other-rules")))
        {
            let (board, mut nodes) = (name.parse::<AnyBoard>().unwrap(), 0);
            for _ in 0..60 {
                let mut position = AnyPosition::new(board);
                for _ in 0..below(board.cells()) / 2 {
                    position = position
                        .play(below(board.width()) as u8)
                        .unwrap_or(position);
                }
                let (raw, target) = (position.raw(), below(9) as i32 - 4);
                if !position.is_over() && !matches!(raw.settle(), Settled::Decided(_)) {
                    nodes += raw
                        .fit::<u64>()
                        .map_or_else(|| compare(&raw, target), |raw| compare(&raw, target));
                }
            }
            assert!(nodes > 0, "{name}");
        }
    }
}
