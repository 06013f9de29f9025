//! The network with WebAssembly's vectors. A module cannot ask whether it may use them; every browser has had
//! them since 2023.

use super::{
    Network,
    forward::{self, Outputs},
    layer::{Multiplier, PairWeights, TILE},
};
use crate::rules::RawPosition;
use core::arch::wasm32::{i32x4_add, i32x4_dot_i16x8, i32x4_extract_lane, i32x4_splat, u64x2};

#[derive(Clone, Copy)]
struct Simd128;

/// The outputs.
#[target_feature(enable = "simd128")]
pub fn simd128(network: &Network, position: &RawPosition<u128>) -> Outputs {
    forward::run(Simd128, network.weights, position)
}

impl Multiplier for Simd128 {
    fn sums<const ROWS: usize>(
        self,
        weights: &[PairWeights],
        rows: [&[[i16; 2]]; ROWS],
    ) -> [[i32; TILE]; ROWS] {
        rows.map(|row| sums_of(weights, row))
    }
}

/// One row at a time, since the sums of a tile take half of the registers.
#[target_feature(enable = "simd128")]
#[inline(never)]
fn sums_of(weights: &[PairWeights], row: &[[i16; 2]]) -> [i32; TILE] {
    let mut sums = [i32x4_splat(0); TILE / 4];
    for (weights, &[a, b]) in weights.iter().zip(row) {
        let pair = i32x4_splat(i32::from(b) << 16 | i32::from(a as u16));
        for (sum, halves) in sums.iter_mut().zip(weights.as_chunks().0.as_chunks().0) {
            let [low, high] = halves.map(u64::from_le_bytes);
            *sum = i32x4_add(*sum, i32x4_dot_i16x8(pair, u64x2(low, high)));
        }
    }
    let mut numbers = [0; TILE];
    for (numbers, sum) in numbers.as_chunks_mut().0.iter_mut().zip(sums) {
        *numbers = [
            i32x4_extract_lane::<0>(sum),
            i32x4_extract_lane::<1>(sum),
            i32x4_extract_lane::<2>(sum),
            i32x4_extract_lane::<3>(sum),
        ];
    }
    numbers
}
