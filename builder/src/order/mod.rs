//! The order in which diagrams test the cells. It changes a build's time and a table's bytes, and
//! never a value.
//!
//! A cell and its mirror image are always neighbours, which makes mirroring a diagram cheap. So an
//! order is a list of the squares of the left half of the board, the middle column included.

mod tuned;

use crate::Error;
use c4_reader::Board;
use std::fmt;

/// A column and a row, from 0.
pub(crate) type Square = (u8, u8);

/// An order of the cells of one board, written as squares of its left half: `b2 b3 a2 b1 ...`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order {
    board: Board,
    squares: Vec<Square>,
}

impl Order {
    /// The order that a build of this board takes by default.
    pub fn new(board: Board) -> Self {
        match tuned::of(board) {
            Some(text) => Self::parse(board, text).expect("the tuned orders are tested"),
            None => Self::by_distance(board),
        }
    }

    /// The cells by their distance from the centre of the board.
    pub(crate) fn by_distance(board: Board) -> Self {
        let (width, height) = (board.width(), board.height());
        let columns = 0..width.div_ceil(2);
        let mut squares = Vec::from_iter(columns.flat_map(|c| (0..height).map(move |r| (c, r))));
        squares.sort_by_key(|&(column, row)| {
            let across = (2 * column).abs_diff(width - 1);
            let up = (2 * row).abs_diff(height - 1);
            (across + up, 2 * row < height - 1, across)
        });
        Self { board, squares }
    }

    /// The order whose cells have these bit numbers.
    pub(crate) fn of_bits(board: Board, bits: &[u8]) -> Self {
        let square = |bit: &u8| (bit / (board.height() + 1), bit % (board.height() + 1));
        let is_left = |&(column, _): &Square| column < board.width().div_ceil(2);
        let squares = bits.iter().map(square).filter(is_left).collect();
        Self { board, squares }
    }

    /// Reads what [`Display`](fmt::Display) writes. Commas may stand for spaces.
    pub fn parse(board: Board, text: &str) -> Result<Self, Error> {
        let refusal = |problem: String| Error::Order { board, problem };
        let mut left = Self::by_distance(board).squares;
        let mut squares = Vec::new();
        let words = text.split(|c: char| c.is_whitespace() || c == ',');
        for word in words.filter(|word| !word.is_empty()) {
            let is_named = |&square: &Square| name(square).eq_ignore_ascii_case(word);
            match left.iter().position(is_named) {
                Some(at) => squares.push(left.remove(at)),
                None if squares.iter().any(is_named) => {
                    return Err(refusal(format!("{word} comes twice")));
                }
                None => return Err(refusal(format!("{word:?} is not one of them"))),
            }
        }
        match left.first() {
            Some(&square) => Err(refusal(format!("{} is missing", name(square)))),
            None => Ok(Self { board, squares }),
        }
    }

    /// The board that it is for.
    pub fn board(&self) -> Board {
        self.board
    }

    /// The squares of the left half, in order.
    pub(crate) fn squares(&self) -> &[Square] {
        &self.squares
    }

    /// Every cell: each square, and then its mirror image unless that is itself.
    pub(crate) fn cells(&self) -> Vec<Square> {
        let mut cells = Vec::new();
        for &(column, row) in &self.squares {
            cells.push((column, row));
            let image = self.board.width() - 1 - column;
            if image != column {
                cells.push((image, row));
            }
        }
        cells
    }

    /// This order with the square at `from` put at `to`.
    pub(crate) fn moved(&self, from: usize, to: usize) -> Self {
        let mut order = self.clone();
        let square = order.squares.remove(from);
        order.squares.insert(to, square);
        order
    }

    /// For each variable of this order, the variable of the same cell in `other`.
    pub(crate) fn names_in(&self, other: &Self) -> Vec<u8> {
        let others = other.cells();
        let place = |cell| others.iter().take_while(|&&other| other != cell).count() as u8;
        self.cells().into_iter().map(place).collect()
    }
}

fn name((column, row): Square) -> String {
    format!("{}{}", char::from(b'a' + column), row + 1)
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Vec::from_iter(self.squares.iter().copied().map(name));
        f.write_str(&names.join(" "))
    }
}
