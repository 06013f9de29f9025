//! Grids that are drawn on several lines. An empty line or the `]]` of a nested list ends each, and
//! never the count of its rows: the top of a taller board must not pass for a position.

use crate::{
    advice,
    error::{Error, ErrorKind, Result},
    input::Input,
    options::Options,
    record::{Body, Parts},
    text,
};
use c4_reader::notation::ErrorKind as Cause;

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
    let notation = options.notation;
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
    let sure_rows = sure_rows.filter(|row| !advice::is_all_moves(row)).count();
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
                && !lines.iter().all(|line| advice::is_all_moves(line))
        })
}

/// The next drawing, or what stands between two.
pub fn next(input: &mut Input, options: &Options) -> Result<Option<Body>> {
    let notation = options.notation;
    let mut drawing = String::new();
    let mut is_prose = true;
    let mut fits = true;
    loop {
        let line = match input.take()? {
            None if drawing.is_empty() && fits => return Ok(None),
            None => break,
            Some(Ok(line)) if is_gap(&line) => break,
            Some(Ok(line)) if drawing.len() + line.len() < LONGEST => line,
            Some(_) => {
                fits = false;
                continue;
            }
        };
        is_prose &= text::is_comment(&line)
            || (text::has_words(&line, notation) && !notation.is_grid_row(&line));
        drawing += &line;
        drawing.push('\n');
        if closes_list(&line) {
            break;
        }
    }
    Ok(Some(if !fits {
        let message =
            format!("no grid has more than {LONGEST} bytes; put an empty line after each");
        Body::Bad(Error::new(ErrorKind::TooLong, message))
    } else if is_prose {
        Body::Nothing
    } else {
        let grid = Some(drawing);
        Ok(Parts {
            grid,
            ..Parts::default()
        })
        .into()
    }))
}
