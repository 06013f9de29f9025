//! Grids that are drawn on several lines. An empty line or the `]]` of a nested list ends each, and
//! never the count of its rows: the top of a taller board must not pass for a position.

use super::{Body, Piece, input::Input};
use crate::{
    error::{Error, ErrorKind, Result},
    names::{Fields, Role},
    options::Options,
    text,
};
use c4_reader::{AnyPosition, internal::is_about_turn, notation::ErrorKind as Cause};
use std::mem;

/// The most bytes in a drawing, with its frame and captions.
const LONGEST: usize = 1 << 16;

/// On a smaller board than this each way, a few games too often look like rows.
const LEAST_SIDE: u8 = 4;

/// What some lines look like.
pub enum Likeness {
    Grid,
    GridOrGames,
    None,
}

/// Whether a line parts two drawings. Tabs may be a row of empty cells.
pub fn is_gap(line: &str) -> bool {
    line.chars().all(|c| c != '\t' && text::is_blank(c))
}

fn closes_list(line: &str) -> bool {
    line.contains("]]")
}

/// Whether `lines` start with a drawing, right or wrong.
pub fn likeness(lines: &[String], options: &Options) -> Likeness {
    let mut notation = options.notation;
    notation.either_first = true;
    let board = notation.board;
    let lines = lines.split(|line| is_gap(line)).next().unwrap_or_default();
    let end = lines.iter().position(|line| closes_list(line));
    let lines = &lines[..end.map_or(lines.len(), |end| end + 1)];
    let is_game = |line: &&String| !notation.grid && notation.read_game(line).is_ok();
    // A grid on one line ends in a row, and so does a record that holds one.
    let is_row = |line: &&String| {
        notation.is_grid_row(line)
            && line.matches(['[', '{']).count() < usize::from(board.height().max(3))
    };
    let (rows, others): (Vec<_>, Vec<_>) = lines.iter().partition(is_row);
    if board.height() == 1 || rows.is_empty() {
        return Likeness::None;
    }
    let is_small = board.width().min(board.height()) < LEAST_SIDE;
    let sure_rows = rows.iter().filter(|row| !is_game(row));
    if lines.len() > 1 && notation.read_grid(&lines.join("\n")).is_ok() {
        return match sure_rows.count() {
            1.. => Likeness::Grid,
            0 if is_small => Likeness::None,
            0 => Likeness::GridOrGames,
        };
    }
    // Scores of 0 and 1 look like cells, and the lines of a table's cell like a drawing.
    let opens_quote = |line: &String| line.matches('"').count() % 2 == 1;
    if options.checks() || lines.iter().any(opens_quote) {
        return Likeness::None;
    }
    let sure_rows = sure_rows.filter(|row| !text::is_all_moves(row)).count();
    let is_whole = rows.len() == usize::from(board.height()) && others.is_empty();
    // The labels of the columns are a game too.
    let is_position = |line: &&String| match notation.read(line).map(|reading| reading.game()) {
        Ok(Some(game)) => !game.columns().iter().copied().eq(0..board.width()),
        Ok(None) => true,
        Err(_) => false,
    };
    let least = if is_whole && !is_small { 1 } else { 2 };
    if (notation.grid || sure_rows >= least) && !others.iter().any(is_position) {
        Likeness::Grid
    } else {
        Likeness::None
    }
}

/// Whether `lines` start with the drawing of another board, whose error then names that board.
pub fn is_of_other_board(lines: &[String], options: &Options) -> bool {
    let lines = lines.split(|line| is_gap(line)).next().unwrap_or_default();
    let is_large = |width: usize, height: usize| width.min(height) >= LEAST_SIDE.into();
    options
        .notation
        .read_grid(&lines.join("\n"))
        .is_err_and(|error| {
            matches!(error.kind(), Cause::Size { width, height } if is_large(width, height))
                && error.setting().is_some()
                && !lines.iter().all(|line| text::is_all_moves(line))
        })
}

/// Cuts drawings, and gives each the paragraphs of words that are its caption.
#[derive(Default)]
pub struct Drawings {
    /// The words above the next drawing.
    heading: String,
    /// Whether words about the turn stood above the first drawing. If not, words belong to the one before them.
    has_captions_above: Option<bool>,
    /// The last drawing, whose caption may come late on a pipe.
    last: String,
    /// The captions of the last drawing, which are also about the input as a whole.
    remark: Option<Piece>,
}

