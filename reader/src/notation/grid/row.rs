//! Splits one line into cells. A line can be split in several ways, and the right one is that which
//! gives the number of cells that the board has.

use super::marks::{FAINT, FREE, Mark, ZERO, is_modifier};
use crate::notation::text::{self, is_blank, split_first, split_run};

/// The cells of the largest board.
const MOST_CELLS: usize = 127;

/// Marks in the order of the text. Those past the largest board are only counted.
#[derive(Clone, Copy)]
pub struct Cells {
    marks: [Mark; MOST_CELLS],
    count: usize,
}

impl Default for Cells {
    fn default() -> Self {
        let marks = [FREE; MOST_CELLS];
        Self { marks, count: 0 }
    }
}

impl Cells {
    pub const fn count(&self) -> usize {
        self.count
    }

    pub fn marks(&self) -> &[Mark] {
        self.marks.get(..self.count).unwrap_or(&self.marks)
    }

    pub fn push(&mut self, mark: Mark) {
        if let Some(slot) = self.marks.get_mut(self.count) {
            *slot = mark;
        }
        self.count += 1;
    }

    pub fn append(&mut self, other: &Self) {
        other.marks().iter().for_each(|&mark| self.push(mark));
        self.count += other.count - other.marks().len();
    }

    /// `None` if there is no mark, or something that is none.
    fn collect(marks: impl Iterator<Item = Option<Mark>>) -> Option<Self> {
        let mut cells = Self::default();
        for mark in marks {
            cells.push(mark?);
        }
        (cells.count > 0).then_some(cells)
    }
}

pub fn is_bar(character: char) -> bool {
    matches!(character, '|' | '│' | '┃' | '║' | '¦' | '｜')
}

/// The cells of `line`: `wanted` of them if it can be split so, and otherwise as many as it seems to
/// have. `None` if it holds something that is no mark. Bars at its ends are a frame, but if the
/// drawing `is_open` at the sides, they may have a blank cell beyond them.
pub fn split(line: &str, wanted: usize, is_open: bool) -> Option<Cells> {
    let bare = unwrapped(line);
    let framed = inside_bars(bare);
    // No cell lies left of a bar that starts the line, unless free cells take no room at all.
    let left_framed = bare
        .strip_prefix(is_bar)
        .filter(|_| !bare.split(is_bar).skip(1).take(2).any(str::is_empty));
    let inner = framed.or(left_framed).unwrap_or(bare);
    let ways: [&dyn Fn() -> Option<Cells>; 8] = [
        &|| delimited(inner, is_bar),
        &|| words(inner),
        &|| delimited(inner, |c| c == ';'),
        &|| delimited(inner, |c| c == ','),
        &|| delimited(inner, |c| c == '\t'),
        &|| characters(inner),
        &|| spaced(framed?, wanted),
        &|| delimited(bare, is_bar).filter(|_| is_open && left_framed.is_none()),
    ];
    let mut likeliest = None;
    for cells in ways.iter().filter_map(|way| way()) {
        if cells.count == wanted {
            return Some(cells);
        }
        likeliest = likeliest.or(Some(cells));
    }
    likeliest
}

/// A line without the brackets or quotes around all of it, and the comma after them.
fn unwrapped(line: &str) -> &str {
    let item = text::trim(text::trim(line).trim_end_matches([',', ';']));
    match enclosed(item) {
        Some((inner, "")) => inner,
        _ => line,
    }
}

/// What is in the brackets or quotes that `text` starts with, and what follows them.
pub fn enclosed(text: &str) -> Option<(&str, &str)> {
    let (opening, rest) = split_first(text)?;
    // The name of an emoji stands between colons.
    let is_quote = matches!(opening, '"' | '\'')
        || (opening == ':' && rest.starts_with(|c: char| c.is_ascii_alphabetic()));
    let closing = text::closing_bracket(opening).or(is_quote.then_some(opening))?;
    let (inner, rest) = split_run(rest, |c| c != closing);
    Some((inner, split_first(rest)?.1))
}

/// Whether a row shows that its drawing has no bars at the sides: it has a stone outside them, or
/// as much room on both sides as a cell takes.
pub fn is_open(line: &str) -> bool {
    let mut widths = line.split(is_bar).map(|piece| piece.chars().count());
    let (Some(left), Some(cell)) = (widths.next(), widths.next()) else {
        return false;
    };
    let has_room =
        (left == cell || (left > 0 && left + 1 == cell)) && widths.next_back() == Some(left);
    has_room || inside_bars(unwrapped(line)).is_none()
}

fn inside_bars(line: &str) -> Option<&str> {
    text::trim(line).strip_prefix(is_bar)?.strip_suffix(is_bar)
}

/// A cell that may stand in brackets or quotes.
pub fn cell(text: &str) -> Option<Mark> {
    match enclosed(text::trim(text)) {
        Some((inner, "")) => Mark::of_word(inner),
        _ => Mark::of_word(text),
    }
}

/// Cells between delimiters, where nothing is a free cell: `x| |o` or `x,,o`.
fn delimited(line: &str, is_delimiter: fn(char) -> bool) -> Option<Cells> {
    if !line.contains(is_delimiter) {
        return None;
    }
    Cells::collect(line.split(is_delimiter).map(cell))
}

/// Cells that each have a mark, with anything between them: `x . o`, `1, 0, -1,` or `[x][ ][o]`.
fn words(line: &str) -> Option<Cells> {
    let is_gap = |c| is_blank(c) || is_bar(c) || c == ',' || c == ';';
    let mut rest = line;
    let mut cells = Cells::default();
    loop {
        let (gap, start) = split_run(rest, is_gap);
        // Two delimiters have a cell between them, which must not be lost.
        if gap.chars().filter(|&c| !is_blank(c)).count() > 1 {
            return None;
        }
        if start.is_empty() {
            return (cells.count > 0).then_some(cells);
        }
        let word;
        (word, rest) = enclosed(start).unwrap_or_else(|| {
            let first = start.chars().next();
            split_run(start, |c| !is_gap(c) && (c != '[' || first == Some(c)))
        });
        cells.push(cell(word)?);
    }
}

/// A character for each cell: `..ox...`.
fn characters(line: &str) -> Option<Cells> {
    let line = text::trim(line);
    // `0. 1.` and `0 -1` have fewer cells than characters.
    if line.contains(is_blank) && line.contains(text::is_digit) {
        return None;
    }
    let drawn = line.chars().filter(|&c| !is_blank(c) && !is_modifier(c));
    Cells::collect(drawn.map(Mark::of_character))
}

/// `wanted` cells in a frame, where only spaces show a free cell: `|    o x x    |`.
fn spaced(inner: &str, wanted: usize) -> Option<Cells> {
    // The spaces before the first cell, between two, and after the last.
    let paddings = [
        (0, 0, 0),
        (0, 1, 0),
        (0, 1, 1),
        (1, 1, 0),
        (1, 1, 1),
        (1, 2, 1),
    ];
    paddings.into_iter().find_map(|(before, between, after)| {
        let mut rest = inner.chars();
        let mut cells = Cells::default();
        for index in 0..wanted {
            for _ in 0..if index == 0 { before } else { between } {
                rest.next().filter(|&c| c == ' ')?;
            }
            cells.push(match rest.next()? {
                ' ' => FREE,
                // A row that shows a free cell and still comes here has lost another.
                stone => Mark::of_character(stone)
                    .filter(|&m| !m.is_free() && !matches!(m, FAINT | ZERO))?,
            });
        }
        rest.eq(core::iter::repeat_n(' ', after)).then_some(cells)
    })
}
