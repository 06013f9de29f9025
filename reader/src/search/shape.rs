//! What the search works out once for a board: masks, and facts about each cell.

use crate::rules::{Bitboard, Geometry};

/// What is known of one cell.
#[derive(Clone, Copy, Default)]
struct Fact {
    /// The bit of its mirror image.
    mirror: u8,
    /// How many lines pass through it.
    lines: u8,
}

/// The facts about a board that take a loop to find.
pub struct CellFacts<B: Bitboard> {
    /// The top row and every second row below it.
    upper_rows: B,
    /// By the bit of each cell.
    cells: B::PerCell<Fact>,
}

impl<B: Bitboard> Default for CellFacts<B> {
    /// Those of no board.
    fn default() -> Self {
        Self {
            upper_rows: B::EMPTY,
            cells: B::per_cell(Fact::default()),
        }
    }
}

impl<B: Bitboard> CellFacts<B> {
    /// Makes them those of `board`.
    pub fn describe(&mut self, board: Geometry<B>) {
        self.upper_rows = board.upper_rows();
        let cells = self.cells.as_mut();
        for (bit, fact) in (0..).zip(cells.iter_mut()) {
            let mirror = board.mirror(B::cell(bit) & board.all()).first_bit() as u8;
            *fact = Fact { mirror, lines: 0 };
        }
        board.for_each_line(|line| {
            for bit in line.bits() {
                if let Some(fact) = cells.get_mut(bit as usize) {
                    fact.lines += 1;
                }
            }
        });
    }

    /// The board that they describe, with them. It may be in a narrower integer than `B`, since a cell
    /// has the same bit in both; in a wider one this gives `None`.
    #[inline(always)]
    pub fn shape<Narrow: Bitboard>(&self, board: Geometry<Narrow>) -> Option<Shape<'_, Narrow>> {
        Some(Shape {
            board,
            upper_rows: self.upper_rows.cast(),
            cells: Narrow::first_cells(self.cells.as_ref())?,
        })
    }
}

/// A board with its facts. It is passed by value, so that a board that is a constant stays one.
pub struct Shape<'a, B: Bitboard> {
    pub(crate) board: Geometry<B>,
    /// The top row and every second row below it.
    pub(crate) upper_rows: B,
    cells: &'a B::PerCell<Fact>,
}

// A derive would ask the same of the facts that it borrows.
impl<B: Bitboard> Copy for Shape<'_, B> {}

impl<B: Bitboard> Clone for Shape<'_, B> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<B: Bitboard> Shape<'_, B> {
    /// The same facts with a board that is equal to this one, but more of which is a constant.
    #[inline(always)]
    pub(super) fn with_board(self, board: Geometry<B>) -> Self {
        Self { board, ..self }
    }

    /// The mirror image of the cell at `bit`.
    #[inline(always)]
    pub(crate) fn mirror(&self, bit: u32) -> B {
        B::cell(at::<B, _>(self.cells, bit).mirror.into())
    }

    /// How many lines pass through the cell at `bit`.
    #[inline(always)]
    pub(crate) fn lines(&self, bit: u32) -> u8 {
        at::<B, _>(self.cells, bit).lines
    }
}

/// The entry of the cell at `bit`. The remainder lets the compiler drop the bounds check.
#[inline(always)]
fn at<B: Bitboard, T: Copy + Default + Send + Sync>(entries: &B::PerCell<T>, bit: u32) -> T {
    let entry = entries.as_ref().get((bit % B::BITS) as usize);
    entry.copied().unwrap_or_default()
}
