//! Reads the position and the values of each record in the form of its input, and notes the evidence
//! that it gives.

use crate::{
    advice,
    claim::Claim,
    error::{Error, ErrorKind, Result},
    evidence::{self, Evidence, Form, ORDERS},
    header, object,
    options::{Claims, Options},
    plain::{self, Split},
    record::{Body, Entry, Parts, Piece, Record},
    text::{self, DELIMITERS},
};
use c4_reader::{
    AnyBoard, MoveError, Numbering, ParseError, Player,
    notation::{self, AnyNotation, AnyReading, ErrorKind as Cause, Mark},
};

pub struct Interpreter {
    pub options: Options,
    pub form: Form,
    pub evidence: Evidence,
}

/// What a record leaves open, and so is evidence of.
#[derive(Clone, Copy)]
struct Open {
    fields: bool,
    numbering: bool,
    first: bool,
}

const ALL_OPEN: Open = Open {
    fields: true,
    numbering: true,
    first: true,
};

impl Interpreter {
    pub fn new(options: Options) -> Self {
        let (form, evidence) = Default::default();
        Self {
            options,
            form,
            evidence,
        }
    }

    /// The entry for a piece of the input, unless it is no record.
    pub fn entry(&mut self, piece: &Piece) -> Option<Entry> {
        self.evidence.line = piece.line;
        let record = match &piece.body {
            Body::Remark(reason) if self.options.replies_to_all => Err(Error::malformed(reason)),
            Body::Nothing | Body::Remark(_) => return None,
            Body::Bad(error) => Err(error.clone()),
            Body::Line(line) => self.line(line),
            Body::Text(text) => self.text(text).map(Record::from),
            Body::Parts(parts) => self.parts(parts),
        };
        let (line, id) = (piece.line, piece.id.clone());
        Some(Entry { line, id, record })
    }

    fn line(&mut self, line: &str) -> Result<Record> {
        let read = if self.options.checks() {
            // `batch` writes its scores after a comment, and people write theirs before it.
            let bare = plain::before_comment(line).filter(|_| self.split(line).is_none());
            self.scored(bare.unwrap_or(line))
        } else {
            self.unscored(line)
                .map(|reading| (reading, Claim::default()))
        };
        // A header among plain lines starts a table that was joined to them.
        let is_name = |cell| header::NAMES.contains(&&*text::name(cell));
        if read.is_err() && line.contains(DELIMITERS) && line.split(DELIMITERS).any(is_name) {
            self.evidence.fields.get_or_insert(self.evidence.line);
        }
        let (reading, claim) = read.map_err(|e| advice::on_line(e, line, self.options.notation))?;
        let text = Some(text::trimmed(line).to_owned());
        Ok(Record {
            text,
            claim,
            ..reading.into()
        })
    }

    fn text(&mut self, text: &str) -> Result<AnyReading> {
        let notation = self.options.notation;
        let read = if text::trimmed(text).contains('\n') {
            self.position(text, notation, ALL_OPEN)
        } else {
            self.unscored(text)
        };
        read.map_err(|error| match error.kind() {
            ErrorKind::Position(Cause::Fields) => advice::on_line(error, text, notation),
            _ => error,
        })
    }

    fn unscored(&mut self, line: &str) -> Result<AnyReading> {
        let notation = self.options.notation;
        if text::is_digits(line) {
            return self.position(line, notation, ALL_OPEN);
        }
        let Some(split) =
            plain::with_outcome(line).filter(|_| plain::before_comment(line).is_none())
        else {
            return self.position(line, notation, ALL_OPEN);
        };
        // Only a whole grid may run into its outcome.
        if !split.head.ends_with(text::is_separator)
            && notation
                .read_grid(split.head)
                .is_err_and(|e| e.kind() != Cause::CellOrder)
        {
            return self.position(line, notation, ALL_OPEN);
        }
        // After a game, the word may as well be how it ended.
        let reading = self.head(&split)?;
        if reading.game().is_some() {
            let error = Error::malformed("the line ends in an outcome; drop it");
            return Err(error.flag(", or to compare outcomes use ", "check", ""));
        }
        Ok(reading)
    }

