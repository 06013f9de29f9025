//! Random numbers that stay the same in every release and on every machine, and a random order of a
//! range that takes no memory.

/// The SplitMix64 generator of Steele, Lea and Flood.
pub(super) struct Random(u64);

impl Random {
    /// One of the independent streams of a seed.
    pub fn new(seed: u64, stream: u64) -> Self {
        Self(Self(Self(seed).next() ^ stream).next())
    }

    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let bits = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^ bits >> 31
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
