//! What the network is told of a position: a few small counts for each free cell.
//!
//! A stone matters only through the lines that it is on, so stones are not shown, and neither is the size of
//! the board. That is what lets one set of weights serve every size. A line is *open* for a side if the other
//! has no stone on it.

use crate::rules::{Bitboard, Geometry, RawPosition};

/// The counts of one cell.
pub const FEATURES: usize = 2 * side::COUNT + cell::COUNT;

/// The network sees only so many free cells of a column, from the lowest.
pub const DEPTH: usize = 8;

/// The features of a cell that each side has, first the mover and then the other.
mod side {
    /// The open lines through it: for each of the three sideways directions, those with 0, 1 and 2 stones.
    pub const LINES: usize = 0;
    /// It is playable, and on top of one stone or of two, with room for a line above them.
    pub const STACKS: usize = 9;
    pub const THREAT: usize = 11;
    pub const ABOVE_THREAT: usize = 12;
    pub const JUST_BELOW_THREAT: usize = 13;
    /// The threats that a stone here would make: playable ones, and others on upper and on lower rows.
    pub const MAKES_THREAT: usize = 14;
    /// The lines that the side could still complete, if zugzwang gave it only upper rows, or only lower ones.
    pub const LINES_IN_ZUGZWANG: usize = 17;
    /// The lines with a stone that do not pass above a threat of the other side's.
    pub const UNSHADOWED_LINES: usize = 19;
    pub const COUNT: usize = 20;
}

/// The features that follow those of the sides.
mod cell {
    pub const FREE: usize = 0;
    /// It is on the top row, or an even number of rows below.
    pub const UPPER_ROW: usize = 1;
    /// The mover gets it, if its column is the last to be filled.
    pub const MOVERS_AT_THE_END: usize = 2;
    /// The mover would fill the last cell of the board.
    pub const MOVER_IS_LAST: usize = 3;
    /// The cell to its left is taken, or playable; and the same to its right.
    pub const NEIGHBOURS: usize = 4;
    pub const COUNT: usize = 8;
}

/// The features of each cell, by its bit. Those of a stone are all 0.
pub struct Features([[u8; FEATURES]; 128]);

/// The free cells, by kind.
#[derive(Clone, Copy)]
struct Free<B> {
    all: B,
    playable: B,
    /// Those that are not playable, on upper rows and on the others.
    upper: B,
    lower: B,
}

impl Features {
    /// Those of a position under the plain rules, on a board at least four columns wide.
    #[inline(always)]
    pub fn new<B: Bitboard>(position: &RawPosition<B>) -> Self {
        let (board, playable) = (position.board, position.playable());
        let (all, upper_rows) = (board.all() & !position.occupied, board.upper_rows());
        let free = Free {
            all,
            playable,
            upper: all & !playable & upper_rows,
            lower: all & !playable & !upper_rows,
        };
        let mut features = Self([[0; FEATURES]; _]);
        let (mover, waiter) = (position.mover, position.waiter());
        features.add_side(0, board, free, mover, waiter);
        features.add_side(side::COUNT, board, free, waiter, mover);

        let mut add = |feature, cells| features.add(2 * side::COUNT + feature, cells & all);
        add(cell::FREE, all);
        add(cell::UPPER_ROW, upper_rows);
        if position.free() % 2 == 1 {
            add(cell::MOVER_IS_LAST, all);
            add(cell::MOVERS_AT_THE_END, upper_rows);
        } else {
            add(cell::MOVERS_AT_THE_END, !upper_rows);
        }
        add(cell::NEIGHBOURS, position.occupied << board.stride());
        add(cell::NEIGHBOURS + 1, playable << board.stride());
        add(cell::NEIGHBOURS + 2, position.occupied >> board.stride());
        add(cell::NEIGHBOURS + 3, playable >> board.stride());
        features
    }

    /// Those of the cells that the network sees in a column of the `position`, from the lowest.
    #[inline(always)]
    pub fn of_column<B: Bitboard>(
        &self,
        position: &RawPosition<B>,
        column: u8,
    ) -> &[[u8; FEATURES]] {
        let free = position.board.column(column) & !position.occupied;
        let (first, len) = (free.first_bit() as usize, DEPTH.min(free.count() as usize));
        self.0.get(first..first + len).unwrap_or_default()
    }

    /// Adds 1 to a feature of these cells. Its many copies would make a page's download a tenth larger.
    #[cfg_attr(target_family = "wasm", inline(never))]
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn add<B: Bitboard>(&mut self, feature: usize, cells: B) {
        for bit in cells.bits() {
            if let Some(count) = self.0[bit as usize % 128].get_mut(feature) {
                *count += 1;
            }
        }
    }

    /// Adds the features of the side that has these `stones`, from the feature `first` on.
    #[inline(always)]
    fn add_side<B: Bitboard>(
        &mut self,
        first: usize,
        board: Geometry<B>,
        free: Free<B>,
        stones: B,
        other_stones: B,
    ) {
        let threats = board.threats(stones) & free.all;
        self.add(first + side::THREAT, threats);
        self.add(first + side::ABOVE_THREAT, board.above(threats));
        self.add(first + side::JUST_BELOW_THREAT, threats >> 1 & free.all);

        let (on_one, on_two) = (stones << 1 & free.playable, stones << 2);
        let has_one_above = free.all >> 1;
        let has_two_above = has_one_above & free.all >> 2;
        self.add(first + side::STACKS, on_one & !on_two & has_two_above);
        self.add(first + side::STACKS + 1, on_one & on_two & has_one_above);

        let shadow = board.above(board.threats(other_stones) & free.all);
        for direction in 0..3 {
            // A set of lines is the set of their leftmost cells. `ahead` has the lines whose first, second,
            // third and fourth cell is among `cells`.
            let step = board.stride() + direction as u32 - 1;
            let ahead = |cells: B| {
                [
                    cells,
                    cells >> step,
                    cells >> (2 * step),
                    cells >> (3 * step),
                ]
            };
            let within = |cells: B| ahead(cells).into_iter().fold(!B::EMPTY, B::bitand);
            let touching = |cells: B| ahead(cells).into_iter().fold(B::EMPTY, B::bitor);
            let (mut any, mut two, mut three) = (B::EMPTY, B::EMPTY, B::EMPTY);
            for held in ahead(stones) {
                (any, two, three) = (any | held, two | any & held, three | two & held);
            }
            let open = within(stones | free.all);
            let with_two = open & two & !three;
            let at_hand = stones | free.playable;
            for (feature, lines) in [
                (side::LINES + 3 * direction, open & !any),
                (side::LINES + 3 * direction + 1, open & any & !two),
                (side::LINES + 3 * direction + 2, with_two),
                (side::LINES_IN_ZUGZWANG, within(at_hand | free.upper)),
                (side::LINES_IN_ZUGZWANG + 1, within(at_hand | free.lower)),
                (side::UNSHADOWED_LINES, open & any & !touching(shadow)),
            ] {
                for place in 0..4 {
                    self.add(first + feature, lines << (place * step) & free.all);
                }
            }
            for (kind, cells) in [free.playable, free.upper, free.lower]
                .into_iter()
                .enumerate()
            {
                let [a, b, c, d] = ahead(cells);
                for (place, others) in (0..).zip([b | c | d, a | c | d, a | b | d, a | b | c]) {
                    let makers = (with_two & others) << (place * step) & free.all;
                    self.add(first + side::MAKES_THREAT + kind, makers);
                }
            }
        }
    }
}
