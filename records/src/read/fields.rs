//! The record in the named fields of a row, an object, a drawing or a game with tags.

use super::{Claim, Reader, board, position::Open};
use crate::{
    cut::split_result,
    error::{Error, Result},
    names::{Fields, Role},
    options::ORDERS,
    record::Record,
    text,
};
use c4_reader::{
    AnyPosition, Numbering, Player,
    notation::{AnyNotation, AnyReading},
};

impl Reader {
    pub(super) fn fields(&mut self, fields: &Fields) -> Result<Record> {
        let notation = self.options.notation;
        if let Err(error) = board::check_fields(fields, notation.board) {
            // With no position of its own, it describes the records around it.
            let mut positions = fields.list.iter().filter(|field| field.role.is_position());
            if positions.all(|field| field.role == Role::Board && board::is_name(&field.text)) {
                let refusal = error.clone().after(format!("line {}", self.line));
                self.evidence.other_board.get_or_insert(refusal);
            }
            return Err(error);
        }
        let numbering = match fields
            .get(Role::ZeroBased)
            .filter(|text| !text.is_empty())
            .map(text::truth)
        {
            None => None,
            Some(Some(true)) => Some(Numbering::FromZero),
            Some(Some(false)) => Some(Numbering::FromOne),
            Some(None) => return Err(Error::malformed("`zero_based` must be true or false")),
        };
        let reading = self.position_in(fields, numbering)?;
        let mut claim = Claim::default();
        if self.options.checks() {
            claim = Claim::of(fields, notation.board.width())?;
        }
        Ok(Record {
            claim,
            numbering,
            resigned: resigned(fields, reading.position())?,
            ignored: fields.ignored.clone(),
            ..reading.into()
        })
    }

    fn position_in(&mut self, fields: &Fields, numbering: Option<Numbering>) -> Result<AnyReading> {
        let mut notation = self.options.notation;
        notation.numbering = numbering.unwrap_or(notation.numbering);
        let mut open = Open {
            fields: fields.is_whole_line,
            numbering: numbering.is_none(),
        };
        let mut given = fields.all(Role::Given).map(|field| &*field.text);
        match (given.next(), given.next(), self.options.bitboards) {
            (Some(one), Some(other), Some(kind)) => {
                let reading = kind.read(notation.board, [one, other])?.into();
                return self.with_turn(fields, notation, &|_, _| Ok(reading));
            }
            (Some(cell), ..) => return self.in_cell(fields, cell, notation, open),
            _ => {}
        }
        if fields
            .all(Role::Game)
            .nth(1)
            .or(fields.all(Role::Board).nth(1))
            .is_some()
        {
            return Err(Error::malformed(
                "the record has a position twice; drop one",
            ));
        }
        let board = fields
            .get(Role::Board)
            .filter(|text| !text.is_empty() && !board::is_name(text));
        // Beside a game, a short `board` is the number of a table in a tournament, or the like.
        let is_long = |text: &&str| text.len() >= notation.board.cells().into();
        let grid =
            (board.filter(is_long)).or(fields.get(Role::Grid).filter(|text| !text.is_empty()));
        let mut game = fields.get(Role::Game);
        if grid.or(board).is_none() {
            game = game.or(fields.get(Role::Pos));
            if let (None, Some(history)) = (game, fields.all(Role::History).next()) {
                let is_open_spiel = history.name != "history"
                    || (fields.all(Role::Note)).any(|note| note.text.starts_with("connect_four"));
                if numbering.is_none() && is_open_spiel {
                    (notation.numbering, open.numbering) = (Numbering::FromZero, false);
                } else if numbering.is_none() && notation.numbering == Numbering::FromOne {
                    return Err(Error::ambiguous(
                        "`history` counts from 0 in OpenSpiel, and may not elsewhere",
                    )
                    .flag("; say which with ", "zero-based", "")
                    .and(", or rename it `moves`"));
                }
                game = Some(&history.text);
            }
        }
        match (game, grid, board) {
            (Some(game), Some(cells), _) if !game.is_empty() && !notation.grid => {
                agreeing(self.in_cell(fields, game, notation, open)?, cells, notation)
            }
            (Some(game), None, _) => self.in_cell(fields, game, notation, open),
            (_, Some(cells), _) | (_, _, Some(cells)) => {
                // A short `board` may be a game, or cells from which a spreadsheet has dropped the first zeros.
                notation.grid |= grid.is_some() || cells.chars().all(|c| matches!(c, '0'..='2'));
                self.with_turn(fields, notation, &|reader, told| {
                    reader.position(cells, told, open)
                })
            }
            _ => Err(Error::malformed(
                "no position; put it in `moves` or `board`",
            )),
        }
    }

    /// The position in a `cell`, which a spreadsheet may have taken for a number.
    fn in_cell(
        &mut self,
        fields: &Fields,
        cell: &str,
        notation: AnyNotation,
        open: Open,
    ) -> Result<AnyReading> {
        let mut digits = None;
        if notation.numbering == Numbering::FromOne
            && !notation.uses_letters()
            && !text::is_digits(cell)
        {
            digits = text::without_thousands(cell).filter(|_| !open.fields);
            digits = digits.or_else(|| text::whole_digits(cell));
        }
        let text = digits.as_deref().unwrap_or(cell);
        let read = self.with_turn(fields, notation, &|reader, told| {
            reader.position(text, told, open)
        });
        read.map_err(|error| {
            // `NaN` and its like are best explained by showing them.
            if cell.len() >= 16 || cell.contains(|c: char| c.is_ascii_digit() || c == '#') {
                return error;
            }
            let name = self.options.fields.first().map_or("moves", String::as_str);
            error.after(format!("`{name}` holds {cell:?}"))
        })
    }
}

/// The `game` of a record, if its `cells` show the same position in some order, whichever mark began.
fn agreeing(game: AnyReading, cells: &str, mut notation: AnyNotation) -> Result<AnyReading> {
    notation.either_first = true;
    let agrees = ORDERS.into_iter().any(|(_, order)| {
        notation.cells = Some(order);
        let grid = notation.read_grid(cells);
        grid.is_ok_and(|grid| grid.position() == game.position())
    });
    let cause = "`moves` and the grid are not one position; drop one";
    agrees
        .then_some(game)
        .ok_or_else(|| Error::malformed(cause).flag(", or pick the grid with ", "grid", ""))
}

/// The side that resigned at `end`, if one did.
fn resigned(fields: &Fields, end: AnyPosition) -> Result<Option<Player>> {
    if !fields.is_resigned || end.is_over() {
        return Ok(None);
    }
    let results = fields.all(Role::Result).map(|field| &*field.text);
    let mut losers = results
        .filter(|text| !matches!(*text, "" | "*" | "?"))
        .map(split_result);
    match losers.next() {
        None => Ok(Some(end.to_move())),
        Some(first @ Some(("", loser))) if losers.all(|other| other == first) => Ok(Some(loser)),
        _ => Err(Error::malformed(
            "the result does not tell who resigned; write 1-0 or 0-1",
        )),
    }
}
