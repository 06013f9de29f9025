//! JSON: an object on each line, or objects and lists of them that are spread over lines.

use super::{
    Body, Piece,
    input::Input,
    lines::LONGEST,
    object::{Object, fields_of, game_of, parse, text_of},
};
use crate::{
    error::{Error, ErrorKind, Result},
    names::{Fields, Role},
    options::Options,
    text,
};
use c4_reader::notation::AnyNotation;
use serde_json::value::RawValue;

/// Whether a text starts as an object does. Braces around numbers are a list, as C has it.
pub fn looks_like_object(text: &str) -> bool {
    let inner = text::trimmed(text).strip_prefix('{').map(str::trim_start);
    inner.is_some_and(|inner| inner.starts_with(['"', '\'']) && inner.contains(':'))
}

/// Python prints a dictionary with single quotes.
fn with_double_quotes(text: &str) -> String {
    text.replace('\'', "\"")
}

pub fn is_object(text: &str) -> bool {
    let parses = |text: &str| serde_json::from_str::<Object>(text).is_ok();
    let text = text::trimmed(text);
    text.starts_with('{') && (parses(text) || parses(&with_double_quotes(text)))
}

/// Whether a line and the one after it start an object that goes on, or a list of objects or grids.
pub fn starts_document(line: &str, next: &str, mut notation: AnyNotation) -> bool {
    let (line, next) = (text::trimmed(line), text::trimmed(next));
    let Some(rest) = line.strip_prefix('[') else {
        return (line == "{" && next.starts_with('"'))
            || (looks_like_object(line)
                && line.ends_with([',', '[', '{'])
                && !next.starts_with("{\""));
    };
    let rest = if rest.is_empty() {
        next
    } else {
        rest.trim_start()
    };
    let first = serde_json::Deserializer::from_str(rest)
        .into_iter::<&RawValue>()
        .next();
    notation.either_first = true;
    // `["44", "53"]` is one game, and `["4453", -2]` a row with its score.
    let is_strings = line == "[" || serde_json::from_str::<Vec<String>>(line).is_ok();
    let is_record = |item: &RawValue| {
        let is_game = notation
            .read_game(item.get())
            .is_ok_and(|game| game.columns().len() > 2);
        (is_game && is_strings && item.get().starts_with('"'))
            || (notation.board.height() > 1 && notation.read_grid(item.get()).is_ok())
    };
    rest == "{" || looks_like_object(rest) || first.is_some_and(|item| item.is_ok_and(is_record))
}

/// The records of the next value, which is a list of them or just one.
pub fn document(input: &mut Input, options: &Options) -> Result<Option<Vec<Piece>>> {
    let first_line = input.taken as u64 + 1;
    let (mut text, mut depth, mut in_string, mut is_escaped) = (String::new(), 0, false, false);
    while let Some(line) = input.take()? {
        let Some(line) = line.ok().filter(|line| text.len() + line.len() < LONGEST) else {
            let cause =
                format!("this JSON has more than {LONGEST} bytes, and is not one object a line");
            return Err(
                Error::new(ErrorKind::TooLong, cause).and("; `jq -c '.[]'` makes that of a list")
            );
        };
        for byte in line.bytes() {
            match byte {
                b'"' if !is_escaped => in_string = !in_string,
                b'[' | b'{' if !in_string => depth += 1,
                b']' | b'}' if !in_string => depth -= 1,
                _ => {}
            }
            is_escaped = byte == b'\\' && !is_escaped;
        }
        text = text + line.trim_start_matches('\u{feff}') + "\n";
        if depth <= 0 {
            break;
        }
    }
    if text.is_empty() {
        return Ok(None);
    }
    let whole = |piece| {
        Ok(Some(vec![Piece {
            line: first_line,
            ..piece
        }]))
    };
    let items = match serde_json::from_str::<Vec<&RawValue>>(&text) {
        Ok(items) => items,
        Err(error) if text.trim_start().starts_with('[') => {
            return whole(
                Body::Bad(Error::malformed(format!(
                    "this is no JSON list ({error:.100}); mend it"
                )))
                .into(),
            );
        }
        Err(_) => return whole(object(text, options)),
    };
    let is_move = |item: Object| item.get(Role::Move).is_some() && !item.has_position();
    if !items.is_empty() && items.iter().all(|item| parse(item).is_some_and(is_move)) {
        return whole(
            Body::from(game_of(&items).map(|game| Fields::of("moves", Role::Game, game))).into(),
        );
    }
    let (mut line, mut counted) = (first_line, 0);
    let piece = |item: &RawValue| {
        let start = item.get().as_ptr().addr() - text.as_ptr().addr();
        line += text[counted..start].matches('\n').count() as u64;
        counted = start;
        let is_object = item.get().starts_with('{');
        let piece = if is_object {
            object(item.get().into(), options)
        } else {
            Body::Text(text_of(item)).into()
        };
        Piece { line, ..piece }
    };
    Ok(Some(items.into_iter().map(piece).collect()))
}

/// The record in the text of an object.
pub fn object(text: String, options: &Options) -> Piece {
    let found: Object = match serde_json::from_str(text::trimmed(&text)) {
        Ok(found) => found,
        Err(_) if text::is_empty(&text) => return Body::NOTHING.into(),
        Err(_) if text::is_comment(&text) => return Body::comment(text.clone(), options).into(),
        Err(_) if is_object(&text) => return object(with_double_quotes(&text), options),
        Err(error) => {
            let cause = error.to_string().replace(" line 1 column", " column");
            let error = Error::malformed(format!("this is not one JSON object ({cause:.100})"));
            return Body::Bad(error.and("; write each whole on a line of its own")).into();
        }
    };
    let id = found.get(Role::Id).map(|id| id.get().split('\n').collect());
    let body = match (found.is_report(), fields_of(&found, options)) {
        (true, _) if !options.replies_to_all => Body::NOTHING,
        (true, _) => Body::Bad(Error::malformed("this is a report, and holds no position")),
        (false, Err(error)) => Body::Bad(error),
        (false, Ok(mut fields)) => {
            fields.object = Some(text);
            Body::Fields(fields.into())
        }
    };
    Piece { id, ..body.into() }
}
