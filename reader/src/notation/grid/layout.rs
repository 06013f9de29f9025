//! Finds the cells of a grid in a text: among frames, labels and captions, in nested lists, or in
//! one line. Nothing is passed over that could be a row.

use super::{
    marks::{Mark, is_modifier},
    row::{self, Cells, is_bar},
};
use crate::{
    Board,
    notation::{
        ErrorKind,
        text::{self, is_blank, split_first, split_run},
    },
};
use core::iter;

/// The cells of a grid, and whether they came in rows.
pub struct Layout {
    pub cells: Cells,
    pub in_rows: bool,
}

/// How many rows of how many cells are looked for.
#[derive(Clone, Copy)]
pub struct Shape {
    pub width: usize,
    pub height: usize,
}

impl Shape {
    pub fn of(board: Board) -> Self {
        Self {
            width: board.width().into(),
            height: board.height().into(),
        }
    }
}

pub fn find(text: &str, shape: Shape) -> Result<Layout, ErrorKind> {
    let in_rows = |cells| Layout {
        cells,
        in_rows: true,
    };
    let is_filled = |line: &&str| line.contains(|c| c == '\t' || !is_blank(c));
    let mut lines = text::lines(text).filter(is_filled);
    let line = match (lines.next(), lines.next()) {
        (Some(line), None) => Some(line),
        _ => None,
    };
    if let Some(list) = list(line.unwrap_or(text)) {
        if text::trim(list).starts_with(|c| text::closing_bracket(c).is_some()) {
            return drawn(items(list), shape).map(in_rows);
        }
        return flat(list, shape);
    }
    match line {
        Some(line) if shape.height > 1 => flat(line, shape),
        _ => drawn(text::lines(text), shape).map(in_rows),
    }
}

/// What is in the brackets of a text that is one list, as a program prints it: `[...]`,
/// `board = [...];` or `array([...], dtype=int8)`.
fn list(text: &str) -> Option<&str> {
    let opening = ['[', '{', '('].into_iter().find(|&c| text.contains([c]))?;
    let closing = text::closing_bracket(opening)?;
    let (before, rest) = split_run(text, |c| c != opening);
    let rest = split_first(rest)?.1;
    let mut depth = 1usize;
    let (end, _) = rest.char_indices().find(|&(_, character)| {
        depth += usize::from(character == opening);
        depth -= usize::from(character == closing);
        depth == 0
    })?;
    let (inner, after) = rest.split_at_checked(end)?;
    let after = text::trim(split_first(after)?.1);
    let before = text::trim(before).trim_end_matches(['"']);
    let is_call = before.ends_with(['(']) && after.ends_with([')']) && !after.contains([opening]);
    let is_bare = before.is_empty() || before.ends_with(['=', ':']);
    let is_alone = is_bare && matches!(after, "" | ";" | "," | "\"");
    (is_call || is_alone).then_some(inner)
}

/// The items of a list: what stands in brackets or quotes, or between separators.
fn items(mut rest: &str) -> impl Iterator<Item = &str> + Clone {
    let is_gap = |c| is_blank(c) || is_bar(c) || matches!(c, ',' | ';' | '/');
    iter::from_fn(move || {
        rest = rest.trim_start_matches(is_gap);
        while rest.starts_with(['#']) {
            rest = split_run(rest, |c| c != '\n').1.trim_start_matches(is_gap);
        }
        let start = rest;
        let (item, after) = row::enclosed(rest).unwrap_or_else(|| split_run(rest, |c| !is_gap(c)));
        rest = after;
        (!start.is_empty()).then_some(item)
    })
}

/// A line or a list without inner brackets: all the cells, or rows with something between them.
fn flat(text: &str, shape: Shape) -> Result<Layout, ErrorKind> {
    let pieces = || text.split(['/', ';']).filter(|piece| !piece.is_empty());
    let wanted = shape.width * shape.height;
    let cells = row::split(text, wanted);
    let rows = drawn(pieces(), shape).or_else(|_| drawn(items(text), shape));
    let (cells, in_rows) = match (rows, cells) {
        (Ok(cells), _) => (cells, true),
        (_, Some(cells)) if cells.count() == wanted && !has_other_rows(text) => (cells, false),
        (
            Err(
                error @ ErrorKind::Size {
                    width: 2..,
                    height: 2..,
                },
            ),
            _,
        ) => return Err(error),
        (_, Some(cells)) => return Err(ErrorKind::CellCount(cells.count())),
        (_, None) => return Err(ErrorKind::NotARow(1)),
    };
    Ok(Layout { cells, in_rows })
}

