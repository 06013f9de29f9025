//! What the records so far show of their input, and the form that follows from it.
//!
//! | Question | A record shows it if | Decided by |
//! |---|---|---|
//! | The order of cells | Its grid fits one order only | The majority; a tie is refused |
//! | One score, or one for each column | Its line parts in one way only | The majority; else one |
//! | Fields, or games set apart | Its numbers are not grouped as a game's | One such record refuses |
//! | Columns from 0 | It is a game only from 0 | Refused if fewer use the last column |
//! | Who began | No game reaches it unless the other mark did | One such record refuses |
//!
//! An input is refused only if some answer would depend on the question.

use crate::{
    advice,
    error::{Error, Result},
    record::write_rows,
    text,
};
use c4_reader::{
    AnyPosition, Numbering, Player,
    notation::{self, AnyGame, AnyNotation, AnyReading, CellOrder, ErrorKind, Mark},
};

/// The orders with their words for `--cells`.
pub const ORDERS: [(CellOrder, &str); 3] = [
    (CellOrder::Rows, "rows"),
    (CellOrder::RowsUp, "rows-up"),
    (CellOrder::Columns, "columns"),
];

/// What has been decided about an input.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Form {
    /// The order of its cells as a place in [`ORDERS`], once a grid has shown it.
    pub order: Option<usize>,
    /// Whether its lines end in a score for each column.
    pub has_columns: bool,
}

#[derive(Default)]
pub struct Evidence {
    /// The line of the record that is being read.
    pub line: u64,

    /// The grids that fit only one of [`ORDERS`].
    pub orders: [u64; 3],
    /// The orders under which some grid would not have been read as it was.
    pub unsafe_orders: [bool; 3],
    /// The lines of cells that fit only `rows-up`, which is never guessed for a line.
    upward_lines: u64,
    has_grids: bool,

    /// The lines that surely had a score for each column, less those that surely had one.
    pub lead_of_columns: i64,
    /// Whether a line could have had either.
    pub has_doubtful_scores: bool,

    /// The first line that has fields.
    pub fields: Option<u64>,
    /// Whether a line that was read as a game could be fields.
    pub has_doubtful_fields: bool,

    /// The games that need a column 0, and the line of the first.
    zeros: (u64, u64),
    /// The games in digits, and those of them that use the last column.
    digit_games: u64,
    last_columns: u64,

    /// The first grid that no game reaches unless this other mark began.
    other_began: Option<(u64, Mark)>,
    /// The first grid with more stones of a mark that does not usually begin.
    other_has_more: Option<(u64, Mark)>,
    usual_has_more: bool,
    has_equal_counts: bool,
    /// Whether some grid with equal counts is reached only if the usual mark began.
    needs_usual: bool,
}

impl Evidence {
    /// Notes what the text of a whole line says of fields.
    pub fn note_fields(&mut self, text: &str, read: &Result<AnyReading, notation::Error>) {
        match read
            .map(|reading| reading.game())
            .map_err(|error| error.kind())
        {
            Err(ErrorKind::Fields | ErrorKind::Score(_)) => {
                self.fields = self.fields.or(Some(self.line))
            }
            Ok(Some(_)) if !self.has_doubtful_fields && !text::is_digits(text) => {
                let text = text.split(" #").next().unwrap_or_default().trim_end();
                let is_gap = |c| text::is_separator(c) || "|[]()'".contains(c);
                let is_all =
                    |is_move: fn(&char) -> bool| text.chars().all(|c| is_move(&c) || is_gap(c));
                self.has_doubtful_fields = text::bare(text).contains(is_gap)
                    && (is_all(char::is_ascii_digit) || is_all(char::is_ascii_alphabetic));
            }
            _ => {}
        }
    }

    /// Notes what a text says of the numbering, where that is from 1 only by default.
    pub fn note_numbering(
        &mut self,
        text: &str,
        read: &Result<AnyReading, notation::Error>,
        notation: AnyNotation,
    ) {
        match read.map(|reading| reading.game()) {
            _ if notation.numbering == Numbering::FromZero => {}
            Ok(Some(game)) if is_in_digits(text, &game) => {
                self.digit_games += 1;
                self.last_columns +=
                    u64::from(game.columns().contains(&(notation.board.width() - 1)));
            }
            Err(error)
                if error.setting() == Some(notation::Setting::Numbering)
                    && advice::is_game_from_zero(text, notation) =>
            {
                self.zeros = (
                    self.zeros.0 + 1,
                    if self.zeros.0 == 0 {
                        self.line
                    } else {
                        self.zeros.1
                    },
                );
            }
            _ => {}
        }
    }

    /// Notes what a grid says of the order of cells, before any is imposed on it.
    pub fn note_order(
        &mut self,
        text: &str,
        read: &Result<AnyReading, notation::Error>,
        notation: AnyNotation,
    ) -> Option<usize> {
        self.has_grids |= read.is_ok();
        let floats = read.is_err_and(|error| matches!(error.kind(), ErrorKind::Floating { .. }));
        self.upward_lines += u64::from(floats && advice::is_grid_upwards(text, notation));
        let order = read.ok()?.cell_order()?;
        let shown = ORDERS.iter().position(|&(known, _)| known == order)?;
        self.orders[shown] += 1;
        Some(shown)
    }

