//! Splits a batch of requests into their halves and tags those, without vector instructions.

use crate::diagram::{
    Ref, TERMINALS,
    key::{FACTOR, hash, words},
    lane::{Lane, OperandLevels},
    window::{UNDECIDED, Window},
};
use std::{array::from_fn, hint::select_unpredictable};

/// Splits a batch of requests. It writes a reference for each half, and appends the new halves to
/// `next`.
#[inline(never)]
pub fn split<L: Lane, const N: usize>(
    window: &mut Window<L, N>,
    requests: &[[L; N]],
    operands: &OperandLevels<'_, L, N>,
    references: &mut [Ref],
    next: &mut [[L; N]],
) {
    halve(window, requests, operands);
    window.merge(references, next);
}

/// Puts the halves of a batch in the window, and tags them.
#[inline(never)]
fn halve<L: Lane, const N: usize>(
    window: &mut Window<L, N>,
    requests: &[[L; N]],
    operands: &OperandLevels<'_, L, N>,
) {
    let (lens, nodes) = (operands.lens(), operands.nodes());
    // A lane at a time, so that the operands that do not test the variable cost nothing.
    for lane in (0..N).filter(|&lane| lens[lane] != L::default()) {
        let nodes = nodes[lane];
        let Some(last) = nodes.len().checked_sub(1) else {
            continue;
        };
        for (request, loaded) in requests.iter().zip(&mut window.loaded) {
            let index = request[lane].into().wrapping_sub(TERMINALS) as usize;
            loaded[lane] = nodes[index.min(last)];
        }
    }
    let start = window.start();
    let halves = &mut window.tuples[start..][..2 * requests.len()];
    let inputs = requests.iter().zip(&window.loaded);
    for ((request, loaded), pair) in inputs.zip(halves.as_chunks_mut::<2>().0) {
        for (edge, half) in pair.iter_mut().enumerate() {
            *half = from_fn(|lane| {
                let has_node = request[lane].index() < lens[lane];
                select_unpredictable(has_node, loaded[lane][edge], request[lane])
            });
        }
    }
    for (half, tag) in halves.iter().zip(&mut window.tags) {
        let undecided = (hash(half, FACTOR) >> 48) as u32 | UNDECIDED;
        *tag = select_unpredictable(has_zero(half), 0, undecided);
    }
}

/// Whether any lane is 0, tested a word at a time. Subtracting 1 from every lane of a word turns the
/// top bit of some lane from 0 to 1 if, and only if, the word has a lane of 0.
#[inline(always)]
fn has_zero<L: Lane, const N: usize>(tuple: &[L; N]) -> bool {
    let bits = 8 * size_of::<L>();
    let ones = u64::MAX / ((1 << bits) - 1);
    let borrows = words(tuple).fold(0, |all, word| all | word.wrapping_sub(ones) & !word);
    borrows & ones << (bits - 1) != 0
}
