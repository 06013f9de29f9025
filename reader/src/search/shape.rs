//! What the search works out once for a board: masks, and facts about each cell.

use crate::rules::{Bitboard, Geometry};

/// The facts about a board that take a loop to find. The arrays are indexed by a cell's bit.
pub(super) struct CellFacts<B: Bitboard> {
    /// The top row and every second row below it.
    upper_rows: B,
    /// The bit of each cell's mirror image.
    mirror: B::PerCell<u8>,
    /// How many lines pass through each cell.
    lines: B::PerCell<u8>,
}

impl<B: Bitboard> CellFacts<B> {
    /// Those of no board.
    pub fn empty() -> Self {
        Self {
            upper_rows: B::EMPTY,
            mirror: B::per_cell(0),
            lines: B::per_cell(0),
        }
    }

    /// Makes them those of `board`.
    pub fn describe(&mut self, board: Geometry<B>) {
        self.upper_rows = B::EMPTY;
        for row in (0..board.height).rev().step_by(2) {
            self.upper_rows |= board.bottom << row.into();
        }
        for (bit, image) in (0..).zip(self.mirror.as_mut()) {
            *image = board.mirror(B::cell(bit) & board.all()).first_bit() as u8;
        }
        let lines = self.lines.as_mut();
        lines.fill(0);
        board.for_each_line(|line| {
            for bit in line.bits() {
                if let Some(count) = lines.get_mut(bit as usize) {
                    *count += 1;
                }
            }
        });
    }
}

/// A board with its facts. It is passed by value, so that a board that is a constant stays one.
#[derive(Clone, Copy)]
pub(super) struct Shape<'a, B: Bitboard> {
    pub board: Geometry<B>,
    pub facts: &'a CellFacts<B>,
}

impl<B: Bitboard> Shape<'_, B> {
    /// The top row and every second row below it.
    #[inline(always)]
    pub fn upper_rows(&self) -> B {
        self.facts.upper_rows
    }

    /// The mirror image of the cell at `bit`.
    #[inline(always)]
    pub fn mirror(&self, bit: u32) -> B {
        B::cell(at::<B, _>(&self.facts.mirror, bit).into())
    }

    /// How many lines pass through the cell at `bit`.
    #[inline(always)]
    pub fn lines(&self, bit: u32) -> u8 {
        at::<B, _>(&self.facts.lines, bit)
    }
}

/// The entry of the cell at `bit`. The remainder lets the compiler drop the bounds check.
#[inline(always)]
pub(super) fn at<B: Bitboard, T: Copy + Default>(entries: &B::PerCell<T>, bit: u32) -> T {
    let entry = entries.as_ref().get((bit % B::BITS) as usize);
    entry.copied().unwrap_or_default()
}
