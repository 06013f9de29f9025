//! Which lines pass through which cells, worked out once for a board.
//!
//! The rows and diagonals of a board are numbered from the bottom up, and a set of them is one integer, like
//! a set of cells. Vertical lines have no number: [`Facts`] knows them by their top cells. All else in this
//! method asks the chart, so it need not know how long a line is, or whether it goes round a cylinder.

use super::facts::Facts;
use crate::rules::{Bitboard, Geometry};

/// The most columns.
pub(super) const MOST_COLUMNS: usize = 16;

/// The bits that the number of a profile may take. The others of a word are for [`salted`].
const PROFILE_BITS: u32 = 53;

/// The key of a profile is its number times this. It is odd, so no two profiles have the same key.
const SCATTER: u64 = 0x9e37_79b9_7f4a_7c15;

/// Multiplying by this undoes that.
const GATHER: u64 = 0xf1de_83e1_9937_733d;
const _: () = assert!(SCATTER.wrapping_mul(GATHER) == 1);

/// The sets in a row of the chart. Most are about the cell with the row's number, and two about that line.
#[derive(Clone, Copy)]
pub(super) enum Set {
    /// The lines through the cell.
    Through,
    /// The cell, and the top cells of the vertical lines through it.
    Stack,
    /// The lines through any cell above it.
    Above,
    /// The lines through any upper cell above it.
    UpperAbove,
    /// The lines through any lower cell above it.
    LowerAbove,
    /// The lines through any lower cell from this one up.
    Lower,
    /// The lines through the cell and, if it is an upper one, through the next. A pairing can refute a line
    /// that is in this set for two playable cells.
    Pairable,
    /// The lines of [`UpperAbove`](Self::UpperAbove) that the next cell's set lacks.
    Unclaimed,
    /// The cells of the line.
    Cells,
    /// Those, and all below them.
    Under,
    /// What a stone on the cell adds to the key of a profile.
    Step,
    /// A byte each: the cell's column, how many lines pass through it, and the line's mirror image.
    Numbers,
}

const SETS: usize = Set::Numbers as usize + 1;

/// The low or the high words of a row's sets.
type Row = [u64; SETS];

/// A board's chart, in memory that the caller lends.
pub struct Chart<'a, B: Bitboard> {
    pub(super) board: Geometry<B>,
    /// The top row and every second row below it. The other rows are the lower ones.
    pub(super) upper_rows: B,
    /// The cells that are the top of a vertical line.
    pub(super) tops: B,
    /// Every bit if a line has four cells, and none if it has five.
    pub(super) if_four: B,
    low: &'a B::PerCell<Row>,
    high: &'a B::PerCell<Row>,
}

// A derive would ask the same of the rows that it borrows.
impl<B: Bitboard> Copy for Chart<'_, B> {}

