//! Numbers the distinct keys of a list, exactly and in order of first appearance, with no branch on
//! a key and no key waiting for the one before it.
//!
//! Every key writes its index to its hash slot, last key first, so that a slot ends up with its
//! first key. Each key then reads its slot back, and nearly always equals the key that it finds.
//! The few that differ go round again with another hash. The slots never need clearing, since every
//! one that is read has just been written.
//!
//! ```text
//! index             0        1        2        3        4
//! key               [3, 70]  [5, 5]   [64, 9]  [3, 70]  [64, 9]
//! slot              p        q        p        p        p
//! read back         0        1        0        0        0
//! equal?            yes      yes      no       yes      no
//! second round                        2                 2
//! first appearance  0        1        2        0        2
//! reference         n0       5        n1       n0       n1
//! ```
//!
//! A key that is its own first appearance takes the next serial number, unless it stands for a
//! terminal, as `[5, 5]` does. The others copy the reference of their first appearance.

use super::{
    Ref, TERMINALS, grow_to,
    key::{FACTOR, differ, hash},
    set_bits,
};
use bytemuck::Pod;

/// Each round of [`retry`] multiplies the hash's factor by this, to get another hash. It is odd.
const NEXT_FACTOR: u64 = 0xd1b5_4a32_d192_ed03;

/// Memory that is reused from list to list.
#[derive(Default)]
pub(super) struct Scatter {
    /// By hash, the index of the first key that has it.
    slots: Vec<u32>,
    /// For each key, the index of its first appearance.
    firsts: Vec<u32>,
    /// The indices of the keys that found another key in their slot.
    pending: Vec<u32>,
}

impl Scatter {
    /// Writes a reference for each key, copies the distinct keys to `distinct`, and returns their
    /// number. A key for which `terminal` gives a reference gets that one, and is left out.
    #[inline(always)]
    pub fn number<K: Pod>(
        &mut self,
        keys: &[K],
        terminal: impl Fn(&K) -> Option<Ref>,
        references: &mut [Ref],
        distinct: &mut [K],
    ) -> usize {
        let firsts = self.first_appearances(keys);
        let mut count = 0;
        for (start, firsts) in (0..).step_by(64).zip(firsts.chunks(64)) {
            let is_own = |(at, &first): (usize, &u32)| u64::from(first == start + at as u32);
            let own = firsts.iter().enumerate().map(is_own);
            for at in set_bits(own.rev().fold(0, |set, bit| set << 1 | bit)) {
                let index = start as usize + usize::from(at);
                references[index] = terminal(&keys[index]).unwrap_or_else(|| {
                    distinct[count] = keys[index];
                    count += 1;
                    TERMINALS + count as Ref - 1
                });
            }
        }
        let references = &mut references[..firsts.len()];
        for (index, &first) in firsts.iter().enumerate() {
            references[index] = references[first as usize];
        }
        count
    }

    #[inline(always)]
    fn first_appearances<K: Pod>(&mut self, keys: &[K]) -> &[u32] {
        let slots = grow_to(&mut self.slots, (2 * keys.len()).next_power_of_two().max(2));
        let firsts = grow_to(&mut self.firsts, keys.len());
        first_in_each_slot(keys, slots, firsts);
        self.pending.clear();
        let groups = keys.chunks(64).zip(firsts.chunks(64));
        for (start, (own, firsts)) in (0..).step_by(64).zip(groups) {
            let has_collided = |(key, &first)| u64::from(differ(key, &keys[first as usize]));
            let collided = own.iter().zip(firsts).map(has_collided);
            for at in set_bits(collided.rev().fold(0, |set, bit| set << 1 | bit)) {
                self.pending.push(start + u32::from(at));
            }
        }
        retry(keys, &mut self.pending, slots, firsts);
        firsts
    }
}

/// Writes, for each key, the index of the first key that has the same slot.
#[inline(always)]
fn first_in_each_slot<K: Pod>(keys: &[K], slots: &mut [u32], firsts: &mut [u32]) {
    // The answers replace the slot numbers in place, which saves a buffer in the cache.
    let slot_numbers = firsts;
    let shift = 64 - slots.len().ilog2();
    for (slot, key) in slot_numbers.iter_mut().zip(keys) {
        *slot = (hash(key, FACTOR) >> shift) as u32;
    }
    for (index, &slot) in slot_numbers.iter().enumerate().rev() {
        slots[slot as usize] = index as u32;
    }
    for slot in slot_numbers {
        *slot = slots[*slot as usize];
    }
}

/// Finds the first appearance of the `pending` keys, which must ascend. The first of them always
/// finds itself in its slot, so each round settles at least one.
pub(super) fn retry<K: Pod>(
    keys: &[K],
    mut pending: &mut [u32],
    slots: &mut [u32],
    firsts: &mut [u32],
) {
    let mut factor = FACTOR;
    while !pending.is_empty() {
        factor = factor.wrapping_mul(NEXT_FACTOR);
        let used = (4 * pending.len()).next_power_of_two().min(slots.len());
        let shift = 64 - used.ilog2();
        let slot = |index: u32| (hash(&keys[index as usize], factor) >> shift) as usize;
        for &index in pending.iter().rev() {
            slots[slot(index)] = index;
        }
        let mut waiting = 0;
        for at in 0..pending.len() {
            let index = pending[at];
            let first = slots[slot(index)];
            firsts[index as usize] = first;
            pending[waiting] = index;
            waiting += usize::from(differ(&keys[first as usize], &keys[index as usize]));
        }
        pending = &mut pending[..waiting];
    }
}
