//! Lines and threats under any rules. Tables, searches and the builder know them only from here.
//!
//! Everything is built from one step: to shift a set of cells along a direction. To find lines of
//! four along a row, keep the stones whose neighbour is a stone, and then the pairs that another
//! pair follows:
//!
//! ```text
//! stones                    X X X X . X X
//! and those 1 cell ahead    X X X . . X .    the starts of pairs
//! and those 2 cells ahead   X . . . . . .    the starts of fours
//! ```
//!
//! A shift may carry a cell over the top or the bottom of the board into another column. That does
//! no harm: every cell on the way is tested too, and one of those is a spare bit.

use super::{Bitboard, Geometry, Rules};

/// The way that a line runs. A sideways one climbs by `rise` rows in each column: -1, 0 or 1.
#[derive(Clone, Copy)]
enum Direction {
    Vertical,
    Sideways { rise: i32 },
}

/// Calls a method of [`Lines`]. The plain game gets an inlined copy in which the rules are
/// constants, so that its loops fold away. All other rules share one copy.
macro_rules! specialised {
    ($board:ident.$method:ident($($argument:ident),*)) => {{
        #[inline(never)]
        fn general<B: Bitboard>(board: Geometry<B>, $($argument: B),*) -> B {
            Lines(board).$method($($argument),*)
        }
        if $board.rules().has_plain_lines() {
            let rules = Rules::PLAIN;
            Lines(Geometry { rules, ..$board }).$method($($argument),*)
        } else {
            general($board, $($argument),*)
        }
    }};
}

impl<B: Bitboard> Geometry<B> {
    /// Whether `stones` hold a line.
    #[cfg_attr(target_os = "none", inline)]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn has_line(self, stones: B) -> bool {
        specialised!(self.all_starts(stones)).any()
    }

    /// Those of `stones` that are part of a line.
    pub fn in_lines(self, stones: B) -> B {
        let lines = Lines(self);
        lines.union(|direction| lines.spread(lines.starts(stones, direction), direction))
    }

    /// The threats of a side: the cells that would complete a line with its `stones`. Cells that
    /// are taken may be among them.
    #[cfg_attr(target_os = "none", inline)]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn threats(self, stones: B) -> B {
        specialised!(self.threats(stones))
    }

    /// The free cells on which a stone would make a threat along a row or a diagonal: those of the
    /// lines that lack at most two of `stones`, and hold no other stone.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn threat_makers(self, stones: B, occupied: B) -> B {
        specialised!(self.threat_makers(stones, occupied))
    }

    /// The cells on which a stone would make a threat just above itself.
    #[inline(always)]
    pub fn stack_makers(self, stones: B) -> B {
        Lines(self).on_top_of(stones, u32::from(self.rules().line_length()) - 2)
    }

    /// Passes the cells of each line to `visit`, once.
    pub fn for_each_line(self, mut visit: impl FnMut(B)) {
        let lines = Lines(self);
        lines.union(|direction| {
            let mut starts = lines.starts(self.all(), direction);
            // A row that goes all the way round is the same line from any start.
            let goes_round = self.rules().is_cylinder() && self.width == self.rules().line_length();
            if goes_round && matches!(direction, Direction::Sideways { rise: 0 }) {
                starts &= self.column(0);
            }
            for start in starts.bits() {
                visit(lines.spread(B::cell(start), direction));
            }
            starts
        });
    }
}

/// The definitions. They are always inlined, so that a caller's constants reach them.
#[derive(Clone, Copy)]
struct Lines<B>(Geometry<B>);

impl<B: Bitboard> Lines<B> {
    #[inline(always)]
    fn length(self) -> u32 {
        self.0.rules().line_length().into()
    }

    /// The union of `along` over every direction.
    #[inline(always)]
    fn union(self, mut along: impl FnMut(Direction) -> B) -> B {
        along(Direction::Vertical) | self.sideways_union(along)
    }

    /// The union of `along` over rows and diagonals. A board narrower than a line has none, and on
    /// any other no shift is as long as the word.
    #[inline(always)]
    fn sideways_union(self, mut along: impl FnMut(Direction) -> B) -> B {
        let mut cells = B::EMPTY;
        if u32::from(self.0.width) >= self.length() {
            for rise in -1..2 {
                cells |= along(Direction::Sideways { rise });
            }
        }
        cells
    }

    /// `cells`, each moved `steps` cells along a direction: up, or to the right.
    #[inline(always)]
    fn forwards(self, cells: B, direction: Direction, steps: u32) -> B {
        match direction {
            Direction::Vertical => cells << steps,
            Direction::Sideways { rise } if self.0.rules().is_cylinder() => {
                raise(self.rotate(cells, steps), rise * steps as i32)
            }
            Direction::Sideways { rise } => cells << (steps * self.step(rise)),
        }
    }

