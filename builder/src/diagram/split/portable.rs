//! The halves of a batch and their tags, without vector instructions.

use super::{
    Lane, Operands,
    window::{OPEN, Window},
};
use crate::diagram::{
    Ref, TERMINALS,
    key::{FACTOR, hash, words},
};
use std::{array::from_fn, hint::select_unpredictable};

#[inline(never)]
pub fn split<L: Lane, const N: usize>(
    window: &mut Window<L, N>,
    requests: &[[L; N]],
    operands: &Operands<'_, L, N>,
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
    operands: &Operands<'_, L, N>,
) {
    let Operands { lens, nodes } = *operands;
    // A lane at a time, so that the operands that do not test the variable cost nothing.
    for lane in (0..N).filter(|&lane| lens[lane] != L::default()) {
        let nodes = nodes[lane];
        let Some(last) = nodes.len().checked_sub(1) else {
            continue;
        };
        for (request, loaded) in requests.iter().zip(&mut window.spare) {
            let index = request[lane].into().wrapping_sub(TERMINALS) as usize;
            loaded[lane] = nodes[index.min(last)];
        }
    }
    let start = window.start();
    let halves = &mut window.tuples[start..][..2 * requests.len()];
    let inputs = requests.iter().zip(&window.spare);
    for ((request, loaded), pair) in inputs.zip(halves.as_chunks_mut::<2>().0) {
        for (edge, half) in pair.iter_mut().enumerate() {
            *half = from_fn(|lane| {
                let has_node = request[lane].index() < lens[lane];
                select_unpredictable(has_node, loaded[lane][edge], request[lane])
            });
        }
    }
    for (half, tag) in halves.iter().zip(&mut window.tags) {
        let open = (hash(half, FACTOR) >> 48) as u32 | OPEN;
        *tag = select_unpredictable(has_zero(half), 0, open);
    }
}

/// Whether a lane is 0. Taking 1 from each lane of a word sets a top bit that was clear only then.
#[inline(always)]
fn has_zero<L: Lane, const N: usize>(tuple: &[L; N]) -> bool {
    let bits = 8 * size_of::<L>();
    let ones = u64::MAX / ((1 << bits) - 1);
    let borrows = words(tuple).fold(0, |all, word| all | word.wrapping_sub(ones) & !word);
    borrows & ones << (bits - 1) != 0
}