impl<B: Bitboard> Clone for Chart<'_, B> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'a, B: Bitboard> Chart<'a, B> {
    /// The words that a chart takes.
    pub const WORDS: usize = SETS * (B::BITS * B::BITS / u64::BITS) as usize;

    /// Whether a board has a chart in this integer.
    pub fn suits(board: Geometry<B>) -> bool {
        let (width, height) = (u32::from(board.width), u32::from(board.height));
        let length = u32::from(board.rules().line_length());
        let starts = |cells: u32| (cells + 1).saturating_sub(length);
        let columns = if board.rules().is_cylinder() {
            width
        } else {
            starts(width)
        };
        let profiles = u64::from(height + 1).checked_pow(width);
        columns * (height + 2 * starts(height)) <= B::BITS
            && profiles.is_some_and(|profiles| profiles <= 1 << PROFILE_BITS)
            && width as usize <= MOST_COLUMNS
            // Pairs need not refute a vertical line of three, and nodes count no more than five free cells.
            && (4..=5).contains(&length)
    }

    /// Writes the chart of a board that it suits into [`WORDS`](Self::WORDS) of any contents.
    pub fn draw(board: Geometry<B>, words: &mut [u64]) {
        words.fill(0);
        let rows: &mut [Row] = words.as_chunks_mut().0;
        let mut add = |index: u32, set: Set, members: B| {
            for half in 0..B::BITS / u64::BITS {
                if let Some(row) = rows.get_mut((half * B::BITS + index) as usize) {
                    row[set as usize] |= (members.to_u128() >> (64 * half)) as u64;
                }
            }
        };
        let mut lines = B::per_cell(B::EMPTY);
        let lines = numbered_lines(board, lines.as_mut());
        let through = |cells: B| {
            let passing = (0..).zip(lines).filter(|&(_, &line)| (line & cells).any());
            passing.fold(B::EMPTY, |set, (number, _)| set | B::cell(number))
        };
        for (number, &line) in (0..).zip(lines) {
            let columns = line.bits().map(|bit| board.column_around(B::cell(bit)));
            let columns = columns.fold(B::EMPTY, |all, column| all | column);
            let mirrored = board.mirror(line);
            let mirror = lines.iter().position(|&other| other == mirrored);
            add(number, Set::Cells, line);
            add(number, Set::Under, columns & !board.above(line));
            add(
                number,
                Set::Numbers,
                B::from_u64((mirror.unwrap_or(0) as u64) << 16),
            );
        }
        let (upper_rows, tops) = (board.upper_rows(), tops(board));
        for bit in board.all().bits() {
            let (cell, column) = (B::cell(bit), board.column_at(bit));
            let above = board.above(cell);
            let beyond = (1..board.rules().line_length()).fold(above, |rest, _| board.above(rest));
            let stack = (cell | above) & !beyond & tops;
            let (own, claimed) = (through(cell), through(above & upper_rows));
            add(bit, Set::Through, own);
            add(bit, Set::Stack, cell | stack);
            add(bit, Set::Above, through(above));
            add(bit, Set::UpperAbove, claimed);
            add(bit, Set::LowerAbove, through(above & !upper_rows));
            add(bit, Set::Lower, through((cell | above) & !upper_rows));
            add(bit, Set::Pairable, through(cell | (cell & upper_rows) << 1));
            add(bit, Set::Unclaimed, through(cell << 1 & upper_rows));
            let step = u64::from(board.stride())
                .pow(column.into())
                .wrapping_mul(SCATTER);
            let numbers = u64::from(column) | u64::from(own.count() + stack.count()) << 8;
            add(bit, Set::Step, B::from_u64(step));
            add(bit, Set::Numbers, B::from_u64(numbers));
        }
    }

    /// The chart that was [drawn](Self::draw) in `words`, if they are enough.
    pub fn new(board: Geometry<B>, words: &'a [u64]) -> Option<Self> {
        let rows = words.as_chunks().0;
        Some(Self {
            board,
            upper_rows: board.upper_rows(),
            tops: tops(board),
            if_four: if board.rules().line_length() == 4 {
                !B::EMPTY
            } else {
                B::EMPTY
            },
            low: B::first_cells(rows)?,
            high: B::first_cells(rows.get((B::BITS - u64::BITS) as usize * 2..)?)?,
        })
    }

    /// A set of the cell or the line at `index`. Those of the spare bit above a column are empty.
    #[inline(always)]
    pub(super) fn get(&self, index: u32, set: Set) -> B {
        // The remainder lets the compiler drop the bounds check.
        let word = |rows: &B::PerCell<Row>| {
            let row = rows.as_ref().get((index % B::BITS) as usize);
            u128::from(row.map_or(0, |row| row[set as usize]))
        };
        B::from_u128(word(self.high) << 64 | word(self.low))
    }

    /// The union of a set over `members`, which are cells or lines.
    #[inline(always)]
    pub(super) fn union(&self, members: B, set: Set) -> B {
        let mut union = B::EMPTY;
        for index in members.bits() {
            union |= self.get(index, set);
        }
        union
    }

    /// The lines that are in the set of each of these `cells`.
    #[inline(always)]
    pub(super) fn common(&self, cells: B, set: Set) -> B {
        let mut common = !B::EMPTY;
        for bit in cells.bits() {
            common &= self.get(bit, set);
        }
        common
    }

    /// As [`Geometry::stack_makers`], with no loop.
    #[inline(always)]
    pub(super) fn stack_makers(&self, stones: B) -> B {
        stones << 1 & stones << 2 & (stones << 3 | self.if_four)
    }

    /// What a stone on the cell at `bit` adds to its side's facts.
    #[inline(always)]
    pub(super) fn facts(&self, bit: u32) -> Facts<B> {
        Facts {
            stones: self.get(bit, Set::Stack),
            lines: self.get(bit, Set::Through),
        }
    }

    /// The key of a profile after a stone is dropped on the cell at `bit`. That of the empty board is 0.
    #[inline(always)]
    pub(super) fn key_after(&self, key: u64, bit: u32) -> u64 {
        key.wrapping_add(self.get(bit, Set::Step).to_u128() as u64)
    }

    /// The key of the profile that has these `occupied` cells.
    pub(super) fn key_of(&self, occupied: B) -> u64 {
        occupied.bits().fold(0, |key, bit| self.key_after(key, bit))
    }

    /// The occupied cells of the profile that has this `key`, be it [`salted`] or not.
    pub(super) fn profile_of(&self, key: u64) -> B {
        let (board, mut occupied) = (self.board, B::EMPTY);
        let mut number = key.wrapping_mul(GATHER) % (1 << PROFILE_BITS);
        for column in 0..board.width {
            let (bottom, stride) = (board.cell_at(column, 0), u64::from(board.stride()));
            occupied |= (bottom << (number % stride) as u32) - bottom;
            number /= stride;
        }
        occupied
    }

    /// The column of the cell at `bit`.
    #[inline(always)]
    pub(super) fn column(&self, bit: u32) -> usize {
        self.get(bit, Set::Numbers).to_u128() as usize % MOST_COLUMNS
    }

    /// How many lines pass through the cell at `bit`, vertical ones too.
    #[inline(always)]
    pub(super) fn lines_at(&self, bit: u32) -> i32 {
        i32::from((self.get(bit, Set::Numbers).to_u128() >> 8) as u8)
    }

    /// The same facts of the mirror image.
    pub(super) fn mirror(&self, facts: Facts<B>) -> Facts<B> {
        let image = |line| B::cell((self.get(line, Set::Numbers).to_u128() >> 16) as u32);
        Facts {
            stones: self.board.mirror(facts.stones),
            lines: (facts.lines.bits()).fold(B::EMPTY, |lines, line| lines | image(line)),
        }
    }
}

/// One of many keys of a profile, which depends on the `stones` of one side. No other profile has it.
#[inline(always)]
pub(super) fn salted(key: u64, stones: impl Bitboard) -> u64 {
    key.wrapping_add(stones.mixed() >> PROFILE_BITS << PROFILE_BITS)
}

/// The cells that are the top of a vertical line.
fn tops<B: Bitboard>(board: Geometry<B>) -> B {
    (1..board.rules().line_length()).fold(board.all(), |cells, _| board.above(cells))
}

/// Puts the cells of each row and diagonal in `room`, from the lowest line up.
fn numbered_lines<B: Bitboard>(board: Geometry<B>, room: &mut [B]) -> &[B] {
    let mut count = 0;
    for row in 0..u32::from(board.height) {
        board.for_each_line(|line| {
            let is_vertical = (line & line >> 1).any();
            if !is_vertical
                && line.first_bit() % board.stride() == row
                && let Some(place) = room.get_mut(count)
            {
                (*place, count) = (line, count + 1);
            }
        });
    }
    room.get(..count).unwrap_or_default()
}
