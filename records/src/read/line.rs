//! Plain lines: a position, and after it the values that `batch` wrote or a data set gives.

use super::{
    Reader,
    claim::{self, Claim, FULL_COLUMN, Stated},
    position::ALL_OPEN,
};
use crate::{
    error::{Error, ErrorKind, Result},
    names,
    options::{Claims, Options},
    record::Record,
    text::{self, DELIMITERS, is_separator},
};
use c4_reader::{
    MoveError, ParseError,
    notation::{AnyNotation, AnyReading, ErrorKind as Cause},
};

impl Reader {
    pub(super) fn plain_line(&mut self, line: &str) -> Result<Record> {
        // A link may have a size beside its `pos`.
        if line.contains('&') {
            super::board::check_words(line, false, self.options.notation.board)?;
        }
        let read = if self.options.checks() {
            // `batch` writes its scores after a comment, and people write theirs before it.
            let (options, notation) = (&self.options, self.options.notation);
            let is_scored =
                || splits(line, options).any(|split| notation.read(split.position()).is_ok());
            self.scored(
                before_comment(line)
                    .filter(|_| !is_scored())
                    .unwrap_or(line),
            )
        } else {
            self.unscored(line).map(Record::from)
        };
        read.map_err(|error| {
            // A header among plain lines starts a table that was joined to them.
            let is_name = |cell| names::role(cell).is_some_and(names::Role::starts_table);
            if line.contains(DELIMITERS) && line.split(DELIMITERS).any(is_name) {
                self.evidence.fields.get_or_insert(self.line);
            }
            if text::has_words(line, self.options.notation) && error.kind() != ErrorKind::OtherBoard
            {
                self.note_words(line, false);
            }
            described(error, text::trimmed(line), self.options.notation)
        })
    }

    fn unscored(&mut self, line: &str) -> Result<AnyReading> {
        let notation = self.options.notation;
        // A line such as `...xxowin` is a grid and an outcome with no separator. A game cannot be so.
        let is_sound = |split: &Split| {
            let is_no_grid = |error: c4_reader::notation::Error| {
                !matches!(error.kind(), Cause::CellOrder | Cause::OtherBegan(_))
            };
            split.head.ends_with(is_separator)
                || !notation.read_grid(split.head).is_err_and(is_no_grid)
        };
        let may_have_outcome = line.ends_with(|c: char| !c.is_ascii_digit());
        let split = may_have_outcome.then(|| with_outcome(line)).flatten();
        let Some(split) = split.filter(|split| before_comment(line).is_none() && is_sound(split))
        else {
            return self.position(line, notation, ALL_OPEN);
        };
        // After a game, the word may as well be how it ended.
        let reading = self.head(&split)?;
        if reading.game().is_some() {
            return Err(Error::malformed("the line ends in an outcome; drop it"));
        }
        Ok(reading)
    }

    fn scored(&mut self, line: &str) -> Result<Record> {
        let split = match (
            with_value(line, &self.options),
            with_columns(line, &self.options),
        ) {
            (Some(one), Some(columns)) => self.one_or_columns(one, columns),
            (Some(one), None) => {
                self.evidence.lead_of_columns -= 1;
                one
            }
            (None, Some(columns)) => columns,
            (None, None) => {
                let error = Error::malformed("no score at the end").flag("; ", "check", "");
                let error = error.and(" needs the moves and then their score, such as `4453 -2`");
                return Err(error.advise("for scores on another scale, add", "weak", ""));
            }
        };
        let reading = self.head(&split)?;
        let claim = split.claim;
        Ok(Record {
            claim,
            ..reading.into()
        })
    }

