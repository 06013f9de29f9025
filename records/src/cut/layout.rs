//! Tells from the first lines of an input how it is laid out, and so where each record ends.

use super::{
    annotations::has_notes,
    drawing::{self, Likeness},
    json,
    row::{self, Row, cells_of},
    table::Table,
};
use crate::{
    advice,
    error::{Error, ErrorKind, Result},
    options::Options,
    read,
    text::{self, DELIMITERS},
};
use c4_reader::notation;

#[derive(Clone, PartialEq)]
pub enum Layout {
    /// There have been only bad lines and empty ones. They are taken as plain lines.
    Unknown,
    Games,
    /// Plain lines too, but the first was a grid, so an empty one is no game.
    Grids,
    Table(Box<Table>),
    Objects,
    /// JSON that is not one object a line.
    Documents,
    Drawings,
}

/// The layout that the first line with a sign of one shows, and the index of its first record.
pub fn tell(lines: &[String], options: &Options) -> Result<(Layout, usize)> {
    refuse_binary(lines)?;
    let mut title = None;
    // Whether the lines so far can all be passed over as titles.
    let mut is_preamble = !options.replies_to_all;
    for (index, line) in lines.iter().enumerate() {
        if text::is_empty(line) && drawing::is_gap(line) {
            continue;
        }
        let at = |error: Error| error.after(format!("line {}", index + 1));
        match shown(lines, index, title, options).map_err(at)? {
            Some((Layout::Grids, start)) if is_preamble && title.is_some() => {
                return Ok((Layout::Grids, start));
            }
            Some((layout @ (Layout::Games | Layout::Grids | Layout::Objects), _)) => {
                return Ok((layout, 0));
            }
            Some(found) => return Ok(found),
            None if text::is_comment(line) || text::is_empty(line) => {}
            None if is_heading(&lines[index..], options) => {
                // A line that ends in an outcome is a bad record, and must get its error.
                is_preamble &= read::with_outcome(line).is_none();
                title = Some(line.as_str());
            }
            None => (is_preamble, title) = (false, None),
        }
    }
    if options.fields.is_empty() && drawing::is_of_other_board(lines, options) {
        return Ok((Layout::Drawings, 0));
    }
    Ok((Layout::Unknown, 0))
}

/// Whether a text that should hold one position is laid out as a file, so that the notation cannot read it.
pub fn is_file(text: &str, options: &Options) -> bool {
    let mut lines = text
        .lines()
        .filter(|line| !text::is_empty(line) && !text::is_comment(line));
    let (first, next) = (
        lines.next().unwrap_or_default(),
        lines.next().unwrap_or_default(),
    );
    let starts_object = |line: &str| json::looks_like_object(line.trim_start_matches(['[', ' ']));
    let has_header = !next.is_empty()
        && text::has_words(first, options.notation)
        && !matches!(Table::under(first, next, options), Ok(None));
    let is_json =
        starts_object(first) || (first.trim() == "[" && next.trim_start().starts_with('{'));
    // A list of C may be spread over lines.
    let is_annotated = || {
        text.lines()
            .any(|line| has_notes(line) && !text::is_comment(line))
    };
    has_header || is_json || (is_annotated() && options.notation.read_grid(text).is_err())
}

/// The layout that the line at `index` shows, if any. `title` is the line of words above it.
fn shown(
    lines: &[String],
    index: usize,
    title: Option<&str>,
    options: &Options,
) -> Result<Option<(Layout, usize)>> {
    let (line, notation) = (lines[index].as_str(), options.notation);
    let next = lines.get(index + 1).map_or("", String::as_str);
    let has_fields = !options.fields.is_empty();
    if json::starts_document(line, next, notation) {
        return Ok(Some((Layout::Documents, index)));
    }
    if !has_fields && text::trimmed(line).starts_with('[') && has_notes(line) {
        return Ok(Some((Layout::Games, index)));
    }
    if !has_fields && (index == 0 || drawing::is_gap(&lines[index - 1])) {
        match drawing::likeness(&lines[index..], options) {
            Likeness::Grid => return Ok(Some((Layout::Drawings, index))),
            Likeness::GridOrGames => {
                let error =
                    Error::ambiguous("the lines from here could be games or the rows of a grid");
                return Err(error
                    .flag("; add ", "grid", "")
                    .and(", or write the games in letters"));
            }
            Likeness::None => {}
        }
    }
    if json::is_object(line) {
        return Ok(Some((Layout::Objects, index)));
    }
    let rows = lines[index..].iter().map(String::as_str);
    let rows: Vec<_> = rows
        .filter(|row| !text::is_empty(row) && !text::is_comment(row))
        .collect();
    let is_data =
        !text::is_empty(line) && !text::is_comment(line) && !is_heading(&lines[index..], options);
    if let Some(indices) = options.field_indices() {
        let table =
            is_data.then(|| Table::by_number(title.unwrap_or_default(), &rows, &indices, options));
        return Ok(table
            .transpose()?
            .map(|table| (Layout::Table(table.into()), index)));
    }
    let plain = plain_layout(line, options)
        .filter(|_| !has_fields && !text::is_empty(line) && !has_names(line, next));
    if plain.is_none()
        && let Some(table) = Table::under(line, next, options)?
    {
        return Ok(Some((Layout::Table(table.into()), index + 1)));
    }
    if is_data {
        refuse_other_header(title, &rows, plain.is_some(), options)?;
    }
    Ok(plain.map(|layout| (layout, index)))
}