    /// `cells`, each moved `steps` cells against a direction.
    #[inline(always)]
    fn backwards(self, cells: B, direction: Direction, steps: u32) -> B {
        match direction {
            Direction::Vertical => cells >> steps,
            Direction::Sideways { rise } if self.0.rules().is_cylinder() => {
                let rotated = self.rotate(cells, u32::from(self.0.width) - steps);
                raise(rotated, -rise * steps as i32)
            }
            Direction::Sideways { rise } => cells >> (steps * self.step(rise)),
        }
    }

    /// The bits from a cell to the next one of a row or a diagonal.
    #[inline(always)]
    fn step(self, rise: i32) -> u32 {
        self.0.stride().wrapping_add_signed(rise)
    }

    /// `cells`, turned to the right round the cylinder by at least one column and less than all.
    #[inline(always)]
    fn rotate(self, cells: B, columns: u32) -> B {
        let (board, stride) = (self.0, self.0.stride());
        let others = u32::from(board.width) - columns;
        (cells << (columns * stride) | cells >> (others * stride)) & board.all()
    }

    /// Doubles the span of a run, from one cell to a whole line: `join` gets the run so far, and by
    /// how many cells to lengthen it.
    #[inline(always)]
    fn by_doubling(self, mut runs: B, join: impl Fn(B, u32) -> B) -> B {
        let mut span = 1;
        while span < self.length() {
            let steps = span.min(self.length() - span);
            runs = join(runs, steps);
            span += steps;
        }
        runs
    }

    /// The first cell of each line along a direction that lies within `cells`.
    #[inline(always)]
    fn starts(self, cells: B, direction: Direction) -> B {
        self.by_doubling(
            cells,
            #[inline(always)]
            |runs, steps| runs & self.backwards(runs, direction, steps),
        )
    }

    /// All cells of the lines that have these `starts`.
    #[inline(always)]
    fn spread(self, starts: B, direction: Direction) -> B {
        self.by_doubling(
            starts,
            #[inline(always)]
            |runs, steps| runs | self.forwards(runs, direction, steps),
        )
    }

    #[inline(always)]
    fn all_starts(self, stones: B) -> B {
        self.union(
            #[inline(always)]
            |direction| self.starts(stones, direction),
        )
    }

    /// The cells that lie just above a stack of `count` of these `stones`.
    #[inline(always)]
    fn on_top_of(self, stones: B, count: u32) -> B {
        let mut on_top = !B::EMPTY;
        for steps in 1..count + 1 {
            on_top &= self.forwards(stones, Direction::Vertical, steps);
        }
        on_top
    }

    #[inline(always)]
    fn threats(self, stones: B) -> B {
        // No stone lies above a free cell, so a vertical line lacks only its top.
        let on_top = self.on_top_of(stones, self.length() - 1);
        let sideways = self.sideways_union(
            #[inline(always)]
            |direction| self.gaps(stones, direction),
        );
        (on_top | sideways) & self.0.all()
    }

    /// The cells whose runs of `stones` on both sides, along a direction, lack only that cell to be
    /// a line. With `An` for a stone `n` cells ahead and `Bn` for one behind, a line of four is
    /// `A1 A2 A3 | B1 (A1 A2 | B2 (A1 | B3))`, which is worked out from the inside.
    #[inline(always)]
    fn gaps(self, stones: B, direction: Direction) -> B {
        let (mut run_ahead, mut gaps) = (!B::EMPTY, !B::EMPTY);
        for ahead in 1..self.length() {
            run_ahead &= self.backwards(stones, direction, ahead);
            gaps = run_ahead | (gaps & self.forwards(stones, direction, self.length() - ahead));
        }
        gaps
    }

    #[inline(always)]
    fn threat_makers(self, stones: B, occupied: B) -> B {
        let open = stones | (self.0.all() & !occupied);
        let cells = self.sideways_union(
            #[inline(always)]
            |direction| {
                // The starts whose cells so far lack no stone, at most one, and at most two.
                let (mut none, mut one, mut two) = (stones, !B::EMPTY, !B::EMPTY);
                for ahead in 1..self.length() {
                    let stone = self.backwards(stones, direction, ahead);
                    (none, one, two) = (none & stone, none | (one & stone), one | (two & stone));
                }
                self.spread(two & self.starts(open, direction), direction)
            },
        );
        cells & !occupied
    }
}

/// `cells`, moved up by `rows`, or down if that is negative.
#[inline(always)]
fn raise<B: Bitboard>(cells: B, rows: i32) -> B {
    if rows >= 0 {
        cells << rows.unsigned_abs()
    } else {
        cells >> rows.unsigned_abs()
    }
}