impl Drawings {
    /// The last drawing, if these `words` about the turn had stood below it.
    fn read_with(&self, words: &str, options: &Options) -> Option<AnyPosition> {
        let text = with_turns(&self.last, words);
        Some(options.notation.read_grid(&text).ok()?.position())
    }

    /// The next drawing, or what stands between two.
    pub fn next(&mut self, input: &mut Input, options: &Options) -> Result<Option<Piece>> {
        if let Some(remark) = self.remark.take() {
            return Ok(Some(remark));
        }
        let line = input.taken as u64 + 1;
        let remark = |line, words| Piece {
            line,
            ..Body::Remark {
                words,
                is_caption: true,
            }
            .into()
        };
        let drawing = match paragraph(input)? {
            None => return Ok(None),
            Some(Err(error)) => {
                return Ok(Some(Piece {
                    line,
                    ..Body::Bad(error).into()
                }));
            }
            Some(Ok(words)) if is_prose(words.lines(), options) => {
                if self.has_captions_above != Some(false) && self.heading.len() < LONGEST {
                    self.heading += &words;
                } else if self.read_with(&words, options) != self.read_with("", options) {
                    let cause = format!("line {line} contradicts the grid before it");
                    return Err(Error::ambiguous(cause).and("; send each caption with its grid"));
                }
                return Ok(Some(remark(line, words)));
            }
            Some(Ok(drawing)) => drawing,
        };
        let has_captions_above = *self
            .has_captions_above
            .get_or_insert(is_about_turn(&self.heading));
        let (below, mut captions) = (input.taken as u64 + 1, String::new());
        while !has_captions_above && captions.len() < LONGEST && prose_follows(input, options)? {
            captions += &paragraph(input)?.and_then(Result::ok).unwrap_or_default();
            captions.push('\n');
        }
        let grid = with_turns(&drawing, &(mem::take(&mut self.heading) + &captions));
        let own = drawing.lines().filter(|line| is_words(line, options));
        self.remark = Some(remark(
            below,
            own.fold(captions, |words, line| words + line + "\n"),
        ));
        self.last = grid.clone();
        let body = Body::from(Ok(Fields::of("grid", Role::Grid, grid)));
        Ok(Some(Piece {
            line,
            ..body.into()
        }))
    }
}

/// A drawing and the lines of `words` that tell the turn, which the notation reads with the rows.
fn with_turns(drawing: &str, words: &str) -> String {
    let turns = words.lines().filter(|line| is_about_turn(line));
    turns.fold(drawing.to_owned(), |text, line| text + line + "\n")
}

fn is_words(line: &str, options: &Options) -> bool {
    text::is_comment(line) || text::has_words(line, options.notation)
}

/// Whether lines are words or a table of values, with no row of a grid.
fn is_prose<'a>(mut lines: impl Iterator<Item = &'a str> + Clone, options: &Options) -> bool {
    lines
        .clone()
        .next()
        .is_none_or(|line| is_words(line, options))
        && lines.all(|line| text::is_comment(line) || !options.notation.is_grid_row(line))
}

/// Whether the next paragraph has arrived, and is no drawing.
fn prose_follows(input: &mut Input, options: &Options) -> Result<bool> {
    let mut lines = Vec::new();
    while let Some(line) = input.peek_arrived(lines.len())? {
        if is_gap(line) || closes_list(line) {
            return Ok(is_gap(line) && is_prose(lines.iter().map(String::as_str), options));
        }
        if options.notation.is_grid_row(line) {
            return Ok(false);
        }
        lines.push(line.to_owned());
    }
    let has_ended = input.has_arrived() && input.peek(lines.len())?.is_none();
    Ok(has_ended && !lines.is_empty() && is_prose(lines.iter().map(String::as_str), options))
}

/// The lines up to an empty one, or up to the end of a nested list.
fn paragraph(input: &mut Input) -> Result<Option<Result<String>>> {
    let (mut text, mut fits) = (String::new(), true);
    loop {
        match input.take()? {
            None if text.is_empty() && fits => return Ok(None),
            None => break,
            Some(Ok(line)) if is_gap(&line) => break,
            Some(Ok(line)) if text.len() + line.len() < LONGEST => {
                text.extend([&line, "\n"]);
                if closes_list(&line) {
                    break;
                }
            }
            Some(_) => fits = false,
        }
    }
    let message = || format!("no grid has more than {LONGEST} bytes; put an empty line after each");
    Ok(Some(
        fits.then_some(text)
            .ok_or_else(|| Error::new(ErrorKind::TooLong, message())),
    ))
}
