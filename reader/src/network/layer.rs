//! One layer: a matrix of weights times each of some rows of numbers. Nearly all of the network's time goes here.
//!
//! The weights are laid out for the instruction that multiplies two pairs of 16 bits and adds the products.
//! Outputs come in tiles of 32. For each tile, and in it for each pair of inputs, come the two weights of each
//! output. Sums wrap around, so they do not depend on the order of the additions.

/// The number 1, among inputs, outputs and biases.
pub const ONE: i16 = 1 << 8;

/// The bits of a weight that lie after its point.
const WEIGHT_BITS: u32 = 11;

/// The outputs of a tile.
pub const TILE: usize = 32;

/// The weights of a tile for one pair of inputs.
pub type PairWeights = [u8; TILE * 4];

/// The rows that go through a tile together, so that each weight is loaded once for all of them.
pub const ABREAST: usize = 3;

/// A way to multiply. All give the same sums.
pub trait Multiplier: Copy {
    /// For each of the `rows`, its sum for each output of a tile. Each row has a pair for each of `weights`.
    fn sums<const ROWS: usize>(
        self,
        weights: &[PairWeights],
        rows: [&[[i16; 2]]; ROWS],
    ) -> [[i32; TILE]; ROWS];
}

/// Needs no particular instructions.
#[derive(Clone, Copy)]
#[cfg_attr(target_arch = "wasm32", expect(dead_code))]
pub struct Scalar;

impl Multiplier for Scalar {
    #[inline(always)]
    fn sums<const ROWS: usize>(
        self,
        weights: &[PairWeights],
        rows: [&[[i16; 2]]; ROWS],
    ) -> [[i32; TILE]; ROWS] {
        rows.map(|row| {
            let mut sums = [0i32; TILE];
            // Many inputs are 0, since a negative output is.
            for (weights, &[a, b]) in weights.iter().zip(row).filter(|(_, pair)| **pair != [0; 2]) {
                for (sum, &[a0, a1, b0, b1]) in sums.iter_mut().zip(weights.as_chunks().0) {
                    let first = i32::from(a) * i32::from(i16::from_le_bytes([a0, a1]));
                    let second = i32::from(b) * i32::from(i16::from_le_bytes([b0, b1]));
                    *sum = sum.wrapping_add(first.wrapping_add(second));
                }
            }
            sums
        })
    }
}

/// A layer from `IN` numbers to `OUT`, which is a whole number of tiles.
#[derive(Clone, Copy)]
pub struct Layer<'a, const IN: usize, const OUT: usize> {
    weights: &'a [PairWeights],
    biases: &'a [[u8; 2]],
}

impl<'a, const IN: usize, const OUT: usize> Layer<'a, IN, OUT> {
    /// Its size in a file: the weights, and then the biases.
    pub const BYTES: usize = (IN + 1) * OUT * 2;

    /// Takes it off the front of `bytes`.
    #[inline(always)]
    pub fn take(bytes: &mut &'a [u8]) -> Self {
        let mut take = |len| bytes.split_off(..len).unwrap_or_default();
        Self {
            weights: take(IN * OUT * 2).as_chunks().0,
            biases: take(OUT * 2).as_chunks().0,
        }
    }

    /// Fills each group of `outputs` from the `rows` of the group with that index. A row may stop short of `IN`
    /// numbers; the rest count as 0.
    #[inline(always)]
    pub fn apply<'r, const ROWS: usize>(
        &self,
        multiplier: impl Multiplier,
        rows: impl Fn(usize) -> [&'r [i16]; ROWS],
        outputs: &mut [[[i16; OUT]; ROWS]],
    ) {
        let tiles = self
            .weights
            .chunks_exact(IN / 2)
            .zip(self.biases.as_chunks::<TILE>().0);
        // A tile's weights stay in the nearest cache while all groups go through them.
        for (tile, (weights, biases)) in tiles.enumerate() {
            for (group, outputs) in outputs.iter_mut().enumerate() {
                let sums = multiplier.sums(weights, rows(group).map(|row| row.as_chunks().0));
                for (outputs, sums) in outputs.iter_mut().zip(&sums) {
                    let Some(outputs) = outputs.as_chunks_mut::<TILE>().0.get_mut(tile) else {
                        continue;
                    };
                    for index in 0..TILE {
                        let bias = i32::from(i16::from_le_bytes(biases[index]));
                        let rounded = ((sums[index] >> (WEIGHT_BITS - 1)) + 1) >> 1;
                        outputs[index] = saturated(rounded + bias);
                    }
                }
            }
        }
    }

    /// The outputs for a single row.
    #[inline(always)]
    pub fn apply_to(&self, multiplier: impl Multiplier, row: &[i16; IN]) -> [i16; OUT] {
        let mut outputs = [[[0; OUT]]];
        self.apply(multiplier, |_| [row], &mut outputs);
        outputs[0][0]
    }
}

/// The nearest number of 16 bits.
#[inline(always)]
pub fn saturated(number: i32) -> i16 {
    number.clamp(i16::MIN.into(), i16::MAX.into()) as i16
}
