//! What the AVX2 and AVX-512 versions of a split share, for tuples of every size.
//!
//! A half's tag comes from one 32-bit sum, with a term for each 32 bits of the half:
//!
//! - if those bits hold a lane of 0, the term has 1 in its lower 16 bits;
//! - otherwise it has the lanes times their [`factors`] in its upper 16 bits.
//!
//! So the lower 16 bits of the sum say whether the half is decided, and the upper ones are its hash.

use crate::diagram::{Ref, lane::Lane};
use bytemuck::{Pod, bytes_of, bytes_of_mut};

/// The factor of each lane in a tuple's hash.
#[inline(always)]
pub fn factors<L: Lane, const N: usize>() -> [L; N] {
    const ODD: [Ref; 16] = [
        0x9e37, 0x79b1, 0x85eb, 0xca77, 0xc2b3, 0xae3d, 0x27d5, 0xeb2f, 0x1657, 0x67b1, 0xd1b5,
        0x4a33, 0x94d1, 0x49bb, 0x1331, 0xbf59,
    ];
    std::array::from_fn(|lane| L::truncate(ODD[lane]))
}

/// A vector that is filled with copies of `tuple`.
#[inline(always)]
pub fn repeated<T: Pod, V: Pod>(tuple: &T) -> V {
    let mut vector = V::zeroed();
    for part in bytes_of_mut(&mut vector).chunks_exact_mut(size_of::<T>()) {
        part.copy_from_slice(bytes_of(tuple));
    }
    vector
}
