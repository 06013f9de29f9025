//! The network with the vectors of AVX2 and AVX-512. `pulp` finds out what the processor has.

use super::{
    Network,
    forward::{self, Outputs},
    layer::{Multiplier, PairWeights, TILE},
};
use crate::rules::RawPosition;
use core::arch::x86_64::{__m256i, __m512i};
use pulp::{
    cast,
    x86::{V3, V4},
};

/// The work that `pulp` compiles for its instructions. A closure would not surely be inlined there.
struct Run<'a, M> {
    multiplier: M,
    network: &'a Network<'a>,
    position: &'a RawPosition<u128>,
}

impl<M: Multiplier> pulp::NullaryFnOnce for Run<'_, M> {
    type Output = Outputs;

    #[inline(always)]
    fn call(self) -> Outputs {
        forward::run(self.multiplier, self.network.weights, self.position)
    }
}

macro_rules! with_vectors {
    ($name:ident, $level:ty, [$vector:ty; $count:literal], $a:ident.$multiply:ident, $b:ident.$add:ident) => {
        /// The outputs, if the processor has these instructions.
        pub fn $name(network: &Network, position: &RawPosition<u128>) -> Option<Outputs> {
            let multiplier = <$level>::try_new()?;
            Some(multiplier.vectorize(Run {
                multiplier,
                network,
                position,
            }))
        }

        impl Multiplier for $level {
            #[inline(always)]
            fn sums<const ROWS: usize>(
                self,
                weights: &[PairWeights],
                rows: [&[[i16; 2]]; ROWS],
            ) -> [[i32; TILE]; ROWS] {
                let mut sums: [[$vector; $count]; ROWS] = [cast([0; TILE]); ROWS];
                let len = rows
                    .iter()
                    .fold(weights.len(), |len, row| len.min(row.len()));
                // Cut to one length, they need no check of bounds in the loop.
                let (weights, mut rows) = (&weights[..len], rows);
                for row in &mut rows {
                    *row = &row[..len];
                }

                for index in 0..len {
                    let weights: [$vector; $count] = cast(weights[index]);
                    for (sums, row) in sums.iter_mut().zip(rows) {
                        let pair = cast([cast::<_, i32>(row[index]); TILE / $count]);
                        for (sum, weights) in sums.iter_mut().zip(weights) {
                            *sum = self.$b.$add(*sum, self.$a.$multiply(pair, weights));
                        }
                    }
                }
                sums.map(cast)
            }
        }
    };
}

with_vectors!(
    avx2,
    V3,
    [__m256i; 4],
    avx2._mm256_madd_epi16,
    avx2._mm256_add_epi32
);
with_vectors!(
    avx512,
    V4,
    [__m512i; 2],
    avx512bw._mm512_madd_epi16,
    avx512f._mm512_add_epi32
);
