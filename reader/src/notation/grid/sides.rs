//! Turns the cells of a grid into a position: which mark is which side, and whether the stones can
//! lie so. The side with more stones began; with equal counts the notation or the marks must tell.

use super::marks::{self, FREE, Mark, ONE, ZERO};
use crate::{
    Bitboard, BoardOf, PositionError, PositionOf,
    notation::{CellOrder, ErrorKind, NotationOf},
};

/// A mark, and its cells: bit `n` is the `n`th cell of the text.
type Side<B> = (Option<Mark>, B);

/// One way to take the marks of a grid as two sides and a free cell.
#[derive(Clone, Copy)]
pub struct Sides<B> {
    board: BoardOf<B>,
    /// The side that began comes first. One without stones has no mark.
    sides: [Side<B>; 2],
    pub free: Mark,
    /// Why it is not known who began. It is the error unless the stones have a plainer one.
    doubt: Option<ErrorKind>,
}

impl<B: Bitboard> Sides<B> {
    /// Each way to take `cells`, the likeliest first.
    pub fn candidates(notation: NotationOf<B>, cells: &[Mark]) -> impl Iterator<Item = Self> {
        let cells_with = |mark: Mark| {
            // A word at a time, since shifts of 128 bits are slow.
            let word = |cells: &[Mark]| {
                let is_mark = cells.iter().rev().map(|&cell| u64::from(cell == mark));
                u128::from(is_mark.fold(0, |bits, bit| bits << 1 | bit))
            };
            let (low, high) = cells.split_at_checked(64).unwrap_or((cells, &[]));
            B::from_u128(word(high) << 64 | word(low))
        };
        let free = cells_with(FREE) | cells_with(marks::DASH);
        let shows_free = free.any();
        // The first four marks tell enough, since a grid with three kinds of stones is refused.
        let mut known = free;
        let seen: [Side<B>; 4] = core::array::from_fn(|_| {
            let mark = cells.get((!known).first_bit() as usize).copied();
            let own = mark.map_or(B::EMPTY, cells_with);
            known |= own;
            (mark, own)
        });
        let present = seen.into_iter().filter_map(|(mark, _)| mark);
        let has = move |mark| seen.iter().any(|side| side.0 == Some(mark));
        let maybe_free = marks::MAYBE_FREE.into_iter().filter(move |&mark| has(mark));
        let maybe_free = maybe_free.chain(present.filter(|mark| mark.is_picture()));
        // A board may be full, but not of zeros.
        let no_other = (shows_free || !has(ZERO)).then_some(FREE);
        let free = maybe_free.filter(move |_| !shows_free).chain(no_other);
        free.filter_map(move |free| Self::new(notation, seen, free))
    }

    fn new(notation: NotationOf<B>, seen: [Side<B>; 4], free: Mark) -> Option<Self> {
        let mut stones = seen.into_iter().filter(|s| s.0.is_some_and(|m| m != free));
        let mut sides = [(); 2].map(|()| stones.next().unwrap_or_default());
        let marks = sides[0].0.zip(sides[1].0);
        if stones.next().is_some() || marks.is_some_and(|(one, other)| !one.pairs_with(other)) {
            return None;
        }
        // Where the sides are 0 and 1, the first is as often the one as the other.
        let is_binary = matches!(marks, Some((ZERO, ONE) | (ONE, ZERO)));
        let is_named = |(mark, _): Side<B>| {
            mark.is_none_or(|mark| match notation.first {
                Some(name) => mark.is_called(name),
                None => mark.usually_begins() && !is_binary,
            })
        };
        let rank = |side: Side<B>| (side.1.count(), is_named(side));
        if rank(sides[1]) > rank(sides[0]) {
            sides.swap(0, 1);
        }
        let doubt = match notation.first {
            _ if is_named(sides[0]) => None,
            Some(named) => Some(ErrorKind::NotFirst(named)),
            None => (rank(sides[0]).0 == rank(sides[1]).0).then_some(ErrorKind::FirstPlayer),
        };
        Some(Self {
            board: notation.board,
            sides,
            free,
            doubt,
        })
    }

    /// The marks of the side that began and of the other.
    pub fn marks(&self) -> [Option<Mark>; 2] {
        self.sides.map(|(mark, _)| mark)
    }

    /// How many stones have a free cell right below them, if the cells are in `order`.
    pub fn floating(&self, order: CellOrder) -> u32 {
        let [width, height] = [self.board.width(), self.board.height()].map(u32::from);
        let occupied = self.sides[0].1 | self.sides[1].1;
        let supported = match order {
            CellOrder::Rows => occupied >> width | !B::EMPTY << (width * (height - 1)),
            CellOrder::RowsUp => !(!occupied << width),
            CellOrder::Columns => {
                (0..width).fold(occupied << 1, |cells, c| cells | B::cell(c * height))
            }
            CellOrder::ColumnsDown => {
                (1..=width).fold(occupied >> 1, |cells, c| cells | B::cell(c * height - 1))
            }
        };
        (occupied & !supported).count()
    }

    /// The position, if the cells are in `order`.
    pub fn place(&self, order: CellOrder) -> Result<PositionOf<B>, ErrorKind> {
        let board = self.board;
        let [first, second] = self.sides.map(|(_, cells)| self.on_board(cells, order));
        match PositionOf::from_bitboards(board, first, second) {
            Ok(position) => self.doubt.map_or(Ok(position), Err),
            Err(PositionError::Unbalanced) => Err(ErrorKind::Counts {
                more: first.count() as u8,
                fewer: second.count() as u8,
            }),
            Err(PositionError::PlayedOn) if board.has_line(first) && board.has_line(second) => {
                Err(ErrorKind::TwoWinners)
            }
            Err(PositionError::PlayedOn) => Err(self.doubt.unwrap_or(ErrorKind::PlayedOn)),
            // No cell is off the board or taken twice, so a stone floats.
            Err(_) => {
                let occupied = first | second;
                let index = (occupied & !(occupied << 1) & !board.bottom()).first_bit() as u8;
                let stride = board.height().saturating_add(1);
                let (column, row) = (index / stride, index % stride);
                Err(ErrorKind::Floating { column, row })
            }
        }
    }

    /// The bitboard of cells that are numbered as in the text.
    fn on_board(&self, mut cells: B, order: CellOrder) -> B {
        let (board, mut stones, mut line) = (self.board, B::EMPTY, 0);
        let cell_at = |column, row| board.geometry().cell_at(column, row);
        let length = if order.is_by_columns() {
            board.height()
        } else {
            board.width()
        };
        while cells.any() {
            for place in (cells & !(!B::EMPTY << length.into())).bits() {
                let place = place as u8;
                stones |= match order {
                    CellOrder::Rows => cell_at(place, board.height() - 1 - line),
                    CellOrder::RowsUp => cell_at(place, line),
                    CellOrder::Columns => cell_at(line, place),
                    CellOrder::ColumnsDown => cell_at(line, board.height() - 1 - place),
                };
            }
            (cells, line) = (cells >> length.into(), line + 1);
        }
        stones
    }
}
