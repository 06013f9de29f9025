//! Has the notation read one text in the form of its input, and notes what the text shows of that form.

use super::Reader;
use crate::{
    advice,
    error::{Error, Result},
    options::ORDERS,
    text,
};
use c4_reader::{
    AnyPosition, Numbering, Player,
    notation::{self, AnyGame, AnyNotation, AnyReading, ErrorKind as Cause, Setting},
};

/// What a record leaves open, and so is evidence of.
#[derive(Clone, Copy)]
pub struct Open {
    pub fields: bool,
    pub numbering: bool,
}

pub const ALL_OPEN: Open = Open {
    fields: true,
    numbering: true,
};

type Read = Result<AnyReading, notation::Error>;

impl Reader {
    pub(super) fn position(
        &mut self,
        text: &str,
        notation: AnyNotation,
        open: Open,
    ) -> Result<AnyReading> {
        if self.is_surveyed
            && let Some(reading) = self.as_surveyed(text, notation)
        {
            return Ok(reading);
        }
        let mut read = notation.read(text);
        if is_grid(&read) && notation.cells.is_none() {
            read = self.in_order(text, read, notation)?;
        } else if notation.uses_letters() {
            read = self.with_high_digits(text, read, notation);
        }
        if self.is_noting {
            if open.fields && !notation.any_grouping {
                self.note_fields(text, &read);
            }
            if open.numbering && notation.numbering == Numbering::FromOne {
                self.note_numbering(text, &read, notation);
            }
            if notation.first.is_none() && !notation.either_first {
                self.note_first(text, &read, notation);
            }
        }
        read.map_err(|error| advice::explain(error, text, notation))
    }

    /// A quicker reading of what is usual in a file that has been surveyed: the order of its cells is known, and
    /// a game reaches each grid with equal counts.
    fn as_surveyed(&self, text: &str, mut notation: AnyNotation) -> Option<AnyReading> {
        notation.cells = Some(ORDERS[self.form.order?].1);
        notation.either_first |= notation.first.is_none();
        // Otherwise a caption may have turned the sides round.
        let is_usual = |reading: &AnyReading| {
            let is_level = reading.position().to_move() == Player::First;
            reading
                .mark(Player::First)
                .is_some_and(|mark| mark.usually_begins() || !is_level)
        };
        notation.read(text).ok().filter(is_usual)
    }

    /// What a grid is in the order of the input, given what it is by itself.
    fn in_order(&mut self, text: &str, read: Read, notation: AnyNotation) -> Result<Read> {
        let read_in = |order: usize, either_first: bool| {
            let mut notation = notation;
            notation.cells = Some(ORDERS[order].1);
            notation.either_first |= either_first;
            notation.read(text)
        };
        let shown = read.as_ref().ok().and_then(AnyReading::cell_order);
        let shown = ORDERS.iter().position(|&(_, order)| Some(order) == shown);
        if self.is_noting {
            let evidence = &mut self.evidence;
            evidence.has_grids |= read.is_ok();
            shown.inspect(|&order| evidence.orders[order] += 1);
            let floats = read.is_err_and(|error| matches!(error.kind(), Cause::Floating { .. }));
            let is_doubtful = read.is_ok() && shown.or(self.form.order).is_none();
            for order in (0..ORDERS.len()).filter(|_| floats || is_doubtful) {
                let Ok(other) = read_in(order, true) else {
                    continue;
                };
                evidence.unguessed_orders[order] += u64::from(floats);
                evidence.unsafe_orders[order] |=
                    read.is_ok_and(|own| own.position() != other.position());
            }
        }
        match (self.form.order, shown) {
            (Some(order), Some(shown)) if order != shown => Err(Error::malformed(format!(
                "this grid fits only the order `{}`, but the others have `{}`; check it for a floating stone, \
                 or keep the two kinds in files of their own",
                ORDERS[shown].0, ORDERS[order].0
            ))),
            (Some(order), None) => Ok(read_in(order, false)),
            _ => Ok(read),
        }
    }

