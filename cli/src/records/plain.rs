//! Plain lines: a position, and after it the values that `batch` wrote or a data set gives.

use super::{
    Body, Claim, FULL, Stated, claim,
    input::Line,
    text::{self, is_separator},
};
use crate::lines::{LONGEST, TooLong};
use c4_reader::{
    Board,
    notation::{ErrorKind, Notation},
};
use std::iter;

pub fn body(line: Line, skips_empty: bool) -> Body {
    match line {
        Ok(line) if line.len() > LONGEST => Body::Bad(TooLong(LONGEST).into()),
        Err(_) => Body::Bad(TooLong(LONGEST).into()),
        Ok(line) if skips_empty && text::is_empty(&line) => Body::Nothing,
        Ok(line) if text::is_comment(&line) => {
            Body::Remark("there is only a comment; put the position before the #")
        }
        Ok(line) => Body::Line(line),
    }
}

/// One way to part a line.
pub struct Split<'a> {
    /// The position, with the separators after it.
    pub head: &'a str,
    pub claim: Claim,
}

impl<'a> Split<'a> {
    pub fn position(&self) -> &'a str {
        self.head.trim_end_matches(is_separator)
    }
}

/// The last word of a text, and all that is before it.
fn split_last(text: &str) -> (&str, &str) {
    let text = text.trim_end_matches(is_separator);
    text.split_at(text.trim_end_matches(|c| !is_separator(c)).len())
}

fn split_score(text: &str, board: Board) -> Option<(&str, i32)> {
    let (head, word) = split_last(text);
    let most = u32::from(board.cells()).div_ceil(2);
    let score = claim::integer(word).filter(|&n| n.unsigned_abs() <= most || n == FULL)?;
    // The empty board's line is a separator and a score. A number alone is a game.
    (!head.is_empty()).then_some((head, score))
}

/// A line that ends in an outcome, as those of the UCI data set do.
pub fn with_outcome(line: &str) -> Option<Split<'_>> {
    let (head, word) = split_last(line);
    let claim = Claim {
        outcome: Some(Stated::Outcome(claim::outcome(word)?)),
        ..Claim::default()
    };
    (!head.is_empty()).then_some(Split { head, claim })
}

/// Parts what stands before some scores.
fn before_scores(head: &str) -> Split<'_> {
    let mut split = with_outcome(head).unwrap_or(Split {
        head,
        claim: Claim::default(),
    });
    // In `b,b,x,loss -2` the outcome belongs to the line that `batch` answered.
    if head.ends_with(' ') && split.head.ends_with([',', ';', '\t']) {
        split.claim.outcome = None;
    }
    split
}

/// A line that ends in one score.
pub fn with_score(line: &str, board: Board) -> Option<Split<'_>> {
    let (head, score) = split_score(line, board).filter(|&(_, score)| score != FULL)?;
    let mut split = before_scores(head);
    split.claim.score = Some(Stated::Score(score));
    Some(split)
}

/// A line that ends in a score for each column, all set off alike.
pub fn with_columns(line: &str, board: Board) -> Option<Split<'_>> {
    let mut head = line;
    let mut columns = Vec::new();
    let mut last_gap = None;
    for column in (0..board.width()).rev() {
        let score;
        (head, score) = split_score(head, board)?;
        columns.push((score != FULL).then_some(Stated::Score(score)));
        let gap = head[head.trim_end_matches(is_separator).len()..].trim_matches(' ');
        if column > 0 && *last_gap.get_or_insert(gap) != gap {
            return None;
        }
    }
    columns.reverse();
    let mut split = before_scores(head);
    split.claim.columns = columns;
    Some(split)
}

/// Whether the scores of [`with_columns`] are written otherwise than the moves before them.
pub fn are_columns_set_off(line: &str, notation: Notation) -> bool {
    // A sign would set off the last score alone.
    let unsigned = format!("{}1", split_last(line).0);
    let kind = notation.read_game(&unsigned).map_err(|error| error.kind());
    matches!(kind, Err(ErrorKind::Score(_)))
}

/// Whether the scores of [`with_columns`] are such whatever the other lines hold: one before the
/// last is negative, or several of them follow moves that run together.
pub fn has_plain_columns(line: &str, notation: Notation) -> bool {
    let width = usize::from(notation.board.width());
    let words: Vec<_> = line.split_whitespace().collect();
    let mut before_last = words.iter().rev().take(width).skip(1);
    let is_one_run = words.len() == width + 1 && !line.contains([',', ';']);
    before_last.any(|word| claim::integer(word).is_some_and(i32::is_negative))
        || (width > 3 && is_one_run && are_columns_set_off(line, notation))
}

/// A line without its comment, if it has one.
pub fn before_comment(line: &str) -> Option<&str> {
    let mut starts = line.match_indices('#').map(|(index, _)| &line[..index]);
    starts.find(|start| start.ends_with(text::is_blank))
}

/// Every part of a line that may be its position, the whole line first.
pub fn heads(line: &str, board: Board) -> impl Iterator<Item = &str> {
    let bare = before_comment(line).unwrap_or(line);
    let splits = [
        with_outcome(bare),
        with_score(bare, board),
        with_columns(bare, board),
    ];
    iter::once(line).chain(splits.into_iter().flatten().map(|split| split.position()))
}