    fn scored(&mut self, line: &str) -> Result<(AnyReading, Claim)> {
        let (notation, options) = (self.options.notation, &self.options);
        let split = match (
            plain::with_value(line, options),
            plain::with_columns(line, options),
        ) {
            (Some(one), Some(columns)) => self.one_or_columns(one, columns),
            (Some(one), None) => {
                self.evidence.lead_of_columns -= 1;
                one
            }
            (None, Some(columns)) => columns,
            (None, None) => {
                let mut any_scale = Options::new(notation.board);
                any_scale.claims = Claims::Signs;
                let error = Error::malformed("no score at the end").flag("; ", "check", "");
                let error = error.and(" needs the moves and then their score, such as `4453 -2`");
                return Err(match plain::with_value(line, &any_scale) {
                    Some(_) => error.flag(". For scores on another scale, add ", "weak", ""),
                    None => error,
                });
            }
        };
        Ok((self.head(&split)?, split.claim))
    }

    /// Some way to part a line into a position and values.
    fn split<'a>(&self, line: &'a str) -> Option<Split<'a>> {
        let splits = [
            plain::with_value(line, &self.options),
            plain::with_columns(line, &self.options),
        ];
        let is_sound = |split: &Split| self.options.notation.read(split.position()).is_ok();
        splits.into_iter().flatten().find(is_sound)
    }

    /// Chooses for a line such as `4 4 1 2 2 3 1 2 1`: eight moves and a score, or two and seven.
    fn one_or_columns<'a>(&mut self, one: Split<'a>, columns: Split<'a>) -> Split<'a> {
        let mut notation = self.options.notation;
        notation.any_grouping = false;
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
        let notation = self.options.notation;
        // The separators at the end may be the empty cells of a grid.
        let cells = split.head.strip_suffix(text::is_separator);
        match cells.filter(|cells| cells.ends_with(text::is_separator)) {
            Some(cells)
                if notation.read(split.position()).is_err()
                    && notation.read_grid(cells).is_ok() =>
            {
                self.position(cells, as_grid(notation), ALL_OPEN)
            }
            _ => self.position(split.position(), notation, ALL_OPEN),
        }
    }

    fn parts(&mut self, parts: &Parts) -> Result<Record> {
        let reading = self.position_in(parts)?;
        if self.options.checks() && parts.claim.is_empty() {
            let error = Error::malformed("no value to check").flag("; ", "check", "");
            return Err(error.and(" needs one in `score` or `outcome`"));
        }
        Ok(Record {
            claim: parts.claim.clone(),
            numbering: parts.numbering,
            ignored: parts.ignored.clone(),
            ..reading.into()
        })
    }

    fn position_in(&mut self, parts: &Parts) -> Result<AnyReading> {
        let mut notation = self.options.notation;
        notation.numbering = parts.numbering.unwrap_or(notation.numbering);
        let mut board = parts.board.as_deref().filter(|text| !text.is_empty());
        if let Some(named) = board.and_then(|text| text.parse::<AnyBoard>().ok()) {
            if named != notation.board {
                return Err(object::other_board(named.to_string(), notation.board));
            }
            board = None;
        }
        let turn = parts.turn.as_deref().unwrap_or_default();
        // A number may count the turns, or the players from 0.
        let mover = Mark::new(turn).filter(|_| !turn.contains(char::is_numeric));
        let open = Open {
            fields: parts.is_whole_line,
            numbering: parts.numbering.is_none(),
            first: mover.is_none() && !matches!(turn, "first" | "second"),
        };
        // Beside a game, a short `board` is the number of a table in a tournament, or the like.
        let is_long = |text: &&str| text.len() >= notation.board.cells().into();
        let grid = board
            .filter(is_long)
            .or(parts.grid.as_deref().filter(|text| !text.is_empty()));
        let is_given = !self.options.fields().is_empty();
        let (cells, notation) = match (parts.moves.as_slice(), grid) {
            ([one, other], _) if let Some(kind) = self.options.bitboards => {
                let reading = kind.read(notation.board, [one, other])?.into();
                return evidence::within_steps(reading, self.options.grid_steps);
            }
            ([moves], Some(cells)) if !is_given && !moves.is_empty() && !notation.grid => {
                return agreeing(self.moves(moves, notation, open)?, cells, notation);
            }
            (_, Some(cells)) if !is_given => (cells, as_grid(notation)),
            ([moves], _) if board != Some(moves) => return self.moves(moves, notation, open),
            _ => {
                let error = Error::malformed("no position; put it in `moves` or `board`");
                let text =
                    board.ok_or_else(|| error.flag(", or name its key with ", "field", "NAME"))?;
                // A spreadsheet drops the zeros that a line of cells starts with.
                let could_be_cells = text.chars().all(|c| matches!(c, '0'..='2'));
                (
                    text,
                    if could_be_cells {
                        as_grid(notation)
                    } else {
                        notation
                    },
                )
            }
        };
        let read = self.position(cells, notation, open);
        let has_equal_counts = match &read {
            Ok(reading) => {
                reading.game().is_none() && reading.position().to_move() == Player::First
            }
            Err(error) => matches!(
                error.kind(),
                ErrorKind::Position(Cause::FirstPlayer | Cause::PlayedOn)
            ),
        };
        // With equal counts, the side to move is the one that began.
        let mut told = notation;
        told.first = mover.filter(|_| has_equal_counts && notation.first.is_none());
        match told.first.map(|_| self.position(cells, told, open)) {
            Some(Ok(reading)) => Ok(reading),
            _ => read,
        }
    }

    fn moves(&mut self, cell: &str, notation: AnyNotation, open: Open) -> Result<AnyReading> {
        let may_be_number = notation.numbering == Numbering::FromOne && !notation.uses_letters();
        let digits = text::without_thousands(cell).filter(|_| !open.fields);
        let digits = digits
            .or_else(|| text::whole_digits(cell))
            .filter(|_| may_be_number);
        let reading = self.position(digits.as_deref().unwrap_or(cell), notation, open);
        // `NaN` and its like are best explained by showing them.
        if cell.len() < 16 && !cell.contains(|c: char| c.is_ascii_digit() || c == '#') {
            let name = self
                .options
                .fields()
                .first()
                .map_or("moves", String::as_str);
            return reading.map_err(|error| error.after(format!("`{name}` holds {cell:?}")));
        }
        reading
    }

    /// Reads `text`, holding a grid to the order of the input.
    fn position(&mut self, text: &str, notation: AnyNotation, open: Open) -> Result<AnyReading> {
        let mut read = notation.read(text);
        if is_grid(&read) && notation.cells.is_none() {
            read = self.in_order(text, read, notation)?;
        }
        if open.fields && !notation.any_grouping {
            self.evidence.note_fields(text, &read);
        }
        if open.numbering {
            self.evidence.note_numbering(text, &read, notation);
        }
        let reading = read.map_err(|error| advice::explain(error, text, notation))?;
        let reading = evidence::within_steps(reading, self.options.grid_steps)?;
        let is_own = self.options.checks() && evidence::is_own_output(text, &reading);
        if open.first && notation.first.is_none() && !is_own {
            self.evidence.note_first(&reading);
        }
        Ok(reading)
    }

    /// What a grid is in the order of the input, given what it is by itself.
    fn in_order(&mut self, text: &str, read: Read, notation: AnyNotation) -> Result<Read> {
        let read_in = |order: usize| {
            let mut notation = notation;
            notation.cells = Some(ORDERS[order].0);
            notation.read(text)
        };
        match (
            self.form.order,
            self.evidence.note_order(text, &read, notation),
        ) {
            (Some(order), Some(shown)) if order != shown => Err(Error::malformed(
                "this grid fits only",
            )
            .flag(" ", "cells", ORDERS[shown].1)
            .flag(
                ", but the others are in the order of ",
                "cells",
                ORDERS[order].1,
            )
            .and("; check it for a floating stone, or keep the two kinds in files of their own")),
            (Some(order), None) => Ok(read_in(order)),
            (None, None) if let Ok(reading) = read => {
                for (order, is_unsafe) in self.evidence.unsafe_orders.iter_mut().enumerate() {
                    *is_unsafe |=
                        read_in(order).is_ok_and(|other| other.position() != reading.position());
                }
                Ok(read)
            }
            _ => Ok(read),
        }
    }
}

type Read = Result<AnyReading, notation::Error>;

/// Whether a text was read as a grid, or failed in a way that depends on the order of its cells.
fn is_grid(read: &Read) -> bool {
    match read.map_err(|error| error.kind()) {
        Ok(reading) => reading.game().is_none(),
        Err(cause) => matches!(
            cause,
            Cause::CellOrder | Cause::Floating { .. } | Cause::TwoWinners | Cause::PlayedOn
        ),
    }
}

fn as_grid(mut notation: AnyNotation) -> AnyNotation {
    notation.grid = true;
    notation
}

/// The `game` of a record, if its `cells` show the same position in some order.
fn agreeing(game: AnyReading, cells: &str, mut notation: AnyNotation) -> Result<AnyReading> {
    let agrees = ORDERS.into_iter().any(|(order, _)| {
        notation.cells = Some(order);
        let grid = notation.read_grid(cells);
        grid.is_ok_and(|grid| grid.position() == game.position())
    });
    agrees.then_some(game).ok_or_else(|| {
        let error = Error::malformed("`moves` and the grid are not one position; drop one");
        error.flag(", or to use the grid add ", "grid", "")
    })
}