    /// Notes what a grid says of who began, where nothing else does.
    pub fn note_first(&mut self, reading: &AnyReading) {
        let (Some(first), position) = (reading.mark(Player::First), reading.position()) else {
            return;
        };
        if position.to_move() == Player::First {
            self.has_equal_counts = true;
            self.other_began = self
                .other_began
                .or_else(|| Some((self.line, other_first(reading)?)));
            self.needs_usual = self.needs_usual || !is_reached_swapped(&position);
        } else if first.usually_begins() {
            self.usual_has_more = true;
        } else {
            self.other_has_more = self.other_has_more.or(Some((self.line, first)));
        }
    }

    /// The form that the evidence favours.
    pub fn form(&self) -> Form {
        let most = self.orders.into_iter().max().filter(|&most| most > 0);
        Form {
            order: self.orders.iter().position(|&count| Some(count) == most),
            has_columns: self.lead_of_columns > 0,
        }
    }

    /// The form from here on, if the records that were read in `form` can stand.
    pub fn weigh(&self, form: Form) -> Result<Form> {
        let now = self.form();
        self.weigh_order(form.order, now.order)?;
        self.weigh_first()?;
        if now.has_columns != form.has_columns && self.has_doubtful_scores {
            return Err(Error::ambiguous(
                "some lines end in one score and some in one for each column, and others could do \
                 either; keep the two kinds in files of their own",
            ));
        }
        if self.zeros.0 > self.last_columns && self.digit_games > 0 {
            let error = Error::ambiguous(format!(
                "line {} has a column 0, and the games keep out of the last column, so all may count from 0",
                self.zeros.1
            ));
            return Err(error
                .flag("; add ", "zero-based", "")
                .and(", or mend that line"));
        }
        Ok(now)
    }

    fn weigh_order(&self, before: Option<usize>, now: Option<usize>) -> Result<()> {
        let sure: u64 = self.orders.iter().sum();
        if self.has_grids && self.upward_lines > sure {
            let error = Error::ambiguous("most grids fit only if their rows start at the bottom");
            return Err(error.flag("; add ", "cells", "rows-up"));
        }
        let Some(now) = now else {
            return Ok(());
        };
        let rival =
            (0..ORDERS.len()).find(|&other| other != now && self.orders[other] == self.orders[now]);
        let is_reversal = before.is_some_and(|before| before != now) || self.unsafe_orders[now];
        if rival.is_none() && !is_reversal {
            return Ok(());
        }
        let error = Error::ambiguous("the grids do not agree on the order of their cells");
        let error = error.flag("; say which it is, as with ", "cells", ORDERS[now].1);
        Err(rival.into_iter().fold(error, |error, rival| {
            error.flag(" or ", "cells", ORDERS[rival].1)
        }))
    }

    fn weigh_first(&self) -> Result<()> {
        // Where the marks are those of the side to move and its opponent, the opponent's leads after
        // every odd ply and the mover's begins at every even one. That is the rule for 1 and -1.
        let is_relative = |mark: Mark| {
            !self.usual_has_more && (self.needs_usual || Mark::new("-1") == Some(mark))
        };
        let (mark, cause) = match (self.other_began, self.other_has_more) {
            (Some((line, mark)), _) => (
                mark,
                format!("no game reaches the grid of line {line} unless {mark} began"),
            ),
            (_, Some((line, mark))) if self.has_equal_counts && !is_relative(mark) => {
                (mark, format!("{mark} began in the grid of line {line}"))
            }
            _ => return Ok(()),
        };
        let error = Error::ambiguous(format!("{cause}, so it may have begun in all"));
        Err(error
            .flag("; say so with ", "first", mark)
            .and(", or name the other mark"))
    }
}

/// Whether a game is written in numbers, and so depends on the numbering.
fn is_in_digits(text: &str, game: &AnyGame) -> bool {
    if text::is_digits(text) {
        return !text.is_empty();
    }
    let moves = text.rsplit("pos=").next().unwrap_or_default();
    let mut moves = moves.chars().take_while(|c| !matches!(c, '#' | '&'));
    !game.columns().is_empty() && !moves.any(|c| c.is_alphabetic())
}

/// A position with equal counts, with its sides swapped.
fn swapped(position: &AnyPosition) -> Option<AnyPosition> {
    let [first, second] = [Player::First, Player::Second].map(|side| position.stones(side));
    AnyPosition::from_bitboards(position.board(), second, first).ok()
}

fn is_reached_swapped(position: &AnyPosition) -> bool {
    swapped(position).is_some_and(|swapped| swapped.find_game().is_some())
}

/// Refuses a grid if `steps` do not show whether a game reaches it, whichever side began. Later
/// searches for its game are then as short.
pub fn within_steps(reading: AnyReading, steps: Option<u64>) -> Result<AnyReading> {
    if let (Some(steps), None) = (steps, reading.game()) {
        let both = [Some(reading.position()), swapped(&reading.position())];
        if (both.iter().flatten()).any(|grid| grid.is_reachable_within(steps).is_none()) {
            return Err(Error::malformed(
                "it takes too long to tell whether a game reaches this grid; give its moves instead",
            ));
        }
    }
    Ok(reading)
}

/// The mark of the side that was taken to be second in a grid, if no game reaches the grid unless
/// that side began.
pub fn other_first(reading: &AnyReading) -> Option<Mark> {
    let position = reading.position();
    let mark = reading.mark(Player::Second)?;
    let is_equal = position.to_move() == Player::First;
    (is_equal && position.find_game().is_none() && is_reached_swapped(&position)).then_some(mark)
}

/// Whether `text` is how this project itself writes a grid that no game reaches.
pub fn is_own_output(text: &str, reading: &AnyReading) -> bool {
    text.contains('/') && text == write_rows(&reading.position())
}
