//! Hashing and comparing keys a word at a time, with no branch. A key is a whole number of words.

use bytemuck::{Pod, bytes_of};

/// The default factor of [`hash`]. It is odd, so that different words have different products.
pub const FACTOR: u64 = 0x9e37_79b9_7f4a_7c15;

#[inline(always)]
pub fn words<K: Pod>(key: &K) -> impl Iterator<Item = u64> {
    const { assert!(size_of::<K>().is_multiple_of(8)) };
    let words = bytes_of(key).as_chunks().0;
    words.iter().map(|&bytes| u64::from_ne_bytes(bytes))
}

/// A hash whose high bits are well mixed. `factor` must be odd.
#[inline(always)]
pub fn hash<K: Pod>(key: &K, factor: u64) -> u64 {
    words(key).fold(0, |hash, word| {
        (hash.rotate_left(29) ^ word).wrapping_mul(factor)
    })
}

/// Whether two keys are unequal.
#[inline(always)]
pub fn differ<K: Pod>(a: &K, b: &K) -> bool {
    words(a).zip(words(b)).fold(0, |all, (a, b)| all | a ^ b) != 0
}
