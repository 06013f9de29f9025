//! Random numbers that stay the same in every release and on every machine, and a random order of a
//! range that takes no memory.

use rand_xoshiro::{
    SplitMix64,
    rand_core::{RngCore, SeedableRng},
};

pub(super) struct Random(SplitMix64);

impl Random {
    /// One of the independent streams of a seed.
    pub fn new(seed: u64, stream: u64) -> Self {
        let mixed = |seed| SplitMix64::seed_from_u64(seed).next_u64();
        Self(SplitMix64::seed_from_u64(mixed(mixed(seed) ^ stream)))
    }

    pub fn next(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number below a small `limit`.
    pub fn below(&mut self, limit: usize) -> usize {
        (self.next() % limit as u64) as usize
    }
}

/// The numbers below `len`, each once, in a random order.
pub(super) struct Shuffle {
    pub len: u64,
    /// For each round, a number to add and an odd one to multiply by.
    keys: [(u64, u64); 4],
}

impl Shuffle {
    pub fn new(len: u64, random: &mut Random) -> Self {
        Self {
            len,
            keys: std::array::from_fn(|_| (random.next(), random.next() | 1)),
        }
    }

    /// The number at a place below `len`.
    pub fn at(&self, place: u64) -> u64 {
        // Each step is one-to-one on words of `bits` bits. Repeating them all until the word is in
        // range again keeps that so, and takes two tries on average. Very short words mix poorly.
        let bits = (u64::BITS - self.len.leading_zeros()).max(8);
        let mask = u64::MAX >> (u64::BITS - bits);
        let mut word = place;
        loop {
            for (addend, factor) in self.keys {
                word = word.wrapping_add(addend).wrapping_mul(factor) & mask;
                word ^= word >> (bits / 2);
            }
            if word < self.len {
                return word;
            }
        }
    }
}