/// Whether the first of `lines` is a title or a header.
fn is_heading(lines: &[String], options: &Options) -> bool {
    let next = lines.get(1).map_or("", String::as_str);
    // Lines that start with the same label are records, even if the first is a bad one.
    let is_gap = |c| c == ' ' || DELIMITERS.contains(&c);
    let [label, below] =
        [&lines[0], next].map(|line| line.split_once(is_gap).map(|(label, _)| label));
    let is_labelled = label.is_some_and(|label| label.len() > 1) && label == below;
    (text::is_title(&lines[0], options.notation) && !is_labelled) || has_names(&lines[0], next)
}

/// Whether `line` has letters alone where the `next` has numbers, as `a,b` above `1,4`.
fn has_names(line: &str, next: &str) -> bool {
    let is_all = |line: &str, is_part: fn(char) -> bool| {
        line.split(DELIMITERS)
            .all(|cell| !cell.is_empty() && cell.trim().chars().all(is_part))
    };
    let count = line.matches(DELIMITERS).count();
    (1..9).contains(&count)
        && count == next.matches(DELIMITERS).count()
        && is_all(line, char::is_alphabetic)
        && is_all(next, |c| c.is_ascii_digit() || c == '-')
}

/// The layout that a plain line shows, if it holds a position.
fn plain_layout(line: &str, options: &Options) -> Option<Layout> {
    let mut notation = options.notation;
    notation.either_first = true;
    // What is left of a drawn row without its last cells may be a game.
    let is_row = notation.is_grid_row(line);
    let heads =
        read::heads(line, options).filter(|head| options.checks() || !(is_row || head.is_empty()));
    let before_notes = line
        .split('{')
        .next()
        .filter(|head| has_notes(line) && !head.is_empty());
    let mut heads = [line].into_iter().chain(heads).chain(before_notes);
    heads.find_map(
        |head| match notation.read(head).map_err(|error| error.kind()) {
            Ok(reading) if reading.game().is_some() => Some(Layout::Games),
            Ok(_) | Err(notation::ErrorKind::CellOrder) => Some(Layout::Grids),
            Err(_) => None,
        },
    )
}

/// Refuses a file that is no text, some of whose lines could pass for games.
fn refuse_binary(lines: &[String]) -> Result<()> {
    let is_control = |c: char| c < ' ' && !c.is_whitespace() && !matches!(c, '\x1a' | '\x1b');
    let filled = lines.iter().filter(|line| !line.is_empty());
    let binary = filled
        .clone()
        .filter(|line| line.contains(is_control))
        .count();
    let message = if lines
        .first()
        .is_some_and(|line| line.starts_with("PK\x03\x04"))
    {
        "this is a workbook or an archive; save it as CSV, or unpack it"
    } else if 2 * binary > filled.count() {
        "this is not text; give lines, CSV or JSON, which may be gzipped"
    } else {
        return Ok(());
    };
    Err(Error::new(ErrorKind::NotText, message))
}

/// Refuses `rows` under a header that has no column of ours. Their cells could pass for moves.
fn refuse_other_header(
    title: Option<&str>,
    rows: &[&str],
    is_plain: bool,
    options: &Options,
) -> Result<()> {
    let notation = options.notation;
    let table = title.and_then(|title| {
        let count = |line, delimiter| Row::new(line, delimiter).cells.len();
        // A game and its score need no header.
        let least = 2 + usize::from(options.checks() && is_plain);
        let fits = |&delimiter: &char| {
            let compared = if delimiter == row::SPACES {
                rows
            } else {
                &rows[..1]
            };
            let names = count(title, delimiter);
            names >= least && compared.iter().all(|row| count(row, delimiter) == names)
        };
        Some((
            title,
            DELIMITERS.into_iter().chain([row::SPACES]).find(fits)?,
        ))
    });
    let error = match (&options.fields[..], table) {
        ([], None) => return Ok(()),
        ([], _) if notation.any_grouping => return Ok(()),
        ([], Some((title, _))) => format!(
            "the header above, `{:.80}`, names no column of positions",
            text::trimmed(title)
        ),
        // A title may start with a digit, and the header may be yet to come.
        (_, None)
            if rows.len() < 2 || rows.iter().take(8).any(|row| text::is_title(row, notation)) =>
        {
            return Ok(());
        }
        (fields, _) => format!("no header above has `{}`", fields.join("` and `")),
    };
    let is_used = |&delimiter: &char| rows.iter().all(|row| row.contains(delimiter));
    let (names, delimiter) = match table {
        Some((title, delimiter)) => (cells_of(title, delimiter), delimiter),
        None => (
            Vec::new(),
            DELIMITERS.into_iter().rfind(is_used).unwrap_or(row::SPACES),
        ),
    };
    let rows = Vec::from_iter(rows.iter().map(|row| cells_of(row, delimiter)));
    Err(advice::with_column(
        Error::ambiguous(error),
        &names,
        &rows,
        options,
    ))
}
