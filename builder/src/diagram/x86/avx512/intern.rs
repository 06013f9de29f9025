//! [Interning by scatter](crate::diagram::scatter), sixteen pairs at a time.

use super::unzip;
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

#[target_feature(enable = "avx512f,avx512bw,bmi2,popcnt")]
pub fn intern(
    scratch: &mut Scratch,
    pairs: &[Node],
    references: &mut [Ref],
    distinct: &mut [Node],
) -> usize {
    assert!((1..1 << 29).contains(&pairs.len()));
    let splat = |value: usize| _mm512_set1_epi32(value as i32);
    let indices = |group: usize| _mm512_add_epi32(lanes!(|i| i), splat(16 * group));
    let halves = |group: &[Node; 16]| cast::<_, [__m512i; 2]>(*group);
    // The lanes that are not one terminal twice. The zeros that fill the last group are.
    let open = |(low, high)| {
        _mm512_cmpneq_epu32_mask(low, high)
            | _mm512_cmpge_epu32_mask(low, splat(TERMINALS as usize))
    };
    let mut spare = [[0; 2]; 16];
    let groups = groups(pairs, &mut spare);
    let slots = grown(&mut scratch.slots, (2 * pairs.len()).next_power_of_two());
    let firsts = grown(&mut scratch.firsts, groups.len());
    let numbers = grown(&mut scratch.numbers, groups.len());
    let opens = grown(&mut scratch.opens, groups.len());
    let pending = grown(&mut scratch.pending, pairs.len() + 16);

    let (high_factor, hashes_differ) = high_factor(pairs);
    let index_bits = slots.len().ilog2() as usize;
    let index_mask = splat(slots.len() - 1);
    let slot = |hash| _mm512_srlv_epi32(hash, splat(32 - index_bits));
    let rest = |hash| _mm512_sllv_epi32(hash, splat(index_bits));
    for (at, (group, first)) in groups.clone().zip(&mut *firsts).enumerate().rev() {
        let (low, high) = unzip(halves(group)[0], halves(group)[1]);
        let hash = _mm512_add_epi32(
            _mm512_mullo_epi32(low, splat(FACTOR)),
            _mm512_mullo_epi32(high, splat(high_factor)),
        );
        (*first, opens[at]) = (cast(hash), open((low, high)));
        // The highest lane wins a scatter, so the lanes go backwards too.
        let reverse = |vector| _mm512_permutexvar_epi32(lanes!(|i| 15 - i), vector);
        let to = reverse(slot(hash));
        let entry = reverse(_mm512_or_si512(rest(hash), indices(at)));
        // SAFETY: the shift leaves a slot below `slots.len()`.
        unsafe { _mm512_i32scatter_epi32::<4>(slots.as_mut_ptr().cast(), to, entry) };
    }

    let mut waiting = 0;
    for (at, ((group, first), &open)) in groups.clone().zip(&mut *firsts).zip(&*opens).enumerate() {
        let hash = cast(*first);
        // SAFETY: as for the scatter.
        let entry = unsafe { _mm512_i32gather_epi32::<4>(slot(hash), slots.as_ptr().cast()) };
        let found = _mm512_min_epu32(_mm512_and_si512(entry, index_mask), splat(pairs.len() - 1));
        let same = if hashes_differ {
            _mm512_cmpeq_epu32_mask(_mm512_andnot_si512(index_mask, entry), rest(hash))
        } else {
            // SAFETY: the indices were clamped to `pairs`.
            let load =
                |indices| unsafe { _mm512_i32gather_epi64::<8>(indices, pairs.as_ptr().cast()) };
            let other = unzip(
                load(_mm512_castsi512_si256(found)),
                load(_mm512_extracti64x4_epi64::<1>(found)),
            );
            let own = unzip(halves(group)[0], halves(group)[1]);
            _mm512_cmpeq_epu32_mask(own.0, other.0) & _mm512_cmpeq_epu32_mask(own.1, other.1)
        };
        *first = cast(_mm512_mask_mov_epi32(indices(at), open, found));
        let unlucky = open & !same;
        let list: [u32; 16] = cast(_mm512_maskz_compress_epi32(unlucky, indices(at)));
        pending[waiting..][..16].copy_from_slice(&list);
        waiting += unlucky.count_ones() as usize;
    }
    retry(
        pairs,
        &mut pending[..waiting],
        slots,
        cast_slice_mut(firsts),
    );

    let mut count = 0;
    for (at, ((group, first), number)) in groups.zip(&*firsts).zip(&mut *numbers).enumerate() {
        let own = unzip(halves(group)[0], halves(group)[1]);
        let new = opens[at] & _mm512_cmpeq_epu32_mask(cast(*first), indices(at));
        let serials = _mm512_add_epi32(lanes!(|i| TERMINALS + i), splat(count));
        *number = cast(_mm512_mask_expand_epi32(own.0, new, serials));
        for half in 0..2 {
            let new = (new >> (8 * half)) as u8;
            let half = halves(group)[half];
            let list: [Node; 8] = cast(_mm512_maskz_compress_epi64(new, half));
            distinct[count..][..8].copy_from_slice(&list);
            count += new.count_ones() as usize;
        }
    }
    let (whole, rest) = references[..pairs.len()].as_chunks_mut::<16>();
    let number = |first: &[u32; 16]| -> [u32; 16] {
        let first = _mm512_min_epu32(cast(*first), splat(pairs.len() - 1));
        // SAFETY: the indices were clamped, and every pair has a number.
        cast(unsafe { _mm512_i32gather_epi32::<4>(first, numbers.as_ptr().cast()) })
    };
    for (references, first) in whole.iter_mut().zip(&*firsts) {
        *references = number(first);
    }
    rest.copy_from_slice(&number(&firsts[firsts.len() - 1])[..rest.len()]);
    count
}
