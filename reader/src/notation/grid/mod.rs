//! Grids. [`layout`] finds the cells, [`stones`] makes a position of them, and this module settles
//! their order. A text that gives two positions is refused.

mod layout;
mod marks;
mod row;
mod stones;

use super::{CellOrder, ErrorKind, Notation, text};
use crate::{Board, Player, Position};
use layout::{Layout, Shape};
use marks::Mark;
use stones::Sides;

/// A position, and the order of its cells if no other would do.
type Found = (Position, Option<CellOrder>);

pub fn read(notation: Notation, text: &str) -> Result<Found, ErrorKind> {
    let (layout, order) = find_layout(notation, text)?;
    let marks = layout.cells.marks();
    let mut best: Option<(Sides, Result<Found, ErrorKind>)> = None;
    for sides in Sides::candidates(marks) {
        let grid = Grid {
            board: notation.board,
            marks,
            sides,
        };
        let result = match order {
            Some(order) => grid.place(order).map(|position| (position, Some(order))),
            None if layout.in_rows => grid.either_way_up(),
            None => grid.in_any_order(),
        };
        match (best, result) {
            (Some((_, Ok(one))), Ok(other)) if one.0 != other.0 => return Err(ErrorKind::Marks),
            (None, _) | (Some((_, Err(_))), Ok(_)) => best = Some((sides, result)),
            _ => {}
        }
    }
    let (sides, result) = best.ok_or(ErrorKind::Marks)?;
    let found = result?;
    if !found.0.is_over() && gives_turn_away(text, sides.by_turn(marks), found.0.to_move()) {
        return Err(ErrorKind::Turn);
    }
    Ok(found)
}

/// The cells, and their order if it is given.
fn find_layout(notation: Notation, text: &str) -> Result<(Layout, Option<CellOrder>), ErrorKind> {
    let shape = Shape::of(notation.board);
    if notation.cells != Some(CellOrder::Columns) {
        return Ok((layout::find(text, shape)?, notation.cells));
    }
    let turned = Shape {
        width: shape.height,
        height: shape.width,
    };
    match layout::find(text, turned) {
        Ok(layout) => Ok((layout, notation.cells)),
        // A drawing shows by its shape that it is in rows.
        Err(_) => Ok((layout::find(text, shape)?, None)),
    }
}

struct Grid<'a> {
    board: Board,
    marks: &'a [Mark],
    sides: Sides,
}

impl Grid<'_> {
    fn place(&self, order: CellOrder) -> Result<Position, ErrorKind> {
        self.sides.place(self.board, self.marks, order)
    }

    /// Of `orders`, the first with the fewest floating stones, whose error is the one to give.
    fn likeliest(&self, orders: [CellOrder; 2]) -> CellOrder {
        let [first, second] = orders;
        let floating = |order| {
            let [one, other] = self.sides.stones(self.board, self.marks, order);
            stones::floating(self.board, one | other).count_ones()
        };
        if floating(second) < floating(first) {
            second
        } else {
            first
        }
    }

    /// Rows, from the top unless gravity says otherwise.
    fn either_way_up(&self) -> Result<Found, ErrorKind> {
        let order = self.likeliest([CellOrder::Rows, CellOrder::RowsUp]);
        let is_sure = order == CellOrder::RowsUp || self.place(CellOrder::RowsUp).is_err();
        Ok((self.place(order)?, is_sure.then_some(order)))
    }

    /// A line, by rows from the top or by columns.
    fn in_any_order(&self) -> Result<Found, ErrorKind> {
        // `b` for a blank is the mark of the UCI data set, which lists columns.
        let is_uci = self.marks.contains(&Mark::B) && !self.marks.contains(&Mark::Red);
        let order = self.likeliest(if is_uci {
            [CellOrder::Columns, CellOrder::Rows]
        } else {
            [CellOrder::Rows, CellOrder::Columns]
        });
        let position = self.place(order)?;
        let mut is_sure = true;
        for other in [CellOrder::Rows, CellOrder::RowsUp, CellOrder::Columns] {
            let Some(rival) = self.place(other).ok().filter(|_| other != order) else {
                continue;
            };
            let gives_way = other == CellOrder::RowsUp && (is_uci || order == CellOrder::Rows);
            if rival != position && !gives_way {
                return Err(ErrorKind::CellOrder);
            }
            is_sure = false;
        }
        Ok((position, is_sure.then_some(order)))
    }
}

/// Whether a caption such as `O to move` or `O starts` names the side that is not to move.
fn gives_turn_away(text: &str, [mover, waiter]: [Option<Mark>; 2], to_move: Player) -> bool {
    let turn = ["to move", "to play", "to go", "turn", "next", "current"];
    // Only with equal counts is the side that started the one to move.
    let start = ["first", "start", "begin", "began"];
    let start = start.into_iter().filter(|_| to_move == Player::First);
    let phrases = turn.into_iter().chain(start);
    text::lines(text).any(|line| {
        let words =
            line.split(|c: char| text::is_blank(c) || (c.is_ascii_punctuation() && c != '-'));
        let names = |side: Option<Mark>| {
            side.is_some() && words.clone().any(|word| Mark::of_word(word) == side)
        };
        // With one stone down, the side to move has no mark yet, and the other's is enough.
        layout::is_caption(line)
            && phrases.clone().any(|phrase| text::contains(line, phrase))
            && names(waiter)
            && !names(mover)
    })
}

pub fn read_numbers(
    notation: Notation,
    mut cells: impl Iterator<Item = i64>,
) -> Result<Position, ErrorKind> {
    let board = notation.board;
    let [mut ones, mut twos, mut minus_ones] = [0; 3];
    let mut count = 0;
    for (bit, value) in
        stones::bits(board, notation.cells.unwrap_or(CellOrder::Rows)).zip(&mut cells)
    {
        if !(-1..=2).contains(&value) {
            return Err(ErrorKind::CellValue(value));
        }
        ones |= bit * u64::from(value == 1);
        twos |= bit * u64::from(value == 2);
        minus_ones |= bit * u64::from(value == -1);
        count += 1;
    }
    count += cells.count();
    if count != usize::from(board.cells()) {
        return Err(ErrorKind::CellCount(count));
    }
    if twos != 0 && minus_ones != 0 {
        return Err(ErrorKind::Marks);
    }
    stones::position(board, ones, twos | minus_ones)
}

pub fn is_row(board: Board, line: &str) -> bool {
    layout::is_row(line, board.width().into())
}

/// Whether a text that is a game is long enough to be a grid too. This spares most games the try.
pub fn is_long_enough(notation: Notation, text: &str) -> bool {
    text.len() >= notation.board.cells().into()
}

/// Whether a text that is neither a game nor a grid was meant as a grid, given why it is none.
pub fn was_meant(notation: Notation, text: &str, error: ErrorKind) -> bool {
    let board = notation.board;
    let rows =
        || text::lines(text).filter(|line| row::split(line, 0).is_some_and(|row| row.count() > 2));
    match error {
        // Digits could be moves until there are more than their three columns hold.
        ErrorKind::CellCount(count) => {
            let is_in_games =
                |c: char| !matches!(c, '.' | '_' | 'x' | 'X' | 'o' | 'O') && c.is_ascii();
            count > 3 * usize::from(board.height())
                || (count >= board.width().into() && !text.chars().all(is_in_games))
        }
        ErrorKind::NotARow(_) => rows().count() > 1 || text::contains(text, "[["),
        ErrorKind::Size { height, .. } => height > 1,
        _ => true,
    }
}
