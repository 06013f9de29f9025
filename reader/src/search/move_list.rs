//! The moves of one node, to be taken from the highest rank down.

use crate::rules::Bitboard;

/// The bits of an entry that name its cell.
const CELL_BITS: u32 = 7;
/// Ranks outside these are taken for the nearest one inside.
const LEAST_RANK: i32 = -199;
const GREATEST_RANK: i32 = 310;

/// An entry that holds no move. Every move's entry is greater.
const NONE: i16 = i16::MIN;

/// Moves with their ranks. Each entry is a rank above the bits that name a cell.
///
/// Taking the greatest entry anew each time has no branch to mispredict, unlike a sort, and most
/// nodes want only the first.
pub struct MoveList<B: Bitboard>(B::PerColumn<i16>);

/// An entry of a [`MoveList`].
#[derive(Clone, Copy)]
pub struct Move(pub(super) i16);

impl Move {
    /// Comes before every move.
    pub const START: Self = Self(i16::MAX);

    /// The bit of the cell.
    #[inline(always)]
    pub fn bit(self) -> u32 {
        self.0 as u32 % (1 << CELL_BITS)
    }
}

impl<B: Bitboard> MoveList<B> {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self(B::per_column(NONE))
    }

    /// The words that [`save`](Self::save) fills, on a board of `width` columns.
    #[inline(always)]
    pub(super) const fn words(width: u8) -> usize {
        (width as usize).div_ceil(4)
    }

    /// Packs its first slots, four to a word.
    #[inline(always)]
    pub(super) fn save(&self, words: &mut [u64]) {
        for (word, &[a, b, c, d]) in words.iter_mut().zip(self.0.as_ref().as_chunks().0) {
            let bits = |entry: i16| u64::from(entry as u16);
            *word = bits(a) | bits(b) << 16 | bits(c) << 32 | bits(d) << 48;
        }
    }

    /// Puts those slots back.
    #[inline(always)]
    pub(super) fn restore(&mut self, words: &[u64]) {
        for (&word, four) in words.iter().zip(self.0.as_mut().as_chunks_mut().0) {
            *four = [
                word as i16,
                (word >> 16) as i16,
                (word >> 32) as i16,
                (word >> 48) as i16,
            ];
        }
    }

    /// Puts the move on `bit` in a slot. A board has no more moves than the list has slots.
    #[inline(always)]
    pub(crate) fn set(&mut self, slot: usize, bit: u32, rank: i32) {
        let above_none = rank.clamp(LEAST_RANK, GREATEST_RANK) - LEAST_RANK + 1;
        let entry = i32::from(NONE) + (above_none << CELL_BITS) + bit as i32;
        self.put(slot, entry as i16);
    }

    /// The bit of the move in a slot that has been set.
    #[inline(always)]
    pub(super) fn bit_in(&self, slot: usize) -> u32 {
        let entry = self.0.as_ref().get(slot % (B::BITS as usize / 2));
        Move(entry.copied().unwrap_or(NONE)).bit()
    }

    #[inline(always)]
    pub(super) fn remove(&mut self, slot: usize) {
        self.put(slot, NONE);
    }

    #[inline(always)]
    fn put(&mut self, slot: usize, entry: i16) {
        if let Some(place) = self.0.as_mut().get_mut(slot % (B::BITS as usize / 2)) {
            *place = entry;
        }
    }

    /// The best move after `last`, on a board of `width` columns.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn after(&self, last: Move, width: u8) -> Option<Move> {
        // Adding this makes `last` the least number, so that the entries from there up wrap round to
        // below all others. Whole vectors of eight entries are quicker than exactly `width`.
        let turn = i16::MIN.wrapping_sub(last.0);
        let greatest = |eight: &[i16; 8]| {
            eight
                .iter()
                .fold(NONE, |most, entry| most.max(entry.wrapping_add(turn)))
        };
        let (first, others) = self.0.as_ref().as_chunks().0.split_first()?;
        let mut next = greatest(first);
        for eight in others.iter().take(usize::from(width - 1) / 8) {
            next = next.max(greatest(eight));
        }
        let next = next.wrapping_sub(turn);
        (next != NONE && next < last.0).then_some(Move(next))
    }

    /// The cells of the moves that come before `last`.
    #[inline(never)]
    pub(super) fn before(&self, last: Move, width: u8) -> B {
        let entries = self.0.as_ref().iter().take(width.into());
        let earlier = entries.filter(|&&entry| entry > last.0);
        earlier.fold(B::EMPTY, |cells, &entry| cells | B::cell(Move(entry).bit()))
    }

    /// The bit of every move, from the best down.
    pub fn sorted(&self, width: u8) -> impl Iterator<Item = u32> {
        let first = self.after(Move::START, width);
        core::iter::successors(first, move |&last| self.after(last, width)).map(Move::bit)
    }
}