    /// Chooses for a line such as `4 4 1 2 2 3 1 2 1`: eight moves and a score, or two and seven.
    fn one_or_columns<'a>(&mut self, one: Split<'a>, columns: Split<'a>) -> Split<'a> {
        let mut notation = self.options.notation;
        (notation.any_grouping, notation.either_first) = (false, true);
        let game = |split: &Split| {
            notation
                .read(split.position())
                .map(|r| r.game())
                .map_err(|e| e.kind())
        };
        let has_columns = match game(&one) {
            // Cut off from a grid, the last cells look like scores and the others like moves.
            Ok(None) => false,
            _ if game(&columns).is_err() => false,
            // A bad game is no reason to take its last moves for scores.
            Ok(_)
            | Err(Cause::Move(ParseError::Move {
                cause: MoveError::ColumnFull | MoveError::GameOver,
                ..
            })) => {
                self.evidence.has_doubtful_scores = true;
                return if self.form.has_columns { columns } else { one };
            }
            Err(_) => true,
        };
        self.evidence.lead_of_columns += if has_columns { 1 } else { -1 };
        if has_columns { columns } else { one }
    }

    fn head(&mut self, split: &Split) -> Result<AnyReading> {
        let mut notation = self.options.notation;
        // The separators at the end may be the empty cells of a grid.
        let cells = split.head.strip_suffix(is_separator).filter(|cells| {
            cells.ends_with(is_separator)
                && notation.read(split.position()).is_err()
                && notation.read_grid(cells).is_ok()
        });
        notation.grid |= cells.is_some();
        self.position(cells.unwrap_or(split.position()), notation, ALL_OPEN)
    }
}

/// Says what a line that is no position looks like instead, if anything.
fn described(error: Error, line: &str, notation: AnyNotation) -> Error {
    let marks = line
        .split(DELIMITERS)
        .filter(|cell| cell.len() == 1 && "012xob.".contains(cell));
    let has_cells = marks.count() >= usize::from(notation.board.cells()).max(9);
    let has_words = line
        .split(DELIMITERS)
        .any(|cell| text::has_words(cell, notation));
    match error.kind() {
        _ if text::is_sheet_error(line) => error,
        ErrorKind::Position(Cause::Move(_)) if has_cells => Error::malformed(
            "these look like the cells of a grid with other fields; drop those, or add a header that calls \
             the cells a1, a2 and so on",
        ),
        ErrorKind::Position(Cause::Move(_)) | ErrorKind::Malformed
            if text::is_title(line, notation) =>
        {
            let start: String = line.chars().take(40).collect();
            error.after(format!(
                "{start:?} looks like a title; remove it. As a position"
            ))
        }
        _ if line.starts_with("{\"") => {
            error.after("this looks like JSON, but the lines before it are plain ones")
        }
        ErrorKind::Position(Cause::Move(_)) if line.contains(DELIMITERS) && has_words => {
            error.and("; this may be a row of a table")
        }
        _ => error,
    }
}

/// One way to part a line into a position and its values.
pub struct Split<'a> {
    /// The position, with the separators after it.
    head: &'a str,
    claim: Claim,
}

impl<'a> Split<'a> {
    fn position(&self) -> &'a str {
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
fn with_value<'a>(line: &'a str, options: &Options) -> Option<Split<'a>> {
    let Some((head, score)) = split_score(line, options) else {
        return with_outcome(line);
    };
    let mut split = before_scores(head);
    split.claim.score = Some(score);
    (score != Stated::Score(FULL_COLUMN)).then_some(split)
}

/// A line that ends in a score for each column, all set off alike.
fn with_columns<'a>(line: &'a str, options: &Options) -> Option<Split<'a>> {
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
fn before_comment(line: &str) -> Option<&str> {
    let mut starts = line.match_indices('#').map(|(index, _)| &line[..index]);
    starts.find(|start| start.ends_with(text::is_blank))
}

fn splits<'a>(line: &'a str, options: &Options) -> impl Iterator<Item = Split<'a>> + use<'a> {
    [with_value(line, options), with_columns(line, options)]
        .into_iter()
        .flatten()
}

/// What may be the position in a line that ends in values.
pub fn heads<'a>(line: &'a str, options: &Options) -> impl Iterator<Item = &'a str> + use<'a> {
    splits(before_comment(line).unwrap_or(line), options).map(|split| split.position())
}
