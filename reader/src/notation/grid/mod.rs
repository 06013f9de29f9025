//! Grids, read in four steps. A text that could be two positions is refused.
//!
//! Take this text on a 4x2 board:
//!
//! ```text
//! Round 3
//! 2 | | |o| |
//! 1 | |x|x| |
//! ```
//!
//! 1. **Find the cells.** [`line`] takes the common forms of one line in a single pass. This is none,
//!    so [`layout`] goes through the lines. `Round 3` has words, and is a caption. At the first try
//!    `2` counts as a cell, and [`row`] finds no way to split its line into four. The next try takes
//!    labels off the left, and gives `..o.` and `.xx.`. The labels count down by one, as they must.
//! 2. **Tell the sides.** [`sides`] finds the marks `x` and `o`, which are a pair. `x` has more
//!    stones, so it began. Had the free cells been ⚪, it would also have tried those as stones.
//! 3. **Settle the order**, here. From the bottom up, b2 would float. So the rows start at the top,
//!    and the reading says that no other order would do.
//! 4. **Check the captions and the turn**, in [`turn`]. `Round 3` names no side and no board.

mod layout;
mod line;
mod marks;
mod row;
mod sides;
mod turn;

pub use layout::is_row;
pub use marks::Mark;
pub use turn::is_about_turn;

use super::{CellOrder, ErrorKind, GameOf, NotationOf, stated::Stated, text};
use crate::{Bitboard, PositionOf};
use layout::{Layout, Size};
use row::Cells;
use sides::Sides;
use turn::Named;

/// A grid that has been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grid<B: Bitboard> {
    pub position: PositionOf<B>,
    /// The order of its cells, if no other would do.
    pub order: Option<CellOrder>,
    /// Those of the side that began and of the other.
    pub marks: [Option<Mark>; 2],
    pub reach: Reach<B>,
}

/// What is known of a game that reaches a grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach<B: Bitboard> {
    /// Nothing yet. A search may take this many steps.
    Within(u64),
    Searched(Option<GameOf<B>>),
}

pub fn read<B: Bitboard>(notation: NotationOf<B>, text: &str) -> Result<Grid<B>, ErrorKind> {
    if let Some(grid) = read_line(notation, text) {
        return grid;
    }
    let size = Size::of(notation.board);
    if let Some((layout, to_move)) = line::fen(text, size) {
        let grid = place(notation, &layout?, Some(CellOrder::Rows))?;
        return grid.settled(notation, grid.named(|mark| Some(mark) == to_move));
    }
    let captions = text::lines(text).filter(|line| layout::is_caption(line));
    let grid = match notation.cells {
        Some(order) if order.is_by_columns() => match layout::find(text, size.turned()) {
            Ok(layout) => place(notation, &layout, notation.cells),
            // A drawing shows by its size that it is in rows.
            Err(_) => place(notation, &layout::find(text, size)?, None),
        },
        order => place(notation, &layout::find(text, size)?, order),
    };
    // Other rules come first, since they may be why the stones cannot lie so.
    let board = notation.board.to_any();
    if let Some(other) = captions
        .clone()
        .map(Stated::in_prose)
        .find(|stated| !stated.fits_either_way(board))
    {
        return Err(ErrorKind::of_board(other.board(board)));
    }
    let grid = grid?;
    let named = captions.map(|line| grid.named_in(line)).max();
    grid.settled(notation, named.unwrap_or(Named::Nobody))
}

/// Reads a grid in one of the forms that data sets have, if `text` is one.
pub fn read_line<B: Bitboard>(
    notation: NotationOf<B>,
    text: &str,
) -> Option<Result<Grid<B>, ErrorKind>> {
    let layout = line::cells(text, Size::of(notation.board))?;
    let may_be_turned = layout.in_rows && notation.cells.is_some_and(CellOrder::is_by_columns);
    let read = || place(notation, &layout, notation.cells)?.settled(notation, Named::Nobody);
    (!may_be_turned).then(read)
}