/// Whether cells stand in groups, which must be rows of another board if they are not of this one.
fn has_other_rows(text: &str) -> bool {
    let is_grouped = |item| Mark::of_word(item).is_none();
    let has_two_levels = text.contains([';']) && items(split_run(text, |c| c != ';').0).count() > 1;
    has_two_levels || (items(text).count() > 1 && items(text).any(is_grouped))
}

/// Where the rows have their labels.
#[derive(Clone, Copy, PartialEq)]
struct Labels {
    left: bool,
    right: bool,
}

const LABELS: [Labels; 4] = [
    Labels {
        left: false,
        right: false,
    },
    Labels {
        left: true,
        right: false,
    },
    Labels {
        left: false,
        right: true,
    },
    Labels {
        left: true,
        right: true,
    },
];

/// The cells of a grid that has a row on each line.
fn drawn<'a>(
    lines: impl Iterator<Item = &'a str> + Clone,
    shape: Shape,
) -> Result<Cells, ErrorKind> {
    let mut first_error = None;
    for labels in LABELS {
        for rules_are_rows in [false, true] {
            let mut rows = Rows::new(shape, labels, rules_are_rows);
            let added = (1..)
                .zip(lines.clone())
                .try_for_each(|(number, line)| rows.add(number, line));
            match added.and_then(|()| rows.finish()) {
                Ok(cells) => return Ok(cells),
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }
    }
    Err(first_error.unwrap_or(ErrorKind::NotARow(1)))
}

/// One attempt to read the lines of a drawing.
struct Rows {
    shape: Shape,
    labels: Labels,
    /// Whether `-------` is a row of free cells, or part of the frame.
    rules_are_rows: bool,
    cells: Cells,
    count: usize,
    /// The cells in the first row, and whether any row has another number.
    width: usize,
    is_ragged: bool,
    /// The first row that is not as wide as the board.
    misfit: Option<ErrorKind>,
    is_framed: bool,
    /// Whether a line that was taken for part of the frame could be a row.
    dropped_rule: bool,
    /// The first caption below a row. No row may follow it.
    caption: Option<usize>,
    /// The labels of the first row and of the last.
    label_range: Option<(u32, u32)>,
}

impl Rows {
    fn new(shape: Shape, labels: Labels, rules_are_rows: bool) -> Self {
        Self {
            shape,
            labels,
            rules_are_rows,
            cells: Cells::new(),
            count: 0,
            width: 0,
            is_ragged: false,
            misfit: None,
            is_framed: false,
            dropped_rule: false,
            caption: None,
            label_range: None,
        }
    }

    fn add(&mut self, number: usize, line: &str) -> Result<(), ErrorKind> {
        let has_bar = line.contains(is_bar);
        // `1 2` could be a row, but not of a grid whose rows are framed.
        let least_labels = if self.is_framed && !has_bar { 1 } else { 4 };
        if is_column_labels(line, least_labels) {
            return Ok(());
        }
        let labelled = without_labels(line, self.labels);
        let cells = labelled.and_then(|(_, rest)| row::split(rest, self.shape.width));
        let fits = cells.is_some_and(|cells| cells.count() == self.shape.width);
        let is_rule = is_rule(line);
        if (is_rule && !(fits && self.rules_are_rows)) || (!fits && text::trim(line).is_empty()) {
            self.dropped_rule |= is_rule && fits;
            return Ok(());
        }
        let (Some((label, _)), Some(cells)) =
            (labelled, cells.filter(|_| fits || !is_caption(line)))
        else {
            if !is_caption(line) {
                return Err(ErrorKind::NotARow(number));
            }
            self.caption = self.caption.or((self.count > 0).then_some(number));
            return Ok(());
        };
        if let Some(caption) = self.caption {
            return Err(ErrorKind::NotARow(caption));
        }
        if !label.is_none_or(|label| self.takes_label(label)) {
            return Err(ErrorKind::NotARow(number));
        }
        if self.count == 0 {
            self.width = cells.count();
            self.is_framed = has_bar;
        }
        if !fits {
            self.misfit = self.misfit.or(Some(ErrorKind::RowLength {
                line: number,
                cells: cells.count(),
            }));
        }
        self.is_ragged |= cells.count() != self.width;
        self.cells.append(&cells);
        self.count += 1;
        Ok(())
    }

    /// Whether the labels still count up or down by one.
    fn takes_label(&mut self, label: u32) -> bool {
        let (first, last) = self.label_range.unwrap_or((label, label));
        self.label_range = Some((first, label));
        self.count == 0
            || (label.abs_diff(last) == 1 && label.abs_diff(first) as usize == self.count)
    }

    fn finish(&self) -> Result<Cells, ErrorKind> {
        let (width, height) = (self.width, self.count);
        // Where dashes are free cells, a rule of them is a row, and perhaps one too many.
        let lost_a_row = self.dropped_rule && self.cells.marks().contains(&Mark::Dash);
        // The first cells of a few rows may count by chance.
        let labels_are_sure = self.label_range.is_none() || height > 3 || self.is_framed;
        match self.misfit {
            _ if height == 0 => Err(ErrorKind::NotARow(1)),
            Some(misfit) if self.is_ragged => Err(misfit),
            None if height == self.shape.height && !lost_a_row && labels_are_sure => Ok(self.cells),
            _ if lost_a_row && !self.rules_are_rows => Err(ErrorKind::Size {
                width,
                height: height + 1,
            }),
            _ => Err(ErrorKind::Size { width, height }),
        }
    }
}

/// The label of a row as a number, and the row without it.
fn without_labels(line: &str, labels: Labels) -> Option<(Option<u32>, &str)> {
    let value = |label: &str| match label.as_bytes() {
        [letter @ (b'a'..=b'z' | b'A'..=b'Z')] => Some(u32::from(*letter)),
        _ => text::whole_number(label),
    };
    let mut label = None;
    let mut rest = line;
    if labels.left {
        let (word, after) = split_run(rest.trim_start_matches(is_blank), char::is_alphanumeric);
        label = Some(value(word)?);
        rest = after.strip_prefix([':', ',', ';', '\t']).unwrap_or(after);
    }
    if labels.right {
        let trimmed = rest.trim_end_matches(is_blank);
        rest = trimmed.trim_end_matches(char::is_alphanumeric);
        let right = value(trimmed.get(rest.len()..)?)?;
        if *label.get_or_insert(right) != right {
            return None;
        }
    }
    Some((label, rest))
}

/// Whether a line is `1 2 3 ...`, `0 1 2 ...` or `a b c ...`, with `least` labels or more.
fn is_column_labels(line: &str, least: u32) -> bool {
    let written = line
        .chars()
        .filter(|&c| c.is_alphanumeric() && !is_modifier(c));
    let written = written.map(|c| crate::rules::narrow(c).to_ascii_lowercase());
    let mut rest = written.peekable();
    let (first, is_letter) = match rest.peek() {
        Some('0') => (0, false),
        Some('1') => (1, false),
        Some('a') => (10, true),
        _ => return false,
    };
    let mut label = first;
    while rest.peek().is_some() {
        let mut takes = |digit| rest.next().and_then(|c| c.to_digit(36)) == Some(digit);
        let fits = match label {
            10.. if !is_letter => takes(label / 10) && takes(label % 10),
            _ => takes(label),
        };
        if !fits {
            return false;
        }
        label += 1;
    }
    label - first >= least
}

/// Whether a line is the top, the bottom or an inner line of a frame, or a fence of Markdown.
fn is_rule(line: &str) -> bool {
    let is_stroke = |c| {
        matches!(
            c,
            '-' | '_' | '=' | '~' | '+' | '`' | '^' | '‾' | '¯' | '–' | '—'
        ) || (matches!(c, '\u{2500}'..='\u{259f}') && !is_bar(c))
    };
    let is_joint = |c| is_blank(c) || is_bar(c) || matches!(c, ':' | '/' | '\\');
    line.contains(is_stroke) && line.chars().all(|c| is_stroke(c) || is_joint(c))
}

/// Whether a line holds words, rather than marks with a slip among them.
pub fn is_caption(line: &str) -> bool {
    let is_foreign = |&c: &char| c.is_alphabetic() && Mark::of_character(c).is_none();
    let words = line.split(|c: char| !c.is_alphabetic());
    let words = words.filter(|word| Mark::of_word(word).is_none());
    words.flat_map(str::chars).filter(is_foreign).count() > 1
}

/// Whether a line is a row of the board, with or without labels.
pub fn is_row(line: &str, width: usize) -> bool {
    let line = text::lines(line).next().unwrap_or_default();
    // The first and last rows of a nested list carry its brackets.
    let listed = line.trim_end_matches(|c| is_blank(c) || matches!(c, ']' | ')' | '}' | ','));
    let listed = listed.rsplit(['[', '{']).next().unwrap_or_default();
    let rows = LABELS
        .into_iter()
        .filter_map(|labels| without_labels(line, labels));
    let mut rows = rows.map(|(_, row)| row).chain([listed]);
    rows.any(|row| row::split(row, width).is_some_and(|cells| cells.count() == width))
}
