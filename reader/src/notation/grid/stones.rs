//! Turns the cells of a grid into a position: which mark is which side, and whether the stones can
//! lie so. The side with more stones moved first; with equal counts the marks must tell.

use super::marks::{self, Mark};
use crate::{
    Board, Position, PositionError,
    notation::{CellOrder, ErrorKind},
};

/// The bit of each cell of `board`, in `order`.
pub fn bits(board: Board, order: CellOrder) -> impl Iterator<Item = u64> {
    let (width, height) = (board.width(), board.height());
    let (lines, length) = match order {
        CellOrder::Rows | CellOrder::RowsUp => (height, width),
        CellOrder::Columns => (width, height),
    };
    (0..lines).flat_map(move |line| {
        (0..length).map(move |place| match order {
            CellOrder::Rows => board.bit(place, height - 1 - line),
            CellOrder::RowsUp => board.bit(place, line),
            CellOrder::Columns => board.bit(line, place),
        })
    })
}

/// The marks of the two sides, as far as they have stones. One that leads comes first.
#[derive(Clone, Copy)]
pub struct Sides([Option<Mark>; 2]);

impl Sides {
    /// Each way to take `marks` as two sides and a free cell, the likeliest first.
    pub fn candidates(marks: &[Mark]) -> impl Iterator<Item = Self> {
        let shows_free = marks.iter().any(|mark| mark.is_free());
        let maybe_free = marks::MAYBE_FREE
            .into_iter()
            .filter(move |mark| !shows_free && marks.contains(mark));
        // A board may be full, but not of zeros.
        let no_other = (shows_free || !marks.contains(&Mark::Zero)).then_some(Mark::Free);
        maybe_free
            .chain(no_other)
            .filter_map(|free| Self::without(marks, free))
    }

    fn without(marks: &[Mark], free: Mark) -> Option<Self> {
        let is_stone = |mark: &Mark| *mark != free && !mark.is_free() && marks.contains(mark);
        let mut stones = marks::ALL.into_iter().filter(is_stone);
        match (stones.next(), stones.next(), stones.next()) {
            (Some(one), Some(other), None) if !one.pairs_with(other) => None,
            (Some(one), Some(other), None) if other.leads(one) => {
                Some(Self([Some(other), Some(one)]))
            }
            (one, other, None) => Some(Self([one, other])),
            _ => None,
        }
    }

    pub fn stones(self, board: Board, marks: &[Mark], order: CellOrder) -> [u64; 2] {
        self.0.map(|side| {
            let cells = bits(board, order).zip(marks);
            let own = cells.filter(|&(_, &mark)| Some(mark) == side);
            own.fold(0, |stones, (bit, _)| stones | bit)
        })
    }

    pub fn place(
        self,
        board: Board,
        marks: &[Mark],
        order: CellOrder,
    ) -> Result<Position, ErrorKind> {
        let [one, other] = self.stones(board, marks, order);
        let position = position(board, one, other);
        if let [Some(mark), Some(other_mark)] = self.0
            && !mark.leads(other_mark)
            && one.count_ones() == other.count_ones()
            && !matches!(
                position,
                Err(ErrorKind::Floating { .. } | ErrorKind::TwoWinners)
            )
        {
            return Err(ErrorKind::FirstPlayer);
        }
        position
    }

    /// The marks of the side to move and of the other.
    pub fn by_turn(self, marks: &[Mark]) -> [Option<Mark>; 2] {
        let count = |side| marks.iter().filter(|&&mark| Some(mark) == side).count();
        let [one, other] = self.0;
        if count(one) > count(other) {
            [other, one]
        } else {
            [one, other]
        }
    }
}

/// The position with these stones, where `leader` moved first if the counts are equal.
pub fn position(board: Board, leader: u64, other: u64) -> Result<Position, ErrorKind> {
    let (first, second) = if other.count_ones() > leader.count_ones() {
        (other, leader)
    } else {
        (leader, other)
    };
    Position::from_bitboards(board, first, second).map_err(|error| match error {
        PositionError::Unbalanced => ErrorKind::Counts {
            more: first.count_ones() as u8,
            fewer: second.count_ones() as u8,
        },
        PositionError::PlayedOn if board.has_four(first) && board.has_four(second) => {
            ErrorKind::TwoWinners
        }
        PositionError::PlayedOn => ErrorKind::PlayedOn,
        // Cells come from `bits`, so none is off the board or taken twice.
        _ => {
            let index = floating(board, first | second).trailing_zeros() as u8;
            let stride = board.height().saturating_add(1);
            ErrorKind::Floating {
                column: index / stride,
                row: index % stride,
            }
        }
    })
}

/// The stones right above a free cell.
pub fn floating(board: Board, occupied: u64) -> u64 {
    occupied & !(occupied << 1) & !board.bottom()
}
