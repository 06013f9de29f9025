//! [Interning by scatter](crate::diagram::scatter), eight pairs at a time.

use super::{RANKS, bits, counting, number, splat};
use crate::diagram::{
    Node, Ref, TERMINALS, grown,
    scatter::retry,
    vectors::{
        groups,
        scatter::{FACTOR, Scratch, high_factor},
    },
};
use bytemuck::{cast, cast_slice_mut};
use std::arch::x86_64::*;

/// For each set of lanes, those lanes in order: the inverse of [`RANKS`].
static CHOSEN: [[u8; 8]; 256] = {
    let mut chosen = [[0; 8]; 256];
    let mut at = 0;
    while at < 256 * 8 {
        chosen[at / 8][RANKS[at / 8][at % 8] as usize] = (at % 8) as u8;
        at += 1;
    }
    chosen
};

/// The `chosen` lanes, moved to the front.
#[inline]
#[target_feature(enable = "avx2")]
fn compress(lanes: __m256i, chosen: u8) -> __m256i {
    let order = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(cast(CHOSEN[usize::from(chosen)])));
    _mm256_permutevar8x32_epi32(lanes, order)
}

/// The false edges and the true edges.
#[inline]
#[target_feature(enable = "avx2")]
fn unzip(group: &[Node; 8]) -> (__m256i, __m256i) {
    let [a, b, c, d]: [__m128; 4] = cast(*group);
    let (first, second) = (_mm256_set_m128(c, a), _mm256_set_m128(d, b));
    (
        cast(_mm256_shuffle_ps::<0b10_00_10_00>(first, second)),
        cast(_mm256_shuffle_ps::<0b11_01_11_01>(first, second)),
    )
}

#[inline]
#[target_feature(enable = "avx2")]
fn zip(low: __m256i, high: __m256i) -> [Node; 8] {
    let [a, c]: [__m128i; 2] = cast(_mm256_unpacklo_epi32(low, high));
    let [b, d]: [__m128i; 2] = cast(_mm256_unpackhi_epi32(low, high));
    cast([a, b, c, d])
}

/// The lanes that are one terminal twice, as are the zeros that fill the last group.
#[inline]
#[target_feature(enable = "avx2")]
fn terminal((low, high): (__m256i, __m256i)) -> __m256i {
    let node_bits = _mm256_andnot_si256(splat(TERMINALS as usize - 1), low);
    _mm256_cmpeq_epi32(
        _mm256_or_si256(_mm256_xor_si256(low, high), node_bits),
        splat(0),
    )
}

#[target_feature(enable = "avx2,popcnt")]
pub fn intern(
    scratch: &mut Scratch,
    pairs: &[Node],
    references: &mut [Ref],
    distinct: &mut [Node],
) -> usize {
    assert!((1..1 << 29).contains(&pairs.len()));
    let mut spare = [[0; 2]; 8];
    let groups = groups(pairs, &mut spare);
    let slots = grown(&mut scratch.slots, (2 * pairs.len()).next_power_of_two());
    let eights = |buffer| {
        &mut cast_slice_mut::<_, [u32; 8]>(grown(buffer, groups.len().div_ceil(2)))[..groups.len()]
    };
    let firsts = eights(&mut scratch.firsts);
    let numbers = eights(&mut scratch.numbers);
    let pending = grown(&mut scratch.pending, pairs.len() + 8);

    // At first `numbers` holds each pair's slot, and `firsts` what it writes there.
    let (high_factor, hashes_differ) = high_factor(pairs);
    let index_bits = slots.len().ilog2() as usize;
    let index_mask = splat(slots.len() - 1);
    let outputs = numbers.iter_mut().zip(&mut *firsts);
    for (at, (group, (slot, entry))) in groups.clone().zip(outputs).enumerate() {
        let (low, high) = unzip(group);
        let hash = _mm256_add_epi32(
            _mm256_mullo_epi32(low, splat(FACTOR)),
            _mm256_mullo_epi32(high, splat(high_factor)),
        );
        let rest = _mm256_sllv_epi32(hash, splat(index_bits));
        *slot = cast(_mm256_srlv_epi32(hash, splat(32 - index_bits)));
        *entry = cast(_mm256_or_si256(rest, counting(8 * at)));
    }
    for (to, entries) in numbers.iter().zip(&*firsts).rev() {
        for (&slot, &entry) in to.iter().zip(entries).rev() {
            // SAFETY: the shift left a slot below `slots.len()`.
            unsafe { *slots.get_unchecked_mut(slot as usize) = entry };
        }
    }

    let mut waiting = 0;
    for (at, ((group, from), first)) in groups.clone().zip(&*numbers).zip(&mut *firsts).enumerate()
    {
        // SAFETY: as for the stores.
        let entry = lanes!(|i| unsafe { *slots.get_unchecked(from[i] as usize) });
        let found = _mm256_min_epu32(_mm256_and_si256(entry, index_mask), splat(pairs.len() - 1));
        let own = unzip(group);
        let differences = if hashes_differ {
            _mm256_andnot_si256(index_mask, _mm256_xor_si256(entry, cast(*first)))
        } else {
            let other = unzip(&cast::<_, [u32; 8]>(found).map(|index| pairs[index as usize]));
            _mm256_or_si256(
                _mm256_xor_si256(own.0, other.0),
                _mm256_xor_si256(own.1, other.1),
            )
        };
        let terminal = terminal(own);
        let indices = counting(8 * at);
        *first = cast(_mm256_blendv_epi8(found, indices, terminal));
        let unlucky = !bits(_mm256_or_si256(
            terminal,
            _mm256_cmpeq_epi32(differences, splat(0)),
        ));
        pending[waiting..][..8].copy_from_slice(&cast::<_, [u32; 8]>(compress(indices, unlucky)));
        waiting += unlucky.count_ones() as usize;
    }
    retry(
        pairs,
        &mut pending[..waiting],
        slots,
        firsts.as_flattened_mut(),
    );

    let mut count = 0;
    for (at, ((group, first), numbers)) in groups.zip(&*firsts).zip(&mut *numbers).enumerate() {
        let own = unzip(group);
        let is_first = _mm256_cmpeq_epi32(cast(*first), counting(8 * at));
        let new = _mm256_andnot_si256(terminal(own), is_first);
        *numbers = cast(number(own.0, new, TERMINALS as usize + count));
        let new = bits(new);
        distinct[count..][..8].copy_from_slice(&zip(compress(own.0, new), compress(own.1, new)));
        count += new.count_ones() as usize;
    }
    let firsts = &firsts.as_flattened()[..pairs.len()];
    let numbers = numbers.as_flattened();
    for (reference, &first) in references.iter_mut().zip(firsts) {
        // SAFETY: a first appearance is the index of a pair, and every pair has a number.
        *reference = unsafe { *numbers.get_unchecked(first as usize) };
    }
    count
}