    /// On a wide board, some programs go on from 9 with `a`, as in `39a8`.
    fn with_high_digits(&mut self, text: &str, read: Read, notation: AnyNotation) -> Read {
        let text = text::trimmed(text);
        if !text.contains(|c: char| c.is_ascii_alphabetic()) {
            return read;
        }
        let column = |c: char| (c.to_digit(36)? as u8).checked_sub(notation.numbering.first());
        let columns: Option<Vec<_>> = text.chars().map(column).collect();
        let game = columns.and_then(|columns| AnyGame::from_columns(notation.board, columns).ok());
        match (game, read) {
            (Some(game), Err(_)) if text.contains(|c: char| c.is_ascii_digit()) => {
                self.evidence.has_high_digits = true;
                Ok(game.into())
            }
            (Some(game), _) if self.form.has_high_digits => Ok(game.into()),
            _ => {
                self.evidence.has_letters |= read.is_ok_and(|reading| reading.game().is_some());
                read
            }
        }
    }

    fn note_fields(&mut self, text: &str, read: &Read) {
        let evidence = &mut self.evidence;
        match read.as_ref().map_err(|error| error.kind()) {
            Err(Cause::Fields | Cause::Score(_)) => _ = evidence.fields.get_or_insert(self.line),
            Ok(reading)
                if !evidence.has_doubtful_fields
                    && !text::is_digits(text)
                    && reading.game().is_some() =>
            {
                let text = text.split(" #").next().unwrap_or_default().trim_end();
                let is_gap = |c| text::is_separator(c) || "|[]()'".contains(c);
                let is_all =
                    |is_move: fn(&char) -> bool| text.chars().all(|c| is_move(&c) || is_gap(c));
                evidence.has_doubtful_fields = text::bare(text).contains(is_gap)
                    && (is_all(char::is_ascii_digit) || is_all(char::is_ascii_alphabetic));
            }
            _ => {}
        }
    }

    fn note_numbering(&mut self, text: &str, read: &Read, mut notation: AnyNotation) {
        let evidence = &mut self.evidence;
        notation.numbering = Numbering::FromZero;
        match read.as_ref().map(AnyReading::game) {
            Ok(Some(game)) if !game.columns().is_empty() && is_in_digits(text) => {
                evidence.digit_games += 1;
                evidence.last_columns +=
                    u64::from(game.columns().contains(&(notation.board.width() - 1)));
            }
            Err(error)
                if error.setting() == Some(Setting::Numbering)
                    && notation.read_game(text).is_ok() =>
            {
                evidence.zeros += 1;
                evidence.first_zero.get_or_insert(self.line);
            }
            _ => {}
        }
    }

    fn note_first(&mut self, text: &str, read: &Read, notation: AnyNotation) {
        let evidence = &mut self.evidence;
        match read.as_ref().map_err(|error| error.kind()) {
            Err(Cause::OtherBegan(mark)) => {
                _ = evidence.other_began.get_or_insert((self.line, mark))
            }
            Err(Cause::OutOfSteps) => evidence.has_untold_first = true,
            _ => {}
        }
        let Some((first, position)) = read
            .as_ref()
            .ok()
            .and_then(|r| Some((r.mark(Player::First)?, r.position())))
        else {
            return;
        };
        if position.to_move() == Player::Second {
            evidence.usual_has_more |= first.usually_begins();
            let other = Some((self.line, first)).filter(|_| !first.usually_begins());
            evidence.other_has_more = evidence.other_has_more.or(other);
        } else if !text.ends_with(" x") {
            evidence.has_equal_counts = true;
            let [first, second] = [Player::First, Player::Second].map(|side| position.stones(side));
            let swapped = AnyPosition::from_bitboards(position.board(), second, first);
            let is_unreached =
                |swapped: AnyPosition| swapped.find_game_within(notation.game_steps) == Ok(None);
            evidence.needs_usual = evidence.needs_usual
                || (swapped.map_or(true, is_unreached)
                    && read.is_ok_and(|r| r.find_game().is_some()));
        }
    }
}

/// Whether a text was read as a grid, or failed in a way that depends on the order of its cells.
fn is_grid(read: &Read) -> bool {
    use Cause::{CellOrder, Floating, OtherBegan, PlayedOn, TwoWinners};
    match read {
        Ok(reading) => reading.game().is_none(),
        Err(error) => matches!(
            error.kind(),
            CellOrder | Floating { .. } | TwoWinners | PlayedOn | OtherBegan(_)
        ),
    }
}

/// Whether a game is written in numbers, and so depends on the numbering.
fn is_in_digits(text: &str) -> bool {
    let moves = || text.rsplit("pos=").next().unwrap_or_default().chars();
    text::is_digits(text)
        || !moves()
            .take_while(|c| !matches!(c, '#' | '&'))
            .any(char::is_alphabetic)
}
