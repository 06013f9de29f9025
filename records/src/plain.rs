//! Plain lines: a position, and after it the values that `batch` wrote or a data set gives.

use crate::{
    claim::{self, Claim, FULL_COLUMN, Stated},
    input::Line,
    lines::too_long,
    options::{Claims, Options},
    record::Body,
    text::{self, LONGEST_PLAIN, is_separator},
};

pub fn body(line: Line, skips_empty: bool) -> Body {
    match line {
        Ok(line) if line.len() > LONGEST_PLAIN => Body::Bad(too_long(LONGEST_PLAIN)),
        Err(_) => Body::Bad(too_long(LONGEST_PLAIN)),
        Ok(line) if skips_empty && text::is_empty(&line) => Body::Nothing,
        Ok(line) if text::is_comment(&line) => {
            Body::Remark("there is only a comment; put the position before the #")
        }
        Ok(line) => Body::Line(line),
    }
}

/// One way to part a line into a position and its values.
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

fn split_score<'a>(text: &'a str, options: &Options) -> Option<(&'a str, Stated)> {
    let text = text.trim_end_matches(is_separator);
    let (head, word) = text.split_at(text.trim_end_matches(|c| !is_separator(c)).len());
    if word == "?" && !head.is_empty() {
        return Some((head, Stated::Unproven));
    }
    let most = u32::from(options.notation.board.cells()).div_ceil(2);
    let is_score =
        |&n: &i32| n.unsigned_abs() <= most || n == FULL_COLUMN || options.claims == Claims::Signs;
    // The empty board's line is a separator and a score. A number alone is a game.
    let score = claim::whole_number(word).filter(|_| !head.is_empty() && !word.ends_with('.'));
    Some((head, Stated::Score(score.filter(is_score)?)))
}

/// A line that ends in an outcome, as those of the UCI data set do, even without their commas.
pub fn with_outcome(line: &str) -> Option<Split<'_>> {
    let line = line.trim_end_matches(is_separator);
    let (head, outcome) = claim::OUTCOMES.into_iter().find_map(|(word, outcome)| {
        let (head, end) = line.split_at_checked(line.len().checked_sub(word.len())?)?;
        end.eq_ignore_ascii_case(word).then_some((head, outcome))
    })?;
    let claim = Claim {
        outcome: Some(Stated::Outcome(outcome)),
        ..Claim::default()
    };
    (!head.is_empty()).then_some(Split { head, claim })
}

/// Parts what stands before some scores.
fn before_scores(head: &str) -> Split<'_> {
    let claim = Claim::default();
    let mut split = with_outcome(head).unwrap_or(Split { head, claim });
    // In `b,b,x,loss -2` the outcome belongs to the line that `batch` answered.
    if head.ends_with(' ') && !split.head.ends_with(' ') {
        split.claim.outcome = None;
    }
    split
}

/// A line that ends in one score, or else in an outcome.
pub fn with_value<'a>(line: &'a str, options: &Options) -> Option<Split<'a>> {
    let Some((head, score)) = split_score(line, options) else {
        return with_outcome(line);
    };
    let mut split = before_scores(head);
    split.claim.score = Some(score);
    (score != Stated::Score(FULL_COLUMN)).then_some(split)
}

/// A line that ends in a score for each column, all set off alike.
pub fn with_columns<'a>(line: &'a str, options: &Options) -> Option<Split<'a>> {
    let width = options.notation.board.width();
    let (mut head, mut columns, mut last_gap) = (line, Vec::new(), None);
    for column in (0..width).rev() {
        let score;
        (head, score) = split_score(head, options)?;
        columns.insert(0, (score != Stated::Score(FULL_COLUMN)).then_some(score));
        let gap = head[head.trim_end_matches(is_separator).len()..].trim_matches(' ');
        if column > 0 && *last_gap.get_or_insert(gap) != gap {
            return None;
        }
    }
    let mut split = before_scores(head);
    split.claim.columns = columns;
    (width > 1).then_some(split)
}

/// A line without its comment, if it has one.
pub fn before_comment(line: &str) -> Option<&str> {
    let mut starts = line.match_indices('#').map(|(index, _)| &line[..index]);
    starts.find(|start| start.ends_with(text::is_blank))
}

/// Every part of a line that may be its position, the whole line first.
pub fn heads<'a>(line: &'a str, options: &Options) -> impl Iterator<Item = &'a str> {
    let bare = before_comment(line).unwrap_or(line);
    let splits = [with_value(bare, options), with_columns(bare, options)];
    let heads = splits.into_iter().flatten().map(|split| split.position());
    [line].into_iter().chain(heads)
}
