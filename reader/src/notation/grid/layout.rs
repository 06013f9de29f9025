//! Finds the cells of a grid in a text: among frames, labels and captions, in nested lists, or in
//! one line. Nothing is passed over that could be a row.

use super::{
    marks::{DASH, Mark, ZERO, is_modifier},
    row::{self, Cells, is_bar},
};
use crate::{
    Bitboard, BoardOf,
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

/// The cells in a row, and the rows.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Size {
    pub width: usize,
    pub height: usize,
}

impl Size {
    pub fn of<B: Bitboard>(board: BoardOf<B>) -> Self {
        let (width, height) = (board.width().into(), board.height().into());
        Self { width, height }
    }

    /// With a row for each column.
    pub fn turned(self) -> Self {
        let (width, height) = (self.height, self.width);
        Self { width, height }
    }

    /// The error of a grid that has this size, and not the board's.
    pub fn error(self) -> ErrorKind {
        let Self { width, height } = self;
        ErrorKind::Size { width, height }
    }
}

pub fn find(text: &str, size: Size) -> Result<Layout, ErrorKind> {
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
            return drawn(items(list), size).map(in_rows);
        }
        return flat(list, size);
    }
    match line {
        Some(line) if size.height > 1 => flat(line, size),
        _ => drawn(text::lines(text), size).map(in_rows),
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
fn flat(text: &str, size: Size) -> Result<Layout, ErrorKind> {
    // A program may have printed its line breaks as `\n`.
    let pieces = text.split(['/', ';', '\\']);
    let pieces = pieces.map(|piece| {
        piece
            .strip_prefix(['n', 'r'])
            .filter(|_| text.contains(['\\']))
            .unwrap_or(piece)
    });
    let wanted = size.width * size.height;
    let rows = drawn(pieces.filter(|piece| !piece.is_empty()), size);
    let rows = rows.or_else(|error| match drawn(items(text), size) {
        Err(_) if is_other_board(error) => Err(error),
        other => other,
    });
    let (cells, in_rows) = match (rows, row::split(text, wanted, row::is_open(text))) {
        (Ok(cells), _) => (cells, true),
        (_, Some(cells)) if cells.count() == wanted && !has_other_rows(text) => (cells, false),
        (Err(error), _) if is_other_board(error) => return Err(error),
        (_, Some(cells)) => return Err(ErrorKind::CellCount(cells.count())),
        (_, None) => return Err(ErrorKind::NotARow(1)),
    };
    Ok(Layout { cells, in_rows })
}

fn is_other_board(error: ErrorKind) -> bool {
    matches!(error, ErrorKind::Size { width, height } if width > 1 && height > 1)
}

/// Whether cells stand in groups, which must be rows of another board if they are not of this one.
fn has_other_rows(text: &str) -> bool {
    let is_grouped = |item| Mark::of_word(item).is_none();
    let has_two_levels = text.contains([';']) && items(split_run(text, |c| c != ';').0).count() > 1;
    has_two_levels || (items(text).count() > 1 && items(text).any(is_grouped))
}

/// Whether the rows have labels on the left, and on the right.
type Labels = (bool, bool);

const LABELS: [Labels; 4] = [(false, false), (true, false), (false, true), (true, true)];

/// The cells of a grid that has a row on each line. The error is that of the first, plainest try.
fn drawn<'a>(lines: impl Iterator<Item = &'a str> + Clone, size: Size) -> Result<Cells, ErrorKind> {
    let mut first_error = None;
    for labels in LABELS {
        let mut rows = lines
            .clone()
            .filter_map(|line| without_labels(line, labels));
        let is_open = rows.any(|(_, row)| row::is_open(row) && row::split(row, 0, true).is_some());
        for rules_are_rows in [false, true] {
            let mut rows = Rows {
                size,
                labels,
                is_open,
                rules_are_rows,
                ..Rows::default()
            };
            let mut numbered = (1..).zip(lines.clone());
            let added = numbered.try_for_each(|(number, line)| rows.add(number, line));
            match added.and_then(|()| rows.finish()) {
                Ok(cells) => return Ok(cells),
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }
    }
    Err(first_error.unwrap_or(ErrorKind::NotARow(1)))
}

/// One try at the lines of a drawing.
#[derive(Default)]
struct Rows {
    size: Size,
    labels: Labels,
    /// Whether the drawing has no bars at its sides.
    is_open: bool,
    /// Whether `-------` is a row of free cells, or part of the frame.
    rules_are_rows: bool,
    cells: Cells,
    /// The cells of the first row, and the rows so far.
    found: Size,
    /// Whether some row has another number of cells than the first.
    is_ragged: bool,
    /// The first row that is not as wide as the board.
    misfit: Option<ErrorKind>,
    is_framed: bool,
    /// Whether a line that was taken for part of the frame could be a row.
    dropped_rule: bool,
    has_words: bool,
    /// The first caption below a row. No row may follow it.
    caption: Option<usize>,
    /// The labels of the first row and of the last.
    label_range: Option<(u32, u32)>,
}

impl Rows {
    fn add(&mut self, number: usize, line: &str) -> Result<(), ErrorKind> {
        let has_bar = line.contains(is_bar);
        // `1 2` could be a row, but not of a grid whose rows are framed.
        let least_labels = if self.is_framed && !has_bar { 1 } else { 4 };
        if is_column_labels(line, least_labels) {
            return Ok(());
        }
        let row = without_labels(line, self.labels).and_then(|(label, row)| {
            Some((label, row::split(row, self.size.width, self.is_open)?))
        });
        let fits = row.is_some_and(|(_, cells)| cells.count() == self.size.width);
        let is_rule = is_rule(line);
        if (is_rule && !(fits && self.rules_are_rows)) || (!fits && text::trim(line).is_empty()) {
            self.dropped_rule |= is_rule && fits;
            return Ok(());
        }
        // A caption may go on with few letters, as in `4  ?  -20 to 22` below the grid or `O: none`.
        let goes_on = self.caption.is_some() || (self.has_words && line.contains([':']));
        if !fits && (is_caption(line) || (goes_on && row.is_none())) {
            self.has_words = true;
            // In `state 0,0,1,0` a label stands before the first row, which must not be lost with it.
            let tail = split_run(text::trim(line), |c| !is_blank(c)).1;
            let is_top = |row: Cells| {
                row.count() == self.size.width
                    && row
                        .marks()
                        .iter()
                        .any(|&mark| mark.is_free() || mark == ZERO)
            };
            if self.found.height == 0
                && row::split(tail, self.size.width, false).is_some_and(is_top)
            {
                return Err(ErrorKind::NotARow(number));
            }
            self.caption = self.caption.or((self.found.height > 0).then_some(number));
            return Ok(());
        }
        let (label, cells) = row.ok_or(ErrorKind::NotARow(number))?;
        match self.caption {
            Some(_) if self.found == self.size => return Err(ErrorKind::SeveralGrids),
            Some(caption) => return Err(ErrorKind::NotARow(caption)),
            None => {}
        }
        if !label.is_none_or(|label| self.takes_label(label)) {
            return Err(ErrorKind::NotARow(number));
        }
        if self.found.height == 0 {
            (self.found.width, self.is_framed) = (cells.count(), has_bar);
        }
        if !fits && self.misfit.is_none() {
            let (line, cells) = (number, cells.count());
            self.misfit = Some(ErrorKind::RowLength { line, cells });
        }
        self.is_ragged |= cells.count() != self.found.width;
        self.cells.append(&cells);
        self.found.height += 1;
        Ok(())
    }

    /// Whether the labels still count up or down by one.
    fn takes_label(&mut self, label: u32) -> bool {
        let (first, last) = self.label_range.unwrap_or((label, label));
        self.label_range = Some((first, label));
        let rows = self.found.height;
        rows == 0 || (label.abs_diff(last) == 1 && label.abs_diff(first) as usize == rows)
    }

    fn finish(mut self) -> Result<Cells, ErrorKind> {
        // Where dashes are free cells, a rule of them is a row, and perhaps one too many.
        let lost_a_row = self.dropped_rule && self.cells.marks().contains(&DASH);
        // The first cells of a few rows may count by chance.
        let labels_are_sure = self.label_range.is_none() || self.found.height > 3 || self.is_framed;
        match self.misfit {
            _ if self.found.height == 0 => Err(ErrorKind::NotARow(1)),
            Some(misfit) if self.is_ragged => Err(misfit),
            None if self.found == self.size && !lost_a_row && labels_are_sure => Ok(self.cells),
            _ => {
                self.found.height += usize::from(lost_a_row);
                Err(self.found.error())
            }
        }
    }
}

/// The label of a row as a number, and the row without it.
fn without_labels(line: &str, (left, right): Labels) -> Option<(Option<u32>, &str)> {
    let value = |label: &str| match label.as_bytes() {
        [letter @ (b'a'..=b'z' | b'A'..=b'Z')] => Some(u32::from(*letter)),
        _ => text::whole_number(label),
    };
    let mut label = None;
    let mut rest = line;
    if left {
        let (word, after) = split_run(rest.trim_start_matches(is_blank), char::is_alphanumeric);
        label = Some(value(word)?);
        rest = after.strip_prefix([':', ',', ';', '\t']).unwrap_or(after);
    }
    if right {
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
    let words = line.split(|c: char| !c.is_alphabetic() && c != '_');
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
    rows.any(|row| row::split(row, width, true).is_some_and(|cells| cells.count() == width))
}