pub fn read_numbers<B: Bitboard>(
    notation: NotationOf<B>,
    numbers: impl Iterator<Item = i64>,
) -> Result<PositionOf<B>, ErrorKind> {
    let mut cells = Cells::default();
    for number in numbers {
        cells.push(match number {
            0 => marks::FREE,
            1 => marks::ONE,
            2 => marks::TWO,
            -1 => marks::MINUS_ONE,
            _ => return Err(ErrorKind::CellValue(number)),
        });
    }
    if cells.count() != usize::from(notation.board.cells()) {
        return Err(ErrorKind::CellCount(cells.count()));
    }
    let sides = Sides::candidates(notation, cells.marks()).next();
    let order = notation.cells.unwrap_or(CellOrder::Rows);
    sides.ok_or(ErrorKind::Marks)?.place(order)
}

/// The one position that the cells make, whichever mark is the free one.
fn place<B: Bitboard>(
    notation: NotationOf<B>,
    layout: &Layout,
    order: Option<CellOrder>,
) -> Result<Grid<B>, ErrorKind> {
    let mut best: Option<Result<Grid<B>, ErrorKind>> = None;
    for sides in Sides::candidates(notation, layout.cells.marks()) {
        let placed = match order {
            Some(order) => sides.place(order).map(|position| (position, Some(order))),
            None => in_some_order(&sides, layout.in_rows),
        };
        let grid = placed.map(|(position, order)| Grid {
            position,
            order,
            marks: sides.marks(),
            reach: Reach::Within(notation.game_steps),
        });
        match (&best, &grid) {
            (Some(Ok(one)), Ok(other)) if one.position != other.position => {
                return Err(ErrorKind::Marks);
            }
            (None, _) | (Some(Err(_)), Ok(_)) => best = Some(grid),
            _ => {}
        }
    }
    best.unwrap_or(Err(ErrorKind::Marks))
}

/// Lets gravity tell the order. Gives it too, if no other would do.
fn in_some_order<B: Bitboard>(
    sides: &Sides<B>,
    in_rows: bool,
) -> Result<(PositionOf<B>, Option<CellOrder>), ErrorKind> {
    use CellOrder::{Columns, Rows, RowsUp};
    // `b` for a blank is the mark of the UCI data set, which lists columns.
    let is_uci = !in_rows && sides.free == marks::B;
    let orders: &[CellOrder] = match (in_rows, is_uci) {
        (true, _) => &[Rows, RowsUp],
        (_, true) => &[Columns, Rows, RowsUp],
        _ => &[Rows, Columns, RowsUp],
    };
    // Only the first two are ever guessed. If stones float in both, the fewer make the message.
    let guesses = orders.iter().copied().take(2);
    let order = guesses.min_by_key(|&order| sides.floating(order));
    let order = order.unwrap_or(Rows);
    let position = sides.place(order)?;
    let mut is_sure = true;
    for &other in orders {
        if other != order
            && sides.floating(other) == 0
            && let Ok(rival) = sides.place(other)
        {
            let gives_way = other == RowsUp && (is_uci || order == Rows);
            if rival != position && !gives_way {
                return Err(ErrorKind::CellOrder);
            }
            is_sure = false;
        }
    }
    Ok((position, is_sure.then_some(order)))
}

/// Whether a text that is neither a game nor a grid was meant as a grid, given why it is none.
pub fn was_meant<B: Bitboard>(notation: NotationOf<B>, text: &str, error: ErrorKind) -> bool {
    let board = notation.board;
    let is_row = |line: &&str| row::split(line, 0, false).is_some_and(|row| row.count() > 2);
    match error {
        // Digits could be moves until there are more than their three columns hold.
        ErrorKind::CellCount(count) => {
            let is_in_games =
                |c: char| !matches!(c, '.' | '_' | 'x' | 'X' | 'o' | 'O') && c.is_ascii();
            count > 3 * usize::from(board.height())
                || (count >= board.width().into() && !text.chars().all(is_in_games))
        }
        ErrorKind::NotARow(_) => {
            text::lines(text).filter(is_row).count() > 1 || text::contains(text, "[[")
        }
        ErrorKind::Size { height, .. } => height > 1,
        _ => true,
    }
}
