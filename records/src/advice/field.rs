//! Which field of a row or an object looks like the position, if any does.

use crate::{
    cut::{Body, Piece, cells_of, keys_of},
    error::{Error, ErrorKind},
    names::{self, Role},
    options::{BITBOARDS, Options},
    read,
    text::{self, DELIMITERS},
};
use c4_reader::{Numbering, notation::AnyNotation};

/// The most fields of a row that are looked at.
const MOST_FIELDS: usize = 64;

/// A field of games has one of at least this many moves. Under a name that says nothing, it also has so
/// many in all. Fewer digits are too often a game by chance.
const LEAST_PLY: usize = 3;
const LEAST_STONES: usize = 12;

/// Adds the field that seems to hold the position in these lines, or in the first of these objects.
pub fn with_field(mut error: Error, pieces: &[Piece], options: &Options) -> Error {
    if !options.fields.is_empty()
        || !error.advice.is_empty()
        || error.kind() == ErrorKind::OtherBoard
    {
        return error;
    }
    if let Some(Body::Fields(fields)) = pieces.first().map(|piece| &piece.body)
        && !fields.is_whole_line
    {
        let has_position = fields
            .list
            .iter()
            .any(|field| field.role.is_position() && field.role != Role::Board);
        let object = fields.object.as_deref().filter(|_| !has_position);
        let (names, row) = object.map(keys_of).unwrap_or_default().into_iter().unzip();
        let names: Vec<String> = names;
        return with_column(error, &names, &[row], options);
    }
    let lines = pieces.iter().filter_map(Piece::text).map(str::trim);
    let lines = Vec::from_iter(lines.filter(|line| !text::is_empty(line) && !line.contains('\n')));
    let is_scored =
        |line: &&str| read::heads(line, options).any(|head| options.notation.read(head).is_ok());
    if !lines.is_empty() && lines.iter().all(is_scored) {
        error = error.advise(
            "to compare the values at the end, use `batch` with",
            "check",
            "",
        );
    }
    // A space parts `state 0,1,...` as well as a comma does.
    let count = error.advice.len();
    for delimiter in DELIMITERS.into_iter().rev().chain([' ']) {
        let rows = Vec::from_iter(
            lines
                .iter()
                .map(|line| cells_of(text::unlisted(line), delimiter)),
        );
        if error.advice.len() == count && rows.iter().any(|row| row.len() > 1) {
            error = with_column(error, &[], &rows, options);
        }
    }
    error
}

/// Adds the one column of `rows` that looks like positions, if there is one. It may have `names`.
pub fn with_column(
    error: Error,
    names: &[String],
    rows: &[Vec<String>],
    options: &Options,
) -> Error {
    let name = |index: usize| {
        let is_word =
            |name: &&String| !name.contains([' ', ',']) && name.contains(char::is_alphabetic);
        (names.get(index).filter(is_word).cloned()).unwrap_or_else(|| (index + 1).to_string())
    };
    let (mut found, board) = (Vec::new(), options.notation.board);
    let widest = rows.iter().map(Vec::len).max().unwrap_or(0);
    for index in 0..widest.min(MOST_FIELDS) {
        let cells = rows
            .iter()
            .map(|row| row.get(index).map_or("?", |cell| cell));
        if let Some(weight) = weight(&name(index), &Vec::from_iter(cells), options.notation) {
            found.push((weight, name(index), None));
        }
        for (word, kind) in BITBOARDS {
            let ply = |row: &Vec<String>| {
                let position = kind.read(board, [row.get(index)?, row.get(index + 1)?]);
                Some(usize::from(position.ok()?.ply()))
            };
            // Large numbers are seldom bitboards by chance, so these count for more.
            let is_large = |row: &Vec<String>| row[index].len().max(row[index + 1].len()) > 2;
            if let Some(stones @ 5..) = rows.iter().map(ply).sum()
                && rows.iter().any(is_large)
            {
                found.push((
                    4 * stones,
                    format!("{},{}", name(index), name(index + 1)),
                    Some(word),
                ));
            }
        }
    }
    found.sort();
    match &found[..] {
        [.., second, best] if best.0 < 2 * second.0 => error,
        [.., (_, field, None)] => {
            error.advise("if that field is the position, add", "field", field)
        }
        [.., (_, fields, Some(kind))] => {
            let error = error.advise("if the position is two bitboards, add", "field", fields);
            error.along_with("bitboards", kind)
        }
        [] => error,
    }
}

/// How much speaks for `cells` being positions: about their stones. `None` if that is too little.
fn weight(name: &str, cells: &[&str], mut notation: AnyNotation) -> Option<usize> {
    notation.either_first = true;
    let mut from_zero = notation;
    from_zero.numbering = Numbering::FromZero;
    let read = |cell: &&str| notation.read(cell).or_else(|_| from_zero.read(cell)).ok();
    let readings = Vec::from_iter(cells.iter().filter_map(read));
    let plies = || {
        readings
            .iter()
            .map(|reading| usize::from(reading.position().ply()))
    };
    let stones: usize = plies().sum();
    if 2 * readings.len() <= cells.len() {
        return None;
    }
    if names::is_likely(name) || readings.iter().all(|reading| reading.game().is_none()) {
        return Some(100 * (stones + cells.len()));
    }
    let numbers = Vec::from_iter(cells.iter().map(|cell| cell.parse::<u64>().ok()));
    let follows =
        |pair: &[Option<u64>]| pair[0].is_some() && pair[0] == pair[1].map(|n| n.wrapping_sub(1));
    let is_index = cells.len() > 1 && numbers.windows(2).all(follows);
    // An opening book lists its best columns in order: `1345`.
    let is_set = cells.len() > 1
        && cells
            .iter()
            .all(|cell| cell.as_bytes().is_sorted_by(|a, b| a < b));
    let is_named = name.contains(char::is_alphabetic);
    let is_other =
        is_index || is_set || names::role(name).is_some() || (is_named && stones < LEAST_STONES);
    (!is_other && plies().max()? >= LEAST_PLY).then_some(stones)
}
